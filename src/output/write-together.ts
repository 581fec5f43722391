/** Writes the files of a package whole or not at all. */

import fs from 'node:fs';
import path from 'node:path';
import type { FilePlan } from '../planning/file-plan.ts';
import { type Decoded, encode, encodeEdited } from '../text/encoding.ts';
import type { Splice } from '../text/splices.ts';
import { explain, fill, move, overwrite, remove, replace, statFor, statWritable, temporaryFor } from './write.ts';

/** Puts back the bytes that a plan has replaced. */
async function restore(plan: FilePlan, source: Decoded, edits: readonly Splice[]): Promise<boolean> {
  try {
    if (plan.renamedTo && !fs.existsSync(plan.path)) move(plan.renamedTo, plan.path);
    if (plan.isNew) fs.unlinkSync(plan.path);
    else await overwrite(plan.path, encode(source), statWritable(plan.path), encodeEdited(source, edits));
    return true;
  } catch {
    return false;
  }
}

/**
 * Replaces files in their order, once every copy is finished. If one fails, it is refused and the others are put back.
 * Returns the plans that are not in place.
 */
export async function writeTogether(plans: readonly FilePlan[], batchSize: number): Promise<FilePlan[]> {
  const jobs = plans.flatMap((plan) =>
    plan.source
      ? { plan, source: plan.source, temporary: temporaryFor(plan.path), isDone: false, edits: [] as Splice[] }
      : [],
  );
  const attempt = async (plan: FilePlan, step: () => Promise<void>): Promise<void> => {
    try {
      await step();
    } catch (error) {
      plan.refuse(...explain(error));
    }
  };
  let hasFailed = false;
  for (let i = 0; i < jobs.length && !hasFailed; i += batchSize) {
    const batch = jobs.slice(i, i + batchSize);
    await Promise.all(
      batch.map(({ plan, source, temporary }) =>
        attempt(plan, () => fill(temporary, encodeEdited(source, plan.edits), statFor(plan))),
      ),
    );
    hasFailed = batch.some(({ plan }) => plan.isRefused);
  }
  const isManifest = ({ plan }: (typeof jobs)[number]): boolean => path.basename(plan.path) === 'package.json';
  const place = async (some: typeof jobs): Promise<void> => {
    for (const job of some) {
      if (hasFailed) break;
      const { edits, isNew } = job.plan;
      // A file that is only renamed keeps its inode, by which a second run knows a half-made rename.
      if (edits.length === 0 && !isNew) remove(job.temporary);
      else
        await attempt(job.plan, () =>
          replace(job.plan.path, job.temporary, isNew ? undefined : encodeEdited(job.source, job.edits)),
        );
      hasFailed = job.plan.isRefused;
      if (!hasFailed) [job.isDone, job.edits] = [true, edits];
    }
  };
  await place(jobs.filter((job) => !isManifest(job)));
  // What names a file changes before the file does, since a second run could not tell what a missing name once meant.
  // So a package.json is written in two steps, with its "type" last.
  const renamed = jobs.filter(({ plan }) => plan.renamedTo);
  for (const job of renamed.length > 0 ? jobs.filter((one) => isManifest(one) && !one.plan.isNew) : []) {
    const { plan, source } = job;
    const edits = plan.edits.filter(({ text }) => !text.includes('"module"'));
    if (hasFailed || edits.length === 0) continue;
    await attempt(plan, () =>
      overwrite(plan.path, encodeEdited(source, edits), statWritable(plan.path), encode(source)),
    );
    hasFailed = plan.isRefused;
    if (!hasFailed) [job.isDone, job.edits] = [true, edits];
  }
  for (const { plan } of renamed) {
    if (!hasFailed) await attempt(plan, async () => move(plan.path, plan.renamedTo ?? plan.path));
    hasFailed ||= plan.isRefused;
  }
  await place(jobs.filter(isManifest));
  for (const job of hasFailed ? jobs : []) {
    remove(job.temporary);
    if (job.isDone) job.isDone = !(await restore(job.plan, job.source, job.edits));
  }
  return jobs.flatMap(({ plan, isDone }) => (isDone ? [] : plan));
}
