/** The one reader of commands. It follows a script as a shell and a package manager would, and runs nothing. */

import path from 'node:path';
import type { Blocker } from '../../base/blocker.ts';
import { memoize } from '../../base/memoize.ts';
import type { Project } from '../../project/project.ts';
import type { Line, Token } from '../../settings-files/command-lines.ts';
import { tokensOf } from '../../settings-files/command-lines.ts';
import type { ShellStep } from '../../settings-files/shell.ts';
import { isAssignment, readShell } from '../../settings-files/shell.ts';
import { isKnownProgram, launcherOf } from '../core/list.ts';
import type { Call, Command, Launch, Script } from './command.ts';
import { byHand } from './command.ts';
import { programNamed } from './programs.ts';
import { prerequisitesOf, scriptsOf } from './scripts.ts';
import { pathsOf, programName } from './words.ts';

/** A script with its arguments. Scripts that call each other make a graph of these, which may have circles. */
export interface ScriptRun {
  script: Script;
  /** The words that its caller adds to its last command. */
  extra: Token[];
  /** Why its caller makes it unsafe to edit. */
  doubt: Blocker | undefined;
  commands: Command[];
  calls: ScriptRun[];
  /** It nests or repeats without end, so not all of it was read. */
  isCut?: boolean;
}

/** What a command inherits from those around it. */
type Inherited = Pick<Command, 'cwd' | 'isFolderUnknown' | 'doubt' | 'runner' | 'flagsAfter' | 'parent' | 'variables'>;

/** After these flags, the name of a program means a module or an extension. */
const NAMES_MODULE = /^(-r|-b|--(require|import|(experimental-)?loader|ext|extensions?|builder|type))$/;
/** A circle of scripts that adds an argument on each round would never repeat itself. */
const MOST_FORWARDED = 16;
/** A root may have a script for each workspace, each of which runs a script in all of them. That would take quadratic time. */
const MOST_ALIKE = 4;
/** nodemon's config file may name nodemon. */
const DEEPEST = 16;

/** Some arguments with their plain words, such as the name of a test, blanked out. Nothing if they have none. */
function shapeOf(extra: readonly Token[]): string | undefined {
  const words = extra.map(({ text }) => (/^\w[\w :-]*$/.test(text) ? '' : text));
  return words.includes('') ? JSON.stringify(words) : undefined;
}

export class CommandReader {
  /** Every run that has been read, each once. */
  readonly runs: ScriptRun[] = [];
  private readonly project: Project;
  private readonly known = memoize((_script: Script) => new Map<string, ScriptRun>());
  /** How often a script has been called in several packages at once, by the flags and paths among its arguments. */
  private readonly alike = memoize((_script: Script) => new Map<string, number>());
  /** How many of the runs have been expanded. A list, and no recursion, since a chain of scripts may be long. */
  private expanded = 0;
  private depth = 0;

  constructor(project: Project) {
    this.project = project;
  }

  /** Reads a script, and every script that it calls. */
  read(script: Script): ScriptRun {
    const run = this.runOf(script, [], undefined, '');
    for (; this.expanded < this.runs.length; this.expanded++) {
      const next = this.runs[this.expanded] as ScriptRun;
      const scope = { cwd: next.script.cwd, doubt: next.doubt, parent: undefined, variables: [] };
      for (const before of prerequisitesOf(this.project, next.script))
        next.calls.push(this.runOf(before, [], undefined, ''));
      this.readLine(next, next.script.line, next.extra, scope);
    }
    return run;
  }

  private runOf(script: Script, extra: Token[], doubt: Blocker | undefined, key: string): ScriptRun {
    let run = this.known(script).get(key);
    if (!run) {
      run = { script, extra, doubt, commands: [], calls: [] };
      this.known(script).set(key, run);
      this.runs.push(run);
    }
    return run;
  }

  private call(caller: ScriptRun, script: Script, extra: Token[], doubt: Blocker | undefined): void {
    const isForwarded = extra.some((word) => caller.extra.includes(word));
    if (isForwarded && this.known(script).size > MOST_FORWARDED) {
      caller.isCut = true;
      return;
    }
    // Within a package, an argument may be edited where its caller has it, so each caller counts.
    const owner = extra.length > 0 && caller.script.manifest === script.manifest ? caller.script.name : '';
    const key = extra.length > 0 || doubt ? JSON.stringify([extra.map(({ text }) => text), doubt?.cause, owner]) : '';
    caller.calls.push(this.runOf(script, extra, doubt, key));
  }

  private isOneTooMany(script: Script, shape: string): boolean {
    const counts = this.alike(script);
    const count = (counts.get(shape) ?? 0) + 1;
    counts.set(shape, count);
    return count > MOST_ALIKE;
  }

  private readLine(run: ScriptRun, line: Line, extra: Token[], outer: Inherited): void {
    const isFixed = line.isReadOnly && !(run.script.isImplied && line === run.script.line);
    const doubt = outer.doubt ?? (isFixed ? byHand('the codemod cannot edit it where it is written') : undefined);
    if (this.depth++ < DEEPEST) this.readSteps(run, line, readShell(line.text), extra, [{ ...outer, doubt }]);
    else run.isCut = true;
    this.depth--;
  }

