/**
 * nodemon takes its own flags from anywhere in its arguments, and adds the rest to the command that it runs.
 * https://github.com/remy/nodemon/blob/main/lib/config/exec.js
 */

import path from 'node:path';
import type { Blocker } from '../base/blocker.ts';
import { stringField } from '../project/manifests.ts';
import type { Project } from '../project/project.ts';
import { type Line, lineIn, lineOf, type Token } from '../settings-files/command-lines.ts';
import { stringsIn } from '../settings-files/literal.ts';
import type { Call, Launch } from './commands/command.ts';
import { byHand } from './commands/command.ts';
import type { Reading } from './core/reading.ts';
import type { Tool } from './core/tool.ts';
import { ToolSettings } from './core/tool-settings.ts';

const SWITCH =
  /^(-[VLqIC]|--(no-update-notifier|spawn|verbose|legacy-watch|js|quiet|exitcrash|no-stdin|on-change-only|no-colou?rs))$/;
const TAKES_VALUE = /^(-[Pwidxes]|--(polling-interval|config|watch|ignore|delay|exec|ext|signal|cwd))$/;

function split(args: Token[]): { own: Map<string, Token | undefined>; passed: Token[] } {
  const own = new Map<string, Token | undefined>();
  const passed: Token[] = [];
  for (let i = 0; i < args.length; i++) {
    const word = args[i] as Token;
    if (word.text === '--') return { own, passed: [...passed, ...args.slice(i + 1)] };
    if (TAKES_VALUE.test(word.text)) own.set(word.text, args[++i]);
    else if (!SWITCH.test(word.text)) passed.push(word);
  }
  return { own, passed };
}

/** It reads package.json only if there is no file. */
function configOf(project: Project, cwd: string, given = 'nodemon.json'): ToolSettings | undefined {
  const file = path.resolve(cwd, given);
  if (project.files.isFile(file)) return new ToolSettings(project, file);
  const manifest = project.manifests.nearest(cwd);
  return manifest?.fields.nodemonConfig ? new ToolSettings(project, manifest.path, ['nodemonConfig']) : undefined;
}

function lineAt(config: ToolSettings | undefined, ...keys: string[]): Line | undefined {
  const literal = config?.at(...keys);
  return config && literal && lineOf(config.file, config.files[0]?.text ?? '', literal);
}

interface Watch {
  /** The words that it adds to its command. */
  passed: Token[];
  /** The package's `main`, which it runs if it is given no script. */
  main: string | undefined;
  isForTypeScript: boolean;
  /** The command that a flag or its config file gives it. */
  exec: Line | undefined;
  /** That command is a flag's value, with no quotes. */
  isBare: boolean;
  doubt: Blocker | undefined;
}

function watchOf(project: Project, cwd: string, args: Token[]): Watch {
  const { own, passed } = split(args);
  const config = configOf(project, cwd, own.get('--config')?.text);
  const flag = own.get('--exec') ?? own.get('-x');
  const isFlagOfNode = ({ text }: Token, i: number): boolean =>
    text.startsWith('-') || /^(-r|--require|--import)$/.test(passed[i - 1]?.text ?? '');
  const main = passed.every(isFlagOfNode) ? stringField(project.manifests.nearest(cwd), 'main') : undefined;
  const script = main ?? passed.findLast(({ text }) => /\.[cm]?[jt]sx?$/.test(text))?.text;
  const isForTypeScript = script?.endsWith('.ts') ?? false;
  const inConfig = lineAt(config, 'exec') ?? (isForTypeScript ? lineAt(config, 'execMap', 'ts') : undefined);
  const exec = flag ? lineIn(flag) : inConfig;
  const isUnknown =
    own.has('--cwd') ||
    ['cwd', 'execArgs', 'nodeArgs', 'args', 'script', ...(exec ? [] : ['exec'])].some((key) => config?.at(key)) ||
    stringsIn(config?.at('env')).some((value) => /--(import|loader|require)|^-r /.test(value));
  const doubt = isUnknown ? byHand('the codemod cannot tell which command nodemon puts together') : undefined;
  const isBare = flag !== undefined && flag.end - flag.start === flag.text.length;
  return { passed, main, isForTypeScript, exec, isBare, doubt };
}

function launches({ project, cwd, program, args }: Call): Launch[] {
  const { exec, passed, isBare, doubt } = watchOf(project, cwd, args);
  // A flag after a bare word would land behind the script, if that comes first.
  return exec ? [{ line: exec, extra: passed, doubt, flagsAfter: isBare ? program : undefined }] : [];
}

/** With no command of its own, it runs its script with Node or, for a .ts file, with ts-node. */
function read(reading: Reading, program: Token, args: Token[]): void {
  const { setup, cwd } = reading;
  const { exec, passed, main, isForTypeScript, doubt } = watchOf(setup.project, cwd, args);
  if (exec) {
    reading.keep('the codemod cannot tell which commands get the loader from nodemon');
    return;
  }
  reading.doubt ??= doubt;
  const loader = isForTypeScript ? reading.loaderOf('ts-node') : undefined;
  if (loader) {
    reading.loaders.push({ loader, name: 'ts-node' });
    if (program.line.isReadOnly) reading.keep('no script calls nodemon');
    reading.edits.push(program.line.place(program.end, program.end, ' --exec node'));
    // Once it has a command, nodemon no longer looks for the package's `main`.
    const last = args.at(-1) ?? program;
    if (main && /^[\w@./-]+$/.test(main)) reading.edits.push(last.line.place(last.end, last.end, ` ${main}`));
    else if (main) reading.keep('the path in "main" would need quotes');
  }
  if (main && setup.project.files.isFile(path.resolve(cwd, main))) {
    reading.main = path.resolve(cwd, main);
    reading.entries.push(reading.main);
  }
  reading.takeFlagsAfter(program);
  reading.readArguments(passed, loader);
}

const PROGRAMS = /^nodemon$/;

export const nodemon: Tool = {
  launchers: [{ programs: PROGRAMS, launches }],
  runners: [
    { name: 'nodemon', programs: PROGRAMS, read, configIn: ({ project, folder }) => configOf(project, folder)?.file },
  ],
};
