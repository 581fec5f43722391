import path from 'node:path';
import type { Project } from '../project/project.ts';
import type { FilePlan } from '../rules/plan.ts';
import { checkWritable, removeLeftovers, write } from './write.ts';

/** The files of a batch wait for the disk together, while the next batch is made. Each holds a descriptor. */
const BATCH_SIZE = 64;
const BATCHES_AT_ONCE = 2;

export interface Monitor {
  /** Once aborted, no further file is started, and those in hand are finished. */
  signal?: AbortSignal;
  onProgress?: (stage: 'Reading' | 'Resolving' | 'Writing', done: number, total: number) => void;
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
  for (const folder of new Set(changed.map((plan) => path.dirname(plan.path)))) removeLeftovers(project.files, folder);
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

/** Writes the plans, or in a preview checks that it could. Configuration goes first, since sources rely on it. */
export async function commit(
  project: Project,
  configuration: FilePlan[],
  sources: FilePlan[],
  isPreview: boolean,
  monitor: Monitor,
): Promise<void> {
  await commitAll(project, configuration, isPreview, monitor);
  const refused = configuration.filter(({ isRefused }) => isRefused);
  for (const plan of sources) {
    const missed = plan.edits.length > 0 && refused.find((other) => plan.dependsOn.has(other.path));
    if (missed)
      plan.refuse(`it needs new settings in ${project.show(missed.path)}, which could not be written. Mend that`);
  }
  await commitAll(project, sources, isPreview, monitor);
}
