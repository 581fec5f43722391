/** A run, from top to bottom. */

import type { Monitor } from '../base/monitor.ts';
import { guarded } from '../base/monitor.ts';
import type { Settings } from '../contract/options.ts';
import type { FindingCode } from '../contract/report.ts';
import type { Outcome } from '../output/outcome.ts';
import { ConfigPlans } from '../planning/config-plans.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import { discover } from '../project/discover.ts';
import { compare } from '../project/paths.ts';
import { recover } from '../write/recover.ts';
import { Transaction } from '../write/transaction.ts';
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
  return { config: new ConfigPlans(session), verdicts: [] };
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

/** The warnings that speak of edits, and so are false once those are not made. */
const ABOUT_EDITS: readonly FindingCode[] = [
  'case-corrected',
  'enum-narrowed',
  'format-changed',
  'generated-file',
  'lint-conflict',
  'loader-unused',
  'not-rewritten-on-emit',
  'tsconfig-option',
  'unknown-build',
];

/** Plans everything, and then writes it. */
export async function migrateFiles(settings: Settings, monitor: Monitor = {}): Promise<Outcome> {
  let session = new Session(settings);
  const recovery = await recover(session.project, settings);
  if (settings.verify.length > 0) {
    // A wrong path should not wait for a long build.
    if (settings.paths.length > 0) discover(session.project, session.exclusions, settings);
    await guarded(monitor, () => verifyBefore(settings, monitor));
  }
  if (recovery.hasChangedFiles || settings.verify.length > 0) session = new Session(settings);
  const find = settings.follow ? (await import('./follow.ts')).followSources : findSources;
  const found = await find(session, monitor);

  const sourcePlans = new SourcePlans(session, found.sources);
  const { config, verdicts } = await planSources(session, sourcePlans, found, monitor);
  if (settings.node) reportPassedOver(session, sourcePlans.all(), sourcePlans.planOf);
  requestForOutsideFiles(session, sourcePlans.files());

  const configuration = planConfiguration(config);
  const sources = withoutShared(sourcePlans.all(), configuration);
  const plans = inOrder([...sources, ...configuration, ...found.passedOver, ...recovery.reports]);
  const wanted = plans.filter(({ isChanged }) => isChanged);

  const isIndivisible = settings.erasable || settings.scripts;
  const transaction = new Transaction(session.project, { configuration, sources, isIndivisible });
  const isPreview = settings.dryRun || settings.check;
  const failure = isPreview ? undefined : await guarded(monitor, () => writeAndVerify(session, transaction, monitor));

  const dropped = wanted.filter(({ isChanged }) => !isChanged);
  const isAbandoned = dropped.length > 0 && dropped.length === wanted.length;
  for (const plan of isAbandoned ? plans : dropped)
    plan.findings = plan.findings.filter(({ code }) => !ABOUT_EDITS.includes(code));
  const ending = failure ? 'undone' : isAbandoned ? 'refused' : 'done';
  return {
    plans: failure ? [...plans, failure] : plans,
    ending,
    project: session.project,
    lookup: session.lookup,
    settings,
    verdicts,
  };
}
