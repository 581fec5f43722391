/** Which version of a package a folder uses. Nothing needs to be installed. */

import path from 'node:path';
import type MinVersion from 'semver/ranges/min-version.js';
import type Subset from 'semver/ranges/subset.js';
import { dependency } from '../base/dependency.ts';
import { memoize } from '../base/memoize.ts';
import { satisfies } from '../base/semver.ts';
import type { FileSystem } from './file-system.ts';
import { isObject, readData, stringsOf } from './json.ts';
import { declaredRange, type Manifest, type Manifests, stringField } from './manifests.ts';
import type { Packages } from './packages.ts';
import { ancestors, child, isWithin, relative } from './paths.ts';
import { readText } from './read.ts';

const minVersion = dependency<typeof MinVersion>('semver/ranges/min-version.js');
const subset = dependency<typeof Subset>('semver/ranges/subset.js');

const LOCKFILES = ['npm-shrinkwrap.json', 'package-lock.json', 'pnpm-lock.yaml', 'yarn.lock'];

/** The versions of Node that run TypeScript without a flag. */
export const STRIPS_TYPES = '^22.18.0 || >=23.6.0';

/** The way to read the packages that Yarn's Plug'n'Play keeps in archives. */
export const UNPLUG = 'install with YARN_NODE_LINKER=node-modules and run again';

function at(data: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (isObject(value) ? value[key] : undefined), data);
}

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
  private readonly yarnEntriesIn = memoize((file: string) => [
    ...readText(file).matchAll(/^([^\s#].*):\r?\n\s+version:? "?([^"\s]+)/gm),
  ]);

  constructor(files: FileSystem, manifests: Manifests, packages: Packages) {
    this.files = files;
    this.manifests = manifests;
    this.packages = packages;
  }

  private readonly known = memoize((folder: string) => memoize((name: string) => this.find(name, folder)));

  /** The installed version, else the lockfile's, else the lowest allowed. One that the package's range refuses is stale. */
  of(name: string, folder: string): string | undefined {
    return this.known(folder)(name);
  }

  /** Under Yarn's Plug'n'Play, packages lie in archives, which a run does not read. */
  isPlugAndPlay(folder: string): boolean {
    return ancestors(folder).some((above) => ['.pnp.cjs', '.pnp.js'].some((name) => this.files.kindIn(above, name)));
  }

  private find(name: string, folder: string): string | undefined {
    const installed = stringField(this.packages.find(name, folder)?.manifest, 'version');
    const written = this.packages.rangeOf(name, folder);
    const range = written === undefined ? undefined : this.plainRange(name, written, folder);
    const fits = (version: string | undefined): boolean =>
      version !== undefined &&
      (range === undefined || range === version || satisfies(version, range) || !lowestOf(range));
    if (fits(installed)) return installed;
    const locked = this.locked(name, folder, written);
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

  private locked(name: string, folder: string, written: string | undefined): string | undefined {
    const file = ancestors(folder)
      .flatMap((above) => LOCKFILES.map((one) => child(above, one)))
      .find((one) => this.files.isFile(one));
    if (!file) return undefined;
    if (file.endsWith('.lock')) {
      const namesOf = (header = ''): string[] => header.replaceAll('"', '').split(', ');
      const own = this.yarnEntriesIn(file).filter(([, header]) =>
        namesOf(header).some((one) => one.startsWith(`${name}@`)),
      );
      const wanted = own.find(([, header]) =>
        namesOf(header).some((one) => one.replace('@npm:', '@') === `${name}@${written}`),
      );
      return (wanted ?? own[0])?.[2];
    }
    const [root, data] = [path.dirname(file), this.dataIn(file)];
    const homes = ancestors(folder).filter((above) => isWithin(root, above));
    // A package that is no workspace has dependencies that this lockfile does not know.
    const owner = homes.find((home) => declaredRange(this.manifests.in(home), name) !== undefined) ?? root;
    const importer = at(data, 'importers', relative(root, owner) || '.') ?? (owner === root ? data : undefined);
    const entries = [
      ...homes.map((home) => at(data, 'packages', relative(root, path.join(home, 'node_modules', name)))),
      ...['dependencies', 'devDependencies', 'optionalDependencies'].map((field) => at(importer, field, name)),
    ];
    const [version = ''] = entries.flatMap((entry) => stringsOf(at(entry, 'version') ?? entry));
    return /\d+\.\d+\.\d+[\da-z.-]*/i.exec(version)?.[0];
  }
}
