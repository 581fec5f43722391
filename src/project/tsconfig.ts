import fs from 'node:fs';
import path from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { dependency } from '../base/dependency.ts';
import { causeOf } from '../base/errors.ts';
import { once } from '../base/memoize.ts';
import { type AliasPattern, aliasPatterns } from './alias-patterns.ts';
import { type Compiler, compilerOf, isBefore } from './compiler.ts';
import { includeMatcher } from './includes.ts';
import { isObject, type JsonObject, readJsonObject, stringsOf } from './json.ts';
import { type Packages, splitBare } from './packages.ts';
import { relativeSpecifier } from './paths.ts';
import type { Versions } from './versions.ts';

const getTsconfig = dependency<typeof GetTsconfig>('get-tsconfig');

export type CompilerOptions = GetTsconfig.TsConfigJson.CompilerOptions;

/** What a configuration's bases and its compiler are found in. */
export interface Dependencies {
  packages: Packages;
  versions: Versions;
  /** Reads a file once, however many extend it. */
  jsonAt(file: string): JsonObject;
}

/** One file of an `extends` chain, as it is written. */
export interface Layer {
  path: string;
  json: JsonObject;
}

/** A tsconfig.json or jsconfig.json with its `extends` applied and its paths made absolute. */
export interface Config {
  path: string;
  /** Why it cannot be read. It then has no options. */
  error?: string;
  /** The `extends` that was not found, if that is why. */
  missingBase?: string;
  /** For such a one, what is left of it without that base. It is taken to emit, unless it says otherwise. */
  withoutBase?: Config;
  /** get-tsconfig adds defaults that hold for no version in particular. `compiler` has the true ones. */
  options: CompilerOptions;
  /** The file itself, then its bases. The first to set an option decides it. */
  layers: Layer[];
  compiler: () => Compiler;
  paths: AliasPattern[];
  baseUrl?: string;
  rootDir?: string;
  rootDirs: string[];
  typeRoots?: string[];
  /** `outDir` and `declarationDir`. */
  outputs: string[];
  references: string[];
  /** Whether `files`, or `include` less `exclude`, names a file. JavaScript counts as if under `allowJs`. */
  includes: (file: string) => boolean;
  /** The files that `files` names, and the files or folders at which the patterns of `include` start. */
  inputs: string[];
}

/**
 * get-tsconfig reads UTF-8 only, and takes what it can from broken JSON without a word. It asks its cache before the
 * disk, so this cache answers its reads. The key's form is that of the pinned version; the encoding tests guard it.
 */
class Reads extends Map<string, string> {
  private readonly supply: (file: string) => JsonObject;

  constructor(supply: Reads['supply']) {
    super();
    this.supply = supply;
  }

  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    return file === undefined ? super.get(key) : JSON.stringify(this.supply(path.resolve(file)));
  }
}

class MissingBase extends Error {
  readonly base: string;

  constructor(message: string, base: string) {
    super(message);
    this.base = base;
  }
}

/** Points an `extends` at the workspace that it names, which may not be linked yet. */
function throughWorkspace(base: string, folder: string, packages: Packages): string {
  const { name, subpath } = splitBare(base);
  const found = packages.find(name, folder);
  if (!found?.isLocal) return base;
  const { exports, tsconfig } = found.manifest?.fields ?? {};
  const exported = isObject(exports) ? exports[`.${subpath}`] : undefined;
  const [target = subpath || 'tsconfig.json'] = stringsOf(exported ?? (subpath ? undefined : tsconfig));
  return exports && typeof exported !== 'string' ? base : path.join(found.folder, target);
}

/** For `./base`, tsc takes base.json over a folder of that name. get-tsconfig would take the folder. */
function locateBase(base: string, folder: string, packages: Packages): string {
  if (!base.startsWith('.') && !path.isAbsolute(base)) return throughWorkspace(base, folder, packages);
  const isFile = (name: string): boolean =>
    fs.statSync(path.resolve(folder, name), { throwIfNoEntry: false })?.isFile() ?? false;
  // It also takes `.` and `..` for the tsconfig.json in that folder.
  const forms = [base, `${base}.json`, ...(/^[./]+$/.test(base) ? [`${base}/tsconfig.json`] : [])];
  return forms.find(isFile) ?? base;
}

function parse(
  file: string,
  { packages, versions, jsonAt }: Dependencies,
  layers: Layer[],
  absent: readonly string[],
): GetTsconfig.TsConfigJsonResolved {
  let failure: string | undefined;
  const reads = new Reads((name) => {
    try {
      const json = { ...jsonAt(name) };
      const bases = stringsOf(json.extends || []).map((base) => locateBase(base, path.dirname(name), packages));
      json.extends = bases.filter((base) => !absent.includes(base));
      if (bases.every((base) => absent.includes(base))) delete json.extends;
      if (path.basename(name) !== 'package.json') layers.push({ path: name, json });
      // The aliases are worked out apart from the rest.
      return isObject(json.compilerOptions)
        ? { ...json, compilerOptions: { ...json.compilerOptions, paths: undefined } }
        : json;
    } catch (error) {
      const where = name === file ? '' : `it extends ${relativeSpecifier(path.dirname(file), name)}, and `;
      failure ??= where + causeOf(error);
      throw error;
    }
  });
  try {
    return getTsconfig().parseTsconfig(file, reads);
  } catch (error) {
    if (failure) throw new Error(failure);
    const missing = /^File '(.*)' not found/.exec(causeOf(error))?.[1];
    if (missing) {
      const isArchived = !missing.startsWith('.') && versions.isPlugAndPlay(path.dirname(file));
      const state = isArchived
        ? "is in an archive of Yarn's Plug'n'Play"
        : missing.startsWith('.')
          ? 'is missing'
          : 'is not installed';
      throw new MissingBase(`it extends '${missing}', which ${state}`, missing);
    }
    if (causeOf(error).startsWith('Circularity')) throw new Error('it extends itself, directly or through other files');
    throw error;
  }
}

