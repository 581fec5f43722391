import path from 'node:path';
import { indexBy } from '../../base/append.ts';
import { memoize, once } from '../../base/memoize.ts';
import { type Manifest, targetsIn } from '../../project/manifests.ts';
import { ancestors, child, isInNodeModules, isWithin } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { readText } from '../../project/read.ts';
import type { Config } from '../../project/tsconfig.ts';
import { isGeneratedName, isRewritable, isTypeScript } from '../../text/extensions.ts';
import { escapePattern } from '../../text/patterns.ts';
import type { Command, Script } from '../commands/command.ts';
import { CommandReader } from '../commands/reader.ts';
import { scriptsOf } from '../commands/scripts.ts';
import type { Role } from './configs-in-use.ts';
import { filesNaming } from './evidence.ts';
import { TOOLS } from './list.ts';
import { type NodeCommand, nodeCommandsOf } from './node-commands.ts';
import { PackageSetup } from './package-setup.ts';
import { TsconfigGraph } from './tsconfig-graph.ts';
import type { UnknownBuild } from './unknown-builds.ts';
import { BUILD_SCRIPT, unknownBuildsOf } from './unknown-builds.ts';
import type { ToolUse } from './use.ts';

const LINTER_CONFIG = /^(\.eslintrc|eslint\.config\.)/;

/** Every configuration, package and tool of a repository. It does not depend on the paths that a run was given. */
export class Toolchain {
  /** Components included. */
  readonly sources: string[];
  readonly manifests: Manifest[] = [];
  readonly setups = new Map<Manifest, PackageSetup>();
  readonly uses: ToolUse[];
  /** What bundlers and other tools write. The outputs of configurations are not among these. */
  readonly outputs: Set<string>;
  readonly tsconfigs: TsconfigGraph;
  /** Those of them that are projects. Each comes before those that extend it. */
  readonly configs: Config[];
  readonly reader: CommandReader;
  private readonly project: Project;
  private readonly root: string;
  private readonly unknownBuilds: Map<Command, UnknownBuild>;

  constructor(project: Project, root: string) {
    const { tree, configs, manifests } = project;
    const found = new Set<Config>(configs.forced === undefined ? [] : [configs.read(configs.forced)]);
    const sources: string[] = [];
    this.project = project;
    this.root = root;
    for (const { path: folder, files } of tree.below(root)) {
      const manifest = manifests.in(folder);
      if (manifest) this.manifests.push(manifest);
      for (const config of [...configs.in(folder), ...(manifest ? configs.otherwiseNamedIn(folder) : [])])
        found.add(config);
      for (const name of files)
        if (isRewritable(name, true) && !isGeneratedName(name)) sources.push(child(folder, name));
    }
    for (const manifest of this.manifests) this.setups.set(manifest, new PackageSetup(project, manifest, []));
    this.reader = new CommandReader(project);
    const scriptRuns = this.manifests.flatMap(this.scriptsIn).map((script) => this.reader.read(script));
    for (const { commands } of this.reader.runs)
      for (const command of commands) this.setupOf(command).commands.push(command);
    this.unknownBuilds = unknownBuildsOf(scriptRuns);
    const setups = [...this.setups.values()];
    this.uses = setups.flatMap((setup) => TOOLS.flatMap((tool) => tool.usesIn?.(setup) ?? []));
    // A tool may write beside its sources.
    const withTypeScript = new Set([...new Set(sources.filter(isTypeScript).map(path.dirname))].flatMap(ancestors));
    const isOutput = (output: string): boolean =>
      !isWithin(output, root) && !withTypeScript.has(output) && !isTypeScript(output);
    this.outputs = new Set(
      setups.flatMap((setup) => TOOLS.flatMap((tool) => tool.outputsIn?.(setup) ?? [])).filter(isOutput),
    );
    this.sources = sources.filter((file) => !this.isOutput(file));
    this.tsconfigs = new TsconfigGraph(project, found, this.uses, {
      hasUnknownBuild: (config) => this.unknownBuildOf(manifests.ownerOf(config.path)) !== undefined,
      isMentioned: (config) => this.isMentioned(config),
      isLinted: (config) =>
        this.setupAround(config)
          ?.named(LINTER_CONFIG)
          .some((file) => readText(file).includes(path.basename(config.path))) ?? false,
    });
    this.configs = this.tsconfigs.all.filter(this.tsconfigs.isProject);
  }

