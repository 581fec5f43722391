/** Reads one command line for the loaders in it, and says what it would be without them. */

import path from 'node:path';
import type { Project } from '../../project/project.ts';
import { commonPrefixLength, withTail } from '../../resolve/tail.ts';
import type { Line } from '../../settings-files/command-lines.ts';
import { lineIn, programIndex, runnerStart, simpleCommands } from '../../settings-files/command-lines.ts';
import type { Word } from '../../settings-files/shell.ts';
import { isDeclaration, isSource, isTypeScript } from '../../text/extensions.ts';
import type { Splice } from '../../text/splices.ts';
import { insertAt } from '../../text/splices.ts';
import { pathsOf, programName } from '../../tools/core/commands.ts';
import { TOOLS } from '../../tools/core/list.ts';
import type { Loader } from '../../tools/core/tool.ts';

export const LOADERS = TOOLS.flatMap(({ loaders = [] }) => loaders);

/** One use of a loader. Its splices are edits of the file that holds it. */
export interface LoaderCommand {
  file: string;
  offset: number;
  /** It runs through ts-node's hook for CommonJS. */
  isTsNode: boolean;
  /** The script that it starts, and all the user's files that it loads first. */
  main?: string;
  entries: string[];
  /** The edits that take the loader out, or else why there are none. */
  without?: Splice[];
  doubt?: string;
  /** The edits that move ts-node to its loader for ES modules. */
  asModule?: Splice[];
}

const PRELOAD = /^(-r|--require|--import|--loader|--experimental-loader)$/;
/** Node's flags whose value may be the next word. */
const TAKES_VALUE =
  /^(-C|--(conditions|env-file(-if-exists)?|watch-path|title|inspect-port|disable-warning|max-old-space-size|unhandled-rejections|test-(reporter(-destination)?|name-pattern|skip-pattern|concurrency|timeout|shard)))$/;
const NODE_SWITCH = /^--(test|watch|inspect|experimental-test|env-file|expose[-_]gc)/;
const MOCHA_VALUE =
  /^(-[gfRstuO]|--(grep|fgrep|reporter(-options?)?|slow|timeout|ui|extension|watch-(files|extensions|ignore)|config|ignore|exclude|retries|jobs))$/;

export function hookOf(name: string): Loader | undefined {
  return LOADERS.find(({ hooks }) => hooks?.test(name));
}

/** The file that a loader would run for a path. */
export function scriptAt({ files }: Project, cwd: string, name: string): string | undefined {
  const base = path.resolve(cwd, name);
  const forms = [
    base,
    base.replace(/\.([cm]?)js$/, '.$1ts'),
    ...['.ts', '.tsx', '.js'].flatMap((ending) => [base + ending, path.join(base, `index${ending}`)]),
  ];
  const found = [...new Set(forms)].filter((file) => files.isFile(file));
  return found.length === 1 || found[0] === base ? found[0] : undefined;
}

/** The user's scripts that a pattern or a folder names. */
export function scriptsAt(project: Project, cwd: string, pattern: string): string[] {
  const below = (found: string): string[] => (project.files.isFile(found) ? [found] : pathsOf(project, '**/*', found));
  return pathsOf(project, pattern, cwd)
    .flatMap(below)
    .filter((file) => isSource(file) && !isDeclaration(file));
}

/** Gathers what one simple command shows. */
class Reading {
  readonly splices: Splice[] = [];
  readonly entries: string[] = [];
  readonly loaders: Loader[] = [];
  /** It uses a loader's mode for ES modules already. */
  isForModules = false;
  main: string | undefined;
  doubt: string | undefined;
  private readonly project: Project;
  private readonly cwd: string;

  constructor(project: Project, cwd: string) {
    this.project = project;
    this.cwd = cwd;
  }

  /** Removes words with the space before them or, at the start of a line, after them. */
  remove(line: Line, { start }: Word, { end }: Word): void {
    const before = line.text.slice(0, start).trimEnd().length;
    const isFirst = before === 0 || this.splices.at(-1)?.end === line.place({ start, end, text: '' }).start;
    this.splices.push(
      line.place({ start: isFirst ? start : before, end: isFirst && line.text[end] === ' ' ? end + 1 : end, text: '' }),
    );
  }

  /** A path of one of the user's scripts gets its file's own name. */
  load(line: Line, word: Word, name = word.text): string | undefined {
    const file = scriptAt(this.project, this.cwd, name);
    const inner = lineIn(line, word, name);
    const exact = file && withTail(name, path.resolve(this.cwd, name), file);
    if (!file || !exact || !inner) this.doubt ??= `${name} names no single file`;
    else {
      this.entries.push(file);
      const shared = commonPrefixLength(name, exact);
      if (exact !== name)
        this.splices.push(inner.place({ start: shared, end: name.length, text: exact.slice(shared) }));
    }
    return file;
  }

