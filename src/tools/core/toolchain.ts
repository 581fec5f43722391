import path from 'node:path';
import { memoize } from '../../base/memoize.ts';
import { isBefore } from '../../project/compiler.ts';
import { FOREIGN_FOLDERS } from '../../project/globs.ts';
import { type Manifest, targetsIn } from '../../project/manifests.ts';
import { ancestors, child, compare, isInNodeModules, isWithin } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import type { Config } from '../../project/tsconfig.ts';
import { isGeneratedName, isRewritable, isTypeScript } from '../../text/extensions.ts';
import type { Command, Script } from '../commands/command.ts';
import { CommandReader } from '../commands/reader.ts';
import { scriptsOf } from '../commands/scripts.ts';
import { TOOLS } from './list.ts';
import { type NodeCommand, nodeCommandsOf } from './node-commands.ts';
import { PackageSetup } from './package-setup.ts';
import type { UnknownBuild } from './unknown-builds.ts';
import { BUILD_SCRIPT, unknownBuildsOf } from './unknown-builds.ts';
import type { SpecifierEdit, ToolUse } from './use.ts';

/** What is done with a configuration. */
export interface Role {
  /** Nothing needs scripts from it, so it can take `allowImportingTsExtensions`. */
  onlyChecks: boolean;
  /** It writes scripts to the disk. */
  builds: boolean;
  /** Something needs its declarations. */
  declares: boolean;
  /** A script checks it, or one that extends it, under `--noEmit`. */
  isCheckedByFlag: boolean;
  /** The oldest TypeScript that reads its options. */
  version: string;
}

/** Every configuration, package and tool of a repository. It does not depend on the paths that a run was given. */
export class Toolchain {
  /** Components included. */
  readonly sources: string[];
  readonly manifests: Manifest[] = [];
  readonly setups = new Map<Manifest, PackageSetup>();
  readonly uses: ToolUse[];
  /** What bundlers and other tools write. The outputs of configurations are not among these. */
  readonly outputs: Set<string>;
  /** Bases come before those that extend them. */
  readonly configs: Config[];
  readonly reader: CommandReader;
  private readonly project: Project;
  private readonly unknownBuilds: Map<Command, UnknownBuild>;

