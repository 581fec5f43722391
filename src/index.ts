import { describePlan, planSource } from './correct-source.ts';
import { UsageError } from './errors.ts';
import { run } from './migrate.ts';
import { type MigrateOptions, migrateSettings, type SourceOptions, sourceSettings } from './options.ts';
import { buildReport, withDiff } from './output/build-report.ts';
import { applyEdits } from './output/edits.ts';
import { BOM, fromText } from './output/encoding.ts';
import type { Change, Finding, Report } from './report.ts';
import { isSource } from './resolve/extensions.ts';
import { Session } from './session.ts';

export type { Change, Finding, MigrateOptions, Report, SourceOptions };

export interface CorrectedSource {
  /** The corrected text. It equals the input if nothing needs to change, or if the input does not parse. */
  text: string;
  changes: Change[];
  findings: Finding[];
}

/**
 * Does what the command does, and returns its JSON report. It prints nothing and never exits.
 * A wrong call rejects with an error whose `code` is `ERR_USAGE`, before anything is written.
 */
export async function migrate(options: MigrateOptions = {}): Promise<Report> {
  const session = new Session(migrateSettings(options));
  const plans = await run(session);
  return withDiff(session, plans, buildReport(session, plans));
}

/**
 * Corrects one source text as if it were the file at `path`, which need not exist. Other files are read from disk,
 * and nothing is written. A wrong call rejects as in `migrate`.
 */
export async function correctSource(path: string, text: string, options: SourceOptions = {}): Promise<CorrectedSource> {
  if (typeof path !== 'string' || !isSource(path)) {
    throw new UsageError(`${String(path)} is not the path of a TypeScript or JavaScript file.`);
  }
  if (typeof text !== 'string') throw new UsageError(`The text of ${path} must be a string.`);
  const session = new Session(sourceSettings(options));
  const source = fromText(text);
  const single = planSource(session, path, source);
  return {
    text: (source.hasBom ? BOM : '') + applyEdits(source.text, single.plan.edits),
    ...describePlan(session, single),
  };
}
