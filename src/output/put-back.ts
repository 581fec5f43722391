/** Undoes a run, and loses nothing that someone has saved since. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { causeOf } from '../base/errors.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import { statOf } from '../project/file-system.ts';
import type { Project } from '../project/project.ts';
import { encode, encodeEdited } from '../text/encoding.ts';
import { overwrite } from './write.ts';

/** One path that a run is about to write. Absent bytes mean that no file is there. */
export interface Backup {
  plan: FilePlan;
  file: string;
  before: Buffer | undefined;
  stats: fs.Stats | undefined;
  /** What the run leaves there. */
  written: Buffer | undefined;
  /** What the formatter made of that. */
  formatted?: Buffer;
}

export function bytesAt(file: string): Buffer | undefined {
  return statOf(file)?.isFile() ? fs.readFileSync(file) : undefined;
}

function isSame(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}

export function backUp(plans: readonly FilePlan[]): Backup[] {
  return plans.flatMap((plan): Backup | Backup[] => {
    const { path: file, source, edits, isNew, renamedTo } = plan;
    if (!source || !plan.isChanged) return [];
    const [before, written, stats] = [isNew ? undefined : encode(source), encodeEdited(source, edits), statOf(file)];
    if (!renamedTo) return { plan, file, before, stats, written };
    return [
      { plan, file, before, stats, written: undefined },
      { plan, file: renamedTo, before: undefined, stats, written },
    ];
  });
}

function keepBeside(file: string, bytes: Buffer, mode: number | undefined): string {
  let copy = `${file}.saved`;
  for (let count = 2; fs.existsSync(copy); count++) copy = `${file}.saved${count}`;
  fs.writeFileSync(copy, bytes, { flag: 'wx', mode });
  return copy;
}

/**
 * Returns the folder that holds what changed while the formatter ran, if anything did. A save in that time cannot be told
 * from the formatter's work.
 */
export async function putBack(project: Project, backups: readonly Backup[]): Promise<string | undefined> {
  let folder: string | undefined;
  for (const { plan, file, before, stats, written, formatted } of backups) {
    const report = (message: string): number => plan.findings.push({ code: 'io-error', message });
    try {
      const now = bytesAt(file);
      if (now && !isSame(now, before) && !isSame(now, written)) {
        if (isSame(now, formatted)) {
          folder ??= fs.mkdtempSync(path.join(os.tmpdir(), 'correct-ts-specifiers-'));
          const copy = path.join(folder, project.show(file).replace(/\.\.\/|:/g, '_'));
          fs.mkdirSync(path.dirname(copy), { recursive: true });
          fs.writeFileSync(copy, now);
        } else {
          const copy = keepBeside(file, now, stats?.mode);
          report(
            `This file was saved while the commands ran. It is back as it was, and that version is kept as ${project.show(copy)}.`,
          );
        }
      }
      if (!before || !stats) fs.rmSync(file, { force: true });
      else if (!isSame(now, before) || statOf(file)?.mode !== stats.mode) await overwrite(file, before, stats, now);
    } catch (error) {
      report(`This file could not be restored, and is left as it is: ${causeOf(error)}. Restore it with git.`);
    }
    plan.drop();
  }
  return folder;
}
