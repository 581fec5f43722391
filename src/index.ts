import { describePlan, planSource } from './api/correct-source.ts';
import { migrateSettings, sourceSettings } from './api/settings.ts';
import { signalMonitor } from './api/signals.ts';
import { Interruption, UsageError } from './base/errors.ts';
import { Session } from './context/session.ts';
import type { MigrateOptions, Settings, SourceOptions } from './contract/options.ts';
import { runsCommands } from './contract/options.ts';
import type { Change, Finding, Report } from './contract/report.ts';
import { migrateFiles } from './migrate.ts';
import { buildReport, withDiff } from './report/build-report.ts';
import type { Outcome } from './report/outcome.ts';
import { BOM, fromText } from './text/encoding.ts';
import { isComponent, isRewritable } from './text/extensions.ts';
import { applyEdits } from './text/splices.ts';

export type { Change, Finding, MigrateOptions, Report, SourceOptions };

export interface CorrectedSource {
  /** The corrected text. It equals the input if nothing needs to change, or if the input does not parse. */
  text: string;
  changes: Change[];
  findings: Finding[];
}

/** While commands run, a signal stops them and puts the files back. It then has the effect that it would have had. */
async function runUntilSignal(settings: Settings): Promise<Outcome> {
  if (!runsCommands(settings)) return migrateFiles(settings);
  const monitor = signalMonitor();
  const { signal } = monitor;
  const [result] = await Promise.allSettled([migrateFiles(settings, monitor)]);
  if (signal.aborted) {
    if (process.listenerCount(signal.reason) === 0) process.kill(process.pid, signal.reason);
    const hasProblems =
      result.status === 'rejected' && result.reason instanceof Interruption && result.reason.problems.length > 0;
    throw new Error(`Interrupted by ${signal.reason}. ${hasProblems ? result.reason.message : 'Nothing was changed.'}`);
  }
  if (result.status === 'rejected') throw result.reason;
  return result.value;
}

/**
 * Does what the command does, and returns its JSON report. It prints nothing and never exits.
 * A wrong call rejects with an error whose `code` is `ERR_USAGE`, before anything is written.
 */
export async function migrate(options: MigrateOptions = {}): Promise<Report> {
  const outcome = await runUntilSignal(migrateSettings(options));
  const report = buildReport(outcome);
  return options.dryRun ? withDiff(outcome.project, outcome.plans, report) : report;
}

/**
 * Corrects one source text as if it were the file at `path`, which need not exist. Other files are read from disk,
 * and nothing is written. A wrong call rejects as in `migrate`.
 */
export async function correctSource(path: string, text: string, options: SourceOptions = {}): Promise<CorrectedSource> {
  const settings = sourceSettings(options);
  if (typeof path !== 'string' || !isRewritable(path, settings.components)) {
    const hint = isComponent(String(path)) ? ' For a component, pass components: true.' : '';
    throw new UsageError(`${String(path)} is not the path of a TypeScript or JavaScript file.${hint}`);
  }
  if (typeof text !== 'string') throw new UsageError(`The text of ${path} must be a string.`);
  const session = new Session(settings);
  const source = fromText(text);
  const single = planSource(session, path, source);
  return {
    text: (source.hasBom ? BOM : '') + applyEdits(source.text, single.plan.edits),
    ...describePlan(session, single),
  };
}
