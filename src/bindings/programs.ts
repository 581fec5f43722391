import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import { isInNodeModules, isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Resolver } from '../resolve/resolver.ts';
import { isJavaScript, isRewritable } from '../text/extensions.ts';
import { Toolchain } from '../tools/core/toolchain.ts';
import type { ToolUse } from '../tools/core/use.ts';
import type { Modules } from './modules.ts';
import type { Sources } from './sources.ts';

/** Who reads a file: the configurations whose program holds it, and the tools that compile it. */
export class Programs {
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

  private readonly toolchainAt = memoize((root: string) => new Toolchain(this.project, root));

  readonly toolchainOf = memoize((file: string): Toolchain => this.toolchainAt(this.project.topOf(path.dirname(file))));

  /** The configurations whose program holds a file. */
  readonly holdersOf = memoize((file: string): readonly Config[] =>
    this.candidatesIn(path.dirname(file)).filter((config) => this.holds(config, file)),
  );

  /** The configurations that may hold a file of a folder, so that a monorepo's are not all asked about each file. */
  private readonly candidatesIn = memoize((folder: string): Config[] => {
    const toolchain = this.toolchainAt(this.project.topOf(folder));
    const isNear = (input: string): boolean => isWithin(input, folder) || path.dirname(input) === folder;
    return toolchain.configs.filter(
      (config) =>
        config.path === this.project.configs.forced ||
        [config, ...toolchain.usesOf(config)].some(({ inputs }) => inputs.some(isNear)) ||
        this.foldersOf(config).has(folder),
    );
  });

  private readonly foldersOf = memoize((config: Config) => new Set([...this.filesOf(config)].map(path.dirname)));

  /** Whether TypeScript reads a file under a configuration, for tsc or for a tool that `counts`. */
  holds(config: Config, file: string, counts: (use: ToolUse) => boolean = () => true): boolean {
    const { configs } = this.project;
    if (isJavaScript(file) && !takesJavaScript(config)) return false;
    if (config.path === configs.forced) return true;
    if (
      this.toolchainOf(file)
        .usesOf(config)
        .some((reader) => counts(reader) && this.isInput(reader, file))
    )
      return true;
    return this.isRoot(config, file) || this.filesOf(config).has(file);
  }

  reads(reader: ToolUse, file: string): boolean {
    if (reader.config) return this.holds(reader.config, file);
    return this.isInput(reader, file) || Boolean(reader.reach === 'imports' && this.reachedBy(reader).has(file));
  }

  /** The referenced project whose declarations tsc reads in place of a file. */
  ownerOf(config: Config, file: string): Config | undefined {
    return config.references.length > 0
      ? this.project.configs.referenced(config).find((other) => other.includes(file))
      : undefined;
  }

  /** The sources in a configuration's program. */
  readonly filesOf = memoize(
    (config: Config): ReadonlySet<string> =>
      this.closureOf(
        this.toolchainOf(config.path).sources.filter((file) => this.isRoot(config, file)),
        config,
      ),
  );

  /** Some files and all that they import, each under its own configuration. Nothing is parsed, so types count too. */
  importedFrom(roots: Iterable<string>): ReadonlySet<string> {
    const reached = new Set(roots);
    for (const file of reached) {
      const place = this.resolver.placeOf(file);
      for (const specifier of this.sources.specifiersOf(file)) {
        const found = this.resolver.resolve(specifier, place);
        for (const target of found.kind === 'file' ? [found.path] : this.modules.filesInProgram(specifier, place))
          if (isRewritable(target, true) && !isInNodeModules(target)) reached.add(target);
      }
    }
    return reached;
  }

  private readonly reachedBy = memoize((reader: ToolUse) =>
    this.closureOf(
      this.toolchainOf(reader.file).sources.filter((file) => this.isInput(reader, file)),
      undefined,
    ),
  );

  private isRoot(config: Config, file: string): boolean {
    if (!config.inputs.some((input) => isWithin(input, file)) || (isJavaScript(file) && !takesJavaScript(config)))
      return false;
    return config.includes(file) && !this.ownerOf(config, file);
  }

  private isInput({ inputs, reach }: ToolUse, file: string): boolean {
    const { manifests, workspaces } = this.project;
    return inputs.some((input) => {
      if (!isWithin(input, file)) return false;
      const owner = manifests.ownerOf(file);
      if (input === file || manifests.nearest(input) === owner) return true;
      return reach === 'workspaces' && owner !== undefined && workspaces.around(input).includes(owner);
    });
  }

  private closureOf(roots: string[], config: Config | undefined): Set<string> {
    const reached = new Set(roots);
    const isFollowed = (file: string): boolean =>
      isRewritable(file, true) &&
      !isInNodeModules(file) &&
      (!isJavaScript(file) || takesJavaScript(config)) &&
      !(config && this.ownerOf(config, file));
    for (const file of reached) {
      const place = this.resolver.placeUnder(config, file);
      for (const specifier of this.sources.specifiersOf(file)) {
        for (const target of this.modules.filesInProgram(specifier, place))
          if (!reached.has(target) && isFollowed(target)) reached.add(target);
      }
    }
    return reached;
  }
}

function takesJavaScript(config: Config | undefined): boolean {
  return Boolean(config?.options.allowJs ?? config?.options.checkJs);
}
