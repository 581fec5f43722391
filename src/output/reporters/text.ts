import type { Colors } from 'picocolors/types.js';
import { append } from '../../base/append.ts';
import type { Settings } from '../../contract/options.ts';
import type { Change, Finding, Report, Totals } from '../../contract/report.ts';
import { printable } from '../../text/printable.ts';

/** Warnings of one code, and errors of one cause, are cut to `SHOWN` once there are more than `GROUPED_ABOVE`. */
const GROUPED_ABOVE = 5;
const SHOWN = 3;

type Mode = Pick<Settings, 'dryRun' | 'check'> & { isPutBack?: boolean };

/** `toLocaleString` would spend longer loading its tables than a small run spends on its files. */
function grouped(amount: number): string {
  return String(amount).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

function count(amount: number, noun: string): string {
  return `${grouped(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

function place({ file, line, column }: Change | Finding): string {
  return `${printable(file)}:${line}:${column}`;
}

export function describeChange({ kind, from, to }: Change): string {
  if (kind === 'create') return 'create this file';
  const brief = (text: string): string => printable(text.replace(/\s*[\r\n]\s*/g, ' ').trim());
  return from === '' ? `add ${brief(to)}` : `${brief(from)} → ${brief(to)}`;
}

/** What a command printed, set off and made safe for a terminal. */
export function outputLines(output: string | undefined): string[] {
  return output ? output.split('\n').map((line) => `    | ${printable(line.replaceAll('\t', '  '))}`) : [];
}

function describeFinding(finding: Finding, colors: Colors): string[] {
  const paint = finding.severity === 'error' ? colors.red : colors.yellow;
  return [
    `${colors.bold(place(finding))} ${paint(`${finding.severity} ${finding.code}`)}: ${printable(finding.message)}`,
    ...finding.candidates.map((candidate) => colors.dim(`    - ${printable(candidate)}`)),
    ...outputLines(finding.output),
  ];
}

/** A finding's code, or for an error its message less the specifier. */
function causeKey({ severity, code, message, specifier }: Finding): string {
  return severity === 'warning' ? code : `${code} ${specifier ? message.replaceAll(`'${specifier}'`, '') : message}`;
}

function groupsOf(findings: Finding[], keyOf: (finding: Finding) => string): Map<string, Finding[]> {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) append(groups, keyOf(finding), finding);
  return groups;
}

function describeAll(findings: Finding[], severity: Finding['severity'], colors: Colors): string[] {
  const own = findings.filter((finding) => finding.severity === severity);
  return [...groupsOf(own, causeKey).values()].flatMap((all) => {
    if (all.length <= GROUPED_ABOVE) return all.flatMap((finding) => describeFinding(finding, colors));
    const rest = all.slice(SHOWN);
    const files = new Set(rest.map(({ file }) => file)).size;
    const [paint, like] = severity === 'error' ? [colors.red, ' of this cause'] : [colors.yellow, ''];
    const more = `… and ${count(rest.length, `more ${rest[0]?.code} ${severity}`)}${like} in ${count(files, 'file')}. --format json lists them all.`;
    return [...all.slice(0, SHOWN).flatMap((finding) => describeFinding(finding, colors)), paint(more)];
  });
}

function describeCodes(findings: Finding[]): string[] {
  const groups = [...groupsOf(findings, ({ code }) => code)].sort(([, a], [, b]) => b.length - a.length);
  return findings.length > 1
    ? [`By code: ${groups.map(([code, all]) => `${grouped(all.length)} ${code}`).join(', ')}.`]
    : [];
}

export function describeTotals(
  { files, changedFiles, edits, errors, warnings }: Totals,
  { dryRun, check, isPutBack }: Mode,
): string {
  const changed =
    changedFiles === 0
      ? isPutBack
        ? 'none changed'
        : 'nothing to change'
      : `${grouped(changedFiles)} ${dryRun || check ? 'would change' : 'changed'} (${count(edits, 'edit')})`;
  return `${count(files, 'file')} read, ${changed}, ${count(errors, 'error')}, ${count(warnings, 'warning')}`;
}

/** Findings and the summary. Errors come last, where the eye lands. */
export function textReport({ summary, changes, findings }: Report, mode: Mode, colors: Colors): string {
  const listed = mode.check && !mode.dryRun ? changes : [];
  const details = [
    ...listed.map((change) => `${colors.bold(place(change))} ${describeChange(change)}`),
    ...describeAll(findings, 'warning', colors),
    ...describeAll(findings, 'error', colors),
  ];
  const workspaces = (summary.workspaces.length > 1 ? summary.workspaces : []).map(
    (workspace) =>
      `  ${printable(workspace.name ? `${workspace.path} (${workspace.name})` : workspace.path)}: ${describeTotals(workspace, mode)}`,
  );
  const closing = colors.bold(`${describeTotals(summary, mode)}.`);
  const advice = mode.check && summary.edits > 0 ? ['Run without --check to make these changes.'] : [];
  return `${[...details, ...(details.length > 0 ? [''] : []), ...workspaces, ...describeCodes(findings), closing, ...advice].join('\n')}\n`;
}

/** A diff for the eye. Its bytes are no longer those of the file, so it is never sent to a pipe. */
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