function outputsOf(folder: string, options: JsonObject): string[] {
  return stringsOf([options.outDir, options.declarationDir]).map((output) =>
    path.resolve(folder, output.replace('${configDir}', '.')),
  );
}

/** Check these now, because they are used only much later. A wrong value in any other makes `build` throw. */
function checkTypes({ compilerOptions, files, include, exclude }: GetTsconfig.TsConfigJsonResolved): void {
  const { jsxFactory, jsxFragmentFactory, reactNamespace } = compilerOptions ?? {};
  const areText = (list: unknown): boolean => Array.isArray(list) && list.every((item) => typeof item === 'string');
  const factories = [jsxFactory, jsxFragmentFactory, reactNamespace].map((name) => name ?? '');
  if (![factories, files ?? [], include ?? [], exclude ?? []].every(areText)) throw new TypeError();
}

/** The folder whose layout tsc repeats in its output. Before 6.0, that is the one that holds all sources. */
export function rootDirOf({ path: file, rootDir, options, compiler, inputs }: Config): string {
  const isCommon = !options.composite && isBefore(compiler().version, '6.0') && inputs.length === 1;
  return rootDir ?? (isCommon ? inputs[0] : undefined) ?? path.dirname(file);
}

export function optionIn({ json }: Layer, option: string): unknown {
  return isObject(json.compilerOptions) ? json.compilerOptions[option] : undefined;
}

/** An option as the configuration or one of its bases has it. */
export function writtenOption(layers: readonly Layer[], option: string): unknown {
  return layers.map((layer) => optionIn(layer, option)).find((value) => value !== undefined) ?? undefined;
}

function compilerFor(file: string, layers: Layer[], { versions }: Dependencies): Config['compiler'] {
  return once(() =>
    compilerOf((option) => writtenOption(layers, option), versions.of('typescript', path.dirname(file))),
  );
}

function build(file: string, dependencies: Dependencies, absent: readonly string[] = []): Config {
  const layers: Layer[] = [];
  const config = parse(file, dependencies, layers, absent);
  checkTypes(config);
  const folder = path.dirname(file);
  const absolute = (name: string): string => path.resolve(folder, name);
  // tsc gives a jsconfig.json these defaults.
  const implied = path.basename(file) === 'jsconfig.json' ? { allowJs: true, noEmit: true } : {};
  const options: CompilerOptions = { ...implied, ...config.compilerOptions };
  const baseUrl = typeof options.baseUrl === 'string' ? absolute(options.baseUrl) : undefined;
  const home = layers.find((layer) => optionIn(layer, 'paths') !== undefined);
  const paths = home && optionIn(home, 'paths');
  const inputs = [...(config.files ?? []), ...(config.include ?? (config.files ? [] : ['.']))].map((pattern) =>
    absolute(pattern.replace(/[^/]*[*?].*/, '')),
  );
  return {
    path: file,
    missingBase: absent[0],
    options,
    layers,
    compiler: compilerFor(file, layers, dependencies),
    paths: home && isObject(paths) ? aliasPatterns(paths, home.path, file, baseUrl) : [],
    baseUrl,
    rootDir: options.rootDir ? absolute(options.rootDir) : undefined,
    rootDirs: (options.rootDirs ?? []).map(absolute),
    typeRoots: options.typeRoots?.map(absolute),
    outputs: outputsOf(folder, options as JsonObject),
    references: (config.references ?? []).map((reference) =>
      reference.path.endsWith('.json')
        ? absolute(reference.path)
        : path.join(absolute(reference.path), 'tsconfig.json'),
    ),
    includes: includeMatcher(file, config, inputs),
    inputs,
  };
}

function withoutBases(
  file: string,
  dependencies: Dependencies,
  error: unknown,
  absent: string[] = [],
): Config | undefined {
  if (!(error instanceof MissingBase) || absent.includes(error.base)) return undefined;
  // With nothing to install, the base will not appear, so tsc never reads this file.
  if (!error.base.startsWith('.') && !dependencies.versions.hasDependencies(path.dirname(file))) return undefined;
  try {
    return build(file, dependencies, [...absent, error.base]);
  } catch (next) {
    return withoutBases(file, dependencies, next, [...absent, error.base]);
  }
}

/** Even when its base is missing, a configuration's own `outDir` is build output. */
function unreadable(file: string, dependencies: Dependencies, error: unknown): Config {
  let outputs: string[] = [];
  try {
    const { compilerOptions } = readJsonObject(file);
    if (isObject(compilerOptions)) outputs = outputsOf(path.dirname(file), compilerOptions);
  } catch {
    // This error is ignored, since the first one is reported.
  }
  return {
    path: file,
    error: error instanceof TypeError ? 'one of its settings has the wrong type' : causeOf(error).replace(/[.?]$/, ''),
    missingBase: error instanceof MissingBase ? error.base : undefined,
    withoutBase: withoutBases(file, dependencies, error),
    options: {},
    layers: [],
    compiler: compilerFor(file, [], dependencies),
    paths: [],
    rootDirs: [],
    outputs,
    references: [],
    includes: () => false,
    inputs: [],
  };
}

export function readConfig(file: string, dependencies: Dependencies): Config {
  try {
    return build(file, dependencies);
  } catch (error) {
    return unreadable(file, dependencies, fs.existsSync(file) ? error : new Error('it does not exist'));
  }
}
