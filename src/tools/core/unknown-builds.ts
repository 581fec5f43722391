/** Finds the build scripts that run a program which the codemod does not know. */

import path from 'node:path';
import { readText } from '../../project/read.ts';
import { scanSpecifiers } from '../../syntax/scan-specifiers.ts';
import { isSource } from '../../text/extensions.ts';
import type { Command, Script } from '../commands/command.ts';
import { programNamed } from '../commands/programs.ts';
import type { ScriptRun } from '../commands/reader.ts';
import { programName } from '../commands/words.ts';
import { HANDLES_FILES } from './handles-files.ts';
import { isKnownProgram } from './list.ts';

export const BUILD_SCRIPT =
  /^(pre|post)?_?(build|compile|bundle|transpile|dist|pack|package|prepare|prepublish(Only)?)([:_-]|$)/;

export interface UnknownBuild {
  /** The script that builds, which may reach the program through other scripts. */
  script: Script;
  program: string;
  command: Command;
  /** It may compile or bundle sources. A script that imports only packages for handling files does not. */
  mayCompile: boolean;
}

/** The same for a command in whichever script, and in whichever reading of the repository. */
export function commandKey({ cwd, program, args }: Command): string {
  return [cwd, program?.text, args.find(({ text }) => !text.startsWith('-'))?.text].join(' ');
}

/** The program that a command runs, if the codemod cannot tell what that does with the sources. */
function unknownProgram({ program, args, isWrapper }: Command): string | undefined {
  const name = programName(program?.text ?? ':');
  const isKnown = (word: string): boolean =>
    programNamed(programName(word)).compilesNothing || isKnownProgram(programName(word));
  if (!/^(node|tsx|ts-node|sh|bash)$/.test(name)) return isKnown(name) ? undefined : program?.text;
  const words = args.map(({ text }) => text);
  if (isWrapper || words.some((word) => /^(-[cep]|--eval|--print)$/.test(word))) return undefined;
  // The values of flags come first, as in `tsx --tsconfig tsconfig.json build.ts`.
  const [first = ''] = words.filter((word) => !word.startsWith('-'));
  if (first.includes('node_modules') && isKnown(first)) return undefined;
  return `${name} ${words.find((word) => /\.([cm]?[jt]sx?|sh)$/.test(word)) ?? first}`.trim();
}

/** The text of the script that a command runs, if that imports only packages for handling files. */
function plainScriptOf({ program, args, cwd }: Command): string | undefined {
  const name = /^(node|tsx|ts-node)$/.test(programName(program?.text ?? '')) && args.find(({ text }) => isSource(text));
  const text = name ? readText(path.resolve(cwd, name.text)) : '';
  const isPlain = scanSpecifiers(text).every((one) => HANDLES_FILES.test(one) || one.endsWith('.json'));
  return text !== '' && isPlain ? text : undefined;
}

/** A script that reads files, and writes none, only checks the output. */
function onlyChecksOutput(text: string): boolean {
  return (
    /\b(read|stat|exists|access)\w*\(/.test(text) &&
    !/write|append|copy|\bcp|rename|move|link|output|\bimport\(/i.test(text.replace(/(['"]).*?\1|\/\/.*/g, ''))
  );
}

/** The unknown programs that the build scripts among some runs lead to. */
export function unknownBuildsOf(runs: readonly ScriptRun[]): Map<Command, UnknownBuild> {
  const builds = new Map(runs.filter(({ script }) => BUILD_SCRIPT.test(script.name)).map((run) => [run, run.script]));
  const found = new Map<Command, UnknownBuild>();
  for (const [{ commands, calls }, script] of builds) {
    for (const callee of calls) if (!builds.has(callee)) builds.set(callee, script);
    for (const command of commands) {
      const program = unknownProgram(command);
      const plain = program && plainScriptOf(command);
      if (program && !(plain && onlyChecksOutput(plain)))
        found.set(command, { script, program, command, mayCompile: !plain });
    }
  }
  return found;
}
