/** A run, from top to bottom. */

import type { Settings } from '../contract/options.ts';
import type { Monitor } from '../output/commit.ts';
import type { Outcome } from '../output/outcome.ts';
import { ConfigPlans } from '../planning/config-plans.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import { compare } from '../project/paths.ts';
import { type Found, findSources } from './find-sources.ts';
import type { Planned } from './for-node.ts';
import { requestForOutsideFiles } from './outside-files.ts';
import { reportPassedOver } from './passed-over.ts';
import { planConfiguration } from './plan-settings.ts';
import { Session } from './session.ts';
import { SourcePlans } from './source-plans.ts';
import { verifyBefore, writeAndVerify } from './verify.ts';

async function planSources(
  session: Session,
  sources: SourcePlans,
  { followed }: Found,
  monitor: Monitor,
): Promise<Planned> {
  const { native, scripts } = session.settings;
  if (native || scripts) return (await import('./for-node.ts')).planForNode(session, sources, followed, monitor);
  await sources.plan(monitor);
  return { config: new ConfigPlans(session), together: [], verdicts: [] };
}

/** A tool's config file may be a source too. It gets one plan, among those of the configuration. */
function withoutShared(sources: FilePlan[], configuration: FilePlan[]): FilePlan[] {
  const byPath = new Map(configuration.map((plan) => [plan.path, plan]));
  return sources.filter((plan) => {
    const shared = byPath.get(plan.path);
    shared?.absorb(plan);
    return !shared;
  });
}

/** Puts the plans in the order of their paths, and leaves one finding for each subject. */
function inOrder(plans: FilePlan[]): FilePlan[] {
  const told = new Set<string>();
  const isNew = (key: string): boolean => !told.has(key) && Boolean(told.add(key));
  for (const plan of plans.sort((a, b) => compare(a.path, b.path)))
    plan.findings = plan.findings.filter(({ code, subject }) => subject === undefined || isNew(`${code} ${subject}`));
  return plans;
}

/** Plans everything, and then writes it. */
export async function migrateFiles(settings: Settings, monitor: Monitor = {}): Promise<Outcome> {
  await verifyBefore(settings, monitor);
  const session = new Session(settings);
  const find = settings.follow ? (await import('./follow.ts')).followSources : findSources;
  const found = await find(session, monitor);

  const sourcePlans = new SourcePlans(session, found.sources);
  const { config, together, verdicts } = await planSources(session, sourcePlans, found, monitor);
  if (settings.node) reportPassedOver(session, sourcePlans.all(), sourcePlans.planOf);
  requestForOutsideFiles(session, sourcePlans.files());

  const configuration = planConfiguration(config);
  const sources = withoutShared(sourcePlans.all(), configuration);
  const plans = inOrder([...sources, ...configuration, ...found.passedOver]);
  const written = await writeAndVerify(session, { plans, configuration, sources, together }, monitor);
  return { ...written, project: session.project, lookup: session.lookup, settings, verdicts };
}
