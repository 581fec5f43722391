/**
 * Jest, with ts-jest, Babel or swc.
 * https://jestjs.io/docs/configuration#modulenamemapper-objectstring-string--arraystring
 * https://kulshekhar.github.io/ts-jest/docs/guides/esm-support
 */

import path from 'node:path';
import { RERUN } from '../base/fixes.ts';
import { child, relative } from '../project/paths.ts';
import { readText } from '../project/read.ts';
import { type Config, writtenOption } from '../project/tsconfig.ts';
import { partsOf, stringsIn } from '../settings-files/literal.ts';
import type { Keys } from '../settings-files/set-keys.ts';
import { scanSpecifiers } from '../syntax/scan-specifiers.ts';
import { extensionOf, isJavaScript, isSource, withoutExtension } from '../text/extensions.ts';
import { type FileSplice, insertAt, type Splice } from '../text/splices.ts';
import { babelRewrites } from './babel.ts';
import type { Command } from './commands/command.ts';
import { flagOf, pathsOf } from './commands/words.ts';
import { entryFor, keepMatching, patternEntries } from './core/keyed.ts';
import { isRelativeText, loadsTypeScript, purposeOf, type Rewriting, scriptAskedFor } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { Need, SpecifierEdit, ToolUse } from './core/use.ts';
import { swcRewrites } from './swc.ts';

const USUAL_NAME = /^jest([.-].+)?\.config([.-].+)?\.([cm]?[jt]s|json)$/;
const DEFAULT_NAME = /^jest\.config\.([cm]?[jt]s|json)$/;
const TS_JEST = /ts-jest|jest-preset-angular/;
const OTHER_TRANSFORM =
  /^(@swc(-node)?\/jest|babel-jest|.*esbuild.*|@sucrase\/.*|next\/jest.*|jest-expo.*|react-native)$/;
/** These versions of ts-jest turn the rewrite option off. */
const NEVER_REWRITES = '29.3.4 - 29.4.6';
/** Resolvers that follow `./a.js` to a.ts. */
const RESOLVER = /ts-jest-resolver|jest-ts-webcompat-resolver|@nx\/jest/;

function mapperFor(asked: string, { target }: SpecifierEdit): Keys {
  const ending = extensionOf(asked);
  return { [`^(\\.{1,2}/.*)\\${ending}$`]: ending === '.js' ? '$1' : [`$1${ending}`, `$1${extensionOf(target)}`] };
}

function reviewOf(settings: ToolSettings, rewriting: Rewriting, calls: Command[]): NonNullable<ToolUse['review']> {
  const mappers = settings.at('moduleNameMapper') ?? (settings.keyPath.includes('projects') ? undefined : 'any');
  const entries = settings
    .find('moduleNameMapper')
    .filter(({ start }) => mappers === 'any' || start === mappers?.start || mappers?.kind === 'computed')
    .flatMap((literal) =>
      partsOf(literal).flatMap((part) =>
        part.kind === 'object' ? patternEntries({ ...part, source: literal.source }) : [],
      ),
    );
  const hasResolver = settings.names(RESOLVER);
  const flag = calls.some(
    (call) => flagOf(call, '--moduleNameMapper') ?? flagOf(call, '--config', '-c')?.startsWith('{'),
  );
  return (edit): Need[] => {
    const asked = scriptAskedFor(edit, rewriting);
    const needs = keepMatching('Jest', entries, edit, asked?.text);
    // Where it is not certain that TypeScript rewrites, Jest may see either text.
    if (asked?.ifRewritten && needs.length > 0) needs.push(...keepMatching('Jest', entries, edit));
    const mapped = asked && entryFor(entries, asked.text);
    if (!asked || hasResolver || needs.some(({ kind }) => kind === 'key')) return needs;
    if (
      mapped &&
      !(
        isJavaScript(mapped.result ?? '') &&
        withoutExtension(mapped.result ?? '').endsWith(path.basename(withoutExtension(asked.text))) &&
        extensionOf(asked.text) === '.js'
      )
    )
      return needs;
    if (mapped || !isRelativeText(asked.text))
      return [
        {
          kind: 'tool-error',
          cause: 'Jest would look for a .js file, and there is only the TypeScript source',
          fixes: [RERUN.relative, "make Jest's moduleNameMapper drop the .js"],
        },
      ];
    const setting = settings.sharedSetting(
      'moduleNameMapper',
      mapperFor(asked.text, edit),
      purposeOf(asked.text, edit),
    );
    return [
      ...needs,
      {
        ...setting,
        ifRewritten: asked.ifRewritten,
        whyNotEditable: flag ? 'a flag overrides this config file' : setting.whyNotEditable,
      },
    ];
  };
}

