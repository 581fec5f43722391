/** Looks at one command for the loaders in it, the files that it runs, and its text without those loaders. */

import path from 'node:path';
import type { Blocker } from '../../base/blocker.ts';
import type { Fix } from '../../base/fixes.ts';
import type { Config } from '../../project/tsconfig.ts';
import { lineIn, type Token, tokensOf } from '../../settings-files/command-lines.ts';
import { isAssignment, readShell } from '../../settings-files/shell.ts';
import { isSource } from '../../text/extensions.ts';
import type { FileSplice } from '../../text/splices.ts';
import type { Command } from '../commands/command.ts';
import { byHand } from '../commands/command.ts';
import { programName } from '../commands/words.ts';
import { scriptAt, scriptsAt } from './entries.ts';
import type { PackageSetup } from './package-setup.ts';

export interface Runner {
  /** Its usual command. */
  name: string;
  programs: RegExp;
  /** Tells the reading what a call runs, and which loaders it or its config file names. */
  read(reading: Reading, program: Token, args: Token[]): void;
  /** The config file that counts even if no script calls the tool. */
  configIn(setup: PackageSetup): string | undefined;
}

/** Flags that are in no list have no equivalent in Node, unless they are Node's own. */
export interface Loader {
  /** Its package, which can be removed once it is unused. */
  name: string;
  /** It is no package, and its name is a flag of Node. */
  isFlag?: boolean;
  /** The commands of other packages that start it, and the packages that load it when they need it. */
  startedBy?: RegExp;
  loadedBy?: string[];
  /** Its commands. */
  programs?: RegExp;
  /** What `--import`, `--loader` and `--require` name of it. */
  hooks?: RegExp;
  /** Those of its commands and hooks that cannot load an ES module. */
  commonJsOnly?: RegExp;
  /** The flags that start it for ES modules. */
  forModules?: { command: string; isChosenBy: RegExp };
  /** It watches: always, or under this first argument. */
  watches?: true | string;
  /** Without this flag its watcher ends with the script, which `node --watch` never does. */
  staysUnder?: string;
  /** Flags that only steer its compiler or its messages, without a value and with one. */
  idle?: RegExp;
  idleWithValue?: RegExp;
  /** The flags and variables that name its tsconfig. */
  tsconfig?: RegExp;
  /** Flags that Node has under another name. */
  renamed?: Record<string, string>;
  /** Flags that Node has too, with another meaning. */
  flagsUnlikeNodes?: RegExp;
  /** Tells the reading what the loader's own settings do. */
  readSettings?(reading: Reading): void;
}

/** The loaders and runners of all the tools. */
export interface Known {
  loaders: readonly Loader[];
  runners: readonly Runner[];
}

const PRELOAD = /^(-r|--require|--import|--loader|--experimental-loader)$/;
/** Node's flags whose value may be the next word. */
const TAKES_VALUE =
  /^(-C|--(conditions|env-file(-if-exists)?|watch-path|title|inspect-port|disable-warning|max-old-space-size|unhandled-rejections|test-(reporter(-destination)?|name-pattern|skip-pattern|concurrency|timeout|shard|coverage-(include|exclude))))$/;
const NODE_SWITCH = /^--(test|watch|inspect|experimental-test|env-file|expose[-_]gc)/;
const NODE_TESTS = ['**/*{.,-,_}{test,spec}.*', '**/{test,test-*}.*', '**/test/**/*'];

export class Reading {
  readonly setup: PackageSetup;
  readonly cwd: string;
  /** Each loader, with the program or hook that names it. */
  readonly loaders: { loader: Loader; name: string }[] = [];
  readonly edits: FileSplice[] = [];
  /** All the user's files that it loads first. */
  readonly entries: string[] = [];
  /** Flags that do for Node what the loader's own settings did. */
  readonly carried: string[] = [];
  /** The flags that it has. */
  readonly flags: string[] = [];
  main: string | undefined;
  /** The tsconfig that a flag or a variable names. */
  config: Config | undefined;
  doubt: Blocker | undefined;
  /** The edit that names `node` in place of a loader's command. */
  head: FileSplice | undefined;
  /** It names a loader in `NODE_OPTIONS`, which every process that it starts inherits. */
  isInEnvironment = false;
  /** `node --watch` takes the place of its loader's watcher. */
  isWatching = false;
  /** The edits that give Node more flags. Absent if the command has no place for any. */
  addFlags: ((flags: string[]) => FileSplice[]) | undefined;

  private readonly command: Command;
  private readonly known: Known;

  constructor(command: Command, setup: PackageSetup, known: Known) {
    this.command = command;
    this.setup = setup;
    this.known = known;
    this.cwd = command.cwd;
    this.doubt = command.doubt;
  }

  /** Keeps the loader. The first cause is the one that is told. */
  keep(cause: string, ...fixes: Fix[]): void {
    this.doubt ??= byHand(cause, ...fixes);
  }

