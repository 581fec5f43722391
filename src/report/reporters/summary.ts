/** The end of a report, which is read first: the commands, where the project stands, and what to do next. */

import path from 'node:path';
import { append } from '../../base/append.ts';
import { satisfies } from '../../base/semver.ts';
import type { NextStep, Report } from '../../contract/report.ts';
import { STRIPS_TYPES } from '../../project/versions.ts';
import { printable } from '../../text/printable.ts';
import { count, grouped, listed, wrapped } from '../../text/words.ts';
import { type CommandOutcome, commandsOf } from '../commands.ts';
import type { Outcome } from '../outcome.ts';
import { runnabilityOf } from '../runnable.ts';
import type { Layout } from './layout.ts';
import { describeVerification } from './verification.ts';

const MOST_DROPPED = 8;
const MOST_WORKSPACES = 3;
const LONGEST_NAME = 32;

function describeCommands(outcome: Outcome, { colors, width }: Layout): string[] {
  const all = outcome.settings.scripts && outcome.ending === 'done' ? commandsOf(outcome) : [];
  const [dropped = [], kept = []] = ['dropped', 'kept'].map((state) =>
    all.filter(({ command }) => command.loader === state),
  );
  const shown = dropped.length > MOST_DROPPED ? dropped.slice(0, MOST_DROPPED - 1) : dropped;
  const nameOf = ({ command: { file, name } }: CommandOutcome): string => {
    const isScript = path.posix.basename(file) === 'package.json' && name !== 'package.json';
    return printable(!isScript ? file : file === 'package.json' ? name : `${path.posix.dirname(file)}: ${name}`);
  };
  const column = Math.max(
    0,
    ...[...shown, ...kept].map((one) => nameOf(one).length).filter((length) => length <= LONGEST_NAME),
  );
  const row = (one: CommandOutcome): string => `${nameOf(one).padEnd(column)}  `;
  const lines = [
    ...shown.map((one) => {
      const [text, room] = [printable(one.text() ?? 'node'), Math.max(20, Math.min(width, 120) - row(one).length - 4)];
      return `  ${colors.green('✓')} ${row(one)}${text.length > room ? `${text.slice(0, room - 1)}…` : text}`;
    }),
    ...(shown.length < dropped.length ? [`  ${colors.green('✓')} and ${dropped.length - shown.length} more`] : []),
    ...kept.flatMap((one) => {
      const [{ file = '', line = 1 } = {}, ...others] = one.command.causes;
      const text = `keeps ${one.loader} because of ${printable(file)}:${line}${others.length > 0 ? ` and ${others.length} more` : ''}`;
      const start = `  ${colors.red('✗')} ${row(one)}`;
      return row(one).length + text.length + 4 > width
        ? [start.trimEnd(), ...wrapped('      ', text, width)]
        : start + text;
    }),
  ];
  return lines.length > 0 ? [colors.bold('Commands'), ...lines, ''] : [];
}

/** Files that got the same are told together. */
function describeSettings({ settings = [] }: Report, { colors, width }: Layout): string[] {
  const files = new Map<string, string[]>();
  for (const { file, tool, keys } of settings)
    append(files, `${listed(keys) || 'an entry for the new spelling'}, for ${tool}`, file);
  const lines = [...files].flatMap(([what, names]) => {
    const shown = names.length > MOST_WORKSPACES ? [...names.slice(0, 2), count(names.length - 2, 'more file')] : names;
    return wrapped('  ', printable(`${listed(shown)}: ${what}`), width);
  });
  return lines.length > 0 ? [colors.bold('Settings'), ...lines, ''] : [];
}

function describeImports({ settings, ending, verdict }: Outcome, { summary }: Report): string[] {
  const { correctedImports: corrected, heldBackImports: held, unresolvedImports: unresolved, typeMarks } = summary;
  if (ending !== 'done') return [];
  const would = settings.dryRun || settings.check ? 'would be ' : '';
  const undone = verdict.undone.reduce((sum, { counts }) => sum + counts.specifiers, 0);
  const all = corrected + held + unresolved + undone;
  const imports = [
    `${grouped(corrected)} of ${count(all, 'import')} ${would}corrected`,
    ...(undone > 0 ? [`${grouped(undone)} undone`] : []),
    ...(held > 0 ? [`${grouped(held)} held back`] : []),
    ...(unresolved > 0 ? [`${grouped(unresolved)} unresolved`] : []),
  ];
  const sentences = [
    ...(all > 0 ? [`${imports.join(', ')}.`] : []),
    ...(typeMarks > 0 ? [`${count(typeMarks, '"type" mark')} ${would}added.`] : []),
  ];
  return sentences.length > 0 ? [sentences.join(' ')] : [];
}

