import { isBuiltin } from 'node:module';
import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import { foldersBelow } from '../project/globs.ts';
import { stringsOf } from '../project/json.ts';
import { child, isInNodeModules, isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import type { Config } from '../project/tsconfig.ts';
import { matchStar } from '../resolve/aliases.ts';
import { compilerFile, compilerPath } from '../resolve/compiler.ts';
import { packageDeclarations } from '../resolve/declarations.ts';
import type { Place } from '../resolve/resolution.ts';
import { isDeclaration, isTypeScript } from '../text/extensions.ts';
import type { Sources } from './sources.ts';

/** A file that has a `declare module` block of this name. */
export interface Block {
  file: string;
  name: string;
}

const DECLARE_MODULE = /\bdeclare\s+module\s+(['"])(.+?)\1/g;
const CONST_ENUM = /\bdeclare\s+const\s+enum\s+([\w$]+)/g;
const REFERENCE = /^\/\/\/\s*<reference\s+(path|types)\s*=\s*(['"])(.+?)\2/gm;

/** Finds `declare module` blocks by searching text, so that only the files that matter are parsed. */
export class Ambient {
  private readonly project: Project;
  private readonly sources: Sources;

  constructor(project: Project, sources: Sources) {
    this.project = project;
    this.sources = sources;
  }

  /** The blocks that declare a bare specifier, by its name or else by a pattern such as `*.svg`. */
  declaring(specifier: string, place: Place): Block[] {
    const named = (blocks: readonly Block[]): Block[] => blocks.filter(({ name }) => name === specifier);
    const fromNode = isBuiltin(specifier) ? named(this.inLibrary('node', place)) : [];
    if (fromNode.length > 0) return fromNode;
    const visible = [...this.inProject(place), ...this.inLibraries(place)];
    const exact = named(visible);
    return exact.length > 0 ? exact : visible.filter(({ name }) => matchStar(name, specifier) !== undefined);
  }

  /** The blocks of the project that a place belongs to. They do not depend on which paths a run was given. */
  inProject(place: Place): Block[] {
    return this.rootsOf(place).flatMap(this.below);
  }

  private rootsOf({ folder, config }: Place): string[] {
    if (isInNodeModules(folder)) return [];
    const { manifests, cwd } = this.project;
    const root = config
      ? path.dirname(config.path)
      : (manifests.nearest(folder)?.folder ?? (isWithin(cwd, folder) ? cwd : folder));
    return [root, ...(config?.inputs ?? []).filter((input) => !isWithin(root, input))];
  }

  /** The files that declare a `const enum` for every file of the project, by its name. */
  readonly globalEnumsOf = memoize((config: Config): Map<string, string> => {
    const files = this.rootsOf({ folder: path.dirname(config.path), config })
      .flatMap(this.sourcesBelow)
      .filter(isDeclaration);
    return new Map(
      files.flatMap((file) =>
        [...this.sources.textOf(file).matchAll(CONST_ENUM)].map(([, name = '']) => [name, file] as const),
      ),
    );
  });

  /** The blocks in a file, and in those that it pulls in with `/// <reference>`. */
  readonly reachedFrom = memoize((file: string): Block[] => this.closureOf([file]));

  private readonly below = memoize((root: string): Block[] => this.closureOf(this.sourcesBelow(root)));

  private readonly sourcesBelow = memoize((root: string): string[] => {
    const { files, configs } = this.project;
    if (files.isFile(root)) return [root];
    return foldersBelow(files, root)
      .filter((folder) => !configs.outputOf(folder))
      .flatMap((folder) =>
        [...(files.list(folder) ?? [])]
          .filter(([name, kind]) => kind === 'file' && (isDeclaration(name) || isTypeScript(name)))
          .map(([name]) => child(folder, name)),
      );
  });

  private inLibrary(name: string, place: Place): Block[] {
    const entry = this.libraryEntry(name, place);
    return entry === undefined ? [] : this.reachedFrom(entry);
  }

  private readonly inLibraries = memoize((place: Place): Block[] => {
    const { files, packages } = this.project;
    const roots = place.config?.typeRoots ?? packages.storesOf(place.folder).map((store) => child(store, '@types'));
    const installed = roots.flatMap((root) => [...(files.list(root)?.keys() ?? [])]);
    return [...new Set([...stringsOf(place.config?.options.types), ...installed])].flatMap((name) =>
      this.inLibrary(name, place),
    );
  });

  private libraryEntry(name: string, place: Place): string | undefined {
    const { project } = this;
    const roots = name.startsWith('.')
      ? [place.config ? path.dirname(place.config.path) : place.folder]
      : (place.config?.typeRoots ?? []);
    const entry =
      roots.map((root) => compilerPath(project, path.resolve(root, name))).find(Boolean) ??
      packageDeclarations(project, `@types/${name}`, place) ??
      packageDeclarations(project, name, place);
    return entry && project.files.real(entry);
  }

  private closureOf(entries: string[]): Block[] {
    const reached = new Set(entries);
    for (const file of reached) for (const reference of this.scan(file).references) reached.add(reference);
    return [...reached].flatMap((file) => this.scan(file).blocks);
  }

  private readonly scan = memoize((file: string): { blocks: Block[]; references: string[] } => {
    const text = this.sources.textOf(file);
    const folder = path.dirname(file);
    // Copy the name: in V8, a substring keeps the whole text in memory.
    const names = new Set([...text.matchAll(DECLARE_MODULE)].map(([, , name = '']) => Buffer.from(name).toString()));
    const references = [...text.matchAll(REFERENCE)].flatMap(([, kind, , name = '']) =>
      kind === 'path'
        ? (compilerFile(this.project.files, path.resolve(folder, name)) ?? [])
        : (this.libraryEntry(name, { folder, config: undefined }) ?? []),
    );
    return { blocks: [...names].map((name) => ({ file, name })), references };
  });
}
