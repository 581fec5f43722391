/**
 * tsc, and the programs that take its flags.
 * https://www.typescriptlang.org/docs/handbook/compiler-options.html
 */

import path from 'node:path';
import { yearOf } from '../project/compiler.ts';
import type { CompilerOptions } from '../project/tsconfig.ts';
import { isTypeScript } from '../text/extensions.ts';
import type { Command } from './commands/command.ts';
import { flagOf, switchOf } from './commands/words.ts';
import { copying } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolUse } from './core/use.ts';

const PROGRAMS = /^(tsc|tsgo|tspc|ttsc|tsc-watch|ngc|vue-tsc)$/;

function outputOf(call: Command, options: CompilerOptions): ToolUse['output'] {
  if (switchOf(call, '--noEmit') ?? options.noEmit) return 'none';
  return (switchOf(call, '--emitDeclarationOnly') ?? options.emitDeclarationOnly) ? 'declarations' : 'built';
}

/** Given files, tsc reads no configuration, so only a flag can make it accept `.ts`. */
function withFiles(setup: PackageSetup, call: Command): ToolUse[] {
  if (switchOf(call, '--rewriteRelativeImportExtensions', '--allowImportingTsExtensions')) return [];
  const inputs = setup.inputsOf({ ...call, words: call.words.filter(isTypeScript) });
  const remedy = 'add --rewriteRelativeImportExtensions to that script';
  return [{ ...copying('tsc with a list of files', call.script.line.file, inputs, remedy), reach: 'imports' }];
}

function usesOf(setup: PackageSetup, call: Command): ToolUse[] {
  const { words, cwd } = call;
  if (switchOf(call, '--version', '-v', '--init', '--clean', '--showConfig', '--help')) return [];
  if (words.some((word) => isTypeScript(word) && !word.includes(' '))) return withFiles(setup, call);
  let configs = setup.configsAt(cwd, flagOf(call, '--project', '-p'));
  const isBuild = switchOf(call, '--build', '-b');
  if (isBuild) {
    const named = words.flatMap((word) => (word.startsWith('-') ? [] : setup.configsAt(cwd, word)));
    configs = (named.length > 0 ? named : configs).flatMap((config) => [
      config,
      ...setup.project.configs.referenced(config).map((other) => other.withoutBase ?? other),
    ]);
  }
  // From 1.7 until 2.0 vue-tsc adds a file of global types. Any 1.x counts, since a range such as ^1.2.0 installs those.
  // A build makes no program of a configuration that has no files.
  const isVue = setup.calls(/^vue-tsc$/).some((one) => String(one.words) === String(words));
  const addsFile = !isBuild && isVue && setup.versionIn('vue-tsc', '1') !== undefined;
  const module = flagOf(call, '--module', '-m')?.toLowerCase();
  const target = flagOf(call, '--target', '-t')?.toLowerCase();
  const outDir = flagOf(call, '--outDir');
  const use = {
    name: 'tsc',
    file: call.script.line.file,
    inputs: [],
    addsFile,
    importMetaInModules: /^(commonjs|umd|amd)$/.test(module ?? '') ? undefined : ('all' as const),
    outDir: outDir && path.resolve(cwd, outDir),
    module,
    target: target === undefined ? undefined : yearOf(target),
  };
  return configs.map((config) => ({ ...use, config, output: outputOf(call, config.options) }));
}

export const tsc: Tool = {
  programs: PROGRAMS,
  usesIn: (setup) => setup.calls(PROGRAMS).flatMap((call) => usesOf(setup, call)),
  outputsIn: (setup) => setup.outputsOf(setup.calls(PROGRAMS), ['--outDir'], []),
};
