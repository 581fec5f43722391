/**
 * The record from which a later run undoes one that was killed. It is a stored format, so every later release must read
 * each version. The file is JSON: `{ version, isFormatting, isTentative, checkout, files }`, with the meanings that
 * `JournalContent` gives. Version 1 lacks `isTentative`, `checkout` and each file's `standsAlone`.
 */

import type * as Crypto from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { dependency } from '../base/dependency.ts';
import { causeOf, UsageError } from '../base/errors.ts';
import { type FileSystem, statOf } from '../project/file-system.ts';
import { FOREIGN_FOLDERS } from '../project/globs.ts';
import { child, isWithin, relative } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import type { Permissions } from './files.ts';
import { fill, isRunning, remove, temporaryFor } from './files.ts';

const crypto = dependency<typeof Crypto>('node:crypto');

const NAME = /^\.correct-ts-specifiers-(\d+)-[\da-z]+\.journal$/;
/** The journals of this process that are in use. In a container, a killed run may have had the same process ID. */
const open = new Set<string>();

/** One path that a run changes. */
export interface JournalEntry {
  file: string;
  /** Absent if the run creates the file. */
  before: Buffer | undefined;
  permissions: Permissions | undefined;
  /** The fingerprints of what the run, and then its formatter, leave there. */
  written: string[];
  /** No other file relies on its edits. Version 1 does not say, and then none counts as such. */
  standsAlone: boolean;
}

export interface JournalContent {
  /** A formatter may be changing the files in ways that the journal does not know yet. */
  isFormatting: boolean;
  /** Commands were to run on the written files. Version 1 does not say. */
  isTentative: boolean | undefined;
  /** The commit and the branch, or `''` outside git. Version 1 does not say. */
  checkout: string | undefined;
  entries: JournalEntry[];
}

/** One of `files`. */
interface StoredEntry {
  /** Relative to the journal. */
  path: string;
  /** The old bytes in Base64, or `null` for a new file. */
  before: string | null;
  /** `mode`, `uid` and `gid`. */
  permissions: Permissions | null;
  /** SHA-256 in hexadecimal, or `''` for a file that the run removes. */
  written: string[];
  standsAlone?: boolean;
}

/** Stands for some bytes, or with `''` for the absence of a file. */
export function fingerprintOf(bytes: Buffer | undefined): string {
  return bytes ? crypto().createHash('sha256').update(bytes).digest('hex') : '';
}

export function newJournalIn(folder: string): string {
  return temporaryFor(child(folder, 'journal')).replace(/tmp$/, 'journal');
}

export async function writeJournal(journal: string, { entries, ...state }: JournalContent): Promise<void> {
  const files = entries.map(
    ({ file, before, permissions: own, written, standsAlone }): StoredEntry => ({
      path: relative(path.dirname(journal), file),
      before: before?.toString('base64') ?? null,
      permissions: own ? { mode: own.mode, uid: own.uid, gid: own.gid } : null,
      written,
      standsAlone,
    }),
  );
  const temporary = temporaryFor(journal);
  open.add(journal);
  try {
    // It holds the text of files that others may not be allowed to read.
    await fill(temporary, Buffer.from(JSON.stringify({ version: 2, ...state, files })), { mode: 0o600 });
    await fs.promises.rename(temporary, journal);
  } catch (error) {
    remove(temporary);
    throw error;
  }
}

/** Ends the use of a journal. One that is kept is left for the next run. */
export function closeJournal(journal: string, isKept = false): void {
  if (!isKept) remove(journal);
  open.delete(journal);
}

/** The journals in a folder whose run is over. */
export function abandonedJournalsIn(files: FileSystem, folder: string): string[] {
  return [...(files.list(folder)?.keys() ?? [])].flatMap((name) => {
    const pid = Number(NAME.exec(name)?.[1]);
    if (!pid) return [];
    const journal = child(folder, name);
    const isFromThisBoot = (statOf(journal)?.mtimeMs ?? 0) > Date.now() - os.uptime() * 1000;
    const isInUse = pid === process.pid ? open.has(journal) : isFromThisBoot && isRunning(pid);
    return isInUse ? [] : journal;
  });
}

/** A journal may have come with a clone, so it is trusted only with the user's own files below its folder. */
function entryOf(files: FileSystem, folder: string, stored: StoredEntry): JournalEntry {
  const file = path.resolve(folder, stored.path);
  const isForeign = stored.path.split(/[\\/]/).some((name) => FOREIGN_FOLDERS.includes(name.toLowerCase()));
  if (!isWithin(folder, file) || files.real(file) !== file || isForeign || !Array.isArray(stored.written))
    throw new Error(`it names ${stored.path}, which no run writes`);
  const before = stored.before === null ? undefined : Buffer.from(stored.before, 'base64');
  return {
    file,
    before,
    permissions: stored.permissions ?? undefined,
    written: stored.written,
    standsAlone: stored.standsAlone === true,
  };
}

export function readJournal(project: Project, journal: string): JournalContent {
  try {
    const { version, isFormatting, isTentative, checkout, files } = JSON.parse(fs.readFileSync(journal, 'utf8'));
    if (version !== 1 && version !== 2) throw new Error('a later release of the codemod wrote it');
    const entries = files.map((stored: StoredEntry) => entryOf(project.files, path.dirname(journal), stored));
    return { isFormatting: isFormatting === true, isTentative, checkout, entries };
  } catch (error) {
    throw new UsageError(
      `${project.show(journal)} records an interrupted run, and cannot be used: ${causeOf(error)}. Restore your files with git, and delete it.`,
    );
  }
}
