/** Which of the user's files import which. Imports of types count too. */

import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import type { Manifest } from '../project/manifests.ts';
import { targetsIn } from '../project/manifests.ts';
import { splitBare } from '../project/packages.ts';
import { isInNodeModules, isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import type { Config } from '../project/tsconfig.ts';
import { compilerPath } from '../resolve/compiler.ts';
import { isRelative } from '../resolve/resolution.ts';
import type { Resolver } from '../resolve/resolver.ts';
import type { Site } from '../syntax/facts.ts';
import { Use } from '../syntax/facts.ts';
import { isDeclaration, isRewritable } from '../text/extensions.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { Modules } from './modules.ts';
import type { Sources } from './sources.ts';

type Reach = 'sources' | 'anything';

interface Edge {
  site: Site;
  target: string;
}

function takesWhole({ kind, statement }: Site): boolean {
  if (!statement || statement.isType) return kind === 'dynamic';
  const isImport = statement.kind === 'import' || statement.kind === 'import-equals';
  return (
    statement.kind === 'export-star' ||
    statement.bindings.some(({ form, uses }) => form === 'namespace' && (!isImport || (uses & ~Use.Type) !== 0))
  );
}

export class ImportGraph {
  private readonly project: Project;
  private readonly resolver: Resolver;
  private readonly modules: Modules;
  private readonly sources: Sources;

  constructor(project: Project, resolver: Resolver, modules: Modules, sources: Sources) {
    this.project = project;
    this.resolver = resolver;
    this.modules = modules;
    this.sources = sources;
  }

  /** The files that one imports, under its own tsconfig. */
  readonly importsOf = memoize((file: string): string[] => {
    const place = this.resolver.placeOf(file);
    return this.sources.specifiersOf(file).flatMap((specifier) => {
      const found = this.resolver.resolve(specifier, place);
      return found.kind === 'file' ? found.path : this.modules.filesInProgram(specifier, place);
    });
  });

  /** Each specifier in a file that names exactly one other file. Unlike `importsOf`, this parses the file. */
  edgesOf(file: string): Edge[] {
    const place = this.resolver.placeOf(file);
    return (this.sources.factsOf(file)?.sites ?? []).flatMap((site) => {
      const found = this.resolver.resolve(site.text, place);
      return found.kind === 'file' ? { site, target: found.path } : [];
    });
  }

  /** The files whose whole namespace some others use at run time. */
  takenWholeBy(importers: Iterable<string>): Set<string> {
    const edges = [...importers].filter((file) => !isDeclaration(file)).flatMap((file) => this.edgesOf(file));
    return new Set(edges.filter(({ site }) => takesWhole(site)).map(({ target }) => target));
  }

  /** Some files and all the scripts that they import, each under its own tsconfig. */
  reachedFrom(roots: Iterable<string>): Set<string> {
    return closureOf(roots, this.importsOf, () => true);
  }

  /** The files of a folder that the sources outside it lead to. */
  importedFromOutside(toolchain: Toolchain, folder: string): ReadonlySet<string> {
    return this.enteredBy(toolchain)(folder);
  }

  private readonly enteredBy = memoize((toolchain: Toolchain) =>
    memoize((folder: string): Set<string> => {
      const mayEnter = (file: string): boolean =>
        !isWithin(folder, file) && this.sources.specifiersOf(file).some((text) => text.includes(path.basename(folder)));
      const entries = toolchain.sources.filter(mayEnter).flatMap(this.importsOf);
      return this.reachedFrom(entries.filter((file) => isWithin(folder, file)));
    }),
  );

  /** Some files and all that they bring into the program of one tsconfig, as far as `isFollowed` allows. */
  reachedUnder(config: Config, roots: Iterable<string>, isFollowed: (file: string) => boolean): Set<string> {
    const importsOf = (file: string): string[] => {
      const place = this.resolver.placeUnder(config, file);
      return this.sources.specifiersOf(file).flatMap((specifier) => this.modules.filesInProgram(specifier, place));
    };
    return closureOf(roots, importsOf, isFollowed);
  }

  /**
   * A package, and those that may import it, directly or not. With `sources`, an import of its built output does not
   * count. The answer may name too many. In return it resolves few specifiers, so a run in one workspace need not
   * follow the imports of all the others.
   */
  packagesReaching(
    toolchain: Toolchain,
    manifest: Manifest | undefined,
    what: Reach = 'sources',
  ): Set<Manifest | undefined> {
    const reached = new Set([manifest]);
    if (toolchain.sourcesOf(manifest).length === toolchain.sources.length) return reached;
    const importers = this.importersOf(what)(toolchain);
    for (const one of reached) for (const importer of importers.get(one) ?? []) reached.add(importer);
    return reached;
  }

  private readonly importersOf = memoize((what: Reach) =>
    memoize((toolchain: Toolchain) => {
      const hasAliases = toolchain.configs.some(({ paths, baseUrl }) => paths.length > 0 || baseUrl !== undefined);
      const importers = new Map<Manifest | undefined, Set<Manifest | undefined>>();
      for (const file of toolchain.sources) {
        const owner = this.project.manifests.ownerOf(file);
        for (const specifier of this.sources.specifiersOf(file))
          for (const target of this.packagesNamedBy(specifier, file, hasAliases, what))
            if (target !== owner) importers.set(target, (importers.get(target) ?? new Set()).add(owner));
      }
      return importers;
    }),
  );

  private packagesNamedBy(specifier: string, file: string, hasAliases: boolean, what: Reach): (Manifest | undefined)[] {
    const { files, manifests, packages } = this.project;
    const folder = path.dirname(file);
    if (isRelative(specifier)) {
      const target = files.real(path.resolve(folder, specifier));
      return [files.kind(target) === 'folder' ? manifests.nearest(target) : manifests.ownerOf(target)];
    }
    const isMapped = hasAliases || specifier.startsWith('#');
    const mapped = isMapped ? this.modules.filesInProgram(specifier, this.resolver.placeOf(file)) : [];
    const { name, subpath } = splitBare(specifier);
    const { manifest, isLocal } = packages.find(name, folder) ?? {};
    const isOpen =
      isLocal &&
      manifest &&
      (what === 'anything' || (subpath !== '' && !manifest.fields.exports) || this.exposesSources(manifest));
    return [...mapped.map(manifests.ownerOf), ...(isOpen ? [manifest] : [])];
  }

  /** Whether an entry point of a package, under any condition, may be something other than tsc's output. */
  private readonly exposesSources = memoize(({ folder, fields }: Manifest): boolean => {
    const { project } = this;
    const entries = targetsIn([fields.exports, fields.main, fields.types, fields.typings, fields.typesVersions]);
    return [...entries, 'index'].some((entry) => {
      const file = path.resolve(folder, entry);
      return !project.configs.outputOf(file) && (entry.includes('*') || compilerPath(project, file) !== undefined);
    });
  });
}

function closureOf(
  roots: Iterable<string>,
  importsOf: (file: string) => string[],
  isFollowed: (file: string) => boolean,
): Set<string> {
  const reached = new Set(roots);
  for (const file of reached)
    for (const target of importsOf(file))
      if (!reached.has(target) && isRewritable(target, true) && !isInNodeModules(target) && isFollowed(target))
        reached.add(target);
  return reached;
}
