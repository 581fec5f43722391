/** GitHub Actions workflow commands. */

import type { Colors } from 'picocolors/types.js';
import type { Change, Finding, Report } from '../../contract/report.ts';
import { printable } from '../../text/printable.ts';
import type { Outcome } from '../outcome.ts';
import { outputLines } from './findings.ts';
import { summaryLines } from './summary.ts';
import { describeChange } from './text.ts';

function escapeData(text: string): string {
  return printable(text.replace(/%/g, '%25').replace(/\r/g, '%0D').replace(/\n/g, '%0A'));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/:/g, '%3A').replace(/,/g, '%2C');
}

/**
 * `changeLevel` is the level at which changes are shown, if at all. `inRepository` makes a path relative to the
 * checkout.
 */
export function githubReport(
  report: Report,
  changeLevel: 'error' | 'notice' | undefined,
  inRepository: (file: string) => string,
): string {
  const annotate = (level: string, { file, line, column }: Change | Finding, title: string, message: string): string =>
    `::${level} file=${escapeProperty(inRepository(file))},line=${line},col=${column},title=${escapeProperty(title)}::${escapeData(message)}\n`;
  const findings = report.findings.map((finding) =>
    annotate(
      finding.severity,
      finding,
      finding.code,
      [finding.message, ...finding.candidates.map((file) => `- ${file}`), ...outputLines(finding.output)].join('\n'),
    ),
  );
  if (!changeLevel) return findings.join('');
  const changes = report.changes.map((change) =>
    annotate(
      changeLevel,
      change,
      change.kind,
      `${describeChange(change)}. Run correct-ts-specifiers to make this change.`,
    ),
  );
  return [...findings, ...changes].join('');
}

/** For the log. The runner takes `##[` anywhere in a line for a command. */
export function githubSummary(outcome: Outcome, report: Report, colors: Colors): string {
  const lines = summaryLines(outcome, report, { colors, width: Infinity, widthOf: (text) => text.length });
  return `${lines.join('\n').replaceAll('##[', '## [')}\n`;
}
