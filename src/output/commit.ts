import path from 'node:path';
import type { FilePlan } from '../planning/file-plan.ts';
import type { Project } from '../project/project.ts';
import { checkWritable, removeLeftovers, write } from './write.ts';
import { writeTogether } from './write-together.ts';

/** The files of a batch wait for the disk together, while the next batch is made. Each holds a descriptor. */
const BATCH_SIZE = 64;
const BATCHES_AT_ONCE = 2;

export interface Monitor {
  /** Once aborted, no further file is started, and those in hand are finished. */
  signal?: AbortSignal;
  onProgress?: (stage: 'Reading' | 'Resolving' | 'Writing', done: number, total: number) => void;
  /** One of the user's commands starts. What it returns is called when that ends. */
  onCommand?: (command: string) => () => void;
}

function foldersOf(plans: readonly FilePlan[]): Set<string> {
  return new Set(plans.map((plan) => path.dirname(plan.path)));
}

async function commitAll(
  project: Project,
  plans: FilePlan[],
  isPreview: boolean,
  { signal, onProgress }: Monitor,
): Promise<void> {
  const changed = plans.filter(({ edits }) => edits.length > 0);
  if (isPreview) {
    changed.forEach(checkWritable);
    return;
  }
  for (const folder of foldersOf(changed)) removeLeftovers(project.files, folder);
  const postponed: FilePlan[] = [];
  let [started, done] = [0, 0];
  const work = async (): Promise<void> => {
    while (started < changed.length && !signal?.aborted) {
      const batch = changed.slice(started, started + BATCH_SIZE);
      started += batch.length;
      await Promise.all(batch.map((plan) => write(plan, postponed)));
      done += batch.length;
      onProgress?.('Writing', done, changed.length);
    }
  };
  await Promise.all(Array.from({ length: BATCHES_AT_ONCE }, work));
  for (const plan of postponed) if (!signal?.aborted) await write(plan);
  signal?.throwIfAborted();
}

/** Sets of files that share a member are one set. */
function joined(sets: readonly (readonly string[])[]): Set<string>[] {
  return sets.reduce((all: Set<string>[], files) => {
    const touched = all.filter((set) => files.some((file) => set.has(file)));
    return [...all.filter((set) => !touched.includes(set)), new Set([...files, ...touched.flatMap((set) => [...set])])];
  }, []);
}

/** The settings go last: after a kill, a second run still finds a CommonJS package, and finishes it. */
async function commitTogether(project: Project, plans: FilePlan[], isPreview: boolean): Promise<void> {
  const changed = plans.filter(({ isChanged }) => isChanged);
  changed.forEach(checkWritable);
  const isBlocked = plans.some(({ isRefused }) => isRefused);
  if (!isPreview) for (const folder of foldersOf(changed)) removeLeftovers(project.files, folder);
  const missed = isBlocked ? changed : isPreview ? [] : await writeTogether(changed, BATCH_SIZE);
  const failed = plans.find(({ isRefused }) => isRefused);
  for (const plan of failed ? missed : []) {
    plan.findings = plan.findings.filter(({ code }) => code !== 'format-changed');
    if (plan.isRefused) continue;
    if (path.basename(plan.path) === 'package.json')
      plan.refuse(
        `the files of a package change together, and ${project.show(failed?.path ?? '')} cannot be written`,
        'fix that',
      );
    plan.drop();
  }
}

export interface Work {
  configuration: FilePlan[];
  sources: FilePlan[];
  /** The sets of files that are written together or not at all. */
  together: readonly (readonly string[])[];
}

/** Writes the plans, or in a preview checks that it could. Configuration goes first, since sources rely on it. */
export async function commit(
  project: Project,
  { configuration, sources, together }: Work,
  isPreview: boolean,
  monitor: Monitor,
): Promise<void> {
  const sets = joined(together);
  const bound = new Set(together.flat());
  const isLoose = (plan: FilePlan): boolean => !bound.has(plan.path);
  const refuseDependents = (): void => {
    const refused = configuration.filter(({ isRefused }) => isRefused);
    for (const plan of sources) {
      const missed = plan.edits.length > 0 && refused.find((other) => plan.dependsOn.has(other.path));
      if (missed)
        plan.refuse(`it needs new settings in ${project.show(missed.path)}, which could not be written`, 'fix that');
    }
  };
  await commitAll(project, configuration.filter(isLoose), isPreview, monitor);
  refuseDependents();
  // New modules precede those that import them, and what makes Node see ES modules comes last.
  const rank = ({ path: file, isNew, edits }: FilePlan): number =>
    path.basename(file) === 'package.json'
      ? edits.some(({ text }) => text.includes('"module"'))
        ? 2
        : 1
      : -Number(isNew);
  const inOrder = [...sources, ...configuration].sort((a, b) => rank(a) - rank(b));
  for (const set of sets) {
    monitor.signal?.throwIfAborted();
    await commitTogether(
      project,
      inOrder.filter((plan) => set.has(plan.path)),
      isPreview,
    );
  }
  await commitAll(project, sources.filter(isLoose), isPreview, monitor);
}
