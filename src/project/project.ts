import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import { emittedName, isTypeScript } from '../text/extensions.ts';
import { Configs } from './configs.ts';
import { FileSystem, realPathOf, statOf } from './file-system.ts';
import { FileTree } from './file-tree.ts';
import { GitAttributes } from './generated.ts';
import { readJsonObject } from './json.ts';
import { Manifests } from './manifests.ts';
import { Packages } from './packages.ts';
import { ancestors, canonical, isWithin, relative } from './paths.ts';
import { Repositories } from './repositories.ts';
import { Versions } from './versions.ts';
import { Workspaces } from './workspaces.ts';

/** What one run knows about the disk. Nothing is shared between runs, so none sees stale files. */
export class Project {
  readonly cwd: string;
  readonly files = new FileSystem();
  readonly manifests = new Manifests(this.files);
  readonly workspaces = new Workspaces(this.files, this.manifests);
  readonly packages = new Packages(this.files, this.manifests, this.workspaces);
  readonly versions = new Versions(this.files, this.manifests, this.packages);
  readonly git = new Repositories(this.files, (folder) => this.rootWithoutGit(folder));
  readonly attributes = new GitAttributes(this.files);
  readonly configs: Configs;
  readonly tree: FileTree;

  constructor(cwd: string, tsconfig: string | undefined) {
    this.cwd = cwd;
    this.configs = new Configs(
      this.files,
      { packages: this.packages, versions: this.versions, jsonAt: memoize(readJsonObject) },
      tsconfig,
    );
    this.tree = new FileTree(this.files, this.git, this.configs);
  }

  /** A path as the user sees it. */
  show(file: string): string {
    return relative(this.cwd, file) || '.';
  }

  /** A path as the user gave it, in the spelling of the listings. The disk may not mind letter case, as they do. */
  locate(given: string): string {
    const file = canonical(path.resolve(this.cwd, given));
    return this.files.kind(file) || !statOf(file) ? file : realPathOf(file);
  }

  /** Whether a script is what tsc writes beside a source, built or not. One that git tracks may be anything. */
  isOutputOf(source: string, script: string): boolean {
    const isItsName = emittedName(source, false) === script || emittedName(source, true) === script;
    return isTypeScript(source) && isItsName && this.git.ignoresFile(script) && this.configs.compilesInPlace(source);
  }

  /** The topmost folder of the repository, at or above this one, that has a package.json or a configuration. */
  readonly topOf = memoize((folder: string): string => {
    const root = this.git.rootOf(folder) ?? this.rootWithoutGit(folder);
    const isProject = (above: string): boolean =>
      isWithin(root, above) &&
      (above === this.cwd || this.manifests.in(above) !== undefined || this.configs.in(above).length > 0);
    return ancestors(folder).findLast(isProject) ?? folder;
  });

  /** In an unpacked archive, the topmost of the monorepo's root, the package and the working folder stands in. */
  private rootWithoutGit(folder: string): string {
    const start = isWithin(this.cwd, folder) ? this.cwd : folder;
    const roots = [this.workspaces.rootOf(start), this.manifests.nearest(start)?.folder];
    return ancestors(start).findLast((above) => roots.includes(above)) ?? start;
  }
}
