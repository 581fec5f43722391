/** Gives files their old bytes, and loses nothing that someone has saved since. */

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { causeOf } from '../base/errors.ts';
import { statOf } from '../project/file-system.ts';
import type { Project } from '../project/project.ts';
import { bytesAt, inBatches, overwrite } from './files.ts';
import type { JournalContent, JournalEntry } from './journal.ts';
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

export async function undo(project: Project, { entries, isFormatting }: JournalContent): Promise<Undone> {
  const result: Undone = { problems: [], isComplete: true, formattedIn: undefined };

  const keepOtherVersion = ({ file, written, permissions }: JournalEntry, bytes: Buffer): void => {
    const place = written.indexOf(fingerprintOf(bytes));
    if (place === 0) return;
    if (place > 0 || isFormatting) {
      result.formattedIn ??= fs.mkdtempSync(path.join(os.tmpdir(), 'correct-ts-specifiers-'));
      const copy = path.join(result.formattedIn, project.show(file).replace(/\.\.\/|:/g, '_'));
      fs.mkdirSync(path.dirname(copy), { recursive: true });
      fs.writeFileSync(copy, bytes);
      return;
    }
    const copy = project.show(keepBeside(file, bytes, permissions?.mode));
    const message = `This file was saved while the commands ran. It is back as it was, and that version is kept as ${copy}.`;
    result.problems.push({ file, message });
  };

  const restore = async (entry: JournalEntry): Promise<void> => {
    const { file, before, permissions } = entry;
    try {
      const now = bytesAt(file);
      const isOld = now && before?.equals(now);
      if (now && !isOld) keepOtherVersion(entry, now);
      if (!before) fs.rmSync(file, { force: true });
      else if (!isOld || statOf(file)?.mode !== permissions?.mode) await overwrite(file, before, permissions, now);
    } catch (error) {
      result.isComplete = false;
      const message = `This file could not be restored, and is left as it is: ${causeOf(error)}. Restore it with git.`;
      result.problems.push({ file, message });
    }
  };

  await inBatches(entries, restore);
  return result;
}
