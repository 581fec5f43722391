import type { Colors } from 'picocolors/types.js';
import type { Change, Report } from '../../contract/report.ts';
import { printable } from '../../text/printable.ts';
import type { Outcome } from '../outcome.ts';
import { describeGroups, groupsOf, place } from './findings.ts';
import type { Layout } from './layout.ts';
import { summaryLines } from './summary.ts';

export function describeChange({ kind, from, to }: Change): string {
  if (kind === 'create') return 'create this file';
  const brief = (text: string): string => printable(text.replace(/\s*[\r\n]\s*/g, ' ').trim());
  return from === '' ? `add ${brief(to)}` : `${brief(from)} → ${brief(to)}`;
}

/** The findings and the summary. `width` is that of the terminal, or Infinity. */
export async function textReport(outcome: Outcome, report: Report, colors: Colors, width: number): Promise<string> {
  const { check, dryRun } = outcome.settings;
  const groups = groupsOf(outcome);
  const isAscii = groups.flat().every(({ excerpt = [] }) => !/[^\0-~]/.test(excerpt.join('')));
  const widthOf = isAscii ? (text: string): number => text.length : (await import('string-width')).default;
  const layout: Layout = { colors, width, widthOf };
  const listed = (check && !dryRun ? report.changes : []).map(
    (change) => `${colors.bold(place(change))} ${describeChange(change)}`,
  );
  const lines = [
    ...listed,
    ...(listed.length > 0 ? [''] : []),
    ...describeGroups(groups, layout),
    ...summaryLines(outcome, report, layout),
  ];
  return `${lines.join('\n')}\n`;
}

/**
 * A diff with colours and visible control characters. Its bytes are no longer those of the file, so it is never sent to
 * a pipe.
 */
export function terminalDiff(diff: string, colors: Colors): string {
  const paints: Record<string, Colors['red']> = { '+': colors.green, '-': colors.red, '@': colors.cyan };
  const lines = diff.slice(0, -1).split('\n');
  const headerLength = [...lines, '@@'].findIndex((line) => line.startsWith('@@'));
  const painted = lines.map((line, i) => {
    const safe = line.replace(/\r$/, '').split('\t').map(printable).join('\t');
    return (i < headerLength ? colors.bold : (paints[line[0] ?? ''] ?? String))(safe);
  });
  return `${painted.join('\n')}\n`;
}
