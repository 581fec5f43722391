/**
 * A run's edits as groups, which never change. A file that cannot be written, a failed check and a partial undo all come
 * to the same step: choose the groups that remain.
 */

import { indexBy } from '../base/append.ts';
import type { FilePlan } from '../context/file-plan.ts';

/** Edits that are written together or not at all. */
export interface Group {
  readonly plans: readonly FilePlan[];
  /** It is there for the groups that rely on it. */
  readonly isSetting: boolean;
  /** After a kill it may be left half done, since the next run does the rest. That holds for the imports of a source. */
  readonly standsAlone: boolean;
  readonly reliesOn: readonly Group[];
}

export interface Work {
  /** The plans for config files, which sources rely on. */
  configuration: FilePlan[];
  sources: FilePlan[];
  /** Edits of code or of commands rely on each other across files, so the run is one group. */
  isIndivisible: boolean;
}

/** Settings come first. */
export function groupsOf({ configuration, sources, isIndivisible }: Work): Group[] {
  const changed = [...configuration, ...sources].filter(({ isChanged }) => isChanged);
  if (isIndivisible && changed.length > 0)
    return [{ plans: changed, isSetting: false, standsAlone: false, reliesOn: [] }];
  const settings = new Set(configuration);
  const groupOf = (plan: FilePlan): Group & { reliesOn: Group[] } => ({
    plans: [plan],
    // A tool's config file may have imports of its own that are corrected.
    isSetting: settings.has(plan) && plan.counts.specifiers + plan.counts.typeMarks === 0,
    standsAlone: !settings.has(plan),
    reliesOn: [],
  });
  const groups = new Map(changed.map((plan) => [plan.path, groupOf(plan)]));
  for (const { path, reliesOn } of changed)
    for (const other of [...reliesOn].flatMap((file) => groups.get(file) ?? []))
      if (!other.standsAlone) groups.get(path)?.reliesOn.push(other);
  return [...groups.values()];
}

/** Some groups, and all that they lead to. */
function closureOf(start: Iterable<Group>, next: (group: Group) => readonly Group[]): Set<Group> {
  const reached = new Set(start);
  for (const group of reached) for (const other of next(group)) reached.add(other);
  return reached;
}

export function withReliances(groups: Iterable<Group>): Set<Group> {
  return closureOf(groups, ({ reliesOn }) => reliesOn);
}

/** What is left without some groups, those that rely on them, and the settings that only those need. */
export function remaining(groups: readonly Group[], removed: Iterable<Group>): Group[] {
  const lost = closureOf(
    removed,
    indexBy(groups, ({ reliesOn }) => reliesOn),
  );
  if (lost.size === 0) return [...groups];
  const neededAtFirst = withReliances(groups.filter(({ isSetting }) => !isSetting));
  // A setting that no edit needs was asked for, as by --update-tsconfig.
  const kept = withReliances(
    groups.filter((group) => !lost.has(group) && !(group.isSetting && neededAtFirst.has(group))),
  );
  return groups.filter((group) => kept.has(group));
}
