/**
 * ts-node and ts-node-dev.
 * https://typestrong.org/ts-node/docs/options#experimentalresolver
 */

import path from 'node:path';
import { type Fix, RERUN } from '../base/fixes.ts';
import { isObject, stringsOf } from '../project/json.ts';
import { relativeSpecifier } from '../project/paths.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Keys } from '../settings-files/set-keys.ts';
import { isTypeScript } from '../text/extensions.ts';
import type { Command } from './commands/command.ts';
import { flagOf, pathsOf, switchOf } from './commands/words.ts';
import { mayNeedLoader } from './config-files.ts';
import { scriptAt } from './core/entries.ts';
import { evidenceOf, onlyDeclared } from './core/evidence.ts';
import { gainsTypeScript, purposeOf, scriptAskedFor } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Loader, Reading } from './core/reading.ts';
import type { Tool } from './core/tool.ts';
import type { Need, Setting, SpecifierEdit, ToolUse } from './core/use.ts';

const PROGRAMS = /^(ts-node(-dev|-esm|-script|-transpile-only|-cwd)?|tsnd|ts-mocha)$/;
const IDLE =
  /^(-T|-s|--(transpile-?only|type-?check|esm|files|swc|pretty|log-?error|prefer-?ts-?exts|script-?mode|cwd-?mode|skip-?project))$/i;
const IDLE_WITH_VALUE = /^(-[POD]|--(project|compiler-?options|ignore-?diagnostics))$/i;
const DEV = /^(ts-node-dev|tsnd)$/;

/** Each of these looks for ts-node when it meets a .ts file. */
const LOADED_BY = [
  'hardhat',
  'ts-mocha',
  '@oclif/core',
  '@mikro-orm/cli',
  '@pulumi/pulumi',
  '@wdio/cli',
  'nx',
  'serverless',
];

/** ts-node takes `noEmit` away, and then finds `allowImportingTsExtensions` without it (TS5096). */
const UNREWRITTEN: Keys = {
  compilerOptions: { rewriteRelativeImportExtensions: false, allowImportingTsExtensions: true },
  ignoreDiagnostics: [5096],
};

function sectionOf(config: Config, key: string): unknown {
  return config.layers
    .map(({ json }) => json['ts-node'])
    .filter(isObject)
    .find((section) => key in section)?.[key];
}

function reviewOf(setup: PackageSetup, config: Config, isDev: boolean, edit: SpecifierEdit): Need[] {
  const asked = scriptAskedFor(edit, config);
  const own = sectionOf(config, 'compilerOptions');
  if (!asked || (asked.ifRewritten && isObject(own) && own.rewriteRelativeImportExtensions === false)) return [];
  const { ifRewritten } = asked;
  const file = config.path;
  const setting = (keys: Keys, whyNotEditable?: string): Setting[] => [
    {
      kind: 'setting',
      file,
      keys: { 'ts-node': keys },
      purpose: purposeOf(asked.text, edit),
      whyNotEditable,
      ifRewritten,
    },
  ];
  if (isDev) {
    // It compiles in one process and resolves in another, which has no resolver of ts-node's.
    if (!ifRewritten)
      return [
        {
          kind: 'tool-error',
          file,
          cause: 'ts-node-dev does not follow ./a.js to a.ts',
          fixes: [RERUN.toTs, 'use tsx in its place'],
        },
      ];
    const ignored = [sectionOf(config, 'ignoreDiagnostics') ?? []].flat() as number[];
    return setting({ ...UNREWRITTEN, ignoreDiagnostics: [...ignored, 5096] });
  }
  if (sectionOf(config, 'experimentalResolver')) return [];
  // A bare major version, as in "10", installs the last of its line.
  const old = setup.versionIn('ts-node', '<10.0.0 || >10.0.0 <10.8.0');
  if (old)
    return [
      {
        kind: 'tool-error',
        file,
        ifRewritten,
        cause: `ts-node ${old} does not follow ./a.js to a.ts`,
        fixes: ['upgrade ts-node to 10.8 or later'],
      },
    ];
  // ts-node 10 follows no list of bases.
  const isInherited = config.layers.every(({ json }) => stringsOf(json.extends).length <= 1);
  return setting({ experimentalResolver: true }).map((one) => ({ ...one, isInherited }));
}