  /** Reads a flag that preloads a module. Returns how many words it has, or 0 for any other word. */
  preload(line: Line, words: Word[], i: number): number {
    const word = words[i] as Word;
    const [flag = '', ...inline] = word.text.split('=');
    const last = inline.length > 0 ? word : words[i + 1];
    if (!PRELOAD.test(flag) || !last) return 0;
    const name = inline.length > 0 ? inline.join('=') : last.text;
    const loader = hookOf(name);
    if (loader) {
      this.loaders.push(loader);
      this.isForModules ||= name.includes('/esm');
      this.remove(line, word, last);
    } else if (name.startsWith('.') || (isSource(name) && scriptAt(this.project, this.cwd, name)))
      this.load(line, last, name);
    return last === word ? 1 : 2;
  }

  /** Reads the flags of Node or of a loader, and the script after them. */
  options(line: Line, words: Word[], loader: Loader | undefined): void {
    let i = 0;
    for (let word = words[0]; word?.text.startsWith('-'); word = words[i]) {
      const { text } = word;
      const [flag = ''] = text.split('=');
      const isSplit = !text.includes('=');
      let count = this.preload(line, words, i);
      if (count > 0) i += count;
      else {
        count = isSplit && (TAKES_VALUE.test(flag) || loader?.idleWithValue?.test(flag)) ? 2 : 1;
        const renamed = loader?.renamed?.[text];
        const isNodes =
          NODE_SWITCH.test(flag) || TAKES_VALUE.test(flag) || process.allowedNodeEnvironmentFlags.has(flag);
        if (renamed) this.splices.push(line.place({ ...word, text: renamed }));
        else if (loader?.idle?.test(text) || loader?.idleWithValue?.test(flag) || /specifier-resolution=/.test(text))
          this.remove(line, word, words[i + count - 1] ?? word);
        else if (
          text !== '--' &&
          (!isNodes ||
            /strip-types|input-type/.test(flag) ||
            (loader?.watches === true && /^--(watch|debug)$/.test(flag)))
        )
          this.doubt ??= `Node has no equal of ${flag}`;
        this.isForModules ||= text === '--esm';
        i += count;
      }
    }
    const [script] = words.slice(i);
    if (words.slice(0, i).some(({ text }) => text === '--test'))
      this.tests(
        words.slice(i).map(({ text }) => text),
        '**/*.{test,spec}.*',
      );
    else if (script) this.main = this.load(line, script);
    else this.doubt ??= 'it names no script';
  }

  tests(patterns: string[], usual: string): void {
    const given = patterns.filter((pattern) => !pattern.startsWith('-'));
    const found = (given.length > 0 ? given : [usual]).flatMap((pattern) => scriptsAt(this.project, this.cwd, pattern));
    if (found.length === 0) this.doubt ??= 'its tests were not found';
    this.entries.push(...found);
  }

  mocha(line: Line, words: Word[], specs: string[]): void {
    const patterns: string[] = [];
    for (let i = 0; i < words.length; ) {
      const count = this.preload(line, words, i);
      if (count === 0) patterns.push(words[i]?.text ?? '');
      i += count || (MOCHA_VALUE.test(words[i]?.text ?? '') ? 2 : 1);
    }
    this.tests([...patterns, ...specs], 'test');
  }

  nodeOptions(line: Line, word: Word): void {
    const value = word.text.slice('NODE_OPTIONS='.length);
    const inner = lineIn(line, word, value);
    const [words = []] = simpleCommands(value);
    const [count, known] = [this.splices.length, this.loaders.length];
    let removed = 0;
    for (let i = 0; inner && i < words.length; ) {
      const before = this.loaders.length;
      const length = this.preload(inner, words, i);
      if (this.loaders.length > before) removed += length;
      i += length || 1;
    }
    if (this.loaders.length === known || removed < words.length) return;
    this.splices.length = count;
    this.remove(line, word, word);
  }
}

/** What a package's settings add to its commands. */
export interface Surroundings {
  project: Project;
  file: string;
  cwd: string;
  /** The tests that Mocha's settings name. */
  specs: string[];
  /** nodemon's settings say what it runs. */
  hasExec: boolean;
}

