/** What the reader of commands yields, and what it needs to know of a program that starts others. */

import type { Blocker } from '../../base/blocker.ts';
import type { Fix } from '../../base/fixes.ts';
import type { Manifest } from '../../project/manifests.ts';
import type { Project } from '../../project/project.ts';
import type { Line, Token } from '../../settings-files/command-lines.ts';

/** A command line with a name: a script of package.json, a target of Nx, or a `#!` line. */
export interface Script {
  manifest: Manifest;
  name: string;
  line: Line;
  cwd: string;
  /** It is not written anywhere, and stands for a tool that has a config file. */
  isImplied?: boolean;
}

/** One program that a script starts. In `cross-env A=1 c8 mocha`, each of the three is a command. */
export interface Command {
  /** The script that holds it. */
  script: Script;
  cwd: string;
  /** It follows a `cd` to a folder that is computed, so `cwd` is a guess. */
  isFolderUnknown?: boolean;
  /** Absent if the command only sets variables. */
  program: Token | undefined;
  args: Token[];
  /** The assignments before it, and before the programs that start it. */
  variables: Token[];
  /** Its variables, its program and the arguments that are not another command, as text. */
  words: string[];
  /** The command whose arguments it is. */
  parent: Command | undefined;
  /** Its arguments are another command. */
  isWrapper: boolean;
  /** Its arguments name scripts of a package. */
  launchesScripts?: boolean;
  /** The first word of a package runner, such as `npx`, that stands directly before it. */
  runner?: Token;
  /** The word after which flags for Node go, if that is not its own program. */
  flagsAfter?: Token;
  /** Why it is not safe to edit. */
  doubt?: Blocker;
}

/** Something that a program starts: the rest of its words, a command line, or a script of some packages. */
export type Launch = Pick<Command, 'runner' | 'flagsAfter' | 'doubt'> &
  (
    | { words: Token[]; folders?: readonly string[] }
    | { line: Line; extra?: Token[]; folders?: readonly string[] }
    | { script: string; extra: Token[]; packages: readonly Manifest[] }
  );

/** A call of a program that may start others. */
export interface Call {
  project: Project;
  cwd: string;
  /** The program's name, without its path. */
  name: string;
  program: Token;
  args: Token[];
  /** Where the first variable or known program stands among some words, or -1. */
  findProgram(words: readonly Token[]): number;
}

/** A program that starts other commands: a wrapper, a shell, a watcher or a package manager. */
export interface Launcher {
  programs: RegExp;
  launches(call: Call): Launch[];
}

/** A command that the codemod cannot edit safely. */
export function byHand(cause: string, ...fixes: Fix[]): Blocker {
  return { kind: 'unknown', cause, fixes: fixes.length > 0 ? fixes : ['change the command by hand'] };
}
