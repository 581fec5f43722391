/** A run, from top to bottom. */

import type { Monitor } from '../base/monitor.ts';
import { guarded } from '../base/monitor.ts';
import type { Settings } from '../contract/options.ts';
import { AUTO } from '../contract/options.ts';
import type { FindingCode } from '../contract/report.ts';
import type { Outcome } from '../output/outcome.ts';
import { ConfigPlans } from '../planning/config-plans.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import type { Verdict } from '../planning/verdict.ts';
import { discover } from '../project/discover.ts';
import { compare } from '../project/paths.ts';
import { isRewritable } from '../text/extensions.ts';
import { formattersOf } from '../tools/checks/formatters.ts';
import { writeAndVerify } from '../verify/after.ts';
import type { Selection } from '../verify/before.ts';
import { addOwnChecks, passNamedChecks, selectFormatters } from '../verify/before.ts';
import { recover } from '../write/recover.ts';
import type { Work } from '../write/transaction.ts';
import { Transaction } from '../write/transaction.ts';
import { type Found, findSources } from './find-sources.ts';
import type { Planned } from './for-node.ts';
import { requestForOutsideFiles } from './outside-files.ts';
import { reportPassedOver } from './passed-over.ts';
import { planConfiguration } from './plan-settings.ts';
import { Session } from './session.ts';
import { SourcePlans } from './source-plans.ts';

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

interface RunPlan extends Work {
  session: Session;
  /** Those of the sources and of the configuration, with the findings about other files. */
  plans: FilePlan[];
  /** The paths that are to be written. */
  changed: string[];
  verdicts: Verdict[];
}

async function planRun(session: Session, monitor: Monitor): Promise<RunPlan> {
  const { settings } = session;
  const find = settings.follow ? (await import('./follow.ts')).followSources : findSources;
  const found = await find(session, monitor);

  const sourcePlans = new SourcePlans(session, found.sources);
  const { config, verdicts } = await planSources(session, sourcePlans, found, monitor);
  if (settings.node) reportPassedOver(session, sourcePlans.all(), sourcePlans.planOf);
  requestForOutsideFiles(session, sourcePlans.files());

  const configuration = planConfiguration(config);
  const sources = withoutShared(sourcePlans.all(), configuration);
  const plans = inOrder([...sources, ...configuration, ...found.passedOver]);
  const changed = plans.filter(({ isChanged }) => isChanged).map((plan) => plan.renamedTo ?? plan.path);
  return {
    session,
    plans,
    changed,
    verdicts,
    configuration,
    sources,
    isIndivisible: settings.erasable || settings.scripts,
  };
}

/** Runs the checks before any edit, and returns those that are to prove the run. */
async function selectChecks(session: Session, monitor: Monitor): Promise<Selection> {
  const { project, settings, exclusions } = session;
  // A wrong path should not wait for a long build.
  if (settings.paths.length > 0) discover(project, exclusions, settings);
  const named = await guarded(monitor, () => passNamedChecks(project, settings, monitor));
  if (!settings.verify.includes(AUTO)) return named;
  const { changed, session: own } = await planRun(named.commands.length > 0 ? new Session(settings) : session, monitor);
  if (changed.length === 0) return named;
  return guarded(monitor, () => addOwnChecks(named, own.project, own.lookup.checks(), changed, monitor));
}

async function selectFormatting({ session, changed }: RunPlan, monitor: Monitor): Promise<Selection> {
  const { project, lookup, settings } = session;
  const { formatWith, cwd } = settings;
  const [first] = changed;
  if (formatWith === undefined || first === undefined) return NO_COMMANDS;
  if (formatWith === AUTO)
    return guarded(monitor, () =>
      selectFormatters(formattersOf(project, lookup.programs.toolchainOf(first), changed), monitor),
    );
  // A formatter fails on a file that it has no parser for, such as a Dockerfile.
  const files = changed.filter((file) => isRewritable(file, true) || /\.jsonc?$/.test(file));
  return { commands: [{ command: formatWith, cwd, files }], leftOut: [] };
}

const NO_COMMANDS: Selection = { commands: [], leftOut: [] };

/** Plans everything, and then writes it. */
export async function migrateFiles(settings: Settings, monitor: Monitor = {}): Promise<Outcome> {
  // A session's view of the disk is stale once files have been restored or a command has run.
  let session = new Session(settings);
  const recovery = await recover(session.project, settings);
  if (recovery.hasChangedFiles) session = new Session(settings);
  const checks = settings.verify.length > 0 ? await selectChecks(session, monitor) : NO_COMMANDS;
  if (settings.verify.length > 0) session = new Session(settings);

  const run = await planRun(session, monitor);
  const wanted = run.plans.filter(({ isChanged }) => isChanged);
  const formatting = await selectFormatting(run, monitor);

  const { project, lookup } = session;
  const transaction = new Transaction(project, run);
  const commands = { checks: checks.commands, formatters: formatting.commands };
  const isPreview = settings.dryRun || settings.check;
  const failure = isPreview
    ? undefined
    : await guarded(monitor, () => writeAndVerify(project, transaction, commands, monitor));

  const dropped = wanted.filter(({ isChanged }) => !isChanged);
  const isAbandoned = dropped.length > 0 && dropped.length === wanted.length;
  for (const plan of isAbandoned ? run.plans : dropped)
    plan.findings = plan.findings.filter(({ code }) => !ABOUT_EDITS.includes(code));
  const ending = failure ? 'undone' : isAbandoned ? 'refused' : 'done';
  const plans = [...recovery.reports, ...run.plans, ...(failure ? [failure] : [])];
  const hasRun = ending === 'done' && wanted.length > 0;
  const verification = {
    ...(hasRun ? commands : { checks: [], formatters: [] }),
    leftOut: [...checks.leftOut, ...formatting.leftOut],
  };
  return { plans, ending, verification, project, lookup, settings, verdicts: run.verdicts };
}
