import { partsOf, stringsIn } from '../settings-files/literal.ts';
import { isSource } from '../text/extensions.ts';
import { flagsOf, switchOf } from './commands/words.ts';
import { bundlerEntries, externalEntry, keepMatching } from './core/keyed.ts';
import { copying, followsType } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';

const PROGRAMS = /^tsup(-node)?$/;
const USUAL_NAME = /^tsup\.config\./;

/** tsup looks in the folders above too. */
function settingsOf(setup: PackageSetup): ToolSettings[] {
  const calls = setup.calls(PROGRAMS);
  const own = setup.settings(USUAL_NAME, calls, 'tsup');
  return own.length > 0 || calls.length === 0
    ? own
    : setup
        .namedAbove(USUAL_NAME)
        .slice(0, 1)
        .map((file) => setup.read(file));
}

/** tsup bundles unless it is told not to. */
export const tsup: Tool = {
  programs: PROGRAMS,
  needsCommonJs: (setup) => (setup.calls(PROGRAMS).length > 0 ? followsType('tsup') : undefined),
  usesIn(setup) {
    const [calls, all, file] = [setup.calls(PROGRAMS), settingsOf(setup), setup.manifest.path];
    if (calls.length + all.length === 0) return [];
    const mayCopy =
      all.some((settings) => settings.find('bundle').some(({ value }) => value !== true)) ||
      calls.some((call) => switchOf(call, '--no-bundle') || switchOf(call, '--bundle') === false);
    if (mayCopy) return [copying('tsup', file, [setup.folder], 'let tsup bundle')];
    const flagged = calls.flatMap((call) => flagsOf(call, '--external')).map((key) => externalEntry(file, key));
    const entries = [...flagged, ...all.flatMap(bundlerEntries)];
    const options = all.flatMap((settings) => settings.find('entry', 'entryPoints', 'inject'));
    const given = [...calls.flatMap(({ words }) => words.filter(isSource)), ...options.flatMap(stringsIn)];
    const isSpelled = options.flatMap(partsOf).every(({ kind }) => kind !== 'computed');
    return [
      {
        name: 'tsup',
        entries: isSpelled
          ? setup.entriesIn(
              given.filter((word) => !word.startsWith('!')),
              setup.folder,
            )
          : undefined,
        file,
        output: 'loaded',
        inputs: [setup.folder],
        review: (edit) => keepMatching('tsup', entries, edit),
      },
    ];
  },
  outputsIn: (setup) =>
    setup.outputsOf(
      setup.calls(PROGRAMS),
      ['--out-dir', '-d'],
      settingsOf(setup).flatMap((one) => one.paths('outDir')),
      'dist',
    ),
};
