/** The commands in a package's scripts. They are split into words, and never run. */

import path from 'node:path';
import type * as ShellQuote from 'shell-quote';
import { dependency } from '../base/dependency.ts';
import { isObject } from '../project/json.ts';
import type { Manifest } from '../project/manifests.ts';

const shellQuote = dependency<typeof ShellQuote>('shell-quote');

export interface Command {
  /** Assignments to variables included. */
  words: string[];
  cwd: string;
}

/** Programs whose arguments are text, or the names of other scripts. */
const TAKES_NAMES = /^(echo|run-[sp]|npm-run-all2?|turbo|nx|rm|rimraf|mkdir)$/;
const DEEPEST = 5;

function simpleCommands(script: string): string[][] {
  const commands: string[][] = [[]];
  try {
    for (const token of shellQuote().parse(script, (name) => `$${name}`)) {
      if (typeof token === 'string') commands.at(-1)?.push(token);
      else if ('pattern' in token) commands.at(-1)?.push(token.pattern);
      else commands.push([]);
    }
  } catch {
    return script.split(/[&|;]+/).map((command) => command.trim().split(/\s+/));
  }
  return commands;
}

export function commandsOf({ fields, folder }: Manifest): Command[] {
  const scripts = isObject(fields.scripts) ? fields.scripts : {};
  const expand = (script: unknown, start: string, depth: number): Command[] => {
    let cwd = start;
    return simpleCommands(typeof script === 'string' && depth < DEEPEST ? script : '').flatMap((words): Command[] => {
      const [program = '', first = ''] = words;
      if (program === 'cd') cwd = path.resolve(cwd, first);
      if (program === 'cd' || TAKES_NAMES.test(program)) return [];
      const [name = '', ...flags] = words.slice(1).filter((word) => !/^(run|run-script|--|-s|--silent)$/.test(word));
      if (/^(npm|pnpm|yarn|bun)$/.test(program) && Object.hasOwn(scripts, name)) {
        // On its own, that script is read anyway. It runs differently only with further flags.
        const last = flags.length > 0 && cwd === folder ? expand(scripts[name], cwd, depth + 1).at(-1) : undefined;
        return last ? [{ cwd: last.cwd, words: [...last.words, ...flags] }] : [];
      }
      // As in `concurrently "tsc -w"` or `nodemon --exec "ts-node a.ts"`.
      const quoted = words.filter((word) => word.includes(' ')).flatMap((word) => expand(word, cwd, depth + 1));
      return [{ words, cwd }, ...quoted];
    });
  };
  return Object.values(scripts).flatMap((script) => expand(script, folder, 0));
}

/** The calls of a program, each with the words that follow its name. Wrappers such as `npx` may precede it. */
export function callsOf(commands: readonly Command[], program: RegExp): Command[] {
  return commands.flatMap(({ words, cwd }) => {
    const isProgram = (word: string, i: number): boolean =>
      program.test(word.replace(/^.*(?:node_modules|bin)\/(?:.*\/)?|\.[cm]?js$/g, '')) && words[i - 1] !== 'run';
    const at = words.findIndex(isProgram);
    return at < 0 ? [] : { words: words.slice(at + 1), cwd };
  });
}

/** The value of `--name value` or `--name=value`, or `''` for a flag with none. */
export function flagOf({ words }: Command, ...names: string[]): string | undefined {
  const at = words.findLastIndex((word) =>
    names.some((name) => word.split('=')[0]?.toLowerCase() === name.toLowerCase()),
  );
  const [word, next = '-'] = at < 0 ? [] : words.slice(at);
  if (word === undefined) return undefined;
  return word.includes('=') ? word.slice(word.indexOf('=') + 1) : next.startsWith('-') ? '' : next;
}

/** A switch such as `--noEmit` or `--noEmit false`. */
export function switchOf(command: Command, ...names: string[]): boolean | undefined {
  const value = flagOf(command, ...names);
  return value === undefined ? undefined : value !== 'false';
}
