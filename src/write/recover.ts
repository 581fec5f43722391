/** Undoes what a killed run has left half done or unproven. A file that differs from what that run wrote always stays. */

import path from 'node:path';
import { UsageError } from '../base/errors.ts';
import { FilePlan } from '../context/file-plan.ts';
import type { Settings } from '../contract/options.ts';
import { runsCommands } from '../contract/options.ts';
import { checkoutOf } from '../project/git.ts';
import { ancestors, isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { count } from '../text/words.ts';
import { bytesAt, removeLeftovers } from './files.ts';
import type { JournalContent, JournalEntry } from './journal.ts';
import { abandonedJournalsIn, closeJournal, fingerprintOf, readJournal } from './journal.ts';
import { keepInTemporaryFolder, type Undone, undo } from './undo.ts';

export interface Recovery {
  /** What the user is told. */
  reports: FilePlan[];
  /** Files were restored or removed, so what has been read of the disk is stale. */
  hasChangedFiles: boolean;
}

/** The files of a journal, by what they hold now. */
type States = Record<'old' | 'written' | 'other', JournalEntry[]>;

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

function statesOf({ entries }: JournalContent): States {
  const states: States = { old: [], written: [], other: [] };
  for (const entry of entries) {
    const now = fingerprintOf(bytesAt(entry.file));
    states[now === fingerprintOf(entry.before) ? 'old' : entry.written.includes(now) ? 'written' : 'other'].push(entry);
  }
  return states;
}

function entriesToRestore({ old, written, other }: States, isTentative: boolean): JournalEntry[] {
  if (old.length === 0 && !isTentative) return [];
  // Settings are written first. Once they are in place, a file that has to stay may rely on them.
  const hasSettings = old.every(({ standsAlone }) => standsAlone) || written.some(({ standsAlone }) => standsAlone);
  return other.length > 0 && hasSettings ? written.filter(({ standsAlone }) => standsAlone) : written;
}

function reportChanged(project: Project, entries: readonly JournalEntry[], isFormatting: boolean): FilePlan[] {
  if (!isFormatting) {
    const message =
      'This file was edited after an interrupted run, so it was not restored. It may hold changes of that run, which no check has proven.';
    return entries.map(({ file }) =>
      FilePlan.ofFinding(file, { code: 'io-error', message, fixes: ['check that it fits the other files'] }),
    );
  }
  // The formatter may have been killed in the middle of a file.
  let folder: string | undefined;
  for (const { file, before } of entries) if (before) folder = keepInTemporaryFolder(project, folder, file, before);
  const message =
    'This file changed while an interrupted run formatted, or after that, so it stays as it is. No check has proven its edits.';
  const note = folder && `Its text from before that run is kept in ${folder}`;
  return entries.map(({ file }) => FilePlan.ofFinding(file, { code: 'run-resumed', message, note }));
}

async function recoverFrom(project: Project, settings: Settings, journal: string): Promise<FilePlan[]> {
  const content = readJournal(project, journal);
  const states = statesOf(content);
  const isPreview = settings.dryRun || settings.check;
  const isElsewhere =
    content.checkout !== undefined && content.checkout !== checkoutOf(project.git.rootOf(path.dirname(journal)));
  // Version 1 does not say whether commands were to follow. A run that has some is worth a new start.
  const isTentative = content.isTentative ?? runsCommands(settings);
  const entries = isElsewhere ? [] : entriesToRestore(states, isTentative);
  if (isPreview) {
    const message =
      'An earlier run was interrupted, so this preview starts from files that are half changed or not proven.';
    const fixes = ['run without --dry-run and --check'];
    return entries.length > 0 ? [FilePlan.ofFinding(journal, { code: 'io-error', message, fixes })] : [];
  }

  for (const folder of new Set(content.entries.map(({ file }) => path.dirname(file))))
    removeLeftovers(project.files, folder);
  const undone: Undone = { problems: [], isComplete: true, formattedIn: undefined };
  for (const standsAlone of [true, false])
    await undo(
      project,
      entries.filter((entry) => entry.standsAlone === standsAlone),
      undone,
    );
  const [problem] = undone.problems;
  if (problem && !undone.isComplete) throw new UsageError(`${project.show(problem.file)}: ${problem.message}`);
  const isInDoubt = !isElsewhere && (entries.length > 0 || isTentative);
  const changed = isInDoubt ? reportChanged(project, states.other, content.isFormatting) : [];
  closeJournal(journal);

  const message = isElsewhere
    ? 'An earlier run was interrupted on another commit or branch, so nothing was restored. No check has proven its edits.'
    : `An earlier run was interrupted, so this run first restored the ${count(entries.length, 'file')} that it had changed.`;
  const note = undone.formattedIn && `What the formatter wrote is kept in ${undone.formattedIn}`;
  const isTold = isElsewhere || entries.length > 0;
  return [...(isTold ? [FilePlan.ofFinding(journal, { code: 'run-resumed', message, note })] : []), ...changed];
}

export async function recover(project: Project, settings: Settings): Promise<Recovery> {
  const isPreview = settings.dryRun || settings.check;
  const reports: FilePlan[] = [];
  let hasChangedFiles = false;
  for (const folder of foldersAround(project, settings)) {
    // A kill can also come while a journal is being written.
    if (!isPreview && removeLeftovers(project.files, folder)) hasChangedFiles = true;
    for (const journal of abandonedJournalsIn(project.files, folder)) {
      reports.push(...(await recoverFrom(project, settings, journal)));
      hasChangedFiles ||= !isPreview;
    }
  }
  return { reports, hasChangedFiles };
}
