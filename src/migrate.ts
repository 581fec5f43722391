/** A run, from top to bottom. */

import type { Monitor } from './base/monitor.ts';
import { guarded } from './base/monitor.ts';
import type { FilePlan } from './context/file-plan.ts';
import { Session } from './context/session.ts';
import type { Settings } from './contract/options.ts';
import { runsCommands } from './contract/options.ts';
import type { FindingCode } from './contract/report.ts';
import { planRun, type RunPlan } from './plan-edits/plan-run.ts';
import { discover } from './project/discover.ts';
import { readText } from './project/read.ts';
import type { Outcome } from './report/outcome.ts';
import { writeAndVerify } from './verify/after.ts';
import { passNamedChecks, takeBaseline } from './verify/before.ts';
import { selectFormatting } from './verify/formatting.ts';
import { Proof } from './verify/proof.ts';
import { reportSetbacks } from './verify/setbacks.ts';
import { withoutTakenBack } from './verify/taken-back.ts';
import { CommandRunner } from './verify/user-command.ts';
import { previewVerdict, type Verdict, verdictOf, withoutProvenBuilds } from './verify/verdict.ts';
import { groupsOf } from './write/groups.ts';
import { inTurn } from './write/lock.ts';
import { recover } from './write/recover.ts';
import { Transaction } from './write/transaction.ts';
import { writtenPlans } from './write/written-plans.ts';

/** The findings that a build may cure, by generating a file. */
const MAY_BE_GENERATED: readonly FindingCode[] = [
  'unresolved',
  'not-built',
  'kind-unknown',
  'missing-export',
  'config-error',
  'declaration-only',
];

/** Plans everything, and then writes it. */
export async function migrateFiles(settings: Settings, monitor: Monitor = {}): Promise<Outcome> {
  const first = new Session(settings);
  const { project } = first;
  const start = async (hasWaited: boolean): Promise<Outcome> => {
    // A session's view of the disk is stale once files have been written, restored or generated.
    const session = hasWaited ? new Session(settings) : first;
    const { reports, hasChangedFiles } = await recover(session.project, settings);
    const outcome = await (isPreview ? preview : write)(hasChangedFiles ? new Session(settings) : session, monitor);
    return { ...outcome, plans: [...reports, ...outcome.plans] };
  };
  const isPreview = settings.dryRun || settings.check;
  return isPreview
    ? start(false)
    : inTurn(project.git.rootOf(project.cwd) ?? project.topOf(project.cwd), monitor, start);
}

function transactionOf({ decisions: { project, settings }, configuration, sources }: RunPlan): Transaction {
  return new Transaction(
    project,
    groupsOf({ configuration, sources, isIndivisible: settings.erasable || settings.scripts }),
  );
}

function outcomeOf(
  { decisions, loaders }: RunPlan,
  transaction: Transaction,
  plans: FilePlan[],
  verdict: Verdict,
): Outcome {
  const { project, lookup, settings } = decisions;
  const isAbandoned = transaction.groups.length > 0 && transaction.kept().length === 0;
  const ending = !isAbandoned ? 'done' : verdict.hasFailed ? 'undone' : 'refused';
  return { plans, ending, verdict, project, lookup, settings, decisions, loaders };
}

async function preview(session: Session, monitor: Monitor): Promise<Outcome> {
  const run = await planRun(session, monitor);
  const transaction = transactionOf(run);
  const verdict = previewVerdict(session, run.changed, await selectFormatting(session, run.changed));
  const plans = withoutProvenBuilds(session, writtenPlans(session.project, run.plans, transaction), []);
  return outcomeOf(run, transaction, plans, verdict);
}

/** Whether the checks that ran before the edits may have generated something that the plan depends on. */
function isStale({ plans }: RunPlan): boolean {
  return plans.some(
    ({ path, source, findings, isChanged, isNew }) =>
      findings.some(({ code }) => MAY_BE_GENERATED.includes(code)) ||
      (isChanged && !isNew && readText(path) !== source?.text),
  );
}

async function write(start: Session, monitor: Monitor): Promise<Outcome> {
  const { settings } = start;
  const runner = new CommandRunner(start.project, monitor);
  const guard = <T>(work: () => Promise<T>): Promise<T> => (runsCommands(settings) ? guarded(monitor, work) : work());

  // Run the checks before any edit. A wrong path should not wait for a long build.
  if (settings.verify.length > 0 && settings.paths.length > 0) discover(start.project, start.exclusions, settings);
  const named = await guard(() => passNamedChecks(start, runner));
  let session = named.length > 0 ? new Session(settings) : start;
  let run = await planRun(session, monitor);
  const baseline = await guard(() => takeBaseline(session, named, run.changed, runner));
  if (baseline.checks.length > named.length && isStale(run)) {
    session = new Session(settings);
    run = await planRun(session, monitor);
  }
  const formatting = await guard(() => selectFormatting(session, run.changed, runner));

  // Write, format and check.
  const { project } = session;
  const transaction = transactionOf(run);
  const proof = new Proof(project, baseline, runner);
  const hasCommands = baseline.checks.length + formatting.commands.length > 0;
  const commands = hasCommands ? { runner, proof, formatters: formatting.commands } : undefined;
  const checked = await guarded(monitor, () => writeAndVerify(session, transaction, commands, monitor));

  // Describe the files as they are in the end.
  const verdict = verdictOf({ baseline, formatting, proof, checked, logs: runner.logs.folder });
  const written = writtenPlans(project, run.plans, transaction).map((plan) => {
    const culprit = checked?.takenBack.get(plan);
    return (culprit && withoutTakenBack(plan, culprit)) || plan;
  });
  const plans = [
    ...withoutProvenBuilds(session, written, verdict.passed),
    ...reportSetbacks(project, checked?.setbacks ?? [], transaction),
  ];
  return outcomeOf(run, transaction, plans, verdict);
}