function readSimple(around: Surroundings, line: Line, words: Word[], appended?: string): LoaderCommand[] {
  const { project, file, cwd } = around;
  const index = programIndex(words);
  const [word, ...rest] = words.slice(index);
  const program = programName(word?.text ?? '');
  const offset = line.place({ start: word?.start ?? 0, end: 0, text: '' }).start;
  const nested = (inner: Word, script?: string): LoaderCommand[] => {
    const own = lineIn(line, inner, inner.text.replace(/^--exec=/, ''));
    return own ? readLine(around, own, script) : [];
  };
  if (/^(concurrently|conc|sh|bash)$/.test(program))
    return rest.filter(({ text }) => text.includes(' ')).flatMap((inner) => nested(inner));
  const reading = new Reading(project, cwd);
  if (program === 'nodemon' && word) {
    const at = rest.findIndex(({ text }) => /^(-x|--exec)(=|$)/.test(text));
    const exec = at < 0 ? undefined : rest[rest[at]?.text.includes('=') ? at : at + 1];
    const script = rest.findLast(
      (one, i) =>
        isTypeScript(one.text) &&
        !/^(-w|-i|--watch|--ignore)$/.test(rest[i - 1]?.text ?? '') &&
        one !== exec &&
        !/[* ]/.test(one.text),
    );
    if (at >= 0 && exec)
      return rest[at + 2]?.text.startsWith('-') === false || /[ =]/.test(exec.text) || !rest[at + 2]
        ? nested(exec, script?.text)
        : readSimple(around, line, rest.slice(at + 1));
    // For a TypeScript file, nodemon runs ts-node unless it is told otherwise.
    const main =
      script && !around.hasExec && !rest.some(({ text }) => text === '--config')
        ? scriptAt(project, cwd, script.text)
        : undefined;
    const withExec = (text: string): Splice[] => [line.place(insertAt(word.end, text))];
    return main ? [{ file, offset, isTsNode: true, main, entries: [main], without: withExec(' --exec node') }] : [];
  }
  for (const one of words.slice(0, index)) if (one.text.startsWith('NODE_OPTIONS=')) reading.nodeOptions(line, one);
  const loader = LOADERS.find(({ programs }) => programs?.test(program));
  let asModule: Splice[] | undefined;
  if (word && (loader || program === 'node')) {
    const isWatched = loader?.watches === true || (rest[0] && loader?.watches === rest[0].text);
    const own = isWatched && loader?.watches !== true ? rest.slice(1) : rest;
    const head = { start: runnerStart(words), end: (own === rest ? word : rest[0])?.end ?? 0 };
    if (loader) reading.loaders.push(loader);
    reading.options(line, own, loader);
    if (appended && reading.doubt === 'it names no script') {
      reading.main = scriptAt(project, cwd, appended);
      reading.entries.push(...[reading.main ?? []].flat());
      reading.doubt = reading.main ? undefined : reading.doubt;
    }
    const isPlain = !isWatched && !own.some(({ text }) => loader?.idleWithValue?.test(text.split('=')[0] ?? ''));
    const start = (text: string): Splice[] => [
      ...(loader || text !== 'node' ? [line.place({ ...head, text })] : []),
      ...reading.splices,
    ];
    if (isPlain && !reading.doubt) asModule = start('node --loader ts-node/esm');
    reading.splices.splice(0, Infinity, ...start(isWatched ? 'node --watch' : 'node'));
  } else if (/^_?mocha$/.test(program)) reading.mocha(line, rest, around.specs);
  else {
    const inside = (text: string): Loader | undefined =>
      hookOf(text.replace(/^-[\w-]+=/, '')) ?? LOADERS.find(({ programs }) => programs?.test(programName(text)));
    if (!/^(echo|npm|pnpm|yarn|rm|rimraf|eslint|prettier)$/.test(program) || /^(yarn|pnpm)$/.test(program))
      reading.loaders.push(
        ...rest.slice(0, /^(yarn|pnpm)$/.test(program) ? 1 : undefined).flatMap(({ text }) => inside(text) ?? []),
      );
    reading.doubt = `what ${program} loads cannot be told`;
  }
  if (reading.loaders.length === 0) return [];
  const { main, entries, doubt, splices, loaders, isForModules } = reading;
  const isTsNode = loaders.some(({ isCommonJsOnly }) => isCommonJsOnly) && !isForModules && !program.endsWith('-esm');
  return [{ file, offset, isTsNode, main, entries, doubt, without: doubt ? undefined : splices, asModule }];
}

/** `appended` is the script that nodemon adds to the line. */
export function readLine(around: Surroundings, line: Line, appended?: string): LoaderCommand[] {
  let { cwd } = around;
  const hasSubshell = line.text.includes('(');
  return simpleCommands(line.text).flatMap((words, i, all) => {
    if (words[0]?.text === 'cd') cwd = path.resolve(cwd, words[1]?.text ?? '');
    const found = readSimple({ ...around, cwd }, line, words, appended);
    const isLost = hasSubshell && all.slice(0, i).some((other) => other[0]?.text === 'cd');
    return found.map((command) =>
      isLost ? { ...command, without: undefined, asModule: undefined, doubt: 'its folder cannot be told' } : command,
    );
  });
}
