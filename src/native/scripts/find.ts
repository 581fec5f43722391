/** Where a package names its loaders: in its scripts, and in the settings of Mocha and nodemon. */

import path from 'node:path';
import type { Manifest } from '../../project/manifests.ts';
import { lineOf, scriptLines } from '../../settings-files/command-lines.ts';
import type { Literal } from '../../settings-files/literal.ts';
import { type Property, stringsIn } from '../../settings-files/literal.ts';
import { isTypeScript } from '../../text/extensions.ts';
import type { Splice } from '../../text/splices.ts';
import { skipTrivia } from '../../text/trivia.ts';
import type { ToolSettings } from '../../tools/core/tool-settings.ts';
import type { NativeRun } from '../native-run.ts';
import { hookOf, type LoaderCommand, readLine, type Surroundings, scriptAt, scriptsAt } from './command.ts';
import { oldNodePins } from './node-version.ts';

const PRELOADS = ['require', 'import', 'loader', 'node-option'];

function isHook(value: unknown): boolean {
  return (
    typeof value === 'string' &&
    hookOf(value.replace(/^(import|loader|experimental-loader|require)=/, '')) !== undefined
  );
}

/** Removes some entries of an object or a list, with their commas. */
function withoutEntries(text: string, { properties }: Literal, removed: Property[]): Splice[] {
  const lastKept = properties.findLast((one) => !removed.includes(one));
  return removed.map((one) => {
    const i = properties.indexOf(one);
    if (lastKept && one.start > lastKept.start)
      return { start: properties[i - 1]?.end ?? one.start, end: one.end, text: '' };
    const next = skipTrivia(text, one.end);
    const end = text[next] === ',' ? next + 1 : one.end;
    return {
      start: one.start,
      end: properties[i + 1] ? end + (/^\s*/.exec(text.slice(end))?.[0].length ?? 0) : end,
      text: '',
    };
  });
}

function withoutHooks(settings: ToolSettings, text: string): Splice[] | undefined {
  const root = settings.at();
  if (root?.kind === 'object') {
    const own = root.properties.filter(({ key = '' }) => PRELOADS.includes(key));
    const emptied = own.filter(
      ({ value }) => stringsIn(value).length > 0 && stringsIn(value).every(isHook) && value.kind !== 'computed',
    );
    const inLists = own
      .filter((one) => !emptied.includes(one))
      .flatMap(({ value }) =>
        withoutEntries(
          text,
          value,
          value.properties.filter((item) => isHook(item.value.value)),
        ),
      );
    return [...withoutEntries(text, root, emptied), ...inLists];
  }
  if (!/\.ya?ml$/.test(settings.file)) return undefined;
  // In YAML, an entry on a line of its own, and a key that is left with none.
  return [...text.matchAll(/^(require|import|loader|node-option):[ \t]*(.*)\r?\n?((?:[ \t]*- .*\r?\n?)*)/gm)].flatMap(
    ({ 0: whole, 2: inline = '', 3: list = '', index }) => {
      const isLine = (line: string): boolean => isHook(line.replace(/^\s*- |['"[\]]/g, '').trim());
      const items = [...list.matchAll(/.+\r?\n?/g)];
      if (inline.trim() ? isLine(inline) : items.every(([line]) => isLine(line)))
        return { start: index, end: index + whole.length, text: '' };
      const start = index + whole.length - list.length;
      return items
        .filter(([line]) => isLine(line))
        .map((item) => ({ start: start + item.index, end: start + item.index + item[0].length, text: '' }));
    },
  );
}

function ofMocha(
  { project, cwd, specs }: Surroundings,
  settings: ToolSettings,
  text: string,
  given: string[],
): LoaderCommand[] {
  const preloads = settings.find(...PRELOADS).flatMap(stringsIn);
  if (!preloads.some(isHook)) return [];
  const own = [...preloads, ...settings.find('file').flatMap(stringsIn)].flatMap((name) =>
    isHook(name) ? [] : (scriptAt(project, cwd, name) ?? []),
  );
  const tests = [...specs, ...given].flatMap((pattern) => scriptsAt(project, cwd, pattern));
  const entries = [...own, ...(tests.length > 0 ? tests : scriptsAt(project, cwd, 'test'))];
  const isExact = own.every(
    (file) =>
      preloads.some((name) => path.resolve(cwd, name) === file) ||
      !isTypeScript(file) ||
      settings.find('file').length > 0,
  );
  const without = isExact && entries.length > 0 ? withoutHooks(settings, text) : undefined;
  const isTsNode =
    preloads.some((name) => name.startsWith('ts-node/register')) &&
    !preloads.some((name) => name.includes('ts-node/esm'));
  const doubt = without?.length
    ? undefined
    : 'these settings, or the files that they name, cannot be read with certainty';
  return [
    {
      file: settings.file,
      offset: Math.max(0, text.search(/ts-node\/|\btsx\b/)),
      isTsNode,
      entries,
      without: doubt ? undefined : without,
      doubt,
    },
  ];
}

export function loaderCommandsOf({ project, lookup }: NativeRun, manifest: Manifest): LoaderCommand[] {
  const setup = lookup.programs.toolchainOf(manifest.path).setups.get(manifest);
  if (!setup) return [];
  const [mochaCalls, nodemonCalls] = [setup.calls(/^_?mocha$/), setup.calls(/^nodemon$/)];
  const mocha = setup.settings(/^\.mocharc/, mochaCalls, 'mocha');
  const nodemon = setup.settings(/^nodemon\.json$/, nodemonCalls, 'nodemonConfig');
  const around: Surroundings = {
    project,
    file: manifest.path,
    cwd: manifest.folder,
    specs: mocha.flatMap((settings) => settings.find('spec').flatMap(stringsIn)),
    hasExec: nodemon.some((settings) => settings.at('exec') ?? settings.at('execMap', 'ts')),
  };
  const watched = nodemonCalls
    .flatMap(({ words }) => words.filter((word) => isTypeScript(word) && !word.includes('*')))
    .at(-1);
  const given = mochaCalls.flatMap(({ words }) =>
    words.filter((word, i) => !word.startsWith('-') && !/^(-r|--require)$/.test(words[i - 1] ?? '')),
  );
  return [
    ...scriptLines(manifest, lookup.textOf(manifest.path)).flatMap((line) => readLine(around, line)),
    ...mocha.flatMap((settings) => ofMocha(around, settings, lookup.textOf(settings.file), given)),
    ...nodemon.flatMap((settings) =>
      [settings.at('exec'), settings.at('execMap', 'ts')]
        .flatMap((literal) => (literal ? lineOf(lookup.textOf(settings.file), literal) : []))
        .flatMap((line) => readLine({ ...around, file: settings.file }, line, watched)),
    ),
  ];
}

/** Whether the run will take a loader out, provided that Node can load what it reaches. */
export function isDroppable(run: NativeRun, manifest: Manifest, { without }: LoaderCommand): boolean {
  return (
    run.settings.scripts && without !== undefined && (run.settings.unsafe || oldNodePins(run, manifest).length === 0)
  );
}