  hookOf(name: string): Loader | undefined {
    return this.known.loaders.find(({ hooks }) => hooks?.test(name));
  }

  loaderOf(program: string): Loader | undefined {
    return this.known.loaders.find(({ programs }) => programs?.test(programName(program)));
  }

  /** Notes a hook, and returns whether it is a loader's. */
  useHook(name: string): boolean {
    const loader = this.hookOf(name);
    if (loader) this.loaders.push({ loader, name });
    return loader !== undefined;
  }

  takeFlagsAfter(own: Token): void {
    const { line, end } = this.command.flagsAfter ?? own;
    this.addFlags = (flags) => [line.place(end, end, ` ${flags.join(' ')}`)];
  }

  /** Reads the command, with what its variables and its wrappers hand to it. */
  run(): void {
    const { program, args, variables, runner: first, words } = this.command;
    for (const word of variables) this.readAssignment(word);
    for (let wrapper = this.command.parent; wrapper; wrapper = wrapper.parent) this.findHooks(wrapper.words);
    if (!program) {
      this.keep('it only sets a variable for other commands');
      return;
    }
    const name = programName(program.text);
    const loader = this.loaderOf(name);
    const runner = this.known.runners.find(({ programs }) => programs.test(name));
    if (loader) this.runLoader(loader, program, args, first ?? program);
    else if (runner) runner.read(this, program, args);
    else if (name === 'node') {
      this.takeFlagsAfter(program);
      this.readArguments(args);
    } else {
      this.keep(`the codemod cannot tell what ${name} does with the loader`);
      this.findHooks(words);
    }
  }

  /** Looks for hooks among the words of a program whose flags are unknown, and which therefore keeps them. */
  private findHooks(words: readonly string[]): void {
    const own = words.filter((word) => !isAssignment(word));
    for (const [i, word] of own.entries()) {
      const isValue = word.startsWith('-') || /^-(?!-ext)/.test(own[i - 1] ?? '');
      if (isValue && this.useHook(word.replace(/^-(?!-ext)[\w-]+=/, '')))
        this.keep(`the codemod cannot tell what ${programName(own[0] ?? '')} does with the loader`);
    }
  }

