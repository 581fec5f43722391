/**
 * Mocha, its config file, and the hooks that it preloads.
 * https://github.com/mochajs/mocha/blob/main/lib/nodejs/esm-utils.js
 */

import path from 'node:path';
import { RERUN } from '../base/fixes.ts';
import { readText } from '../project/read.ts';
import type { Token } from '../settings-files/command-lines.ts';
import { stringsIn } from '../settings-files/literal.ts';
import { withoutEntries } from '../settings-files/set-keys.ts';
import type { Splice } from '../text/splices.ts';
import { flagOf, programName } from './commands/words.ts';
import { scriptAt } from './core/entries.ts';
import { loadsTypeScript } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Reading } from './core/reading.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { Setting } from './core/use.ts';

const PROGRAMS = /^_?mocha$/;
const PRELOADS = ['require', 'import', 'loader', 'node-option'];
const TAKES_VALUE =
  /^(-[gfRstuOj]|--(grep|fgrep|reporter(-options?)?|slow|timeout|ui|extension|watch-(files|extensions|ignore)|config|ignore|exclude|retries|jobs))$/;

/** Mocha takes the nearest config file, which may lie above the package. https://mochajs.org/running/configuring/ */
function configsOf(setup: PackageSetup): ToolSettings[] {
  const calls = setup.calls(/^(_|ts-)?mocha$/);
  const own = setup.settings(/^\.mocharc/, calls, 'mocha');
  const looksAbove =
    calls.some((call) => flagOf(call, '--config', '--no-config') === undefined) &&
    setup.named(/^\.mocharc/).length === 0;
  return [...own, ...(looksAbove ? setup.namedAbove(/^\.mocharc/).slice(0, 1) : []).map((file) => setup.read(file))];
}

function moduleIn(entry: unknown): string {
  return String(entry).replace(/^(import|loader|experimental-loader|require)=/, '');
}

