/**
 * The commands of npm, pnpm, Yarn and Bun that a report offers. Each works as it is printed, in the working folder.
 * https://docs.npmjs.com/cli/commands/npm-uninstall
 * https://pnpm.io/cli/remove
 * https://classic.yarnpkg.com/en/docs/cli/add#toc-yarn-add-ignore-workspace-root-check-w
 * https://bun.com/docs/pm/cli/remove
 */

import type { PackageCommand } from '../base/fixes.ts';
import { isBefore } from '../project/compiler.ts';
import type { PackageManager } from '../project/lockfiles.ts';
import { packageManagerOf } from '../project/lockfiles.ts';
import type { Manifest } from '../project/manifests.ts';
import { declaredRange, stringField } from '../project/manifests.ts';
import { isYarnClassic } from '../project/package-manager.ts';
import { ancestors, relative, relativeSpecifier } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { quoted } from '../text/quoting.ts';

const FOLDER_FLAGS: Record<PackageManager, string> = { npm: '--prefix', pnpm: '--dir', yarn: '--cwd', bun: '--cwd' };
/** From this many workspaces on, they are not named one by one if that can be helped. */
const MANY = 4;

/** The package manager with some arguments, for another folder if need be. */
export function managerIn(project: Project, folder: string, args: string[]): string {
  const manager = packageManagerOf(project, folder);
  const place = folder === project.cwd ? [] : [FOLDER_FLAGS[manager], quoted(relative(project.cwd, folder))];
  // Bun takes the flag only after its subcommand.
  return (
    manager === 'bun' ? [manager, ...args.slice(0, 1), ...place, ...args.slice(1)] : [manager, ...place, ...args]
  ).join(' ');
}

function argumentsOf(manager: PackageManager, { verb, packages = [], version }: PackageCommand): string[] {
  if (verb === 'upgrade')
    return [manager === 'npm' ? 'install' : 'add', '-D', ...packages.map((name) => `${name}@${version}`)];
  return [manager === 'npm' ? 'uninstall' : 'remove', ...packages];
}

/** For a single package, or the root of a monorepo, which pnpm and Yarn 1 change only if a flag confirms it. */
function forRoot(project: Project, { folder }: Manifest, fix: PackageCommand): string {
  const manager = packageManagerOf(project, folder);
  const isMonorepo = project.workspaces.rootOf(folder) === folder;
  const flags = !isMonorepo ? [] : manager === 'pnpm' ? ['-w'] : isYarnClassic(project, folder) ? ['-W'] : [];
  return managerIn(project, folder, [...argumentsOf(manager, fix), ...flags]);
}

function forWorkspaces(project: Project, root: string, members: Manifest[], fix: PackageCommand): string[] {
  const { cwd, workspaces } = project;
  const { verb, packages = [], version } = fix;
  const manager = packageManagerOf(project, root);
  const args = argumentsOf(manager, fix);
  // npm keeps one lockfile, at the root, so --prefix must not point at a workspace.
  const [first] = members;
  if (first && members.length === 1 && (manager !== 'npm' || first.folder === cwd))
    return [managerIn(project, first.folder, args)];

  const others = workspaces.around(root).filter((member) => !members.includes(member));
  const isAll =
    verb === 'uninstall' &&
    members.length >= MANY &&
    !others.some((other) => packages.some((name) => declaredRange(other, name) !== undefined));
  const nameOf = (member: Manifest, from: string): string =>
    quoted(stringField(member, 'name') ?? relativeSpecifier(from, member.folder));
  if (manager === 'pnpm') {
    const filters = isAll ? ['--filter', '"./*/**"'] : members.flatMap((member) => ['--filter', nameOf(member, root)]);
    return [managerIn(project, root, [...filters, ...args])];
  }
  const selection = isAll ? ['--workspaces'] : members.flatMap((member) => ['--workspace', nameOf(member, cwd)]);
  const npm = ['npm', ...(root === cwd ? [] : ['--prefix', quoted(relative(cwd, root))])];
  if (manager === 'npm') return [[...npm, ...args, ...selection].join(' ')];
  // Yarn and Bun change one workspace at a time. npm comes with Node, and its `pkg` edits only package.json.
  const keys = packages.flatMap((name) =>
    verb === 'upgrade' ? `devDependencies.${name}=${version}` : [`dependencies.${name}`, `devDependencies.${name}`],
  );
  return [
    [...npm, 'pkg', verb === 'upgrade' ? 'set' : 'delete', ...keys, ...selection].join(' '),
    managerIn(project, root, ['install']),
  ];
}

/** The package whose package.json a fix is about. Nothing if a catalog has the version. */
function ownerOf(
  { manifests }: Project,
  { verb, folder, packages: [name = ''] = [] }: PackageCommand,
): Manifest | undefined {
  const declarer = ancestors(folder)
    .map(manifests.in)
    .find((manifest) => declaredRange(manifest, name) !== undefined);
  if (verb !== 'upgrade' || !declarer) return manifests.nearest(folder);
  return declaredRange(declarer, name)?.startsWith('catalog:') ? undefined : declarer;
}

/** The commands for some fixes. Those that differ only in their workspace become one. */
export function packageCommandsOf(project: Project, fixes: readonly PackageCommand[]): string[] {
  const { workspaces } = project;
  const commands: string[] = [];
  const groups = new Map<string, { fix: PackageCommand; root: string; members: Set<Manifest> }>();
  // One version serves all, so that the workspaces stay in step.
  const version = fixes.flatMap((fix) => fix.version ?? []).sort((a, b) => (isBefore(a, b) ? 1 : -1))[0];
  for (const fix of fixes.map((one) => ({ ...one, version }))) {
    const owner = ownerOf(project, fix);
    const root = owner && workspaces.has(owner.folder, owner) ? workspaces.rootOf(owner.folder) : undefined;
    if (fix.verb === 'install') commands.push(managerIn(project, root ?? owner?.folder ?? fix.folder, ['install']));
    else if (owner && (root === undefined || root === owner.folder)) commands.push(forRoot(project, owner, fix));
    else if (owner && root) {
      const key = `${root} ${fix.packages}`;
      const group = groups.get(key) ?? { fix, root, members: new Set() };
      groups.set(key, group);
      group.members.add(owner);
    }
  }
  for (const { fix, root, members } of groups.values())
    commands.push(...forWorkspaces(project, root, [...members], fix));
  // If several commands would install, only the last one needs to.
  return [...new Set(commands.reverse())].reverse();
}