  /** Removes words with the blanks before them. Where they open a command or a line, those after them go instead. */
  remove({ line, start }: Token, { end }: Token): void {
    // A backslash at the end of a line is a blank too.
    const before = /(?:[ \t]|\\\r?\n)*$/.exec(line.text.slice(0, start))?.index ?? start;
    const after = end + (/^(?:[ \t]|\\\r?\n)*/.exec(line.text.slice(end))?.[0].length ?? 0);
    const isFirst = /(^|[\n;&|(])$/.test(line.text.slice(0, before));
    const followsRemoved = this.edits.at(-1)?.end === line.place(start, end, '').start;
    this.edits.push(isFirst || followsRemoved ? line.place(start, after, '') : line.place(before, end, ''));
  }

  /** A path of one of the user's scripts gets its file's own name. */
  load(word: Token, name = word.text): string | undefined {
    const found = scriptAt(this.setup.project, this.cwd, name);
    const inner = lineIn(word, name);
    if (!found || inner.isReadOnly) {
      this.keep(
        found || /[$*%]/.test(name)
          ? `the codemod cannot tell which file ${name} is`
          : `it runs ${name}, which does not exist`,
      );
      return undefined;
    }
    this.entries.push(found.file);
    const shared = found.exact.startsWith(name) ? name.length : name.lastIndexOf('.');
    if (found.exact !== name) this.edits.push(inner.place(shared, name.length, found.exact.slice(shared)));
    return found.file;
  }

  /** Whether a module that is preloaded is one of the user's files, and no package. */
  isOwn(name: string): boolean {
    return name.startsWith('.') || (isSource(name) && !!scriptAt(this.setup.project, this.cwd, name));
  }

  /**
   * Reads a flag that preloads a module, or that is a loader itself. Returns how many words it has, or 0 for any other
   * word.
   */
  preload(words: Token[], i: number): number {
    const word = words[i] as Token;
    const own = this.known.loaders.find(({ name, isFlag }) => isFlag && name === word.text);
    if (own) {
      this.loaders.push({ loader: own, name: own.name });
      this.remove(word, word);
      return 1;
    }
    const [flag = '', ...inline] = word.text.split('=');
    const last = inline.length > 0 ? word : words[i + 1];
    if (!PRELOAD.test(flag) || !last) return 0;
    const name = inline.length > 0 ? inline.join('=') : last.text;
    this.flags.push('--require');
    if (this.useHook(name)) this.remove(word, last);
    else if (this.isOwn(name)) this.load(last, name);
    return last === word ? 1 : 2;
  }

  /** Reads the flags of Node or of a loader, and the script after them. */
  readArguments(words: Token[], loader?: Loader): void {
    let i = 0;
    while (words[i]?.text.startsWith('-')) i += this.preload(words, i) || this.readFlag(words, i, loader);
    const rest = words.slice(i);
    if (this.flags.includes('--test'))
      this.addTests(
        rest.map(({ text }) => text),
        NODE_TESTS,
      );
    else if (rest[0] && !this.main && /(^|\/)node_modules\//.test(rest[0].text))
      this.runInstalled(rest[0], rest.slice(1));
    else if (rest[0] && !this.main) this.main = this.load(rest[0]);
    else if (!this.main) this.keep('the codemod cannot tell which file this command runs');
  }

  /** A program that is started by its path, as in `node --import tsx node_modules/mocha/bin/mocha.js`. */
  private runInstalled(program: Token, args: Token[]): void {
    const { addFlags } = this;
    const name = programName(program.text);
    const runner = this.known.runners.find(({ programs }) => programs.test(name));
    if (runner) runner.read(this, program, args);
    else this.keep(`the codemod cannot tell which files ${name} loads`);
    this.addFlags = addFlags;
  }

  addTests(patterns: string[], usual: string[]): void {
    const given = patterns.filter((pattern) => !pattern.startsWith('-'));
    const { setup, cwd } = this;
    const found = (given.length > 0 ? given : usual).flatMap((pattern) => scriptsAt(setup.project, cwd, pattern));
    if (found.length === 0 || given.some((pattern) => pattern.includes('$')))
      this.keep('the codemod cannot tell which tests this command runs');
    this.entries.push(...found);
  }

  private runLoader(loader: Loader, program: Token, args: Token[], first: Token): void {
    const subcommand = args[0] && loader.watches === args[0].text ? args[0] : undefined;
    const last = subcommand ?? program;
    this.loaders.push({ loader, name: programName(program.text) });
    this.isWatching = subcommand !== undefined || loader.watches === true;
    this.head = program.line.place(first.start, last.end, this.isWatching ? 'node --watch' : 'node');
    if (last.line !== first.line) this.keep('it is spread over two files');
    this.takeFlagsAfter(last);
    this.readArguments(subcommand ? args.slice(1) : args, loader);
    if (loader.staysUnder && !this.flags.includes(loader.staysUnder))
      this.keep(
        `${loader.name} ends with its script, and node --watch would not`,
        `add ${loader.staysUnder} if it should go on watching`,
        'run the script with node',
      );
  }

  /** Returns how many words the flag has. */
  private readFlag(words: Token[], i: number, loader: Loader | undefined): number {
    const word = words[i] as Token;
    const { text } = word;
    const [flag = '', inline] = text.split('=');
    const count = inline === undefined && (TAKES_VALUE.test(flag) || loader?.idleWithValue?.test(flag)) ? 2 : 1;
    const renamed = loader?.renamed?.[text];
    const isNodes = NODE_SWITCH.test(flag) || TAKES_VALUE.test(flag) || process.allowedNodeEnvironmentFlags.has(flag);
    this.flags.push(flag);
    if (loader?.tsconfig?.test(flag)) this.useConfig(inline ?? words[i + 1]?.text);
    if (renamed) this.edits.push(word.line.place(word.start, word.end, renamed));
    else if (loader?.idle?.test(text) || loader?.idleWithValue?.test(flag) || /specifier-resolution=/.test(text))
      this.remove(word, words[i + count - 1] ?? word);
    else if (text !== '--' && (!isNodes || /strip-types|input-type/.test(flag) || loader?.flagsUnlikeNodes?.test(flag)))
      this.keep(`Node has no equivalent of ${flag}`);
    return count;
  }

  private useConfig(name = ''): void {
    const { setup, cwd } = this;
    this.config = setup.config(cwd, name);
    if (!this.config && (name.includes('$') || setup.project.files.kind(path.resolve(cwd, name))))
      this.keep(`the codemod cannot read ${name}, which the loader compiles with`);
  }

  private readAssignment(word: Token): void {
    const [name = '', ...rest] = word.text.split('=');
    const value = rest.join('=');
    if (this.known.loaders.some(({ tsconfig }) => tsconfig?.test(name))) this.useConfig(value);
    if (name !== 'NODE_OPTIONS') return;
    const inner = lineIn(word, value);
    const [step] = readShell(value);
    const words = step && 'words' in step ? tokensOf(inner, step.words) : [];
    const [edits, loaders] = [this.edits.length, this.loaders.length];
    let removed = 0;
    for (let i = 0; i < words.length; ) {
      const known = this.loaders.length;
      const length = this.preload(words, i);
      if (this.loaders.length > known) removed += length;
      i += length || 1;
    }
    this.isInEnvironment ||= this.loaders.length > loaders;
    if (inner.isReadOnly) this.keep('the codemod cannot edit NODE_OPTIONS where it is written');
    if (removed === 0 || removed < words.length) return;
    this.edits.length = edits;
    this.remove(word, word);
  }
}