/** In YAML, an entry on a line of its own goes, and a key that is left with none. */
function withoutHooksInYaml(text: string, isHook: (entry: string) => boolean): Splice[] {
  const isLine = (line: string): boolean => isHook(line.replace(/^\s*- |['"[\]]/g, '').trim());
  return [...text.matchAll(/^(require|import|loader|node-option):[ \t]*(.*)\r?\n?((?:[ \t]*- .*\r?\n?)*)/gm)].flatMap(
    ({ 0: whole, 2: inline = '', 3: list = '', index }) => {
      const items = [...list.matchAll(/.+\r?\n?/g)];
      if (inline.trim() ? isLine(inline) : items.every(([line]) => isLine(line)))
        return { start: index, end: index + whole.length, text: '' };
      const start = index + whole.length - list.length;
      return items
        .filter(([line]) => isLine(line))
        .map((item) => ({ start: start + item.index, end: start + item.index + item[0].length, text: '' }));
    },
  );
}

function withoutHooks(config: ToolSettings, isHook: (entry: unknown) => boolean): Splice[] {
  const [root, text] = [config.at(), readText(config.file)];
  if (root?.kind !== 'object') return /\.ya?ml$/.test(config.file) ? withoutHooksInYaml(text, isHook) : [];
  const own = root.properties.filter(({ key = '' }) => PRELOADS.includes(key));
  const emptied = own.filter(({ value }) =>
    (value.kind === 'list' && value.properties.length > 0 ? value.properties.map((item) => item.value) : [value]).every(
      (item) => isHook(item.value),
    ),
  );
  const inLists = own
    .filter((one) => !emptied.includes(one) && one.value.kind === 'list')
    .flatMap(({ value }) =>
      withoutEntries(
        text,
        value,
        value.properties.filter((item) => isHook(item.value.value)),
      ),
    );
  return [...withoutEntries(text, root, emptied), ...inLists];
}

function readConfig(reading: Reading, config: ToolSettings): void {
  const { file } = config;
  const { setup, cwd } = reading;
  const preloads = config
    .find(...PRELOADS)
    .flatMap(stringsIn)
    .map(moduleIn);
  const hooks = preloads.filter((name) => reading.useHook(name));
  const splices = withoutHooks(config, (entry) => reading.hookOf(moduleIn(entry)) !== undefined);
  reading.edits.push(...splices.map((splice) => ({ ...splice, file })));
  if (preloads.length > 0) reading.flags.push('--require');
  // A config file in JavaScript may also load a hook itself.
  const required = config.files.flatMap(({ imports }) => imports).filter((name) => reading.useHook(name));
  if (required.length > 0 || (hooks.length > 0 && splices.length === 0))
    reading.keep(`the codemod cannot edit ${path.basename(file)}`, 'remove the hook by hand');
  for (const name of [...preloads, ...config.find('file').flatMap(stringsIn)]) {
    const found = scriptAt(setup.project, cwd, name);
    if (found) reading.entries.push(found.file);
    if (found && found.exact !== name)
      reading.keep(
        `${path.basename(file)} names ${name}, which only the loader completes`,
        `write ${found.exact} there`,
      );
  }
}

function read(reading: Reading, program: Token, args: Token[]): void {
  const { setup } = reading;
  const configs = configsOf(setup);
  const patterns = configs.flatMap((config) => config.find('spec').flatMap(stringsIn));
  const own: string[] = [];
  for (let i = 0; i < args.length; ) {
    const { text } = args[i] as Token;
    const count = reading.preload(args, i);
    const next = args[i + 1];
    if (text === '--file' && next) reading.load(next);
    else if (count === 0) (text.startsWith('-') ? own : patterns).push(text);
    i += count || (TAKES_VALUE.test(text) || text === '--file' ? 2 : 1);
  }
  for (const config of configs) readConfig(reading, config);
  // Only the `mocha` program hands flags to Node.
  if (!program.line.isReadOnly && programName(program.text) === 'mocha') reading.takeFlagsAfter(program);
  if (own.some((flag) => /^(-w|--watch)$/.test(flag)) || configs.some((config) => config.isOn('watch')))
    reading.keep("Mocha's watch mode cannot load ES modules", 'watch with node --watch-path or nodemon');
  if (setup.versionIn('mocha', '<9.0.0')) reading.keep('Mocha before 9 does not import .ts tests', 'upgrade Mocha');
  reading.addTests(patterns, ['test']);
}

/**
 * The version of a Mocha before 11.7 that has a `register` hook. It tries `import()` first. That fails while specifiers are
 * inexact, and the hook gets the test. Once they resolve, a Node that strips types runs the test as an ES module, unless
 * the package says that it is CommonJS.
 */
function oldVersionWithHook(setup: PackageSetup): string | undefined {
  const hooks = /\b(ts-node|@babel|@swc(-node)?|sucrase)\/register|esbuild-register|tsx\/cjs/;
  const isHooked =
    setup.calls(/^ts-mocha$/).length > 0 ||
    setup.calls(PROGRAMS).some(({ words }) => words.some((word) => hooks.test(word))) ||
    configsOf(setup).some((settings) => settings.names(hooks));
  return isHooked ? setup.versionIn('mocha', '>=7.1.0 <11.7.0') : undefined;
}

export const mocha: Tool = {
  programs: PROGRAMS,
  runners: [{ name: 'mocha', programs: PROGRAMS, read, configIn: (setup) => configsOf(setup)[0]?.file }],
  needsTypeField(setup) {
    const version = oldVersionWithHook(setup);
    const cause = `Mocha ${version} would otherwise skip its register hook on a recent Node`;
    return version
      ? { kind: 'test-error', cause, fixes: ['upgrade Mocha to 11.7 or later', RERUN.scripts], program: PROGRAMS }
      : undefined;
  },
  usesIn(setup) {
    const { manifest, folder, project } = setup;
    const version = manifest.fields.type === undefined && oldVersionWithHook(setup);
    if (!version) return [];
    const hasModules = (): boolean =>
      project.tree
        .below(folder, (below) => project.manifests.nearest(below) === manifest)
        .some((below) => setup.named(/\.jsx?$/, below.path).some((file) => /^(import|export) /m.test(readText(file))));
    const setting: Setting = {
      kind: 'setting',
      file: manifest.path,
      keys: { type: 'commonjs' },
      purpose: 'keep Node from running the tests as ES modules',
    };
    const cause = `Mocha ${version} would let a recent Node run the tests as ES modules`;
    const fixes = ['upgrade Mocha to 11.7 or later'];
    const isRefused = setup.dependsOn('webpack') || hasModules();
    return [
      {
        name: 'Mocha',
        file: manifest.path,
        output: 'none',
        inputs: [folder],
        review: (edit) =>
          loadsTypeScript(edit)
            ? [isRefused ? { kind: 'tool-error', file: manifest.path, cause, fixes } : setting]
            : [],
      },
    ];
  },
};
