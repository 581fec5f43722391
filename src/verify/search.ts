/** `--keep-passing`: finds the groups of edits that make a check fail. */

import path from 'node:path';
import { append } from '../base/append.ts';
import { fixtureFolderOf } from '../project/fixtures.ts';
import type { Project } from '../project/project.ts';
import { type Group, remaining } from '../write/groups.ts';
import type { CheckFailure, Step } from './proof.ts';

/** Puts exactly these groups on the disk, and runs these steps. */
export type Attempt = (groups: readonly Group[], steps: Step[]) => Promise<CheckFailure | undefined>;

/** How often a run repeats failing checks before it settles for what it knows to pass. */
export const MOST_TRIES = 40;

/** Groups that are kept or undone together in the search. */
type Unit = readonly Group[];

/** The groups whose file a failure names, by its path from the repository or from any folder in it. */
function namedBy({ clues, file: place }: CheckFailure, groups: readonly Group[]): Group[] {
  const words = new Set(clues.replaceAll('\\', '/').match(/[^\s:'"`()[\]<>,]+\.\w+/g));
  const named = [...words].flatMap((word) => {
    const ending = `/${word.replace(/^(\.{0,2}\/)+/, '')}`;
    const found = groups.filter(({ plans }) =>
      plans.some((plan) => `/${plan.path}`.replaceAll('\\', '/').endsWith(ending)),
    );
    const exact = found.filter(({ plans }) =>
      plans.some((plan) => plan.path === path.resolve(path.dirname(place), word)),
    );
    // `index.ts` alone may be any workspace's.
    return exact.length > 0 ? exact : found.length === 1 ? found : [];
  });
  return [...new Set(named)].filter(({ isSetting }) => !isSetting);
}

export class Search {
  tries = 0;
  private readonly project: Project;
  private readonly attempt: Attempt;

  constructor(project: Project, attempt: Attempt) {
    this.project = project;
    this.attempt = attempt;
  }

  get isExhausted(): boolean {
    return this.tries >= MOST_TRIES;
  }

  /** The groups that are left of some once those that cause a failure are gone. With them, its steps have passed. */
  async without(failure: CheckFailure, groups: readonly Group[]): Promise<Group[]> {
    const tryWithout = (removed: Iterable<Group>): Promise<CheckFailure | undefined> => {
      this.tries++;
      return this.attempt(remaining(groups, removed), failure.steps);
    };

    // A compiler may stop at its first project, and name more files on the next try.
    const named = new Set<Group>();
    for (let last: CheckFailure | undefined = failure; !this.isExhausted; last = await tryWithout(named)) {
      if (!last) return remaining(groups, named);
      const more = namedBy(last, groups).filter((group) => !named.has(group));
      if (more.length === 0) break;
      for (const group of more) named.add(group);
    }

    const edits = groups.filter(({ isSetting }) => !isSetting);
    const suspects = edits.filter((group) => this.isSuspect(group));
    const areSuspects =
      suspects.length > 0 && suspects.length < edits.length && !this.isExhausted && !(await tryWithout(suspects));
    const units = this.unitsOf(areSuspects ? suspects : edits);
    return remaining(groups, (await this.culpritsAmong(units, tryWithout)).flat());
  }

  /** Generated files, fixtures, and the edits that only --unsafe lets through. */
  private isSuspect({ plans }: Group): boolean {
    return plans.some(
      ({ path: file, findings, isUnsafe }) =>
        isUnsafe ||
        findings.some(({ code }) => code === 'generated-file') ||
        fixtureFolderOf(this.project.manifests, this.project.cwd, file) !== undefined,
    );
  }

  /** Workspaces, or the files of a single package. */
  private unitsOf(groups: readonly Group[]): Unit[] {
    const byPackage = new Map<unknown, Group[]>();
    for (const group of groups) append(byPackage, this.project.manifests.ownerOf(group.plans[0]?.path ?? ''), group);
    return byPackage.size > 1 ? [...byPackage.values()] : groups.map((group) => [group]);
  }

  /**
   * The check fails with all the units, and passes with none. Each round finds by halves the first unit that makes it
   * fail, and then tries all that follow. Out of tries, every unit that is not known to pass counts as a culprit.
   */
  private async culpritsAmong(
    units: Unit[],
    tryWithout: (removed: Group[]) => Promise<CheckFailure | undefined>,
  ): Promise<Unit[]> {
    const culprits: Unit[] = [];
    const failsUpTo = async (end: number): Promise<boolean> =>
      (await tryWithout([...culprits, ...units.slice(end)].flat())) !== undefined;
    let passing = 0;
    while (passing < units.length && !this.isExhausted) {
      let failing = units.length;
      while (failing - passing > 1 && !this.isExhausted) {
        const middle = (passing + failing) >> 1;
        if (await failsUpTo(middle)) failing = middle;
        else passing = middle;
      }
      if (this.isExhausted) break;
      culprits.push(units[passing++] as Unit);
      if (passing < units.length && !(await failsUpTo(units.length))) return culprits;
    }
    return [...culprits, ...units.slice(passing)];
  }
}
