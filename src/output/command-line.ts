/** The commands that a report offers. Each works as it is printed, in the working folder. */

import type { PackageCommand } from '../base/fixes.ts';
import type { MigrateOptions } from '../contract/options.ts';
import { packageManagerOf } from '../project/package-manager.ts';
import { relative } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { scriptsOf } from '../tools/commands/scripts.ts';

const CHECKS = /^(build|compile|type-?check|check[:-]types|lint|test)$/;
const FOLDER_FLAGS: Record<string, string> = { npm: '--prefix', pnpm: '--dir', yarn: '--cwd', bun: '--cwd' };

function quoted(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  if (process.platform === 'win32') return `"${word.replaceAll('"', '""')}"`;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", `'\\''`)}'` : `"${word}"`;
}

/** `--aliases relative` as `{ aliases: 'relative' }`. */
export function optionsOf(flags: string): MigrateOptions {
  const [flag = '', value = true] = flags.split(' ');
  return { [flag.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase())]: value };
}

export function commandLineOf({ paths = [], cwd: _, types, ...options }: MigrateOptions): string {
  const flags = Object.entries(options).flatMap(([name, given]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return [given ?? []].flat().flatMap((value) => {
      if (typeof value === 'boolean') return value ? flag : [];
      return value.startsWith('-') ? `${flag}=${quoted(value)}` : `${flag} ${quoted(value)}`;
    });
  });
  const named = paths.map((given) => quoted(given.startsWith('-') ? `./${given}` : given));
  if (options.updateTsconfig === false && !options.native) flags.push('--no-update-tsconfig');
  if (types === false) flags.push('--no-types');
  return ['correct-ts-specifiers', ...named, ...flags].join(' ');
}

/** The scripts of the working folder's package that would show a broken build, with the tests last. */
export function checksOf(project: Project): string[] {
  const manifest = project.manifests.nearest(project.cwd);
  const manager = packageManagerOf(project, project.cwd);
  return [...(manifest ? scriptsOf(manifest) : [])]
    .filter(([name, { line }]) => CHECKS.test(name) && !line.text.includes('no test specified'))
    .map(([name]) => name)
    .sort((a, b) => Number(a === 'test') - Number(b === 'test'))
    .map((name) => (name === 'test' && manager !== 'bun' ? `${manager} test` : `${manager} run ${name}`));
}

export function packageCommandOf(project: Project, { verb, folder, packages = [] }: PackageCommand): string {
  const { manifests, workspaces, cwd } = project;
  const own = manifests.nearest(folder);
  const manager = packageManagerOf(project, folder);
  const home = own?.folder ?? folder;
  const root = (own && workspaces.has(home, own) && workspaces.rootOf(home)) || home;
  // npm keeps one lockfile and one node_modules, at the root.
  const where = verb === 'install' || manager === 'npm' ? root : home;
  const place = where === cwd ? [] : [FOLDER_FLAGS[manager] ?? '', quoted(relative(cwd, where))];
  if (verb === 'install') return [manager, ...place, verb].join(' ');
  const member = where === home ? [] : ['--workspace', quoted(relative(root, home))];
  return [manager, ...place, manager === 'npm' ? verb : 'remove', ...packages, ...member].join(' ');
}
