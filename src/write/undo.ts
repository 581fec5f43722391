/** Gives files their old bytes, and loses nothing that someone has saved since. */

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { causeOf } from '../base/errors.ts';
import { statOf } from '../project/file-system.ts';
import type { Project } from '../project/project.ts';
import { bytesAt, inBatches, overwrite } from './files.ts';
import type { JournalEntry } from './journal.ts';
import { fingerprintOf } from './journal.ts';

export interface Undone {
  /** The files that could not be restored, or of which a version is kept beside them. */
  problems: { file: string; message: string }[];
  /** Every file has its old bytes. */
  isComplete: boolean;
  /** The folder that holds what changed while the formatter ran. A save in that time cannot be told from its work. */
  formattedIn: string | undefined;
}

function keepBeside(file: string, bytes: Buffer, mode: number | undefined): string {
  let copy = `${file}.saved`;
  for (let count = 2; fs.existsSync(copy); count++) copy = `${file}.saved${count}`;
  fs.writeFileSync(copy, bytes, { flag: 'wx', mode });
  return copy;
}

/** Returns the folder, which is made if there is none yet. */
export function keepInTemporaryFolder(
  project: Project,
  known: string | undefined,
  file: string,
  bytes: Buffer,
): string {
  const folder = known ?? fs.mkdtempSync(path.join(os.tmpdir(), 'correct-ts-specifiers-'));
  const copy = path.join(folder, project.show(file).replace(/\.\.\/|:/g, '_'));
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  fs.writeFileSync(copy, bytes);
  return folder;
}

/** What comes of it is added to `result`. */
export async function undo(project: Project, entries: readonly JournalEntry[], result: Undone): Promise<void> {
  const saved = new Set<string>();
  const keepOtherVersion = ({ file, written, permissions }: JournalEntry, bytes: Buffer): void => {
    const place = written.indexOf(fingerprintOf(bytes));
    if (place > 0) result.formattedIn = keepInTemporaryFolder(project, result.formattedIn, file, bytes);
    if (place >= 0 || saved.has(file)) return;
    const copy = project.show(keepBeside(file, bytes, permissions?.mode));
    const message = `This file was saved while the commands ran. It is back as it was, and that version is kept as ${copy}.`;
    saved.add(file);
    result.problems.push({ file, message });
  };

  const restore = async (entry: JournalEntry): Promise<void> => {
    const { file, before, permissions } = entry;
    const now = bytesAt(file);
    const isOld = now && before?.equals(now);
    if (now && !isOld) keepOtherVersion(entry, now);
    if (!before) fs.rmSync(file, { force: true });
    else if (!isOld || statOf(file)?.mode !== permissions?.mode) await overwrite(file, before, permissions, now);
  };

  await inBatches(entries, restore, ({ file }, error) => {
    const message = `This file could not be restored: ${causeOf(error)}. Fix that and run the codemod again, which restores it, or use git.`;
    result.isComplete = false;
    result.problems.push({ file, message });
  });
}
