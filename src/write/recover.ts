/** Undoes what a killed run has left half done, so that the next run starts from the same files as that one did. */

import path from 'node:path';
import { UsageError } from '../base/errors.ts';
import type { Settings } from '../contract/options.ts';
import { runsCommands } from '../contract/options.ts';
import type { PlannedFinding } from '../planning/file-plan.ts';
import { FilePlan } from '../planning/file-plan.ts';
import { statOf } from '../project/file-system.ts';
import { ancestors, isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { count } from '../text/words.ts';
import { bytesAt, removeLeftovers } from './files.ts';
import type { JournalContent, JournalEntry } from './journal.ts';
import { abandonedJournalsIn, closeJournal, fingerprintOf, readJournal } from './journal.ts';
import { undo } from './undo.ts';

/** A change this long after a formatter started is someone else's. */
const LONGEST_FORMATTING_MS = 10 * 60 * 1000;

export interface Recovery {
  /** What the user is told. */
  reports: FilePlan[];
  /** Files were restored or removed, so what has been read of the disk is stale. */
  hasChangedFiles: boolean;
}

function report(file: string, finding: PlannedFinding): FilePlan {
  const plan = new FilePlan(file);
  plan.findings.push(finding);
  return plan;
}

/** The folders at and above the paths of a run, within their repositories. */
function foldersAround(project: Project, { cwd, paths }: Settings): Set<string> {
  const starts = [cwd, ...paths.map((given) => project.files.real(project.locate(given)))];
  return new Set(
    starts.flatMap((start) => {
      const folder = project.files.isFile(start) ? path.dirname(start) : start;
      const root = project.git.rootOf(folder) ?? project.topOf(folder);
      return ancestors(folder).filter((above) => isWithin(root, above));
    }),
  );
}

/** Sorts the files of a journal by what they hold now. */
function statesOf(
  journal: string,
  { entries, isFormatting }: JournalContent,
): Record<'old' | 'written' | 'other', JournalEntry[]> {
  const states: ReturnType<typeof statesOf> = { old: [], written: [], other: [] };
  const formattedBy = isFormatting ? (statOf(journal)?.mtimeMs ?? 0) + LONGEST_FORMATTING_MS : 0;
  for (const entry of entries) {
    const now = fingerprintOf(bytesAt(entry.file));
    const isFormatted = (statOf(entry.file)?.mtimeMs ?? Infinity) < formattedBy;
    if (now === fingerprintOf(entry.before)) states.old.push(entry);
    else states[entry.written.includes(now) || isFormatted ? 'written' : 'other'].push(entry);
  }
  return states;
}

async function recoverFrom(project: Project, settings: Settings, journal: string): Promise<FilePlan[]> {
  const content = readJournal(project, journal);
  const { old, written, other } = statesOf(journal, content);
  // A run that wrote every file lacks only its formatting and its checks. Those are worth a new start if this run has
  // them too, and if nobody has worked on the files since.
  const isRepeated = runsCommands(settings) && other.length === 0;
  const needsUndoing = written.length > 0 && (old.length > 0 || isRepeated);
  if (settings.dryRun || settings.check) {
    const message = 'An earlier run was interrupted while it wrote, so this preview starts from half-changed files.';
    return needsUndoing
      ? [report(journal, { code: 'io-error', message, fixes: ['run without --dry-run and --check'] })]
      : [];
  }

  for (const folder of new Set(content.entries.map(({ file }) => path.dirname(file))))
    removeLeftovers(project.files, folder);
  const { problems, isComplete, formattedIn } = await undo(project, {
    ...content,
    entries: needsUndoing ? written : [],
  });
  const [problem] = problems;
  if (problem && !isComplete) throw new UsageError(`${project.show(problem.file)}: ${problem.message}`);
  closeJournal(journal);
  if (!needsUndoing) return [];
  const message = `An earlier run was interrupted, so this run first restored the ${count(written.length, 'file')} that it had changed.`;
  const note = formattedIn && `What the formatter wrote is kept in ${formattedIn}`;
  const edited: PlannedFinding = {
    code: 'io-error',
    message: 'This file was edited after an interrupted run, so it was not restored, and may hold changes of that run.',
    fixes: ['check that it fits the other files'],
  };
  return [report(journal, { code: 'run-resumed', message, note }), ...other.map(({ file }) => report(file, edited))];
}

export async function recover(project: Project, settings: Settings): Promise<Recovery> {
  const isPreview = settings.dryRun || settings.check;
  const reports: FilePlan[] = [];
  for (const folder of foldersAround(project, settings)) {
    // A kill can also come while a journal is being written.
    if (!isPreview) removeLeftovers(project.files, folder);
    for (const journal of abandonedJournalsIn(project.files, folder))
      reports.push(...(await recoverFrom(project, settings, journal)));
  }
  return { reports, hasChangedFiles: !isPreview && reports.length > 0 };
}
