/** Which version of a package a folder uses. Nothing needs to be installed. */

import path from 'node:path';
import type MinVersion from 'semver/ranges/min-version.js';
import type Subset from 'semver/ranges/subset.js';
import { dependency } from '../base/dependency.ts';
import { memoize } from '../base/memoize.ts';
import { satisfies } from '../base/semver.ts';
import type { FileSystem } from './file-system.ts';
import { at, readData, stringsOf } from './json.ts';
import { Lockfiles } from './lockfiles.ts';
import { declaredRange, dependenciesOf, type Manifest, type Manifests, stringField } from './manifests.ts';
import type { Packages } from './packages.ts';
import { ancestors, child } from './paths.ts';

const minVersion = dependency<typeof MinVersion>('semver/ranges/min-version.js');
const subset = dependency<typeof Subset>('semver/ranges/subset.js');

/** The versions of Node that run TypeScript without a flag. */
export const STRIPS_TYPES = '^22.18.0 || >=23.6.0';

/** The way to read the packages that Yarn's Plug'n'Play keeps in archives. */
export const UNPLUG = 'install with YARN_NODE_LINKER=node-modules and run again';

/** The lowest version that a range allows. Nothing for a tag, a URL or `*`. */
export const lowestOf = memoize((range: string): string | undefined => {
  try {
    const lowest = minVersion()(range)?.version;
    return lowest === '0.0.0' ? undefined : lowest;
  } catch {
    return undefined;
  }
});

/** Whether every Node that a package's `engines` admit lies in a range. Without them, those are the ones that we run on. */
export function runsOnlyOn(manifest: Manifest | undefined, range: string): boolean {
  const [admitted = '>=20.19'] = stringsOf(at(manifest?.fields, 'engines', 'node'));
  return lowestOf(admitted) !== undefined && subset()(admitted, range);
}

export class Versions {
  private readonly files: FileSystem;
  private readonly manifests: Manifests;
  private readonly packages: Packages;
  private readonly dataIn = memoize(readData);
  private readonly lockfiles: Lockfiles;

  constructor(files: FileSystem, manifests: Manifests, packages: Packages) {
    this.files = files;
    this.manifests = manifests;
    this.packages = packages;
    this.lockfiles = new Lockfiles(files, manifests);
  }

  private readonly known = memoize((folder: string) => memoize((name: string) => this.find(name, folder)));

  /** The installed version, else the lockfile's, else the lowest allowed. One that the package's range refuses is stale. */
  of(name: string, folder: string): string | undefined {
    return this.known(folder)(name);
  }

  /** Whether that version is certain, and not only the lowest that a range allows. */
  isPinned(name: string, folder: string): boolean {
    const [version, range] = [this.of(name, folder), this.rangeAbove(name, folder)];
    const installed = stringField(this.packages.find(name, folder)?.manifest, 'version');
    return version !== undefined && [installed, range, this.lockfiles.versionOf(name, folder, range)].includes(version);
  }

  /** Whether an install could bring a package for this folder. It may come as a dependency of any other. */
  hasDependencies(folder: string): boolean {
    return ancestors(folder).some((above) => {
      const manifest = this.manifests.in(above);
      return manifest !== undefined && (manifest.error !== undefined || dependenciesOf(manifest).length > 0);
    });
  }

  /** Under Yarn's Plug'n'Play, packages lie in archives, which a run does not read. */
  isPlugAndPlay(folder: string): boolean {
    return ancestors(folder).some((above) => ['.pnp.cjs', '.pnp.js'].some((name) => this.files.kindIn(above, name)));
  }

  private find(name: string, folder: string): string | undefined {
    const installed = stringField(this.packages.find(name, folder)?.manifest, 'version');
    const written = this.rangeAbove(name, folder);
    const range = written === undefined ? undefined : this.plainRange(name, written, folder);
    const fits = (version: string | undefined): boolean =>
      version !== undefined &&
      (range === undefined || range === version || satisfies(version, range) || !lowestOf(range));
    if (fits(installed)) return installed;
    const locked = this.lockfiles.versionOf(name, folder, written);
    return fits(locked) ? locked : range === undefined ? undefined : lowestOf(range);
  }

  /** A range without its `catalog:`, `npm:` and `patch:`. */
  private plainRange(name: string, written: string, folder: string): string {
    const catalog = /^catalog:(.*)/.exec(written)?.[1];
    const keys = catalog && catalog !== 'default' ? [['catalogs', catalog]] : [['catalog'], ['catalogs', 'default']];
    const listed = (catalog === undefined ? [] : ancestors(folder))
      .flatMap((above) => [
        ...['pnpm-workspace.yaml', '.yarnrc.yml'].map((file) => this.dataIn(child(above, file))),
        this.manifests.in(above)?.fields,
        this.manifests.in(above)?.fields.workspaces,
      ])
      .flatMap((data) => keys.map((key) => at(data, ...key, name)))
      .find((range) => range !== undefined);
    return String(listed ?? written)
      .replace(/^patch:@?[^@]*@([^#]*).*/, (_, inner: string) =>
        inner.replace(/%([\da-f]{2})/gi, (__, code) => String.fromCharCode(Number.parseInt(code, 16))),
      )
      .replace(/^npm:(@?[^@]+@)?/, '');
  }

  /** The range in the nearest package of the repository that has one. That is the version which Node would find. */
  private rangeAbove(name: string, folder: string): string | undefined {
    const own = declaredRange(this.manifests.in(folder), name);
    const parent = path.dirname(folder);
    return own !== undefined || parent === folder || this.files.list(folder)?.has('.git')
      ? own
      : this.rangeAbove(name, parent);
  }
}
