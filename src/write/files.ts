/**
 * Replaces one file whole, by renaming a finished copy over it. Libraries for atomic writes do not refuse a file that is
 * read-only, was saved during the run or would change its owner, and do not sync files in batches.
 */

import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { causeOf, codeOf } from '../base/errors.ts';
import type { FilePlan } from '../context/file-plan.ts';
import type { FileSystem } from '../project/file-system.ts';
import { statOf } from '../project/file-system.ts';
import { child } from '../project/paths.ts';
import { readBytes } from '../project/read.ts';

const open = promisify(fs.open);
const sync = promisify(fs.fsync);
/** Each file of a batch holds a descriptor. */
const BATCH_SIZE = 64;
const LONGEST_DELAY_MS = 1000;
const TEMPORARY = /^\.correct-ts-specifiers-(\d+)-[\da-z]+\.tmp$/;

/** Its message completes "This file was not changed, because". */
class Refusal extends Error {
  readonly fix: string;

  constructor(cause: string, fix: string) {
    super(cause);
    this.fix = fix;
  }
}

export function explain(error: unknown): [cause: string, fix: string] {
  if (error instanceof Refusal) return [error.message, error.fix];
  const isFull = ['ENOSPC', 'EDQUOT'].includes(codeOf(error) ?? '');
  return [
    `writing it failed: ${causeOf(error)}`,
    isFull ? 'free some space' : 'check that it and its folder can be written',
  ];
}

function statWritable(file: string): fs.Stats {
  const stats = fs.lstatSync(file);
  // Neither root nor a rename would be stopped by the mode.
  if ((stats.mode & 0o222) === 0) throw new Refusal('it is read-only', 'make it writable');
  fs.accessSync(file, fs.constants.W_OK);
  return stats;
}

/** Throws if a plan cannot be written. Otherwise returns the mode and owner that its file keeps, unless it is new. */
export function checkWritable(plan: FilePlan): fs.Stats | undefined {
  const taken = plan.isNew ? plan.path : plan.renamedTo;
  if (!taken) return statWritable(plan.path);
  if (fs.lstatSync(taken, { throwIfNoEntry: false }))
    throw new Refusal(`${path.basename(taken)} exists already`, 'move it away');
  fs.accessSync(path.dirname(taken), fs.constants.W_OK);
  return plan.isNew ? undefined : statWritable(plan.path);
}

/** The mode of a file, and its owner if that matters. */
export interface Permissions {
  mode: number;
  uid?: number;
  gid?: number;
}

/** Writes a copy, and waits until it is on the disk. */
export async function fill(temporary: string, bytes: Buffer, stats: Permissions | undefined): Promise<void> {
  const descriptor = await open(temporary, 'wx', (stats?.mode ?? 0o666) & 0o777);
  try {
    fs.writeFileSync(descriptor, bytes);
    const created = fs.fstatSync(descriptor);
    const { mode, uid = created.uid, gid = created.gid } = stats ?? created;
    const isNewOwner = created.uid !== uid || created.gid !== gid;
    if (isNewOwner) keepOwner(descriptor, uid, gid);
    if (isNewOwner || created.mode !== mode) fs.fchmodSync(descriptor, mode & 0o7777);
    await sync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function keepOwner(descriptor: number, uid: number, gid: number): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    throw new Refusal('a new copy could not keep its owner', 'change the owner or become that user');
  }
}

/**
 * Puts a copy in the place of a file, or with no copy deletes the file, provided that it holds `expected`, or is absent.
 * On Windows that fails for as long as a virus scanner, an indexer or an editor has either file open.
 */
export async function replace(
  file: string,
  temporary: string | undefined,
  expected: Buffer | undefined,
): Promise<void> {
  for (let delay = 10; ; delay *= 2) {
    if (expected ? !readBytes(file)?.equals(expected) : fs.lstatSync(file, { throwIfNoEntry: false }))
      throw new Refusal('it changed during the run', 'let that finish');
    try {
      return await (temporary === undefined ? fs.promises.unlink(file) : fs.promises.rename(temporary, file));
    } catch (error) {
      if (delay > LONGEST_DELAY_MS || !['EPERM', 'EBUSY', 'EACCES'].includes(codeOf(error) ?? '')) throw error;
      await new Promise((resume) => setTimeout(resume, delay));
    }
  }
}

export function temporaryFor(file: string): string {
  return child(path.dirname(file), `.correct-ts-specifiers-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** Gives a path some bytes, with a mode and an owner, provided that it still holds `expected`, or nothing. */
export async function overwrite(
  file: string,
  bytes: Buffer,
  stats: Permissions | undefined,
  expected: Buffer | undefined,
): Promise<void> {
  const temporary = temporaryFor(file);
  try {
    if (!expected) fs.mkdirSync(path.dirname(file), { recursive: true });
    await fill(temporary, bytes, stats);
    await replace(file, temporary, expected);
  } catch (error) {
    remove(temporary);
    throw error;
  }
}

export function bytesAt(file: string): Buffer | undefined {
  return statOf(file)?.isFile() ? fs.readFileSync(file) : undefined;
}

export function remove(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch {
    // It was never made, or its folder has become unwritable.
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Removes the copies that a killed run left in a folder, and returns whether there were any. */
export function removeLeftovers(files: FileSystem, folder: string): boolean {
  const left = [...(files.list(folder)?.keys() ?? [])].filter((name) => {
    const pid = TEMPORARY.exec(name)?.[1];
    return pid !== undefined && !isRunning(Number(pid));
  });
  for (const name of left) remove(child(folder, name));
  return left.length > 0;
}

/**
 * Does a step for each item. The files of a batch wait for the disk together, while the next batch is made. A step that
 * finds no free file descriptor is repeated at the end, by itself.
 */
export async function inBatches<T>(
  items: readonly T[],
  step: (item: T) => Promise<void>,
  onError: (item: T, error: unknown) => void,
  signal?: AbortSignal,
): Promise<void> {
  const postponed: T[] = [];
  const attempt = (item: T): Promise<unknown> =>
    step(item).catch((error) =>
      ['EMFILE', 'ENFILE'].includes(codeOf(error) ?? '') ? postponed.push(item) : onError(item, error),
    );
  let started = 0;
  const work = async (): Promise<void> => {
    while (started < items.length && !signal?.aborted) {
      const batch = items.slice(started, started + BATCH_SIZE);
      started += batch.length;
      await Promise.all(batch.map(attempt));
    }
  };
  await Promise.all([work(), work()]);
  for (const item of postponed) if (!signal?.aborted) await step(item).catch((error) => onError(item, error));
  signal?.throwIfAborted();
}
