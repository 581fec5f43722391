import { stringField } from './manifests.ts';
import { ancestors } from './paths.ts';
import type { Project } from './project.ts';

const LOCKFILES = { pnpm: 'pnpm-lock.yaml', yarn: 'yarn.lock', bun: 'bun.lock', npm: 'package-lock.json' };

/** The package manager of a folder, by the nearest `packageManager` field or lockfile. */
export function packageManagerOf({ files, manifests }: Project, folder: string): string {
  const namesIn = (above: string): string[] =>
    Object.entries(LOCKFILES).flatMap(([name, lockfile]) => {
      const declared = stringField(manifests.in(above), 'packageManager');
      return (declared ? declared.startsWith(`${name}@`) : files.kindIn(above, lockfile)) ? name : [];
    });
  return ancestors(folder).flatMap(namesIn)[0] ?? 'npm';
}