function useOf(setup: PackageSetup, config: Config, inputs: string[], isDev = false): ToolUse {
  const name = isDev ? 'ts-node-dev' : 'ts-node';
  return {
    name,
    file: setup.manifest.path,
    config,
    output: 'loaded',
    inputs,
    runsScripts: true,
    loader: name,
    importMetaInModules: 'all',
    review: (edit) => reviewOf(setup, config, isDev, edit),
  };
}

/** A use that no setting reaches. */
function refusing(setup: PackageSetup, inputs: string[], cause: string, fix: Fix): ToolUse {
  const { path: file } = setup.manifest;
  const review = (edit: SpecifierEdit): Need[] =>
    gainsTypeScript(edit) || (edit.before !== edit.after && scriptAskedFor(edit, undefined))
      ? [{ kind: 'tool-error', file, cause, fixes: [fix] }]
      : [];
  return {
    name: 'ts-node',
    file,
    output: 'loaded',
    inputs,
    reach: 'imports',
    runsScripts: true,
    loader: 'ts-node',
    importMetaInModules: 'all',
    review,
  };
}

function usesOf(setup: PackageSetup, call: Command, isDev: boolean): ToolUse[] {
  const scripts = call.words
    .filter((word) => !word.startsWith('-'))
    .flatMap((word) => pathsOf(setup.project, isTypeScript(word) ? word : `${word}.ts`, call.cwd));
  if (switchOf(call, '--skipProject', 'TS_NODE_SKIP_PROJECT'))
    return [
      refusing(
        setup,
        scripts.length > 0 ? scripts : [setup.folder],
        'ts-node reads no tsconfig under --skipProject',
        'remove that flag',
      ),
    ];
  const given = flagOf(call, '--project', '-P', 'TS_NODE_PROJECT');
  // The command looks beside its script, and ts-node-dev in the working folder.
  const start =
    given || isDev || switchOf(call, '--cwdMode') ? call.cwd : path.dirname(scripts.at(-1) ?? path.join(call.cwd, '_'));
  return setup
    .configsAt(start, given)
    .map((config) =>
      useOf(
        setup,
        config,
        start === call.cwd || config === setup.config(call.cwd) ? [setup.folder] : [path.dirname(config.path)],
        isDev,
      ),
    );
}

/** What a tsconfig's `ts-node` section does besides compiling: Node can preload the same modules, and no more. */
function readSettings(reading: Reading): void {
  const { setup, cwd } = reading;
  // The command looks beside its script, and the hook in the working folder.
  const config = reading.config ?? setup.config(reading.head && reading.main ? path.dirname(reading.main) : cwd);
  if (!config || reading.flags.some((flag) => /^--skip-?project$/i.test(flag))) return;
  const plugins = [config.options.plugins ?? []].flat();
  if (sectionOf(config, 'compiler') || plugins.some((plugin) => isObject(plugin) && 'transform' in plugin))
    reading.keep('ts-node compiles with a compiler or a transformer of its own');
  for (const name of stringsOf(sectionOf(config, 'require')).filter((one) => !reading.hookOf(one))) {
    const found = name.startsWith('.') ? scriptAt(setup.project, path.dirname(config.path), name) : undefined;
    const own = found ? relativeSpecifier(cwd, found.file) : name;
    if (found) reading.entries.push(found.file);
    if (/[^\w@./-]/.test(own) || (name.startsWith('.') && !found))
      reading.keep(`the codemod cannot tell which file ${name} in the "ts-node" section is`);
    reading.carried.push('-r', own);
  }
}

const COMMON = {
  idleWithValue: IDLE_WITH_VALUE,
  tsconfig: /^(-P|--project|TS_NODE_PROJECT)$/,
  commonJsOnly: /^(?!.*esm)/,
  readSettings,
} satisfies Partial<Loader>;

