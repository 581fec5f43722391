/** The variables under which the user's commands run. */

import path from 'node:path';
import type { PackageManager } from '../project/lockfiles.ts';
import { ancestors } from '../project/paths.ts';

export type Variables = Record<string, string>;

/** A result that a task runner replays from its cache says nothing about the edits. */
export const NO_CACHE: Variables = {
  // https://turborepo.com/docs/reference/system-environment-variables
  TURBO_FORCE: 'true',
  // Lerna runs its tasks through Nx. https://nx.dev/docs/reference/environment-variables
  NX_SKIP_NX_CACHE: 'true',
  // https://github.com/google/wireit#environment-variable-reference
  WIREIT_CACHE: 'none',
};

/** Tests run once and do not watch, and nothing fetches a program or pins one in package.json. */
const UNATTENDED: Variables = {
  CI: 'true',
  COREPACK_ENABLE_NETWORK: '0',
  COREPACK_ENABLE_AUTO_PIN: '0',
  NPM_CONFIG_YES: 'false',
  NPM_CONFIG_UPDATE_NOTIFIER: 'false',
};

/** pnpm neither installs nor switches to a pinned version. npm would warn of these. https://pnpm.io/settings */
const FOR_PNPM: Variables = {
  // pnpm 10. It would hand a name in lower case on to a pnpm in the script with `false` turned into nothing.
  NPM_CONFIG_MANAGE_PACKAGE_MANAGER_VERSIONS: 'false',
  NPM_CONFIG_PACKAGE_MANAGER_STRICT_VERSION: 'false',
  NPM_CONFIG_VERIFY_DEPS_BEFORE_RUN: 'false',
  // pnpm-workspace.yaml overrides that setting. Whatever it says, pnpm leaves its version to Corepack if this is set.
  COREPACK_ROOT: process.env.COREPACK_ROOT ?? 'unused',
  // pnpm 11. pnpm 10 reads the last of these too.
  pnpm_config_pm_on_fail: 'ignore',
  pnpm_config_verify_deps_before_run: 'false',
  // Otherwise Turborepo would hide them from the pnpm that it starts.
  TURBO_ENV_MODE: 'loose',
};

/** For the commands that `auto` chooses. */
export function unattended(manager?: PackageManager): Variables {
  return { ...NO_CACHE, ...UNATTENDED, ...(manager === 'pnpm' && FOR_PNPM) };
}

/**
 * The path with each node_modules/.bin above a folder. They come first, except for a package manager: that is to be the
 * user's own and not one that a dependency brought, and it puts those folders first for its scripts anyway.
 */
export function pathFor(command: string, cwd: string): Variables {
  const name = Object.keys(process.env).find((key) => key.toUpperCase() === 'PATH') ?? 'PATH';
  const local = ancestors(cwd).map((folder) => path.join(folder, 'node_modules', '.bin'));
  const inherited = (process.env[name] ?? '').split(path.delimiter).filter(Boolean);
  const isManager = /^(npm|pnpm|yarn|bun) [^&|;]*$/.test(command);
  // npx has put the same folders first.
  const folders = isManager ? [...inherited.filter((one) => !local.includes(one)), ...local] : [...local, ...inherited];
  return { [name]: folders.join(path.delimiter) };
}
