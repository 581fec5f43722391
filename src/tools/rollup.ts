import { isBuiltin } from 'node:module';
import { flagsOf } from './commands/words.ts';
import { evidenceOf } from './core/evidence.ts';
import { HANDLES_FILES } from './core/handles-files.ts';
import { bundlerEntries, externalEntry, keepMatching } from './core/keyed.ts';
import { followsType } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { ToolUse } from './core/use.ts';

const USUAL_NAME = /^rollup\.config([.-].+)?\.[cm]?[jt]s$/;
const PLUGINS = [
  '@rollup/plugin-typescript',
  'rollup-plugin-typescript',
  'rollup-plugin-typescript2',
  'rollup-plugin-ts',
];

/** https://rollupjs.org/configuration-options/#output-format */
function writesOnlyModules(setup: PackageSetup): boolean {
  const calls = setup.calls(/^rollup$/);
  const formats = [
    ...calls.flatMap((call) => flagsOf(call, '--format', '-f')),
    ...setup.settings(USUAL_NAME, calls).flatMap((one) => one.find('format').map(({ value }) => String(value))),
  ];
  return formats.every((format) => /^(es|esm|module)$/.test(format));
}

/** Whether a config file may get plugins from somewhere that cannot be read, such as a package of presets. */
function hidesPlugins({ files }: ToolSettings): boolean {
  const isPlain = (name: string): boolean =>
    isBuiltin(name) || /^\.|\bplugin-|^(rollup|dotenv)(\/|$)/.test(name) || HANDLES_FILES.test(name);
  return files.some(
    ({ imports, error, text }) => error || !imports.every(isPlain) || /\b(require|import)\(\s*[^'"\s]/.test(text),
  );
}

/** Rollup's TypeScript plugins follow `./a.js` to a.ts themselves, and override `noEmit`. */
export const rollup: Tool = {
  programs: /^rollup$/,
  needsCommonJs: (setup) => (writesOnlyModules(setup) ? undefined : followsType('Rollup')),
  usesIn(setup) {
    const calls = setup.calls(/^rollup$/);
    const all = setup.settings(USUAL_NAME, calls);
    const isFlagged = calls.some((call) => flagsOf(call, '--plugin', '-p').some((name) => /typescript/.test(name)));
    const externals = calls.flatMap((call) => flagsOf(call, '--external', '-e').flatMap((list) => list.split(',')));
    const isHidden = all.length === 0 && setup.declares(...PLUGINS) && evidenceOf(setup, /\brollup\b/) !== undefined;
    return (all.length > 0 ? all : calls.length > 0 || isHidden ? [undefined] : []).flatMap((settings): ToolUse[] => {
      const file = settings?.file ?? setup.manifest.path;
      const entries = [
        ...externals.map((key) => externalEntry(file, key)),
        ...(settings ? bundlerEntries(settings) : []),
      ];
      const use = {
        file,
        output: 'loaded',
        bundles: true,
        importMeta: writesOnlyModules(setup) ? 'all' : undefined,
        review: keepMatching.bind(undefined, 'Rollup', entries),
      } as const;
      const isNamed = settings?.files.some(({ imports }) => imports.some((name) => PLUGINS.includes(name)));
      const mayBeLoaded =
        setup.dependsOn(...PLUGINS) &&
        (!settings || (hidesPlugins(settings) && !settings.names(/plugin-(esbuild|swc|sucrase)/)));
      if (!isFlagged && !isNamed && !mayBeLoaded) return [{ ...use, name: 'Rollup', inputs: [setup.folder] }];
      return setup
        .configsNamed(settings, ['tsconfig'])
        .map((config) => ({ ...use, name: "Rollup's TypeScript plugin", config, inputs: [], needsEmit: true }));
    });
  },
  outputsIn(setup) {
    const calls = setup.calls(/^rollup$/);
    return setup.outputsOf(
      calls,
      ['--dir', '-d', '--file', '-o'],
      setup.settings(USUAL_NAME, calls).flatMap((one) => one.paths('dir', 'file')),
    );
  },
};