/** Other tools start ts-node unasked: for a config file in TypeScript, or as nodemon and tap do for any .ts file. */
function mayBeStarted(setup: PackageSetup, config: Config): boolean {
  return (
    config.layers.some(({ json }) => json['ts-node']) ||
    setup.dependsOn(...LOADED_BY, 'nodemon', 'tap', 'pm2', 'typeorm', 'knex') ||
    setup.named(/\.[cm]?ts$/).some(mayNeedLoader) ||
    evidenceOf(setup, /\bts-node\b/) !== undefined
  );
}

export const tsNode: Tool = {
  programs: /^ts-mocha$/,
  commonJsHooks: {
    packages: ['ts-node', 'ts-mocha'],
    pattern:
      /\bts-node\/register|^ts-node$|typeorm-ts-node-commonjs|(?<![\w"'-])(ts-node(-dev|-script)?|ts-mocha) +(?!--esm)\S|["']ts-node["'] *[,\]]/,
  },
  configsForTsNode: /^(karma\.conf|knexfile|gulpfile)\b/i,
  loaders: [
    {
      name: 'ts-node',
      programs: /^ts-node(-esm|-script|-transpile-only)?$/,
      hooks: /^ts-node\/(register|esm)(\/(transpile-only|files|type-check))?(\.m?js)?$/,
      startedBy: /\b(ts-node-(esm|script|transpile-only|cwd)|typeorm-ts-node-\w+|ts-mocha)\b/,
      loadedBy: LOADED_BY,
      idle: IDLE,
      flagsUnlikeNodes: /^-C$/,
      forModules: { command: '--loader ts-node/esm', isChosenBy: /\besm\b/ },
      ...COMMON,
    },
    {
      name: 'ts-node-dev',
      programs: DEV,
      startedBy: /\btsnd\b/,
      watches: true,
      // https://github.com/wclr/ts-node-dev#usage
      staysUnder: '--respawn',
      idle: new RegExp(
        `${IDLE.source}|^--(respawn|quiet|no-notify|notify=false|clear|cls|exit-child|ignore-watch=node_modules)$`,
      ),
      flagsUnlikeNodes: /^(-C|--watch|--debug)$/,
      ...COMMON,
    },
  ],
  usesIn(setup) {
    const { commands, folder } = setup;
    const wrapped = setup.calls(/^ts-mocha$/);
    if ((wrapped.length > 0 || setup.dependsOn('ts-mocha')) && !setup.versionIn('ts-mocha', '>=11'))
      return [
        refusing(
          setup,
          [folder],
          'ts-mocha before 11 bundles an old ts-node, which cannot follow the new specifiers',
          'upgrade ts-mocha',
        ),
      ];
    const [plain, dev] = [setup.calls(/^ts-node(-(?!dev).*)?$/), setup.calls(DEV)];
    const registering = commands.filter(
      ({ words }) =>
        words.some((word) => /\bts-node\/|^TS_NODE_PROJECT=/.test(word)) && !words.some((word) => PROGRAMS.test(word)),
    );
    const uses = [
      ...plain.flatMap((call) => usesOf(setup, call, false)),
      ...dev.flatMap((call) => usesOf(setup, call, true)),
      ...[...registering, ...wrapped].flatMap((call) =>
        setup
          .configsAt(call.cwd, flagOf(call, 'TS_NODE_PROJECT', ...(wrapped.includes(call) ? ['-p', '--project'] : [])))
          .map((config) => useOf(setup, config, [folder])),
      ),
    ];
    const isNamed = setup.named(/^(\.mocharc|\.?nodemon\.json)/).some((file) => setup.read(file).names(/\bts-node\b/));
    const nearest = setup.config(folder);
    if (nearest && (isNamed || (plain.length === 0 && setup.dependsOn('ts-node', 'ts-mocha'))))
      uses.push(
        isNamed || mayBeStarted(setup, nearest)
          ? useOf(setup, nearest, [folder])
          : onlyDeclared(useOf(setup, nearest, [folder])),
      );
    if (nearest && dev.length === 0 && setup.dependsOn('ts-node-dev')) uses.push(useOf(setup, nearest, [folder], true));
    return uses;
  },
};