/** ts-jest reports `.ts` in a specifier unless TypeScript's options allow it, and some versions turn one of them off. */
function ofCompiler(
  setup: PackageSetup,
  settings: ToolSettings,
  config: Config | undefined,
  edit: SpecifierEdit,
): Need[] {
  if (!loadsTypeScript(edit)) return [];
  if (!config || settings.find('tsconfig').some(({ value }) => value === false))
    return [
      {
        kind: 'tool-error',
        file: settings.file,
        cause: 'ts-jest reads no tsconfig here, and so refuses a .ts specifier',
        fixes: ['give it a tsconfig', RERUN.toJs],
      },
    ];
  const version = setup.versionIn('ts-jest', NEVER_REWRITES);
  if (!version || writtenOption(config.layers, 'allowImportingTsExtensions')) return [];
  const keys = { compilerOptions: { allowImportingTsExtensions: true } };
  return [
    {
      kind: 'setting',
      file: config.path,
      keys,
      purpose: `accept .ts in version ${version}`,
      ifRewritten: true,
      isInherited: true,
    },
  ];
}

/** ts-jest has a preset and an option for it. Other transforms would go on writing CommonJS. */
function asModules(settings: ToolSettings): Splice[] | undefined {
  const [own] = settings.files;
  const [preset, transform] = [settings.at('preset'), settings.at('transform')];
  if (!own || settings.at()?.kind !== 'object') return undefined;
  const quote = own.text[(preset ?? transform?.properties[0])?.start ?? 0] === '"' ? '"' : "'";
  if (preset?.value === 'ts-jest' && !transform)
    return [{ start: preset.start + 1, end: preset.end - 1, text: 'ts-jest/presets/default-esm' }];
  const isPlain = settings.setting(['extensionsToTreatAsEsm'], {}, '').whyNotEditable === undefined;
  const entries = transform?.kind === 'object' ? transform.properties : [];
  const option = isSource(own.file) ? 'useESM: true' : '"useESM": true';
  const splices = entries.flatMap(({ value }): Splice | Splice[] => {
    if (value.value === 'ts-jest') return { ...value, text: `[${quote}ts-jest${quote}, { ${option} }]` };
    const [name, options] = value.properties.map((item) => item.value);
    return name?.value === 'ts-jest' && options?.kind === 'object'
      ? insertAt(options.start + 1, ` ${option}${options.properties.length > 0 ? ',' : ' '}`)
      : [];
  });
  const first = settings.at()?.properties[0];
  if (!isPlain || !first || splices.length === 0) return undefined;
  const key = isSource(own.file) ? 'extensionsToTreatAsEsm' : '"extensionsToTreatAsEsm"';
  const gap = /\s*$/.exec(own.text.slice(0, first.start))?.[0] || ' ';
  return [
    insertAt(first.start, `${key}: [${quote}.ts${quote}],${gap}`),
    ...splices.map(({ start, end, text }) => ({ start, end, text })),
  ];
}

