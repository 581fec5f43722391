/**
 * Babel's command, and its plugin for aliases.
 * https://babeljs.io/docs/babel-preset-typescript#rewriteimportextensions
 */

import { isTypeScript } from '../text/extensions.ts';
import type { Command } from './commands/command.ts';
import { flagOf } from './commands/words.ts';
import { bundlerEntries, keepMatching } from './core/keyed.ts';
import { copying, followsType, rewriting } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { ToolUse } from './core/use.ts';

const USUAL_NAME = /^(\.babelrc|babel\.config)/;
const OPTION = 'rewriteImportExtensions';

function settingsOf(setup: PackageSetup, call?: Command): ToolSettings[] {
  const above =
    call && flagOf(call, '--config-file') ? [] : setup.namedAbove(USUAL_NAME).map((file) => setup.read(file));
  return [...setup.settings(/^\.babelrc/, call ? [call] : [], 'babel'), ...above];
}

/** Whether Babel may turn `./a.ts` into `./a.js` for another tool, whose own settings are given. */
export function babelRewrites(setup: PackageSetup, own?: ToolSettings): boolean {
  return [own, ...settingsOf(setup)].some((settings) => settings?.find(OPTION).some(({ value }) => value !== false));
}

/** Babel's command compiles TypeScript only if `--extensions` says so. */
function usesOf(setup: PackageSetup, call: Command): ToolUse[] {
  if (!/ts/.test(flagOf(call, '--extensions', '-x') ?? '') && !call.words.some(isTypeScript)) return [];
  const [file, inputs] = [call.script.line.file, setup.inputsOf(call)];
  if (!settingsOf(setup, call).some((settings) => settings.isOn(OPTION)))
    return [copying('Babel', file, inputs, `set "${OPTION}": true for @babel/preset-typescript`)];
  return [
    rewriting(
      'Babel',
      file,
      inputs,
      setup.versionIn('@babel/preset-typescript', '<7.26.0') ? ['static'] : ['static', 'dynamic'],
    ),
  ];
}

export const babel: Tool = {
  programs: /^babel$/,
  needsCommonJs: (setup) => (setup.calls(/^babel$/).length > 0 ? followsType('Babel') : undefined),
  usesIn(setup) {
    const entries = setup.dependsOn('babel-plugin-module-resolver') ? settingsOf(setup).flatMap(bundlerEntries) : [];
    const resolver: ToolUse = {
      name: 'Babel',
      file: setup.manifest.path,
      output: 'loaded',
      inputs: [setup.folder],
      review: (edit) => keepMatching('Babel', entries, edit),
    };
    return [
      ...setup.calls(/^babel$/).flatMap((call) => usesOf(setup, call)),
      ...(entries.length > 0 ? [resolver] : []),
    ];
  },
  outputsIn: (setup) => setup.outputsOf(setup.calls(/^babel$/), ['--out-dir', '-d'], []),
};