  /** A package.json may name a base that it exports, and a script one that it edits. Neither runs TypeScript on it. */
  private isMentioned(config: Config): boolean {
    const setup = this.setupAround(config);
    const name = new RegExp(`(?<!"extends": *\\[?"[^"]*)(?<![\\w.-])${escapePattern(path.basename(config.path))}`);
    const runsTypeScript = (file: string): boolean =>
      !file.endsWith('.json') &&
      !LINTER_CONFIG.test(path.basename(file)) &&
      /\b(tsc|tsgo)\b|['"]typescript['"]/.test(readText(file));
    return setup !== undefined && filesNaming(setup, name).some(runsTypeScript);
  }

  private setupAround(config: Config): PackageSetup | undefined {
    const manifest = this.project.manifests.ownerOf(config.path);
    return manifest && this.setups.get(manifest);
  }

  /** A package's scripts, with the command lines in its tools' config files. */
  readonly scriptsIn = memoize((manifest: Manifest): Script[] => {
    const setup = this.setups.get(manifest);
    return [...scriptsOf(manifest).values(), ...TOOLS.flatMap((tool) => (setup && tool.scriptsIn?.(setup)) ?? [])];
  });

  /** The package in which a command runs, which need not be that of its script. */
  readonly setupOf = ({ cwd, script: { manifest } }: Command): PackageSetup =>
    this.setups.get(this.project.manifests.nearest(cwd) ?? manifest) ??
    this.setups.get(manifest) ??
    new PackageSetup(this.project, manifest, []);

  isOutput(file: string): boolean {
    return this.outputs.size > 0 && (this.outputs.has(file) || this.isOutputFolder(path.dirname(file)));
  }

  private readonly isOutputFolder = memoize(
    (folder: string): boolean => folder !== path.dirname(folder) && this.isOutput(folder),
  );

  /**
   * The output folder that a path lies in, built or not. For a build that cannot be read, that is a folder which git
   * ignores, and which package.json names or which has a usual name.
   */
  outputFolderOf(file: string): string | undefined {
    const { files, configs, manifests, git } = this.project;
    const manifest = manifests.ownerOf(file);
    if (!manifest || isInNodeModules(file)) return undefined;
    const known = configs.outputOf(file)?.output ?? ancestors(file).find((above) => this.outputs.has(above));
    if (known) return known;

    const { main, module, bin, exports, types, files: published } = manifest.fields;
    const targets = targetsIn([main, module, bin, exports, types, published]);
    const hasBuild = [...scriptsOf(manifest).keys()].some((name) => BUILD_SCRIPT.test(name));
    return ancestors(path.dirname(file)).findLast((folder) => {
      if (folder === manifest.folder || !isWithin(manifest.folder, folder)) return false;
      const isNamed = targets.some((target) => isWithin(folder, path.resolve(manifest.folder, target)));
      const isUsual = /^(dist|build|lib|out)$/.test(path.basename(folder));
      if (files.kind(folder)) return (isNamed || isUsual) && git.ignoresFolder(folder);
      return (isNamed || isUsual) && (git.ignoresFile(file) || (isNamed && hasBuild));
    });
  }

  /** The output folder that a path lies in, if the path has not been built. */
  unbuiltFolderOf(file: string): string | undefined {
    const output = this.outputFolderOf(file);
    const absent = ancestors(path.dirname(file)).findLast((folder) => !this.project.files.kind(folder));
    return output && absent && isWithin(absent, output) ? absent : output;
  }

  /** The commands of a package that start its files in Node, with or without a loader. */
  readonly nodeCommandsOf = memoize((manifest: Manifest): NodeCommand[] => {
    const setup = this.setups.get(manifest);
    return setup ? nodeCommandsOf(this, setup) : [];
  });

  /** The builds that run, in this very package, a program which the codemod cannot read. */
  readonly unknownBuildsIn = memoize((manifest: Manifest | undefined): UnknownBuild[] => {
    const commands = (manifest && this.setups.get(manifest)?.commands) ?? [];
    return commands.flatMap((command) => this.unknownBuilds.get(command) ?? []);
  });

  /** Those of a package, and of the root of its monorepo. */
  unknownBuildsAround(manifest: Manifest | undefined): UnknownBuild[] {
    const root = manifest && this.project.workspaces.rootOf(manifest.folder);
    return [...this.unknownBuildsIn(manifest), ...(root ? this.unknownBuildsIn(this.project.manifests.in(root)) : [])];
  }

  /** The first of those, in a package or else at the root of its monorepo. */
  unknownBuildOf(manifest: Manifest | undefined): UnknownBuild | undefined {
    return this.unknownBuildsAround(manifest)[0];
  }

  /** The first that may compile sources. */
  unknownCompilerOf(manifest: Manifest | undefined): UnknownBuild | undefined {
    return this.unknownBuildsAround(manifest).find(({ mayCompile }) => mayCompile);
  }

  /** The sources at and below a path. */
  sourcesWithin(folder: string): readonly string[] {
    return isWithin(folder, this.root) ? this.sources : this.sourcesByFolder()(folder);
  }

  /** The sources that belong to a package, and not to one inside it. */
  sourcesOf(manifest: Manifest | undefined): readonly string[] {
    return this.sourcesByPackage()(manifest);
  }

  /** The tools whose inputs lie at or above a file. */
  readonly usesAbove = this.inherited((input) => this.usesByInput()(input));

  /** The configurations whose `files` or `include` start at or above a file. */
  readonly configsAbove = this.inherited((input) => this.configsByInput()(input));

  /** Makes a lookup of what is listed under a path also find what is listed under the folders above it. */
  private inherited<T>(listedUnder: (file: string) => readonly T[]): (file: string) => readonly T[] {
    const find = (file: string): readonly T[] => {
      const [own, parent] = [listedUnder(file), path.dirname(file)];
      const above = parent === file ? [] : findInFolder(parent);
      return own.length > 0 ? [...new Set([...own, ...above])] : above;
    };
    const findInFolder = memoize(find);
    return find;
  }

  readonly usesOf = (config: Config): readonly ToolUse[] => this.tsconfigs.usesOf(config);
  readonly extendersOf = (config: Config): readonly Config[] => this.tsconfigs.extendersOf(config);
  readonly roleOf = (config: Config): Role => this.tsconfigs.roleOf(config);
  readonly isProject = (config: Config): boolean => this.tsconfigs.isProject(config);

  /** Some of the configurations or uses, each once, in the order of `configs` or `uses`. */
  inOrder<T extends Config | ToolUse>(items: Iterable<T>): T[] {
    const places = this.places();
    return [...new Set(items)].sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
  }

  // With these indexes, a question about one file does not cost more in a larger repository.
  private readonly sourcesByFolder = once(() =>
    indexBy(this.sources, (file) => [file, ...this.project.files.ancestorsOf(path.dirname(file))]),
  );
  private readonly sourcesByPackage = once(() =>
    indexBy(this.sources, (file) => [this.project.manifests.ownerOf(file)]),
  );
  private readonly usesByInput = once(() => indexBy(this.uses, ({ inputs }) => inputs));
  private readonly configsByInput = once(() => indexBy(this.configs, ({ inputs }) => inputs));
  private readonly places = once(() => new Map([...this.configs, ...this.uses].map((item, i) => [item, i])));
}