/** The scripts start Jest with the flag that it needs. `NODE_OPTIONS=` would not work on Windows. */
function scriptEdits({ project, manifest, folder, commands }: PackageSetup): FileSplice[] {
  const store =
    project.packages.storesOf(folder).find((one) => project.files.kindIn(one, 'jest')) ??
    child(project.workspaces.rootOf(folder) ?? folder, 'node_modules');
  const text = `node --experimental-vm-modules ${relative(folder, store)}/jest/bin/jest.js`;
  return commands.flatMap(({ program, runner, script }) => {
    if (program?.text !== 'jest' || script.manifest !== manifest || program.line.isReadOnly) return [];
    if (program.line.text.includes('experimental-vm-modules')) return [];
    return program.line.place((runner ?? program).start, program.end, text);
  });
}

function moduleModeOf(setup: PackageSetup, settings: ToolSettings, isTsJest: boolean): ToolUse['moduleMode'] {
  const { file } = settings;
  return {
    edits() {
      const splices = isTsJest ? asModules(settings) : undefined;
      return splices && [...splices.map((splice) => ({ ...splice, file })), ...scriptEdits(setup)];
    },
    againstMock: (before) =>
      /jest\s*\.\s*(mock|doMock|require\w+)\b[^'"]*.$/.test(before)
        ? {
            kind: 'test-error',
            cause: "import.meta requires Jest's ES module mode, which does not hoist this mock",
            fixes: ['use jest.unstable_mockModule'],
          }
        : undefined,
  };
}

function usesOf(setup: PackageSetup, settings: ToolSettings, calls: Command[], depth = 0): ToolUse[] {
  const home = path.dirname(settings.file);
  const projects = settings.at('projects');
  if (projects?.kind === 'list' && depth < 2)
    return projects.properties.flatMap(({ key = '', value }) => {
      if (typeof value.value !== 'string')
        return usesOf(setup, setup.read(settings.file, ...settings.keyPath, 'projects', key), calls, 2);
      return pathsOf(setup.project, value.value.replace('<rootDir>', '.'), home)
        .flatMap((found) =>
          setup.project.files.isFile(found)
            ? /jest/.test(path.basename(found))
              ? setup.read(found)
              : []
            : defaultsIn(setup, found),
        )
        .flatMap((own) => usesOf(setup, own, calls, depth + 1));
    });
  const named = [...stringsIn(settings.at('transform')), ...stringsIn(settings.at('preset'))];
  const names = (pattern: RegExp): boolean =>
    named.some((text) => pattern.test(text)) ||
    (!named.some((text) => TS_JEST.test(text) || OTHER_TRANSFORM.test(text)) && settings.names(pattern));
  const isTsJest =
    names(TS_JEST) ||
    calls.some(({ words }) => words.some((word) => TS_JEST.test(word))) ||
    (setup.dependsOn('ts-jest') && !names(OTHER_TRANSFORM));
  const rootDir = path.resolve(home, stringsIn(settings.at('rootDir'))[0] ?? '.');
  const owner = setup.project.manifests.nearest(rootDir)?.folder ?? setup.folder;
  const use = {
    file: settings.file,
    output: 'loaded',
    inputs: [owner],
    reach: 'workspaces',
    runsTests: true,
    // https://github.com/jestjs/jest/pull/14854 added dirname and filename to its ES module mode.
    importMetaInModules: setup.versionIn('jest', '<30') ? 'url' : 'all',
  } satisfies Partial<ToolUse>;
  const isForModules = settings.find('extensionsToTreatAsEsm').length > 0 || settings.names(/-esm$/);
  const mode = isForModules ? {} : { moduleMode: moduleModeOf(setup, settings, isTsJest) };
  if (!isTsJest) {
    const rewrites = names(/swc/) ? swcRewrites(setup, settings) : babelRewrites(setup, settings);
    return [
      {
        ...use,
        name: 'Jest',
        ...mode,
        review: reviewOf(settings, rewrites ? 'always' : undefined, calls),
      },
    ];
  }
  const configs = setup.configsNamed(settings, ['tsconfig', 'tsConfig'], rootDir);
  const mayRewrite =
    !setup.versionIn('ts-jest', NEVER_REWRITES) || !setup.project.versions.isPinned('ts-jest', setup.folder);
  return (configs.length > 0 ? configs : [undefined]).map((config) => {
    const review = reviewOf(settings, mayRewrite ? config : undefined, calls);
    return {
      ...use,
      name: 'ts-jest',
      ...mode,
      config,
      review: (edit) => [...ofCompiler(setup, settings, config, edit), ...review(edit)],
    };
  });
}

/** What Jest reads in a folder when it is given no file. With none there, package.json can take the settings. */
function defaultsIn(setup: PackageSetup, folder: string): ToolSettings[] {
  const [file] = setup.named(DEFAULT_NAME, folder);
  const manifest = setup.project.manifests.in(folder);
  if (file || !manifest) return file ? [setup.read(file)] : [];
  const { jest: own } = manifest.fields;
  return [typeof own === 'string' ? setup.read(path.resolve(folder, own)) : setup.read(manifest.path, 'jest')];
}

export const jest: Tool = {
  programs: /^jest$/,
  configsForTsNode: /^jest\b.*\.config\b/,
  // A Node that strips types loads that file itself, and an older one has ts-node compile it to CommonJS.
  loadsAsModule: (setup, name, { mentionsCommonJs, sites }) =>
    name.startsWith('jest') &&
    !mentionsCommonJs &&
    !sites.some(({ text, statement }) => isRelativeText(text) && !statement?.isType) &&
    !setup.versionIn('jest', '<30'),
  needsTypeField: (setup) =>
    setup.named(/^jest\.config\.ts$/).some((file) => /\b(__dirname|__filename|require)\b/.test(readText(file)))
      ? {
          kind: 'test-error',
          cause: 'a recent Node would otherwise load jest.config.ts as an ES module',
          fixes: ['rename that file to jest.config.cts'],
        }
      : undefined,
  needsCommonJs(setup) {
    const calls = setup.calls(/^jest$/);
    const all = setup.settings(USUAL_NAME, calls, 'jest');
    const compiles =
      setup.dependsOn('ts-jest', '@swc/jest', '@babel/preset-typescript') ||
      all.some((settings) => settings.names(TS_JEST) || settings.names(OTHER_TRANSFORM));
    const { configs, tree } = setup.project;
    const importsOutput = (file: string): boolean =>
      scanSpecifiers(readText(file)).some(
        (text) => isRelativeText(text) && configs.outputOf(path.resolve(path.dirname(file), text)),
      );
    const testsOutput = (): boolean =>
      tree.below(setup.folder).some((folder) => setup.named(/\.(test|spec)\.[jt]s$/, folder.path).some(importsOutput));
    return calls.length > 0 && (!compiles || testsOutput())
      ? {
          kind: 'test-error',
          cause: 'Jest loads the built output, and takes it for CommonJS',
          fixes: ['have the tests import the sources'],
        }
      : undefined;
  },
  usesIn(setup) {
    const { fields } = setup.manifest;
    const calls = setup.calls(/^jest$/);
    const all = setup.settings(USUAL_NAME, calls);
    const hasBareCall = calls.some((call) => flagOf(call, '--config', '-c')?.startsWith('{') ?? true);
    // A root that only holds Jest for its workspaces does not run it.
    const isPresent =
      calls.length + all.length === 0 &&
      setup.declares('jest') &&
      setup.project.workspaces.rootOf(setup.folder) !== setup.folder;
    if (fields.jest || ((hasBareCall || isPresent) && setup.named(DEFAULT_NAME).length === 0))
      all.push(...defaultsIn(setup, setup.folder));
    return all.flatMap((settings) => usesOf(setup, settings, calls));
  },
};
