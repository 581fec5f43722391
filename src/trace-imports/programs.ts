import path from 'node:path';
import { append, indexBy } from '../base/append.ts';
import { memoize } from '../base/memoize.ts';
import type { Manifest } from '../project/manifests.ts';
import { isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import type { Config } from '../project/tsconfig.ts';
import { isJavaScript } from '../text/extensions.ts';
import { Toolchain } from '../tools/core/toolchain.ts';
import type { ToolUse } from '../tools/core/use.ts';
import type { ImportGraph } from './import-graph.ts';

/** Who reads a file: the configurations whose program holds it, and the tools that compile it. */
export class Programs {
  private readonly project: Project;
  private readonly imports: ImportGraph;
  /** The configurations and tools whose imports have been followed, and under each file those that reach it. */
  private readonly followed = new Set<ConfigOrTool>();
  private readonly reaching = new Map<string, ConfigOrTool[]>();

  constructor(project: Project, imports: ImportGraph) {
    this.project = project;
    this.imports = imports;
  }

  private readonly toolchainAt = memoize((root: string) => new Toolchain(this.project, root));

  readonly toolchainOf = memoize((file: string): Toolchain => this.toolchainAt(this.project.topOf(path.dirname(file))));

  /** The configurations whose program holds a file. */
  readonly configsReading = memoize((file: string): readonly Config[] => {
    const { configs } = this.project;
    const toolchain = this.toolchainOf(file);
    const near = [
      ...toolchain.configsAbove(file),
      ...toolchain.usesAbove(file).flatMap(({ config }) => config ?? []),
      ...(configs.forced === undefined ? [] : [configs.read(configs.forced)].filter(({ error }) => !error)),
    ];
    const holders = near.filter((config) => this.startsAt(config, file));
    return toolchain.inOrder([...holders, ...this.reachersOf(file).filter(isConfig)]);
  });

  /** The tools that read a file. */
  readonly toolsOf = memoize((file: string): readonly ToolUse[] => {
    const toolchain = this.toolchainOf(file);
    return toolchain.inOrder([
      ...this.configsReading(file).flatMap(toolchain.usesOf),
      ...toolchain.usesAbove(file).filter((use) => !use.config && this.isInput(use, file)),
      ...this.reachersOf(file).flatMap((reader) => (isConfig(reader) ? [] : reader)),
    ]);
  });

  /** Whether TypeScript reads a file under a configuration, for tsc or for a tool that `counts`. */
  holds(config: Config, file: string, counts: (use: ToolUse) => boolean): boolean {
    return this.startsAt(config, file, counts) || this.reachersOf(file).includes(config);
  }

  /** The referenced project whose declarations tsc reads in place of a file. */
  ownerOf(config: Config, file: string): Config | undefined {
    return config.references.length > 0
      ? this.project.configs.referenced(config).find((other) => other.includes(file))
      : undefined;
  }

  /** The sources in a configuration's program. */
  readonly filesOf = memoize((config: Config): ReadonlySet<string> => {
    const toolchain = this.toolchainOf(config.path);
    const roots = config.inputs
      .flatMap((input) => toolchain.sourcesWithin(input))
      .filter((file) => this.isRoot(config, file));
    const isFollowed = (file: string): boolean => mayHold(config, file) && !this.ownerOf(config, file);
    return this.imports.reachedUnder(config, roots, isFollowed);
  });

  /** The sources that a tool is given, before it follows any import. */
  inputsOf(use: ToolUse): string[] {
    const toolchain = this.toolchainOf(use.file);
    return use.inputs.flatMap((input) => toolchain.sourcesWithin(input)).filter((file) => this.isInput(use, file));
  }

  /** The configurations and tools that reach a file through imports. */
  private reachersOf(file: string): readonly ConfigOrTool[] {
    this.followInto(this.toolchainOf(file))(this.project.manifests.ownerOf(file));
    return this.reaching.get(file) ?? [];
  }

  /** Follows the imports of each reader that may reach a package's sources, unless it starts at all of them anyway. */
  private readonly followInto = memoize((toolchain: Toolchain) => {
    const readers = [
      ...toolchain.configs,
      ...toolchain.uses.filter(({ config, reach }) => !config && reach === 'imports'),
    ];
    const packagesWithin = memoize((folder: string) => [
      ...new Set(toolchain.sourcesWithin(folder).map(this.project.manifests.ownerOf)),
    ]);
    const readersIn = indexBy(readers, (reader) => startsOf(reader).flatMap(packagesWithin));
    // The tsconfigs that inherit one list of aliases share it, and may each read all that it leads to.
    const aliased = toolchain.configs.filter(({ paths, inputs }) => paths.length > 0 && inputs.length > 0);
    const sharersOf = indexBy(aliased, ({ paths }) => [paths]);
    const aliasesInto = indexBy(new Set(aliased.map(({ paths }) => paths)), (paths) =>
      foldersOf(paths).flatMap(packagesWithin),
    );
    return memoize((manifest: Manifest | undefined): void => {
      const sources = toolchain.sourcesOf(manifest);
      const reaching = [...this.imports.packagesReaching(toolchain, manifest)];
      const sharers = [...new Set(reaching.flatMap(aliasesInto))].flatMap(sharersOf);
      for (const reader of new Set([...reaching.flatMap(readersIn), ...sharers])) {
        if (this.followed.has(reader)) continue;
        const isGiven = (file: string): boolean =>
          isConfig(reader) ? !mayHold(reader, file) || this.isRoot(reader, file) : this.isInput(reader, file);
        if (sources.every(isGiven)) continue;
        this.followed.add(reader);
        const files = isConfig(reader) ? this.filesOf(reader) : this.imports.reachedFrom(this.inputsOf(reader));
        for (const file of files) append(this.reaching, file, reader);
      }
    });
  });

  /** Whether a configuration, or a tool that compiles with it and `counts`, names a file itself. */
  private startsAt(config: Config, file: string, counts: (use: ToolUse) => boolean = () => true): boolean {
    if (!mayHold(config, file)) return false;
    if (config.path === this.project.configs.forced || this.isRoot(config, file)) return true;
    return this.toolchainOf(file)
      .usesAbove(file)
      .some((use) => use.config === config && counts(use) && this.isInput(use, file));
  }

  private isRoot(config: Config, file: string): boolean {
    if (!mayHold(config, file) || !config.includes(file) || this.ownerOf(config, file)) return false;
    return (
      !this.toolchainOf(config.path).tsconfigs.servesOnlyEditors(config) ||
      this.project.configs.of(file)?.path === config.path
    );
  }

  private isInput({ inputs, reach }: ToolUse, file: string): boolean {
    const { manifests, workspaces } = this.project;
    return inputs.some((input) => {
      if (!isWithin(input, file)) return false;
      const owner = manifests.ownerOf(file);
      if (input === file || manifests.nearest(input) === owner) return true;
      return reach === 'workspaces' && workspaces.has(input, owner);
    });
  }
}

type ConfigOrTool = Config | ToolUse;

function isConfig(reader: ConfigOrTool): reader is Config {
  return 'layers' in reader;
}

/** The folders whose files a tsconfig or tool may read, apart from the targets of its aliases. */
function startsOf(reader: ConfigOrTool): string[] {
  if (!isConfig(reader) || reader.inputs.length === 0) return reader.inputs;
  return [...reader.inputs, ...reader.rootDirs, ...(reader.baseUrl === undefined ? [] : [reader.baseUrl])];
}

function foldersOf(paths: Config['paths']): string[] {
  return paths.flatMap(({ targets }) => targets.map((target) => path.dirname(target.replace(/\*.*/, '*'))));
}

function mayHold({ options }: Config, file: string): boolean {
  return !isJavaScript(file) || Boolean(options.allowJs ?? options.checkJs);
}
