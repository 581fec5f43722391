/** The commands that formatted and proved a run, and those that were left out, as text. */

import type { LeftOutCommand, Report, RunCommand, Verification } from '../../contract/report.ts';
import { printable } from '../../text/printable.ts';
import { count, listed, wrapped } from '../../text/words.ts';
import { excerptOf } from '../../verify/excerpt.ts';
import { MOST_TRIES } from '../../verify/search.ts';
import { outputLines } from './findings.ts';
import type { Layout } from './layout.ts';

const MOST_ENTRIES = 8;
const MOST_FILES = 3;
/** Of a check that failed before the edits. Its log has the rest. */
const MOST_LINES = 6;

function named({ command, folder }: RunCommand): string {
  return printable(folder === '.' ? command : `${command} in ${folder}`);
}

function describeLeftOut(one: LeftOutCommand, { width }: Layout): string[] {
  const lines = one.output?.split('\n').filter((line) => /\S/.test(line) && !/^(> |\$ )|[✓✔]/.test(line)) ?? [];
  return [
    ...wrapped('  - ', `${named(one)}, because ${printable(one.reason)}`, width),
    ...outputLines(excerptOf(lines.join('\n'), undefined, MOST_LINES)),
    ...(one.runWith ? [`    If it is safe, add ${printable(one.runWith)}`] : []),
  ];
}

function describeSearch({ undone, tries, passed }: Verification): string[] {
  if (tries === 0) return [];
  const limit = tries >= MOST_TRIES ? ', which is the limit, so more edits may have been undone than need be' : '';
  const result =
    passed.length > 0
      ? `The edits of ${count(undone.length, 'file')} were undone, and the others are proven.`
      : 'No edit could be kept.';
  return [`${result} The failing check was repeated ${count(tries, 'time')}${limit}.`];
}

function describeOutput({ output }: Verification): string[] {
  if (!output) return [];
  const { comparedFiles, notCompared } = output;
  const names =
    notCompared.length > MOST_FILES
      ? [...notCompared.slice(0, 2), count(notCompared.length - 2, 'more file')]
      : notCompared;
  return [
    comparedFiles > 0
      ? `The built output was compared, and the imports of its ${count(comparedFiles, 'file')} work as before.`
      : 'No built output was found to compare.',
    ...(names.length > 0
      ? [`${listed(names)} could not be parsed, and ${names.length > 1 ? 'were' : 'was'} not compared.`]
      : []),
  ];
}

export function describeVerification({ verification }: Report, layout: Layout): string[] {
  if (!verification) return [];
  const { colors, width } = layout;
  const { passed, formatted, noWorse, leftOut, planned, notProven, logs } = verification;
  const section = (title: string, entries: string[][], most = MOST_ENTRIES): string[] => {
    const shown =
      entries.length > most ? [...entries.slice(0, most - 1), [`    and ${entries.length - most + 1} more`]] : entries;
    return entries.length > 0 ? [colors.bold(title), ...shown.flat(), ''] : [];
  };
  const ticked = (one: RunCommand): string[] => [`  ${colors.green('✓')} ${named(one)}`];
  const sentences = [...describeSearch(verification), ...describeOutput(verification), ...notProven].flatMap((one) =>
    wrapped('', printable(one), width),
  );
  const ending = [...sentences, ...(logs ? [`The whole output of each command is in ${printable(logs)}`] : [])];
  return [
    ...section(
      'A run would use',
      planned.map((one) => [`  - ${named(one)}`]),
      Infinity,
    ),
    ...section('Formatted with', formatted.map(ticked)),
    ...section('Passed before and after', passed.map(ticked)),
    ...section(
      'Failed before, and is no worse',
      noWorse.map((one) => [
        `  - ${named(one)}: ${count(one.problemsBefore, 'problem')} before, ${one.problemsAfter} after`,
      ]),
    ),
    ...section(
      'Left out',
      leftOut.map((one) => describeLeftOut(one, layout)),
    ),
    ...(ending.length > 0 ? [...ending, ''] : []),
  ];
}
