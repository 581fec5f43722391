import { type Literal, literalAt, partsOf, stringsIn } from '../settings-files/literal.ts';
import { isSource } from '../text/extensions.ts';
import { flagOf, pathsOf, switchOf } from './commands/words.ts';
import { bundlerEntries, type Entry, externalEntry, keepMatching } from './core/keyed.ts';
import { copying, followsType } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { ToolUse } from './core/use.ts';

/** The user's scripts that call esbuild. */
function buildScriptsOf(setup: PackageSetup): ToolSettings[] {
  const calls = setup.dependsOn('esbuild') ? setup.calls(/^(node|tsx|ts-node)$/) : [];
  return calls
    .flatMap(({ words, cwd }) =>
      words
        .filter(isSource)
        .slice(0, 1)
        .flatMap((word) => pathsOf(setup.project, word, cwd)),
    )
    .map((file) => setup.read(file))
    .filter((script) => script.files[0]?.imports.includes('esbuild') && script.find('entryPoints').length > 0);
}

/** In any other format, `import.meta` is an empty object. https://esbuild.github.io/api/#format */
function writesOnlyModules(setup: PackageSetup): boolean {
  const formats = [
    ...setup.calls(/^esbuild$/).map((call) => flagOf(call, '--format')),
    ...buildScriptsOf(setup).flatMap((script) => (script.paths('format').length > 0 ? script.paths('format') : 'cjs')),
  ];
  return formats.every((format) => format === 'esm');
}

const EVERY_FILE = /\*\*(\/\*(\.[^./]+)?)?$/;

/** A script may have several builds. One that is given every file by a pattern, and is not seen to bundle, copies. */
function bundlesAll(script: ToolSettings): boolean {
  const copies = (options: Literal): boolean =>
    stringsIn(literalAt(options, ['entryPoints'])).some((entry) => EVERY_FILE.test(entry)) &&
    !partsOf(options).some((part) => literalAt(part, ['bundle'])?.value === true);
  const isOn = script.isOn('bundle') && script.find('bundle').every(({ value }) => value === true);
  return isOn && !script.files.some(({ all }) => all.some(copies));
}

function bundling(setup: PackageSetup, file: string, entries: Entry[]): ToolUse {
  return {
    name: 'esbuild',
    file,
    output: 'loaded',
    inputs: [setup.folder],
    bundles: true,
    importMeta: writesOnlyModules(setup) ? 'all' : undefined,
    review: (edit) => keepMatching('esbuild', entries, edit),
  };
}

export const esbuild: Tool = {
  programs: /^esbuild$/,
  needsCommonJs: (setup) => (writesOnlyModules(setup) ? undefined : followsType('esbuild')),
  usesIn: (setup) => [
    ...setup.calls(/^esbuild$/).map((call) => {
      const file = call.script.line.file;
      if (!switchOf(call, '--bundle'))
        return copying('esbuild', file, setup.inputsOf(call), 'add --bundle to that command');
      const keys = call.words.flatMap((word) => /^--(?:external|alias):([^=]*)/.exec(word)?.[1] ?? []);
      const inputs = call.words.flatMap((word) => /^(?:--inject:|(?!-))(?:.*=)?(.*)/.exec(word)?.[1] ?? []);
      return {
        ...bundling(
          setup,
          file,
          keys.map((key) => externalEntry(file, key)),
        ),
        entries: setup.entriesIn(inputs, call.cwd),
      };
    }),
    ...buildScriptsOf(setup).map((script) =>
      bundlesAll(script)
        ? bundling(setup, script.file, bundlerEntries(script))
        : copying('esbuild', script.file, [setup.folder], 'set bundle: true'),
    ),
  ],
  outputsIn: (setup) =>
    setup.outputsOf(
      setup.calls(/^esbuild$/),
      ['--outdir', '--outfile'],
      buildScriptsOf(setup).flatMap((script) => script.paths('outdir', 'outfile')),
    ),
};
