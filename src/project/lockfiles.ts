/** The lockfiles of npm, pnpm, Yarn and Bun: which package manager they show, and which version of a package. */

import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import type { FileSystem } from './file-system.ts';
import { at, parseYaml, readData, stringsOf } from './json.ts';
import { declaredRange, type Manifests, stringField } from './manifests.ts';
import { ancestors, child, isWithin, relative } from './paths.ts';
import { readText } from './read.ts';

export type PackageManager = 'npm' | 'pnpm' | 'yarn' | 'bun';

const LOCKFILES: [PackageManager, string][] = [
  ['pnpm', 'pnpm-lock.yaml'],
  ['yarn', 'yarn.lock'],
  ['bun', 'bun.lock'],
  ['bun', 'bun.lockb'],
  ['npm', 'npm-shrinkwrap.json'],
  ['npm', 'package-lock.json'],
  ['pnpm', 'pnpm-workspace.yaml'],
];
/** These only show the package manager. */
const WITHOUT_VERSIONS = ['bun.lockb', 'pnpm-workspace.yaml'];

/** The package manager of a folder, by the nearest `packageManager` field or lockfile. */
export function packageManagerOf(
  { files, manifests }: { files: FileSystem; manifests: Manifests },
  folder: string,
): PackageManager {
  const managersIn = (above: string): PackageManager[] => {
    const declared = stringField(manifests.in(above), 'packageManager');
    return LOCKFILES.flatMap(([name, file]) =>
      (declared ? declared.startsWith(`${name}@`) : files.kindIn(above, file)) ? name : [],
    );
  };
  return ancestors(folder).flatMap(managersIn)[0] ?? 'npm';
}

/**
 * pnpm may write a first document about itself, and the project's is the last. Its long lists of packages are not needed.
 * https://github.com/pnpm/pnpm/issues/13805
 */
function readPnpm(file: string): unknown {
  const own =
    readText(file)
      .split(/^---\r?\n/m)
      .findLast((document) => document.trim() !== '') ?? '';
  try {
    return parseYaml(own.split(/^packages:/m)[0] ?? '');
  } catch {
    return undefined;
  }
}

export class Lockfiles {
  private readonly files: FileSystem;
  private readonly manifests: Manifests;
  private readonly dataIn = memoize((file: string) => (file.endsWith('.yaml') ? readPnpm(file) : readData(file)));
  private readonly yarnEntriesIn = memoize((file: string) =>
    [...readText(file).matchAll(/^([^\s#].*):\r?\n\s+version:? "?([^"\s]+)/gm)].map(([, header = '', version]) => ({
      requests: header.replaceAll('"', '').split(', '),
      version,
    })),
  );

  constructor(files: FileSystem, manifests: Manifests) {
    this.files = files;
    this.manifests = manifests;
  }

  /** The nearest one. Where a folder has several, that of its own package manager counts. */
  private readonly nearest = memoize((folder: string): string | undefined => {
    const { files, manifests } = this;
    const found = LOCKFILES.filter(
      ([, name]) => !WITHOUT_VERSIONS.includes(name) && files.kindIn(folder, name) === 'file',
    );
    const manager = found.length > 1 ? packageManagerOf({ files, manifests }, folder) : undefined;
    const [, name] = found.find(([owner]) => owner === manager) ?? found[0] ?? [];
    const parent = path.dirname(folder);
    return name ? child(folder, name) : parent === folder ? undefined : this.nearest(parent);
  });

  /** `range` is the one under which the package is declared, as it is written. */
  versionOf(name: string, folder: string, range: string | undefined): string | undefined {
    const file = this.nearest(folder);
    if (!file) return undefined;
    if (file.endsWith('yarn.lock')) {
      const own = this.yarnEntriesIn(file).filter(({ requests }) => requests.some((one) => one.startsWith(`${name}@`)));
      const wanted = own.find(({ requests }) =>
        requests.some((one) => one.replace('@npm:', '@') === `${name}@${range}`),
      );
      // Which of several versions Yarn hoists is not written down.
      return (wanted ?? (range !== undefined || own.length === 1 ? own[0] : undefined))?.version;
    }
    const [root, data] = [path.dirname(file), this.dataIn(file)];
    const homes = ancestors(folder).filter((above) => isWithin(root, above));
    // A package that is no workspace has dependencies that this lockfile does not know.
    const owner = homes.find((home) => declaredRange(this.manifests.in(home), name) !== undefined) ?? root;
    const importer = at(data, 'importers', relative(root, owner) || '.') ?? (owner === root ? data : undefined);
    const entries = [
      ...homes.map((home) => at(data, 'packages', relative(root, path.join(home, 'node_modules', name)))),
      ...['dependencies', 'devDependencies', 'optionalDependencies'].map((field) => at(importer, field, name)),
      // https://bun.com/docs/pm/lockfile
      ...[`${stringField(this.manifests.in(owner), 'name')}/${name}`, name].map((key) => at(data, 'packages', key)),
    ];
    const [version = ''] = entries.flatMap((entry) => stringsOf(at(entry, 'version') ?? entry));
    return /\d+\.\d+\.\d+[\da-z.-]*/i.exec(version)?.[0];
  }
}
