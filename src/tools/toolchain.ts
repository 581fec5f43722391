import { memoize } from '../base/memoize.ts';
import { isBefore } from '../project/compiler.ts';
import { FOREIGN_FOLDERS } from '../project/globs.ts';
import type { Manifest } from '../project/manifests.ts';
import { child, compare } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import type { Config } from '../project/tsconfig.ts';
import { isRewritable } from '../text/extensions.ts';
import { TOOLS } from './list.ts';
import { PackageSetup, type ToolUse } from './tool.ts';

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
  readonly sources: string[] = [];
  readonly manifests: Manifest[] = [];
  readonly uses: ToolUse[];
  /** Bases come before those that extend them. */
  readonly configs: Config[];

  constructor(project: Project, root: string) {
    const { files, configs, manifests, git } = project;
    const found = new Set<Config>(configs.forced === undefined ? [] : [configs.read(configs.forced)]);
    const folders = [root];
    for (const folder of folders) {
      const manifest = manifests.in(folder);
      if (manifest) this.manifests.push(manifest);
      for (const config of configs.in(folder)) found.add(config);
      for (const [name, kind] of files.list(folder) ?? []) {
        const entry = child(folder, name);
        if (kind === 'file' && isRewritable(name, true)) this.sources.push(entry);
        if (kind !== 'folder' || FOREIGN_FOLDERS.includes(name)) continue;
        if (!git.ignoresFolder(entry) && !git.isNested(entry) && !configs.outputOf(entry)) folders.push(entry);
      }
    }
    this.uses = this.manifests.flatMap((manifest) => {
      const setup = new PackageSetup(project, manifest);
      return TOOLS.flatMap((tool) => tool(setup));
    });
    for (const { config } of this.uses) if (config) found.add(config);
    this.configs = [...found]
      .filter(({ error }) => !error)
      .sort((a, b) => a.layers.length - b.layers.length || compare(a.path, b.path));
  }

  readonly usesOf = memoize((config: Config): ToolUse[] => this.uses.filter((reader) => reader.config === config));

  readonly roleOf = memoize((config: Config): Role => {
    const { noEmit, emitDeclarationOnly, outDir, outFile, composite } = config.options;
    const uses = this.usesOf(config);
    const has = (...outputs: ToolUse['output'][]): boolean => uses.some(({ output }) => outputs.includes(output));
    const isSilent = noEmit || emitDeclarationOnly || has('none', 'declarations');
    const builds = has('built') || (!isSilent && Boolean(outDir || outFile));
    const extenders = this.configs.filter(({ layers }) => layers.some((layer) => layer.path === config.path));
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
