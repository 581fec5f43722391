/** tsc, and the programs that take its flags. */

import { versionOf } from '../project/compiler.ts';
import type { CompilerOptions } from '../project/tsconfig.ts';
import { isTypeScript } from '../text/extensions.ts';
import { type Command, flagOf, switchOf } from './commands.ts';
import type { PackageSetup, Tool, ToolUse } from './tool.ts';

function outputOf(call: Command, options: CompilerOptions): ToolUse['output'] {
  if (switchOf(call, '--noEmit') ?? options.noEmit) return 'none';
  return (switchOf(call, '--emitDeclarationOnly') ?? options.emitDeclarationOnly) ? 'declarations' : 'built';
}

/** Given files, tsc reads no configuration, so only a flag can make it accept `.ts`. */
function withFiles(setup: PackageSetup, call: Command): ToolUse[] {
  if (switchOf(call, '--rewriteRelativeImportExtensions', '--allowImportingTsExtensions')) return [];
  const inputs = setup.inputsOf({ ...call, words: call.words.filter(isTypeScript) });
  const remedy = 'Add --rewriteRelativeImportExtensions to that script';
  return [
    {
      name: 'tsc with a list of files',
      file: setup.manifest.path,
      output: 'copied',
      inputs,
      followsImports: true,
      remedy,
    },
  ];
}

function usesOf(setup: PackageSetup, call: Command, addsFile: boolean): ToolUse[] {
  const { words, cwd } = call;
  if (switchOf(call, '--version', '--init', '--clean', '--showConfig', '--help')) return [];
  if (words.some((word) => isTypeScript(word) && !word.includes(' '))) return withFiles(setup, call);
  let configs = [setup.config(cwd, flagOf(call, '--project', '-p'))];
  const isBuild = switchOf(call, '--build', '-b');
  if (isBuild) {
    const named = words.flatMap((word) => (word.startsWith('-') ? [] : (setup.config(cwd, word) ?? [])));
    configs = (named.length > 0 ? named : configs).flatMap((config) =>
      config ? [config, ...setup.project.configs.referenced(config)] : [],
    );
  }
  // A build makes no program of a configuration that has no files.
  const reader = { name: 'tsc', file: setup.manifest.path, inputs: [], addsFile: addsFile && !isBuild };
  return configs.flatMap((config) => (config ? { ...reader, config, output: outputOf(call, config.options) } : []));
}

export const tsc: Tool = (setup) =>
  setup.calls(/^(tsc|tsgo|tspc|ttsc|tsc-watch|ngc)$/).flatMap((call) => usesOf(setup, call, false));

/** From 1.7 until 2.0 it adds a file of global types. Any 1.x counts, since a range such as ^1.2.0 installs those. */
export const vueTsc: Tool = (setup) =>
  setup.calls(/^vue-tsc$/).flatMap((call) => {
    const version = versionOf(setup.project.packages, 'vue-tsc', setup.folder);
    return usesOf(setup, call, Boolean(version?.startsWith('1.')));
  });
