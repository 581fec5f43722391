/** The findings as text: each cause once, with a few of its places and a count. */

import { append } from '../../base/append.ts';
import type { Finding } from '../../contract/report.ts';
import { printable } from '../../text/printable.ts';
import { count, wrapped } from '../../text/words.ts';
import { sentencesOf } from '../advice.ts';
import { describeFindings } from '../build-report.ts';
import type { Outcome } from '../outcome.ts';
import { codeFrame, excerptAt } from './code-frame.ts';
import type { Layout } from './layout.ts';

/** The number of places shown for each cause is reduced until all findings fit in this many lines. */
const PLACES = [5, 3, 2, 1];
const MOST_LINES = 30;
const MOST_CANDIDATES = 5;

export interface Diagnostic {
  finding: Finding;
  message: string;
  advice: string[];
  /** For an error at a place: its line, on either side of that. */
  excerpt: [before: string, after: string] | undefined;
}

export function place({ file, line, column }: Pick<Finding, 'file' | 'line' | 'column'>): string {
  return `${printable(file)}:${line}:${column}`;
}

/** What a command printed, set off and made safe for a terminal. */
export function outputLines(output: string | undefined): string[] {
  return output ? output.split('\n').map((line) => `    | ${printable(line.replaceAll('\t', '  '))}`) : [];
}

/** The findings of each cause. Errors come last, so that they stay on the screen. */
export function groupsOf({ project, settings, plans }: Outcome): Diagnostic[][] {
  const groups = new Map<string, Diagnostic[]>();
  for (const plan of plans) {
    for (const [finding, planned] of describeFindings(project, settings, plan)) {
      const { offset, cause } = planned;
      const [message, ...advice] = sentencesOf(planned, settings);
      const text = finding.severity === 'error' ? plan.source?.text : undefined;
      const excerpt = text && offset !== undefined ? excerptAt(text, offset) : undefined;
      // The same cause in another workspace has other paths.
      const key = (cause ?? advice.at(-1) ?? message).replace(/[^\s/]*\/\S*/g, '');
      append(groups, `${finding.code} ${key}`, { finding, message, advice, excerpt });
    }
  }
  const rank = ([first]: Diagnostic[]): number => Number(first?.finding.severity === 'error');
  return [...groups.values()].sort((a, b) => rank(a) - rank(b));
}

function describePlace({ finding, message, excerpt }: Diagnostic, layout: Layout): string[] {
  const { colors } = layout;
  const { severity, code, line, candidates, output } = finding;
  const paint = severity === 'error' ? colors.red : colors.yellow;
  const files = candidates.slice(0, MOST_CANDIDATES).map(printable);
  if (candidates.length > files.length) files.push(`and ${candidates.length - files.length} more`);
  return [
    `${colors.bold(place(finding))} ${paint(`${severity} ${code}`)}: ${printable(message)}`,
    ...(excerpt ? codeFrame(excerpt, line, layout) : []),
    ...files.map((file) => colors.dim(`    - ${file}`)),
    ...outputLines(output),
  ];
}

function describeGroup(group: Diagnostic[], most: number, layout: Layout): string[] {
  const { colors, width } = layout;
  const [shown, rest] = [group.slice(0, most), group.slice(most).map(({ finding }) => finding)];
  const files = new Set(rest.map(({ file }) => file)).size;
  const places = rest.slice(0, 2).map(({ file, line }) => `${printable(file)}:${line}`);
  const more = `${count(rest.length, `more ${rest[0]?.severity}`)} like this${rest.length > 2 ? ` in ${count(files, 'file')}, such as` : ':'} ${places.join(' and ')}`;
  const adviceOf = ({ advice }: Diagnostic): string => printable(advice.join(' '));
  return [
    ...shown.flatMap((one, i) => {
      const next = shown[i + 1];
      const isTold = one.advice.length === 0 || (next && adviceOf(next) === adviceOf(one));
      return [...describePlace(one, layout), ...(isTold ? [] : wrapped('  ', adviceOf(one), width).map(colors.cyan))];
    }),
    ...(rest.length > 0 ? wrapped('  ', more, width).map(colors.dim) : []),
    '',
  ];
}

export function describeGroups(groups: Diagnostic[][], layout: Layout): string[] {
  let lines: string[] = [];
  for (const most of PLACES) {
    // Of a long list, a few places say as much as five.
    lines = groups.flatMap((group) => describeGroup(group, group.length > most ? Math.min(most, 2) : most, layout));
    if (lines.length <= MOST_LINES) break;
  }
  return lines;
}
