import { setImmediate as nextTurn } from 'node:timers/promises';
import { causeOf } from '../base/errors.ts';
import { commit, type Monitor } from '../output/commit.ts';
import { discover } from '../project/discover.ts';
import { compare } from '../project/paths.ts';
import { planConfiguration } from '../rules/configuration.ts';
import { FilePlan } from '../rules/plan.ts';
import { meetOutsideFiles } from './outside-files.ts';
import { reportPassedOver } from './passed-over.ts';
import { planFile } from './plan-file.ts';
import type { Session } from './session.ts';

const SLICE_MS = 50;

/** Maps over files, with pauses in which signals and the caller's other work get their turn. */
async function stage<T, R>(
  name: 'Reading' | 'Resolving',
  items: T[],
  monitor: Monitor,
  step: (item: T) => R,
): Promise<R[]> {
  const results: R[] = [];
  let pauseAt = Date.now() + SLICE_MS;
  for (const item of items) {
    results.push(step(item));
    if (Date.now() < pauseAt) continue;
    monitor.onProgress?.(name, results.length, items.length);
    await nextTurn();
    monitor.signal?.throwIfAborted();
    pauseAt = Date.now() + SLICE_MS;
  }
  return results;
}

function planUnreadableFolder([folder, error]: [string, unknown]): FilePlan {
  const plan = new FilePlan(folder);
  plan.refuse(`this folder cannot be listed: ${causeOf(error)}. Check its permissions or pass --ignore for it`);
  return plan;
}

/** A tool's file may be a source too. It gets one plan, among those of the configuration. */
function withoutShared(sources: FilePlan[], configuration: FilePlan[]): FilePlan[] {
  const byPath = new Map(configuration.map((plan) => [plan.path, plan]));
  return sources.filter((plan) => {
    const shared = byPath.get(plan.path);
    shared?.absorb(plan);
    return !shared;
  });
}

/** The whole run: everything is planned, and then written. Returns what became of each file, in the order of paths. */
export async function run(session: Session, monitor: Monitor = {}): Promise<FilePlan[]> {
  const { project, exclusions, settings, sources } = session;
  const { files, unreadable } = discover(project, exclusions, settings.paths);
  const loaded = await stage('Reading', files, monitor, (file) => ({ file, loaded: sources.load(file) }));
  const plans = await stage('Resolving', loaded, monitor, (one) => planFile(session, one.file, one.loaded));
  if (settings.node) reportPassedOver(session, plans);
  meetOutsideFiles(session, files);
  const configuration = planConfiguration(session);
  const others = withoutShared(plans, configuration);
  await commit(project, configuration, others, settings.dryRun || settings.check, monitor);
  return [...others, ...configuration, ...[...unreadable].map(planUnreadableFolder)].sort((a, b) =>
    compare(a.path, b.path),
  );
}
