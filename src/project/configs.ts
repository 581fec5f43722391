import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import type { FileSystem } from './file-system.ts';
import { ancestors, child, isInNodeModules, isWithin } from './paths.ts';
import { readText } from './read.ts';
import { type Config, type Dependencies, readConfig, rootDirOf } from './tsconfig.ts';

const CONFIG_NAME = /^[jt]sconfig(?:[.-].+)?\.json$/;

/** A folder that tsc writes to. */
interface Output {
  output: string;
  config: Config;
}

/** Which configuration governs a file, and which folders are build output. */
export class Configs {
  private readonly files: FileSystem;
  private readonly dependencies: Dependencies;
  readonly forced: string | undefined;

  constructor(files: FileSystem, dependencies: Dependencies, forced: string | undefined) {
    this.files = files;
    this.dependencies = dependencies;
    this.forced = forced;
  }

  readonly read = memoize((file: string): Config => readConfig(file, this.dependencies));

  readonly nearest = memoize((folder: string): Config | undefined => {
    const name = ['tsconfig.json', 'jsconfig.json'].find(
      (candidate) => this.files.kindIn(folder, candidate) === 'file',
    );
    if (name) return this.read(child(folder, name));
    const parent = path.dirname(folder);
    return parent === folder ? undefined : this.nearest(parent);
  });

  /** Every configuration that this one refers to, directly or not. */
  readonly referenced = memoize((config: Config): Config[] => {
    const all = new Set([config]);
    for (const { references } of all) for (const file of references) all.add(this.read(file));
    return [...all].slice(1);
  });

  of(file: string): Config | undefined {
    if (isInNodeModules(file)) return undefined;
    const nearest = this.forced === undefined ? this.nearest(path.dirname(file)) : this.read(this.forced);
    if (!nearest || this.forced !== undefined) return nearest;
    // As in tsc, a file that a referenced project includes belongs to that project.
    const references = this.referenced(nearest);
    const owner = references.find((config) => config.includes(file));
    if (owner) return owner;
    const suspect = references.find((config) => config.error && isWithin(path.dirname(config.path), file));
    // A framework may generate its configurations in a folder of their own.
    const broken = suspect ?? references.find((config) => config.error);
    return broken && !nearest.includes(file) ? broken : nearest;
  }

  /** The configurations in a folder under any usual name, such as tsconfig.build.json, and those they refer to. */
  readonly in = memoize((folder: string): Config[] =>
    [...(this.files.list(folder)?.keys() ?? [])]
      .filter((name) => CONFIG_NAME.test(name) && this.files.kindIn(folder, name) === 'file')
      .map((name) => this.read(child(folder, name)))
      .flatMap((config) => [config, ...this.referenced(config)]),
  );

  /** The configurations in a folder that have another name, such as build.json, and extend a file of the repository. */
  otherwiseNamedIn(folder: string): Config[] {
    return [...(this.files.list(folder)?.keys() ?? [])]
      .filter(
        (name) =>
          name.endsWith('.json') &&
          !CONFIG_NAME.test(name) &&
          !/^(package|npm-|\.|deno|project|nx|turbo|typedoc|api-extractor)/.test(name),
      )
      .map((name) => child(folder, name))
      .filter(
        (file) =>
          this.files.isFile(file) &&
          /^(?=[\s\S]*"extends")[\s\S]*"compilerOptions"/.test(readText(file).slice(0, 4000)),
      )
      .map(this.read);
  }

  /** The other configurations in a configuration's folder, but for its own bases. */
  readonly siblingsOf = memoize((config: Config): Config[] => {
    const isOwn = (other: Config): boolean => config.layers.some((layer) => layer.path === other.path);
    return this.forced === undefined
      ? this.in(path.dirname(config.path)).filter((other) => !other.error && !isOwn(other))
      : [];
  });

  /** The output folders of the configurations in a folder, less those that hold their own sources. */
  readonly outputsOf = memoize((folder: string): ReadonlyMap<string, Output> => {
    const isRoot = path.dirname(folder) === folder;
    const configs = isRoot && this.forced ? [...this.in(folder), this.read(this.forced)] : this.in(folder);
    const outputs = configs.flatMap((config) =>
      config.outputs
        .filter((output) => !isWithin(output, path.dirname(config.path)) && output !== config.rootDir)
        .map((output) => [output, { output, config }] as const),
    );
    // Of two configurations with one output folder, the first counts.
    return new Map(outputs.reverse());
  });

  /** The outputs of each folder that has some, from one upwards. */
  private readonly outputsAbove = memoize((folder: string): ReadonlyMap<string, Output>[] => {
    const parent = path.dirname(folder);
    const above = parent === folder ? [] : this.outputsAbove(parent);
    return this.outputsOf(folder).size > 0 ? [this.outputsOf(folder), ...above] : above;
  });

  /** Whether a configuration has tsc write a file's JavaScript beside it, as one with no `outDir` does. */
  compilesInPlace(file: string): boolean {
    return ancestors(path.dirname(file))
      .flatMap(this.in)
      .some((config) => {
        const { noEmit, emitDeclarationOnly, outDir, outFile } = config.options;
        const isInPlace = !outDir || config.outputs[0] === rootDirOf(config);
        // Under "files" alone, the program is whatever those files import.
        const onlyListsFiles = config.inputs.length > 0 && config.inputs.every((input) => this.files.isFile(input));
        const isCompiled = config.includes(file) || (onlyListsFiles && isWithin(path.dirname(config.path), file));
        return !noEmit && !emitDeclarationOnly && !outFile && isInPlace && isCompiled;
      });
  }

  /** The output folder that a path lies in, whether or not it has been built. */
  outputOf(file: string): Output | undefined {
    const folder = path.dirname(file);
    for (const outputs of this.outputsAbove(folder)) {
      const found = outputs.has(file) ? file : this.files.ancestorsOf(folder).find((above) => outputs.has(above));
      if (found) return outputs.get(found);
    }
    return undefined;
  }
}
