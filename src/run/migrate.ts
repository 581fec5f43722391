import { setImmediate as nextTurn } from 'node:timers/promises';
import { causeOf } from '../base/errors.ts';
import { memoize } from '../base/memoize.ts';
import { commit, type Monitor } from '../output/commit.ts';
import { FilePlan } from '../planning/file-plan.ts';
import { ConfigRequests } from '../planning/requests.ts';
import { discover } from '../project/discover.ts';
import type { Manifest } from '../project/manifests.ts';
import { compare } from '../project/paths.ts';
import { isSource } from '../text/extensions.ts';
import { meetOutsideFiles } from './outside-files.ts';
import { reportPassedOver } from './passed-over.ts';
import { planFile } from './plan-file.ts';
import { planConfiguration } from './plan-settings.ts';
import type { Session } from './session.ts';
import { earlyObstacles, lateObstacles, proposeSwitches, reportHeld } from './switch.ts';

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

function planSkipped([first, ...others]: string[]): FilePlan[] {
  if (first === undefined) return [];
  const plan = new FilePlan(first);
  const what =
    others.length > 0 ? `${others.length + 1} components, of which this is the first, were` : '1 component was';
  const message = `${what} passed over. Pass --components to correct the scripts in Vue, Svelte and Astro files.`;
  plan.findings.push({ code: 'components-skipped', offset: 0, message });
  return [plan];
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

/** Under `--native`, plans as if every package switched, and then again without those that cannot. */
async function planAll(session: Session, plan: () => Promise<FilePlan[]>): Promise<FilePlan[]> {
  const { settings, switched } = session;
  const held = new Map<Manifest, string[]>();
  const holdBack = (obstaclesOf: (manifest: Manifest) => string[]): boolean => {
    const count = held.size;
    for (const manifest of settings.unsafe ? [] : switched) {
      const obstacles = obstaclesOf(manifest);
      if (obstacles.length > 0) held.set(manifest, obstacles);
    }
    for (const manifest of held.keys()) switched.delete(manifest);
    return held.size > count;
  };
  if (settings.native) proposeSwitches(session);
  let plans = await plan();
  // One run names all that holds a package back, so that one round of mending is enough.
  const early = memoize((manifest: Manifest) => earlyObstacles(session, manifest));
  while (holdBack((manifest) => [...early(manifest), ...lateObstacles(session, manifest, plans)])) {
    session.requests = new ConfigRequests();
    plans = await plan();
  }
  for (const [manifest, obstacles] of held) reportHeld(session, manifest, obstacles);
  return plans;
}

/** Plans everything, and then writes it. Returns what became of each file, in the order of paths. */
export async function migrateFiles(
  session: Session,
  monitor: Monitor,
  beforeWriting?: (plans: FilePlan[]) => void,
): Promise<FilePlan[]> {
  const { project, exclusions, settings, sources } = session;
  const { files, skipped, unreadable } = discover(project, exclusions, settings);
  const loaded = await stage('Reading', files, monitor, (file) => ({ file, loaded: sources.load(file) }));
  for (const file of files.filter(isSource)) session.planned.add(file);
  const plans = await planAll(session, () =>
    stage('Resolving', loaded, monitor, (one) => planFile(session, one.file, one.loaded)),
  );
  if (settings.node) reportPassedOver(session, plans);
  meetOutsideFiles(session, files);
  const configuration = planConfiguration(session);
  const others = withoutShared(plans, configuration);
  const all = [...others, ...configuration, ...[...unreadable].map(planUnreadableFolder), ...planSkipped(skipped)];
  all.sort((a, b) => compare(a.path, b.path));
  beforeWriting?.(all);
  await commit(
    project,
    configuration,
    others,
    [...session.requests.ties.values()],
    settings.dryRun || settings.check,
    monitor,
  );
  return all;
}