  constructor(project: Project, root: string) {
    const { files, configs, manifests, git } = project;
    const found = new Set<Config>(configs.forced === undefined ? [] : [configs.read(configs.forced)]);
    const folders = [root];
    const sources: string[] = [];
    this.project = project;
    for (const folder of folders) {
      const manifest = manifests.in(folder);
      if (manifest) this.manifests.push(manifest);
      for (const config of configs.in(folder)) found.add(config);
      for (const [name, kind] of files.list(folder) ?? []) {
        const entry = child(folder, name);
        if (kind === 'file' && isRewritable(name, true) && !isGeneratedName(name)) sources.push(entry);
        if (kind !== 'folder' || FOREIGN_FOLDERS.includes(name)) continue;
        if (!git.ignoresFolder(entry) && !git.isNested(entry) && !configs.outputOf(entry)) folders.push(entry);
      }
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
    const isOutput = (output: string): boolean =>
      !isWithin(output, root) && !sources.some((file) => isTypeScript(file) && isWithin(output, file));
    this.outputs = new Set(
      setups.flatMap((setup) => TOOLS.flatMap((tool) => tool.outputsIn?.(setup) ?? [])).filter(isOutput),
    );
    this.sources = sources.filter((file) => !this.isOutput(file));
    for (const { config } of this.uses) if (config) found.add(config);
    this.configs = [...found]
      .filter(({ error }) => !error)
      .sort((a, b) => a.layers.length - b.layers.length || compare(a.path, b.path));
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
    return this.outputs.size > 0 && [...ancestors(file)].some((above) => this.outputs.has(above));
  }

  /**
   * The output folder that a path lies in, built or not. For a build that cannot be read, that is a folder which git
   * ignores, and which package.json names or which has a usual name.
   */
  outputFolderOf(file: string): string | undefined {
    const { files, configs, manifests, git } = this.project;
    const manifest = manifests.ownerOf(file);
    if (!manifest || isInNodeModules(file)) return undefined;
    const known = configs.outputOf(file)?.output ?? [...ancestors(file)].find((above) => this.outputs.has(above));
    if (known) return known;

    const { main, module, bin, exports, types, files: published } = manifest.fields;
    const targets = targetsIn([main, module, bin, exports, types, published]);
    const hasBuild = [...scriptsOf(manifest).keys()].some((name) => BUILD_SCRIPT.test(name));
    return [...ancestors(path.dirname(file))].findLast((folder) => {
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
    const absent = [...ancestors(path.dirname(file))].findLast((folder) => !this.project.files.kind(folder));
    return output && absent && isWithin(absent, output) ? absent : output;
  }

  /** The commands of a package that start its files in Node, with or without a loader. */
  readonly nodeCommandsOf = memoize((manifest: Manifest): NodeCommand[] => {
    const setup = this.setups.get(manifest);
    return setup ? nodeCommandsOf(this, setup) : [];
  });

  /** The first build that runs, in this very package, a program which the codemod cannot read. */
  readonly unknownBuildIn = memoize(
    (manifest: Manifest | undefined): UnknownBuild | undefined =>
      manifest && this.setups.get(manifest)?.commands.flatMap((command) => this.unknownBuilds.get(command) ?? [])[0],
  );

  /** The same, in a package or else at the root of its monorepo. */
  unknownBuildOf(manifest: Manifest | undefined): UnknownBuild | undefined {
    const root = manifest && this.project.workspaces.rootOf(manifest.folder);
    return this.unknownBuildIn(manifest) ?? (root ? this.unknownBuildIn(this.project.manifests.in(root)) : undefined);
  }

  /** Whether a tool stands against `./a.ts` once a configuration rewrites that. */
  refusesRewriting(config: Config): boolean {
    const target = path.join(path.dirname(config.path), 'a.ts');
    const edit: SpecifierEdit = {
      file: target,
      kind: 'static',
      before: './a',
      after: './a.ts',
      target,
      isErased: false,
    };
    return this.usesOf(config)
      .flatMap(({ review }) => review?.(edit) ?? [])
      .some((need) => need.ifRewritten && (need.kind === 'limit' || (need.kind === 'setting' && need.obstacle)));
  }

  /** A configuration, and each one that extends it. */
  readonly extendersOf = (config: Config): Config[] =>
    this.configs.filter(({ layers }) => layers.some((layer) => layer.path === config.path));

  readonly usesOf = memoize((config: Config): ToolUse[] => this.uses.filter((reader) => reader.config === config));

  readonly roleOf = memoize((config: Config): Role => {
    const { noEmit, emitDeclarationOnly, outDir, outFile, composite } = config.options;
    const uses = this.usesOf(config);
    const has = (...outputs: ToolUse['output'][]): boolean => uses.some(({ output }) => outputs.includes(output));
    // Only what it says itself shows that a configuration with an output folder, or an unknown build, writes no scripts.
    const isUnderstood = !this.unknownBuildOf(this.project.manifests.ownerOf(config.path));
    const hasOutput = Boolean(outDir || outFile);
    const isSilent =
      noEmit || emitDeclarationOnly || (isUnderstood && (has('declarations') || (has('none') && !hasOutput)));
    const builds = has('built') || (!isSilent && (hasOutput || !isUnderstood));
    const extenders = this.extendersOf(config);
    // tsc lets a project with no files of its own refer to one that emits nothing.
    const isReferenced = this.configs.some(
      (one) =>
        one.references.includes(config.path) &&
        (one.inputs.length > 0 || this.usesOf(one).some(({ addsFile }) => addsFile)),
    );
    const declares = has('declarations') || Boolean(composite && isReferenced);
    const isCheckedByFlag = extenders.some(
      (one) => !one.options.noEmit && this.usesOf(one).some(({ output }) => output === 'none'),
    );
    const version = extenders
      .map(({ compiler }) => compiler().version)
      .reduce((a, b) => (isBefore(b, a) ? b : a), config.compiler().version);
    // It would need `emitDeclarationOnly`, which tsc refused beside `--noEmit` (TS5053).
    const isTorn = declares && isCheckedByFlag && !noEmit && !emitDeclarationOnly && isBefore(version, '5.6');
    return {
      onlyChecks:
        !builds && !isTorn && !uses.some(({ needsEmit }) => needsEmit) && Boolean(isSilent || uses.length === 0),
      builds,
      declares,
      isCheckedByFlag,
      version,
    };
  });
}
