import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { causeOf } from '../base/errors.ts';
import { RERUN } from '../base/fixes.ts';
import { commit, type Monitor } from '../output/commit.ts';
import { FilePlan } from '../planning/file-plan.ts';
import { ConfigRequests } from '../planning/requests.ts';
import { discover } from '../project/discover.ts';
import { compare } from '../project/paths.ts';
import { isSource } from '../text/extensions.ts';
import { meetOutsideFiles } from './outside-files.ts';
import { plansOnDemand, reportPassedOver } from './passed-over.ts';
import { planFile } from './plan-file.ts';
import { planConfiguration } from './plan-settings.ts';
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
  const message = `This folder cannot be listed: ${causeOf(error)}.`;
  plan.findings.push({ code: 'io-error', message, fixes: ['check its permissions', 'pass --ignore for it'] });
  return plan;
}

function planSkipped([first, ...others]: string[]): FilePlan[] {
  if (first === undefined) return [];
  const plan = new FilePlan(first);
  const what = others.length > 0 ? `This component and ${others.length} more were` : 'This component was';
  plan.findings.push({ code: 'components-skipped', message: `${what} skipped.`, fixes: [RERUN.components] });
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

function dropRepeats(plans: FilePlan[]): void {
  const told = new Set<string>();
  const isNew = (key: string): boolean => !told.has(key) && Boolean(told.add(key));
  for (const plan of plans)
    plan.findings = plan.findings.filter(({ code, subject }) => subject === undefined || isNew(`${code} ${subject}`));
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
  const isLeft = (file: string): boolean =>
    settings.native &&
    (session.lookup.roles.isData(file) || session.lookup.roles.isSample(project.manifests.nearest(path.dirname(file))));
  for (const file of files) if (isSource(file) && !isLeft(file)) session.planned.add(file);
  const plan = (): Promise<FilePlan[]> => {
    session.requests = new ConfigRequests();
    return stage('Resolving', loaded, monitor, (one) => planFile(session, one.file, one.loaded));
  };
  const steps = settings.native || settings.scripts ? await import('../native/steps.ts') : undefined;
  const { plans: planned, decisions } =
    steps && settings.native ? await steps.chooseWays(session, plan) : { plans: await plan(), decisions: [] };
  const plans = [...planned, ...planned.flatMap(({ offspring }) => offspring)];
  const planOf = plansOnDemand(session, plans);
  if (settings.node) reportPassedOver(session, plans, planOf);
  meetOutsideFiles(session, files);
  let together: string[][] = [];
  const configuration = planConfiguration(session, (configPlans) => {
    if (steps) together = steps.finishForNode(session, configPlans, decisions, plans, planOf);
  });
  const others = withoutShared(plans, configuration);
  const all = [...others, ...configuration, ...[...unreadable].map(planUnreadableFolder), ...planSkipped(skipped)];
  all.sort((a, b) => compare(a.path, b.path));
  dropRepeats(all);
  beforeWriting?.(all);
  await commit(project, configuration, others, together, settings.dryRun || settings.check, monitor);
  return all;
}
