/** The meaning of a command's words: its program, its paths and its flags. */

import path from 'node:path';
import { weakMemoize } from '../../base/memoize.ts';
import { compileGlob, foldersBelow, isGlob } from '../../project/globs.ts';
import { child } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { isAssignment } from '../../settings-files/shell.ts';
import type { Command } from './command.ts';

const VARIABLE = /\$\{[^}]*\}|\$\w+|%\w+%|\{\}/g;

/** A program's name, without the path to its file. */
export function programName(word: string): string {
  if (!/[/.@]/.test(word)) return word;
  // A script of the project's own, such as esbuild.js, is not the program of that name.
  if (/\.[cm]?js$/.test(word) && !/node_modules|\$/.test(word)) return word;
  return word.replace(/^.*(?:node_modules|bin)\/(?:.*\/)?|\.([cm]?js|cmd)$|(?<=.)@[\w.^~]+$/g, '');
}

/** The files and folders that a word names. What a variable holds is unknown, so it may name any. */
export function pathsOf({ files }: Project, word: string, cwd: string): string[] {
  const pattern = word.replace(/^\$\{?(PWD|INIT_CWD)\}?/, '.').replace(VARIABLE, '**');
  const literal = path.resolve(cwd, pattern);
  if (files.kind(literal)) return [literal];
  if (!/[*?{[]/.test(pattern) || !isGlob(pattern)) return [];
  const { base, depth, matches } = compileGlob(files, cwd, pattern);
  return foldersBelow(files, base, depth - 1)
    .flatMap((folder) => [...(files.list(folder)?.keys() ?? [])].map((name) => child(folder, name)))
    .filter(matches);
}

/** The program that each word of a command would name. The value of a flag such as `--builder swc` names none. */
const programNamesOf = weakMemoize(({ words }: Command): string[] =>
  words.map((word, i) => (/^(-b|--builder|--type)$/.test(words[i - 1] ?? '') ? '' : programName(word))),
);

/** The calls of a program, each with the words that follow its name. It may stand anywhere, as in `node bin/jest.js`. */
export function callsOf(commands: readonly Command[], program: RegExp): Command[] {
  return commands.flatMap((command) => {
    const { words } = command;
    const at = programNamesOf(command).findIndex((name) => program.test(name));
    return at < 0 ? [] : { ...command, words: [...words.slice(at + 1), ...words.slice(0, at).filter(isAssignment)] };
  });
}

/** Each value of `--name value`, `--name=value` or a variable of that name. A flag with none gives `''`. */
export function flagsOf({ words }: Command, ...names: string[]): string[] {
  const plain = (name: string): string => (name.length > 2 ? name.toLowerCase().replace(/(?<=\w)-/g, '') : name);
  return words.flatMap((word, i) => {
    const [name = '', ...value] = word.split('=');
    if (!names.some((one) => plain(one) === plain(name))) return [];
    const next = words[i + 1] ?? '-';
    return value.length > 0 ? value.join('=') : next.startsWith('-') ? '' : next;
  });
}

export function flagOf(command: Command, ...names: string[]): string | undefined {
  return flagsOf(command, ...names).at(-1);
}

/** A switch such as `--noEmit` or `--noEmit false`. */
export function switchOf(command: Command, ...names: string[]): boolean | undefined {
  const value = flagOf(command, ...names);
  return value === undefined ? undefined : value !== 'false';
}