function describeTotals({ plans, settings, ending }: Outcome, { summary }: Report): string {
  const { files, changedFiles, configFiles, errors, warnings } = summary;
  const added = plans.filter(({ isChanged, isNew }) => isChanged && isNew).length;
  const others = [
    ...(configFiles > 0 ? [count(configFiles, 'config file')] : []),
    ...(added > 0 ? [count(added, 'new file')] : []),
  ];
  const verb = settings.dryRun || settings.check ? 'would change' : 'changed';
  const what = `${grouped(changedFiles - configFiles - added)} ${verb}${others.length > 0 ? `, plus ${others.join(' and ')}` : ''}`;
  const result = changedFiles > 0 ? what : ending !== 'done' ? 'none changed' : 'nothing to change';
  return `${count(files, 'file')} read, ${result}, ${count(errors, 'error')}, ${count(warnings, 'warning')}.`;
}

/** In a monorepo, where most of the errors are. */
function describeWorkspaces({ project, lookup }: Outcome, { summary }: Report): string[] {
  if (project.workspaces.around(project.cwd).length === 0) return [];
  const isOwn = (folder: string): boolean =>
    !lookup.roles.isSample(project.manifests.in(path.resolve(project.cwd, folder)));
  const all = summary.errors > 0 ? summary.workspaces.filter((one) => isOwn(one.path)) : [];
  const failing = all.filter(({ errors }) => errors > 0).sort((a, b) => b.errors - a.errors);
  if (all.length < 2 || summary.errors < 2 || failing.length === 0) return [];
  const named = failing
    .slice(0, MOST_WORKSPACES)
    .map((one) => `${one.path === '.' ? 'the root' : printable(one.path)} (${grouped(one.errors)})`);
  if (failing.length === 1) return [`All the errors are in ${named.join().replace(/ \S+$/, '')}.`];
  if (failing.length <= MOST_WORKSPACES) return [`The errors are in ${named.join(', ')}.`];
  const isEven = failing[0]?.errors === failing[MOST_WORKSPACES]?.errors;
  return [
    `The errors are in ${failing.length} of ${all.length} workspaces${isEven ? '' : `, most of them in ${named.join(', ')}`}.`,
  ];
}

function describeRunnable(outcome: Outcome, { summary, commands = [] }: Report): string[] {
  const { settings, ending } = outcome;
  if (!settings.node || ending !== 'done') return [];
  const { total: all, failing } = runnabilityOf(outcome);
  const runnable = all - failing.size;
  if (all === 0)
    return [
      settings.follow && outcome.loaders.length === 0
        ? 'No command names a loader.'
        : 'None of these files is left to Node.',
    ];
  const share =
    runnable < all
      ? `${grouped(runnable)} of ${count(all, 'source')}`
      : all > 1
        ? `all ${count(all, 'source')}`
        : 'the source';
  const when = (settings.dryRun || settings.check) && summary.edits > 0 ? 'With these changes, ' : '';
  const { node } = process.versions;
  const isOld = runnable > 0 && !satisfies(node, STRIPS_TYPES);
  const isNeeded = commands.some(({ loader }) => loader === 'dropped');
  const here = isNeeded ? `. The new commands require it, and this is Node ${node}` : `; this is Node ${node}`;
  return [`${when}Node 22.18 or later can run ${share}${isOld ? here : ''}.`];
}

function describeSteps(steps: NextStep[], { colors, width }: Layout): string[] {
  const lines = steps.flatMap(({ text, command }, i) => [
    ...wrapped(`  ${i + 1}. `, printable(text), width),
    ...(command ? [`     ${colors.cyan(printable(command))}`] : []),
  ]);
  return lines.length > 0 ? ['', colors.bold('Next'), ...lines] : [];
}

export function summaryLines(outcome: Outcome, report: Report, layout: Layout): string[] {
  const sentences = [
    ...describeImports(outcome, report),
    describeTotals(outcome, report),
    ...describeWorkspaces(outcome, report),
    ...describeRunnable(outcome, report),
  ];
  return [
    ...describeSettings(report, layout),
    ...describeCommands(outcome, layout),
    ...describeVerification(report, layout),
    ...sentences.flatMap((sentence) => wrapped('', sentence, layout.width)).map(layout.colors.bold),
    ...describeSteps(report.next, layout),
  ];
}