  /** After `cd $folder` in a loop, a command has several scopes: one for each folder that it may run in. */
  private readSteps(run: ScriptRun, line: Line, steps: ShellStep[], extra: Token[], start: Inherited[]): void {
    let scopes = start;
    for (const step of steps) {
      if ('subshell' in step) {
        this.readSteps(run, line, step.subshell, [], scopes);
        continue;
      }
      const words = [...tokensOf(line, step.words), ...(step === steps.at(-1) ? extra : [])];
      if (/^(cd|pushd|popd)$/.test(words[0]?.text ?? '')) scopes = this.changeFolder(scopes, start, words[1]?.text);
      else for (const scope of scopes) this.readWords(run, words, scope);
    }
  }

  private changeFolder(scopes: Inherited[], start: Inherited[], target = '-'): Inherited[] {
    const lost = byHand('the codemod cannot tell in which folder it runs');
    if (target === '-') return start.map((scope) => ({ ...scope, isFolderUnknown: true, doubt: scope.doubt ?? lost }));
    const isProject = (folder: string): boolean =>
      ['package.json', 'tsconfig.json'].some((name) => this.project.files.kindIn(folder, name));
    const found = [...new Set(scopes.flatMap(({ cwd }) => pathsOf(this.project, target, cwd)))];
    const absent = found.length > 0 ? [] : scopes.map(({ cwd }) => path.resolve(cwd, target));
    const isComputed = /[$%~*]/.test(target);
    const doubt = scopes[0]?.doubt ?? (isComputed ? lost : undefined);
    const isFolderUnknown = isComputed || scopes.some((scope) => scope.isFolderUnknown);
    const folders = found.length > 1 ? found.filter(isProject) : [...found, ...absent];
    // The commands that follow must be read even if no folder is found.
    const places = folders.length > 0 ? folders : found.slice(0, 1);
    return places.map((cwd) => ({ ...(start[0] as Inherited), cwd, isFolderUnknown, doubt }));
  }

  private readWords(run: ScriptRun, words: Token[], scope: Inherited): void {
    const index = words.findIndex(({ text }) => !isAssignment(text));
    const variables = [...scope.variables, ...(index < 0 ? words : words.slice(0, index))];
    const [program, ...args] = index < 0 ? [] : words.slice(index);
    const name = programName(program?.text ?? '');
    const launches = program
      ? this.launchesOf({ project: this.project, cwd: scope.cwd, name, program, args, findProgram })
      : [];

    const inner = launches.flatMap((launch) => ('words' in launch ? launch.words : []));
    const launchesScripts = launches.some((launch) => 'script' in launch);
    const { takes } = programNamed(name);
    const own =
      takes === 'text' || takes === 'tasks' || launchesScripts ? [] : args.filter((word) => !inner.includes(word));
    const command: Command = {
      ...scope,
      script: run.script,
      program,
      args,
      variables,
      words: [...variables, ...(program ? [program] : []), ...own].map(({ text }) => text),
      isWrapper: inner.length > 0,
      launchesScripts,
    };
    run.commands.push(command);
    for (const launch of launches) this.follow(run, command, launch);
  }

  private launchesOf(call: Call): Launch[] {
    const { name, args } = call;
    const launcher = launcherOf(name);
    if (launcher) return launcher.launches(call);
    if (isKnownProgram(name) || programNamed(name).takes) return [];
    // A program that the codemod does not know may be a wrapper.
    const index = findProgram(args);
    const doubt = byHand(`the codemod cannot tell what ${name} does with the loader`);
    return index < 0 ? [] : [{ words: args.slice(index), doubt }];
  }

  private follow(run: ScriptRun, command: Command, launch: Launch): void {
    const doubt = command.doubt ?? launch.doubt;
    if ('script' in launch) {
      const shape = launch.packages.length > 1 ? shapeOf(launch.extra) : undefined;
      for (const manifest of launch.packages) {
        const script = scriptsOf(manifest).get(launch.script);
        if (script && shape !== undefined && this.isOneTooMany(script, shape)) run.isCut = true;
        else if (script) this.call(run, script, launch.extra, doubt);
      }
      return;
    }
    const { runner, flagsAfter } = launch;
    const { isFolderUnknown } = command;
    for (const cwd of launch.folders ?? [command.cwd]) {
      if ('line' in launch)
        this.readLine(run, launch.line, launch.extra ?? [], {
          cwd,
          isFolderUnknown,
          doubt,
          flagsAfter,
          parent: undefined,
          variables: [],
        });
      else {
        const { variables } = command;
        this.readWords(run, launch.words, {
          cwd,
          isFolderUnknown,
          doubt,
          runner,
          flagsAfter: command.flagsAfter,
          parent: command,
          variables,
        });
      }
    }
  }
}

function findProgram(words: readonly Token[]): number {
  return words.findIndex(
    ({ text }, i) =>
      !NAMES_MODULE.test(words[i - 1]?.text ?? '') && (isAssignment(text) || isKnownProgram(programName(text))),
  );
}

/** Some runs, and every run that they lead to through the calls that `isFollowed` allows. */
export function reachedFrom(
  start: Iterable<ScriptRun>,
  isFollowed: (callee: ScriptRun, caller: ScriptRun) => boolean = () => true,
): Set<ScriptRun> {
  const reached = new Set(start);
  for (const run of reached) for (const callee of run.calls) if (isFollowed(callee, run)) reached.add(callee);
  return reached;
}
