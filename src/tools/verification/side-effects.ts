/** `--verify auto` runs a script only if all of it could be read, and nothing in it does more than check. */

import path from 'node:path';
import { memoize } from '../../base/memoize.ts';
import type { Project } from '../../project/project.ts';
import { isBinary, readText } from '../../project/read.ts';
import { readOnlyLine } from '../../settings-files/command-lines.ts';
import { recipesOf } from '../../settings-files/makefile.ts';
import { isSource } from '../../text/extensions.ts';
import type { Command, Script } from '../commands/command.ts';
import { EFFECTS, type Effect, programNamed } from '../commands/programs.ts';
import type { ScriptRun } from '../commands/reader.ts';
import { scriptsOf } from '../commands/scripts.ts';
import { flagOf, programName } from '../commands/words.ts';
import { isKnownProgram } from '../core/list.ts';
import type { Toolchain } from '../core/toolchain.ts';
import { effectOfCommand, effectOfScriptName } from './effects.ts';
import { Tasks } from './tasks.ts';

/** What a script does, and the command that does so. */
export interface SideEffect {
  effect: Effect;
  command: string;
}

/** The scripts that a command may start. Nothing if they cannot be read. */
type Started = Script[] | undefined;

const SHELL = /^((ba|z|da|k)?sh|source|\.)$/;
/** A here-document may be a script for another program, or substitute a command. */
const HERE_DOCUMENT = /(?<!<)<<(?!<)-?\s*['"\\]?[A-Za-z_]/;
/** https://docs.npmjs.com/cli/using-npm/scripts#npm-pack */
const PACKING = ['prepack', 'prepare', 'postpack'];

function textOf({ program, args }: Command): string {
  return [program ?? [], args]
    .flat()
    .map(({ text }) => text)
    .join(' ');
}

function hooksOf({ manifest, name }: Script): Script[] {
  return name ? ['pre', 'post'].flatMap((when) => scriptsOf(manifest).get(when + name) ?? []) : [];
}

/** Follows a script further than a build needs: into its `pre` and `post` scripts, tasks, shell scripts and Makefiles. */
export class SideEffects {
  private readonly project: Project;
  private readonly toolchain: Toolchain;
  private readonly tasks: Tasks;
  private readonly lines = new Map<string, Script>();

  constructor(project: Project, toolchain: Toolchain) {
    this.project = project;
    this.toolchain = toolchain;
    this.tasks = new Tasks(project, toolchain);
  }

  /** A command line that is no script of a package.json, as one without a name. Each is read once in a folder. */
  lineAsScript(text: string, { manifest, cwd }: Pick<Script, 'manifest' | 'cwd'>): Script {
    const script = this.lines.get(`${cwd}\0${text}`) ?? {
      manifest,
      name: '',
      line: readOnlyLine(manifest.path, text),
      cwd,
    };
    this.lines.set(`${cwd}\0${text}`, script);
    return script;
  }

  private linesAsScripts(texts: readonly string[], { script, cwd }: Command, folder = cwd): Script[] {
    return texts.map((text) => this.lineAsScript(text, { manifest: script.manifest, cwd: folder }));
  }

  /** The file that a shell is given, or a program that is named by its path and is a shell script. */
  private shellScriptsOf(command: Command): Started {
    const { program, args, cwd, isFolderUnknown } = command;
    const words = args.map(({ text }) => text);
    const isShell = SHELL.test(path.basename(program?.text ?? ''));
    if (isShell && words.some((word) => /^-\w*c$/.test(word))) return [];
    const isOperand = (word: string, i: number): boolean => !/^[-+]/.test(word) && !/^-\w*o$/.test(words[i - 1] ?? '');
    const name = isShell ? words.find(isOperand) : program?.text;
    if (name === undefined) return isShell ? undefined : [];
    if (!isShell && (!name.includes('/') || /node_modules|^\/(usr|bin)\//.test(name) || isSource(name))) return [];
    const file = path.resolve(cwd, name);
    if (isFolderUnknown || !this.project.files.isFile(file)) return undefined;
    const text = isBinary(file) ? '#!' : readText(file);
    const isForShell = isShell || !text.startsWith('#!') || /^#!.*\b(ba|z|da|k)?sh\b/.test(text);
    return isForShell ? this.linesAsScripts([text], command) : [];
  }

  private recipesOf(command: Command): Started {
    const words = command.args.map(({ text }) => text);
    if (programName(command.program?.text ?? '') !== 'make') return [];
    const folder = path.resolve(command.cwd, flagOf(command, '-C', '--directory') ?? '.');
    const given = flagOf(command, '-f', '--file');
    const file = (given ? [given] : ['GNUmakefile', 'makefile', 'Makefile'])
      .map((name) => path.resolve(folder, name))
      .find((one) => this.project.files.isFile(one));
    // An assignment among the arguments replaces a variable of the Makefile.
    if (!file || command.isFolderUnknown || words.some((word) => /^\w+=/.test(word))) return undefined;
    const goals = words.filter(
      (word, i) => !/^(-|\d+$)/.test(word) && !/^(-[Cf]|--directory|--file)$/.test(words[i - 1] ?? ''),
    );
    const recipes = recipesOf(readText(file), goals);
    return recipes && this.linesAsScripts(recipes, command, folder);
  }

  /** An unknown program may run its arguments, as a command or as the name of a script. */
  private guessesOf(command: Command): Script[] {
    const name = programName(command.program?.text ?? '');
    const words = command.args.map(({ text }) => text);
    const { takes, compilesNothing, isSafeWith } = programNamed(name);
    if (takes || compilesNothing || isSafeWith || isKnownProgram(name) || SHELL.test(name) || name === 'make')
      return [];
    const isCommand = (word: string): boolean => programNamed(word).effects.length > 0 || /^\.\/.*\.sh$/.test(word);
    const start = words.findIndex(
      (word, i) => words[i - 1] === '--' || (isCommand(word) && !words[i - 1]?.startsWith('-')),
    );
    const lines = [
      ...words.filter((word) => /^[\w./-]+ /.test(word)),
      ...(start < 0 ? [] : [words.slice(start).join(' ')]),
    ];
    const named = words.flatMap((word) => (word.includes(':') && scriptsOf(command.script.manifest).get(word)) || []);
    return [...this.linesAsScripts(lines, command), ...named];
  }

  /** What a package manager may run besides the scripts that the reader of commands has found. */
  private packageScriptsOf(command: Command): Script[] {
    const { program, args, cwd, isFolderUnknown } = command;
    const name = programName(program?.text ?? '');
    const words = args.map(({ text }) => text);
    const isManager = programNamed(name).takes === 'scripts';
    // A flag that is not known may have a value, which would be taken for the script's name.
    const isUnsure = isFolderUnknown || (!command.launchesScripts && words[0]?.startsWith('--'));
    if (isManager ? !words.includes('pack') : name !== 'attw' && name !== 'publint')
      return isManager && isUnsure ? words.flatMap(this.tasks.scriptsNamed()) : [];
    const own = this.project.manifests.nearest(cwd);
    const mayPackOthers = isFolderUnknown || (isManager && words.length > 1);
    return PACKING.flatMap(this.tasks.scriptsNamed()).filter(({ manifest }) => mayPackOthers || manifest === own);
  }

  /** What a run is in doubt about or does itself, and the other runs that it may start. */
  private readonly inspect = memoize((run: ScriptRun): { found?: SideEffect; next: ScriptRun[] } => {
    const { script, commands, calls } = run;
    const named = effectOfScriptName(script.name);
    if (named) return { found: { effect: named, command: script.name }, next: [] };
    if (run.isCut || HERE_DOCUMENT.test(script.line.text))
      return { found: { effect: EFFECTS.isUnreadable, command: script.name || 'a here-document' }, next: [] };
    const others = hooksOf(script);
    for (const command of commands) {
      const tasks = this.tasks.namesIn(command);
      const [shellScripts, recipes] = [this.shellScriptsOf(command), this.recipesOf(command)];
      const isRead = shellScripts && recipes && !tasks.some((task) => /^[^-]*[$*]/.test(task) && !/[/@]/.test(task));
      const effect =
        effectOfCommand(this.project, command) ??
        tasks
          .map((task) => (/^[\w:#-]+$/.test(task) && !task.startsWith('-') ? effectOfScriptName(task) : undefined))
          .find(Boolean);
      if (effect || !isRead)
        return { found: { effect: effect ?? EFFECTS.isUnreadable, command: textOf(command) }, next: [] };
      others.push(
        ...shellScripts,
        ...recipes,
        ...tasks.flatMap(this.tasks.scriptsNamed()),
        ...this.packageScriptsOf(command),
        ...this.guessesOf(command),
      );
    }
    return { next: [...calls, ...others.map((one) => this.toolchain.reader.read(one))] };
  });

  /** The first thing that a script may do besides checking. */
  readonly of = memoize((start: Script): SideEffect | undefined => {
    const reached = new Set([this.toolchain.reader.read(start)]);
    for (const run of reached) {
      const { found, next } = this.inspect(run);
      if (found) return found;
      for (const other of next) reached.add(other);
    }
    return undefined;
  });

  /** What running a script is known to run. */
  readonly runsOf = memoize((start: Script): ReadonlySet<ScriptRun> => {
    const { reader } = this.toolchain;
    const reached = new Set([reader.read(start)]);
    for (const { script, calls, commands } of reached) {
      const others = commands.flatMap((command) => [
        ...this.tasks.startedBy(command),
        ...(this.shellScriptsOf(command) ?? []),
        ...(this.recipesOf(command) ?? []),
      ]);
      for (const run of [...calls, ...[...hooksOf(script), ...others].map((one) => reader.read(one))]) reached.add(run);
    }
    return reached;
  });
}
