/**
 * tsup, and its successor tsdown. Both name their output by the package's `type`.
 * https://tsup.egoist.dev/#bundle-formats
 * https://tsdown.dev/options/output-format
 */

import { partsOf, stringsIn } from '../settings-files/literal.ts';
import { isSource } from '../text/extensions.ts';
import type { Command } from './commands/command.ts';
import { flagsOf, switchOf } from './commands/words.ts';
import { bundlerEntries, externalEntry, keepMatching } from './core/keyed.ts';
import { copying, followsType } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { ToolUse } from './core/use.ts';

interface Bundler {
  name: string;
  programs: RegExp;
  configName: RegExp;
  defaultFormat: string;
  /** When told not to bundle, it leaves specifiers as they are. */
  mayCopy: boolean;
}

/** They look in the folders above too. */
function settingsOf({ name, programs, configName }: Bundler, setup: PackageSetup): ToolSettings[] {
  const calls = setup.calls(programs);
  const own = setup.settings(configName, calls, name);
  if (own.length > 0 || calls.length === 0) return own;
  return setup
    .namedAbove(configName)
    .slice(0, 1)
    .map((file) => setup.read(file));
}

function writesOnlyModules({ defaultFormat }: Bundler, calls: Command[], all: ToolSettings[]): boolean {
  const options = all.flatMap((settings) => settings.find('format'));
  if (options.flatMap(partsOf).some(({ kind }) => kind === 'computed' || kind === 'object')) return false;
  const configured = options.length > 0 ? options.flatMap(stringsIn) : [defaultFormat];
  const flagged = calls.map((call) => flagsOf(call, '--format', '-f'));
  const formats = [
    ...flagged.flat(),
    ...(calls.length === 0 || flagged.some(({ length }) => length === 0) ? configured : []),
  ];
  return formats.every((format) => /^(es|esm|module)$/.test(format));
}

function usesOf(bundler: Bundler, setup: PackageSetup): ToolUse[] {
  const { name } = bundler;
  const file = setup.manifest.path;
  const calls = setup.calls(bundler.programs);
  const all = settingsOf(bundler, setup);
  if (calls.length + all.length === 0) return [];
  const importMeta = writesOnlyModules(bundler, calls, all) ? 'all' : undefined;
  const isUnbundled =
    all.some((settings) => settings.find('bundle').some(({ value }) => value !== true)) ||
    calls.some((call) => switchOf(call, '--no-bundle') || switchOf(call, '--bundle') === false);
  if (bundler.mayCopy && isUnbundled)
    return [{ ...copying(name, file, [setup.folder], `let ${name} bundle`), importMeta }];

  const flagged = calls.flatMap((call) => flagsOf(call, '--external')).map((key) => externalEntry(file, key));
  const keyed = [...flagged, ...all.flatMap(bundlerEntries)];
  const options = all.flatMap((settings) => settings.find('entry', 'entryPoints', 'inject'));
  const given = [...calls.flatMap(({ words }) => words.filter(isSource)), ...options.flatMap(stringsIn)];
  const isSpelled = options.flatMap(partsOf).every(({ kind }) => kind !== 'computed');
  const wanted = given.filter((word) => !word.startsWith('!'));
  const entries = isSpelled ? setup.entriesIn(wanted, setup.folder) : undefined;
  const review: ToolUse['review'] = (edit) => keepMatching(name, keyed, edit);
  return [{ name, file, entries, output: 'loaded', inputs: [setup.folder], bundles: true, importMeta, review }];
}

function toolOf(bundler: Bundler): Tool {
  const { name, programs } = bundler;
  return {
    programs,
    needsCommonJs: (setup) => (setup.calls(programs).length > 0 ? followsType(name) : undefined),
    usesIn: (setup) => usesOf(bundler, setup),
    outputsIn(setup) {
      const configured = settingsOf(bundler, setup).flatMap((one) => one.paths('outDir'));
      return setup.outputsOf(setup.calls(programs), ['--out-dir', '-d'], configured, 'dist');
    },
  };
}

export const tsup = toolOf({
  name: 'tsup',
  programs: /^tsup(-node)?$/,
  configName: /^tsup\.config\./,
  defaultFormat: 'cjs',
  mayCopy: true,
});

export const tsdown = toolOf({
  name: 'tsdown',
  programs: /^tsdown$/,
  configName: /^tsdown\.config\./,
  defaultFormat: 'esm',
  mayCopy: false,
});
