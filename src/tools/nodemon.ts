/** nodemon takes its own flags from anywhere in its arguments, and adds the rest to the command that it runs. */

import path from 'node:path';
import { stringField } from '../project/manifests.ts';
import { type Line, lineIn, lineOf, type Token } from '../settings-files/command-lines.ts';
import { stringsIn } from '../settings-files/literal.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Reading } from './core/reading.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';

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
function configOf(setup: PackageSetup, cwd: string, given = 'nodemon.json'): ToolSettings | undefined {
  const file = path.resolve(cwd, given);
  if (setup.project.files.isFile(file)) return setup.read(file);
  return setup.manifest.fields.nodemonConfig ? setup.read(setup.manifest.path, 'nodemonConfig') : undefined;
}

function lineAt(config: ToolSettings | undefined, ...keys: string[]): Line | undefined {
  const literal = config?.at(...keys);
  return config && literal && lineOf(config.file, config.files[0]?.text ?? '', literal);
}

function read(reading: Reading, program: Token, args: Token[]): void {
  const { setup, cwd } = reading.around;
  const { own, passed } = split(args);
  const config = configOf(setup, cwd, own.get('--config')?.text);
  const isUnknown =
    own.has('--cwd') || ['cwd', 'execArgs', 'nodeArgs', 'args', 'script'].some((key) => config?.at(key));
  if (isUnknown || stringsIn(config?.at('env')).some((value) => /--(import|loader|require)|^-r /.test(value)))
    reading.keep('the codemod cannot tell which command nodemon puts together');

  const flag = own.get('--exec') ?? own.get('-x');
  const main = passed.length === 0 ? stringField(setup.manifest, 'main') : undefined;
  const isForTypeScript = (main ?? passed.findLast(({ text }) => /\.[cm]?[jt]sx?$/.test(text))?.text)?.endsWith('.ts');
  const exec = flag
    ? lineIn(flag)
    : (lineAt(config, 'exec') ?? (isForTypeScript ? lineAt(config, 'execMap', 'ts') : undefined));
  // A flag after a bare word would land behind the script, if that comes first.
  const isBare = flag !== undefined && flag.end - flag.start === flag.text.length;
  if (exec) reading.runLine(exec, passed, isBare ? { flagsAfter: program } : {});
  if (exec || flag || config?.at('exec')) {
    reading.keep('the codemod cannot tell which commands get the loader from nodemon');
    return;
  }
  // For a .ts file it runs ts-node, unless NODE_OPTIONS has a loader.
  const loader = isForTypeScript ? reading.loaderOf('ts-node') : undefined;
  if (loader) {
    reading.loaders.push({ loader, name: 'ts-node' });
    if (program.text === '') reading.keep('no script calls nodemon');
    reading.edits.push(program.line.place(program.end, program.end, ' --exec node'));
  }
  if (main && setup.project.files.isFile(path.resolve(cwd, main))) {
    reading.main = path.resolve(cwd, main);
    reading.entries.push(reading.main);
  }
  reading.takeFlagsAfter(program);
  reading.readArguments(passed, loader);
}

export const nodemon: Tool = {
  runners: [{ programs: /^nodemon$/, read, configsIn: (setup) => [configOf(setup, setup.folder)?.file ?? []].flat() }],
};
