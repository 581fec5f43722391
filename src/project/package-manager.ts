import path from 'node:path';
import { type PackageManager, packageManagerOf } from './lockfiles.ts';
import { declaredRange, stringField } from './manifests.ts';
import { ancestors, child } from './paths.ts';
import type { Project } from './project.ts';
import { readText } from './read.ts';

/** How each one starts an installed program. */
const RUNNERS: Record<PackageManager, string> = { npm: 'npx', pnpm: 'pnpm exec', yarn: 'yarn run', bun: 'bun run' };

/** Whether a folder uses Yarn 1, whose commands differ from those of later versions. */
export function isYarnClassic(project: Project, folder: string): boolean {
  const isLater = (above: string): boolean =>
    /^yarn@(?!1\.)/.test(stringField(project.manifests.in(above), 'packageManager') ?? '') ||
    project.files.kindIn(above, '.yarnrc.yml') !== undefined ||
    (project.files.kindIn(above, 'yarn.lock') !== undefined &&
      /^__metadata:/m.test(readText(child(above, 'yarn.lock'))));
  return packageManagerOf(project, folder) === 'yarn' && !ancestors(folder).some(isLater);
}

/** The command that starts a package's program, with node_modules/.bin on the path. Nothing if it is not installed. */
export function programCommandOf(project: Project, program: string, name: string, folder: string): string | undefined {
  const { files, packages, versions } = project;
  if (packages.storesOf(folder).some((store) => files.kind(path.join(store, '.bin', program)))) return program;
  const isArchived = versions.isPlugAndPlay(folder) && packages.rangeOf(name, folder) !== undefined;
  // https://yarnpkg.com/cli/run
  return isArchived
    ? `yarn run ${declaredRange(project.manifests.nearest(folder), name) ? '' : '-T '}${program}`
    : undefined;
}

/** Such a command as a user types it, in a shell that does not have node_modules/.bin on the path. */
export function forUser(project: Project, command: string, folder: string): string {
  return /^(npm|pnpm|yarn|bun) /.test(command) ? command : `${RUNNERS[packageManagerOf(project, folder)]} ${command}`;
}

/**
 * Which formats Yarn's Plug'n'Play serves in a folder. Nothing if it is not in use. An install writes the loader for ES
 * modules only if some package says `"type": "module"`. https://yarnpkg.com/configuration/yarnrc#pnpEnableEsmLoader
 */
export function plugAndPlayOf(project: Project, folder: string): 'commonjs' | 'both' | undefined {
  const { files, versions, manifests } = project;
  const folders = ancestors(folder);
  if (versions.isPlugAndPlay(folder))
    return folders.some((above) => files.kindIn(above, '.pnp.loader.mjs')) ? 'both' : 'commonjs';
  if (packageManagerOf(project, folder) !== 'yarn' || isYarnClassic(project, folder)) return undefined;
  // Nothing is installed yet, and Plug'n'Play is the default.
  const hasLinker = (above: string): boolean =>
    files.kindIn(above, 'node_modules') !== undefined ||
    /^nodeLinker:\s*["']?(node-modules|pnpm)/m.test(readText(child(above, '.yarnrc.yml')));
  if (folders.some(hasLinker)) return undefined;
  return folders.some((above) => manifests.in(above)?.fields.type === 'module') ? 'both' : 'commonjs';
}
