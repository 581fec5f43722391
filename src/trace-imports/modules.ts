import { isBuiltin } from 'node:module';
import { memoize } from '../base/memoize.ts';
import { splitBare } from '../project/packages.ts';
import { isInNodeModules } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { assetDeclaration, compilerFile, compilerPath } from '../resolve/compiler.ts';
import { packageDeclarations, typedTwin } from '../resolve/declarations.ts';
import { isRelative, type Place } from '../resolve/resolution.ts';
import type { Resolver } from '../resolve/resolver.ts';
import type { Exports, Table } from '../syntax/facts.ts';
import { formatOfExtension, isComponent, isJavaScript, isSource } from '../text/extensions.ts';
import { Ambient, type Block } from './ambient.ts';
import type { Sources } from './sources.ts';

/** A table of names, with what is needed to follow its imports. */
export interface Module {
  kind: 'module';
  file: string;
  place: Place;
  table: Table;
  properties: Exports['properties'];
  /** It is one of the project's ES modules, so its table lists every export. */
  isComplete: boolean;
}

export type ImportedModule =
  | Module
  /** JSON, untyped JavaScript of the project, `declare module 'a';`: it has no types to export. */
  | { kind: 'values' }
  /** A stylesheet, a `?query`, a built-in with no declarations: only its default export is known. */
  | { kind: 'asset' }
  | { kind: 'unreadable' };

const VALUES: ImportedModule = { kind: 'values' };
const ASSET: ImportedModule = { kind: 'asset' };
const UNREADABLE: ImportedModule = { kind: 'unreadable' };

/** The modules that tsc would read for a specifier. A file is parsed on the first question that reaches it. */
export class Modules {
  readonly ambient: Ambient;
  private readonly project: Project;
  private readonly resolver: Resolver;
  private readonly sources: Sources;

  constructor(project: Project, resolver: Resolver, sources: Sources) {
    this.project = project;
    this.resolver = resolver;
    this.sources = sources;
    this.ambient = new Ambient(project, sources);
  }

  private readonly targetsAt = memoize((place: Place) => memoize((specifier: string) => this.link(specifier, place)));

  /** More than one for platform variants, and for an ambient module that is declared in parts. */
  targetsOf(specifier: string, place: Place): readonly ImportedModule[] {
    return this.targetsAt(place)(specifier);
  }

  readonly inFile = memoize((file: string): ImportedModule => {
    const exports = this.sources.exportsOf(file);
    if (!exports) return UNREADABLE;
    const { table, isEsModule, properties } = exports;
    if (isJavaScript(file) && !isEsModule && table.exports.size === 0 && table.stars.length === 0) {
      return isInNodeModules(file) ? UNREADABLE : VALUES;
    }
    const isComplete =
      isEsModule && !table.assigned && !isInNodeModules(file) && formatOfExtension(file) !== 'commonjs';
    return { kind: 'module', file, place: this.resolver.placeOf(file), table, properties, isComplete };
  });

  /** The `declare module` blocks that add to a module, as seen from a place. */
  augmentationsOf(module: Module, from: Place): ImportedModule[] {
    const { ambient } = this;
    const blocks = new Set([
      ...ambient.reachedFrom(module.file),
      ...ambient.inProject(module.place),
      ...ambient.inProject(from),
    ]);
    const addsToIt = ({ file, name }: Block): boolean =>
      !name.includes('*') && this.filesFor(name, this.resolver.placeOf(file)).includes(module.file);
    return [...blocks].filter(addsToIt).flatMap((block) => this.inBlock(block));
  }

  /** Whether a `declare module` block adds to one of a file's exports. */
  isAugmented(file: string, name: string): boolean {
    const module = this.inFile(file);
    const blocks = module.kind === 'module' ? this.augmentationsOf(module, module.place) : [];
    return blocks.some((block) => block.kind === 'module' && block.table.locals.has(name));
  }

  private link(specifier: string, place: Place): ImportedModule[] {
    const resolution = this.resolver.resolve(specifier, place);
    if (resolution.kind === 'file' && resolution.suffix) return [ASSET];
    const files = this.filesFor(specifier, place);
    if (files.length === 0) {
      const name = (resolution.kind === 'external' && resolution.specifier) || specifier;
      const declared = isRelative(name)
        ? []
        : this.ambient.declaring(name, place).flatMap((block) => this.inBlock(block));
      return declared.length > 0 ? declared : [isBuiltin(name) ? ASSET : UNREADABLE];
    }
    return files.map((file) => {
      if (isComponent(file) && this.inFile(file).kind === 'module') return this.inFile(file);
      if (!isSource(file)) return file.endsWith('.json') ? VALUES : ASSET;
      const target = this.inFile(file);
      // Declarations may leave out what their script exports.
      const isItself = resolution.kind === 'file' && this.project.files.real(resolution.path) === file;
      return target.kind === 'module' && !isItself ? { ...target, isComplete: false } : target;
    });
  }

  /** Whether a specifier may lead to the user's own files. */
  isLocal(specifier: string, place: Place): boolean {
    const resolution = this.resolver.resolve(specifier, place);
    if (resolution.kind !== 'external') return true;
    return (
      this.project.packages.find(splitBare(resolution.specifier ?? specifier).name, place.folder)?.isLocal ?? false
    );
  }

  /** The user's files that a specifier brings into a program. A built file is not replaced by its source here. */
  filesInProgram(specifier: string, place: Place): string[] {
    const resolution = this.resolver.resolve(specifier, place);
    if (resolution.kind === 'ambiguous') return resolution.candidates;
    if (!this.isLocal(specifier, place)) return [];
    return this.filesFor(specifier, place, compilerPath).filter((file) => !this.project.configs.outputOf(file));
  }

  private filesFor(specifier: string, place: Place, locate = this.resolver.declarationsAt): string[] {
    const { project } = this;
    const { files } = project;
    const resolution = this.resolver.resolve(specifier, place);
    const typed = (file: string): string =>
      isSource(file)
        ? typedTwin(project, file, this.resolver.declarationsAt)
        : (assetDeclaration(files, file) ?? declarationBeside(file) ?? file);
    const declarationBeside = (file: string): string | undefined =>
      [compilerFile(files, file)].find((found) => found === `${file}.d.ts`);
    let found: (string | undefined)[];
    switch (resolution.kind) {
      case 'file':
      case 'stale':
        found = [typed(resolution.path)];
        break;
      case 'variants':
        found = resolution.candidates.map(typed);
        break;
      case 'kept':
        found = [resolution.files.map((file) => locate(project, file)).find(Boolean)];
        break;
      case 'external': {
        const name = resolution.specifier ?? specifier;
        found = isBuiltin(name) ? [] : [packageDeclarations(project, name, place, locate)];
        break;
      }
      default:
        // Within a package nothing is rewritten, and tsc's choice is the answer.
        found =
          isInNodeModules(place.folder) && resolution.kind === 'ambiguous'
            ? [typed(resolution.candidates[0] ?? '')]
            : [];
    }
    return found.flatMap((file) => (file === undefined ? [] : files.real(file)));
  }

  private inBlock({ file, name }: Block): ImportedModule[] {
    const exports = this.sources.exportsOf(file);
    const place = this.resolver.placeOf(file);
    return (exports?.ambient ?? [])
      .filter((block) => block.name === name)
      .map(({ table }) =>
        table ? { kind: 'module', file, place, table, properties: exports?.properties, isComplete: false } : VALUES,
      );
  }
}
