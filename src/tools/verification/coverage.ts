/** Chooses the checks that cover some changed files. */

import { indexBy } from '../../base/append.ts';
import type { Manifest } from '../../project/manifests.ts';
import { dependenciesOf, stringField } from '../../project/manifests.ts';
import { isWithin } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import type { Script } from '../commands/command.ts';
import { CHECK_KINDS, type Check, type CheckKind, type Checks, type LeftOut } from './checks.ts';

/** Each package after those that it depends on. */
function inDependencyOrder(packages: readonly Manifest[]): Manifest[] {
  const named = indexBy(packages, (manifest) => [stringField(manifest, 'name')]);
  const [seen, ordered] = [new Set<Manifest>(), [] as Manifest[]];
  const visit = (manifest: Manifest): void => {
    if (seen.has(manifest)) return;
    seen.add(manifest);
    for (const other of dependenciesOf(manifest).flatMap(named)) visit(other);
    ordered.push(manifest);
  };
  packages.forEach(visit);
  return ordered;
}

/** The checks for one change, and a record of what those that have been taken so far run. */
export class Coverage {
  /** The changed packages whose checks can be run, dependencies first. */
  readonly packages: Manifest[];
  /** Those that have checks, but are no workspaces and are not installed, as an example often is. */
  readonly uninstalled: Manifest[];
  private readonly project: Project;
  private readonly checks: Checks;
  /** The package that the run is in, and the root of its monorepo. */
  private readonly own: Manifest | undefined;
  private readonly root: Manifest | undefined;
  private readonly covered = new Set<Script>();
  private readonly checkedForTypes = new Set<string>();

  constructor(project: Project, checks: Checks, changed: readonly string[]) {
    const { manifests, workspaces, files, cwd } = project;
    this.project = project;
    this.checks = checks;
    this.own = manifests.nearest(cwd);
    this.root = manifests.in(workspaces.rootOf(cwd) ?? cwd) ?? this.own;
    const owners = [...new Set(changed.map(manifests.ownerOf))].filter((owner) => owner !== undefined);
    const isInstalled = (owner: Manifest): boolean =>
      owner === this.own ||
      owner === this.root ||
      workspaces.has(owner.folder, owner) ||
      (isWithin(cwd, owner.folder) && files.kindIn(owner.folder, 'node_modules') !== undefined) ||
      (isWithin(cwd, owner.folder) && (!this.root || checks.in(this.root).checks.length === 0));
    this.packages = inDependencyOrder(owners.filter(isInstalled));
    this.uninstalled = owners.filter((owner) => !isInstalled(owner) && checks.in(owner).checks.length > 0);
  }

  /** The root's checks of a kind are used where the run is in the root, or where a changed package has none. */
  private homesFor(kind: CheckKind): Manifest[] {
    const { own, root, packages } = this;
    const lacks = (manifest: Manifest): boolean =>
      !this.checks.in(manifest).checks.some((check) => check.kind === kind);
    const needsRoot = root === own || packages.some((manifest) => manifest === root || lacks(manifest));
    return [...new Set([needsRoot ? root : undefined, ...packages, own])].filter((home) => home !== undefined);
  }

  /** The checks of one kind, in the order in which to try them. */
  candidates(kind: CheckKind): { checks: Check[]; leftOut: LeftOut[] } {
    const found = this.homesFor(kind).map(this.checks.in);
    return {
      checks: found.flatMap(({ checks }) => checks.filter((check) => check.kind === kind)),
      leftOut: found.flatMap(({ leftOut }) => leftOut.filter((check) => check.kind === kind)),
    };
  }

  /** Whether a check that has been taken runs this one too. */
  covers({ script }: Check): boolean {
    return script !== undefined && this.covered.has(script);
  }

  take(check: Check): void {
    for (const run of this.checks.runsOf(check)) if (run.extra.length === 0) this.covered.add(run.script);
    for (const folder of this.checks.foldersTypedBy(check)) this.checkedForTypes.add(folder);
  }

  /** tsc by itself, for each changed package in or above which no check has run it. */
  tscChecks(): Check[] {
    const { configs, files, cwd } = this.project;
    const folders = (this.packages.length > 0 ? this.packages.map(({ folder }) => folder) : [cwd]).filter(
      (folder) => !files.ancestorsOf(folder).some((above) => this.checkedForTypes.has(above)),
    );
    // Packages with no tsconfig of their own share one.
    const byConfig = new Map(folders.toReversed().map((folder) => [configs.nearest(folder), folder]));
    return [...byConfig.values()].reverse().flatMap((folder) => this.checks.tscIn(folder));
  }

  /** The checks that a run would use if they all passed. */
  takeAll(): { checks: Check[]; leftOut: LeftOut[] } {
    const found = CHECK_KINDS.map((kind) => this.candidates(kind));
    const taken: Check[] = [];
    for (const check of found.flatMap(({ checks }) => checks)) {
      if (this.covers(check)) continue;
      this.take(check);
      taken.push(check);
    }
    return { checks: [...taken, ...this.tscChecks()], leftOut: found.flatMap(({ leftOut }) => leftOut) };
  }
}
