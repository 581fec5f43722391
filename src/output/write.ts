import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { causeOf, codeOf } from '../base/errors.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import type { FileSystem } from '../project/file-system.ts';
import { child } from '../project/paths.ts';
import { readBytes } from '../project/read.ts';
import { encode, encodeEdited } from '../text/encoding.ts';

const sync = promisify(fs.fsync);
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

export function statWritable(file: string): fs.Stats {
  const stats = fs.lstatSync(file);
  // Neither root nor a rename would be stopped by the mode.
  if ((stats.mode & 0o222) === 0) throw new Refusal('it is read-only', 'make it writable');
  fs.accessSync(file, fs.constants.W_OK);
  return stats;
}

/** The mode and owner that a plan's file keeps. A new one has none yet. */
export function statFor(plan: FilePlan): fs.Stats | undefined {
  if (!plan.isNew) return statWritable(plan.path);
  fs.accessSync(path.dirname(plan.path), fs.constants.W_OK);
  return undefined;
}

/** A second name of `own` is what a kill leaves in the midst of a rename. */
function isTaken(file: string, own?: string): boolean {
  const found = fs.lstatSync(file, { throwIfNoEntry: false, bigint: true });
  return found !== undefined && (!own || found.ino !== fs.lstatSync(own, { bigint: true }).ino);
}

/** A link fails where its name is taken, and a rename would overwrite. */
export function move(file: string, to: string): void {
  try {
    fs.linkSync(file, to);
  } catch {
    if (isTaken(to, file)) throw new Refusal(`${path.basename(to)} exists already`, 'move it away');
    // The file system has no links.
    fs.renameSync(file, to);
  }
  fs.rmSync(file, { force: true });
}

/** Refuses, without writing, a plan that a real run would refuse. */
export function checkWritable(plan: FilePlan): void {
  try {
    statFor(plan);
    const taken = plan.isNew ? plan.path : plan.renamedTo;
    if (taken && isTaken(taken, plan.isNew ? undefined : plan.path))
      throw new Refusal(`${path.basename(taken)} exists already`, 'move it away');
  } catch (error) {
    plan.refuse(...explain(error));
  }
}

export async function fill(temporary: string, bytes: Buffer, stats: fs.Stats | undefined): Promise<void> {
  const descriptor = fs.openSync(temporary, 'wx', (stats?.mode ?? 0o666) & 0o777);
  try {
    fs.writeFileSync(descriptor, bytes);
    const created = fs.fstatSync(descriptor);
    const { mode, uid, gid } = stats ?? created;
    const isNewOwner = created.uid !== uid || created.gid !== gid;
    if (isNewOwner) keepOwner(descriptor, uid, gid);
    if (isNewOwner || created.mode !== mode) fs.fchmodSync(descriptor, mode & 0o7777);
    // The rest of the batch is created first, so that one flush of the folder and inode blocks serves all of it.
    await Promise.resolve();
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

/** On Windows a rename fails for as long as a virus scanner, an indexer or an editor has either file open. */
export async function replace(file: string, temporary: string, expected: Buffer | undefined): Promise<void> {
  for (let delay = 10; ; delay *= 2) {
    if (expected ? !readBytes(file)?.equals(expected) : fs.lstatSync(file, { throwIfNoEntry: false }))
      throw new Refusal('it changed during the run', 'let that finish');
    try {
      return await fs.promises.rename(temporary, file);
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
  stats: fs.Stats,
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

/**
 * Replaces a file whole, by renaming a finished copy over it. On any failure the file stays and the plan is refused,
 * or, if descriptors ran out, added to `postponed`.
 */
export async function write(plan: FilePlan, postponed?: FilePlan[]): Promise<void> {
  const { source } = plan;
  if (!source) return;
  try {
    await overwrite(plan.path, encodeEdited(source, plan.edits), statWritable(plan.path), encode(source));
  } catch (error) {
    if (postponed && ['EMFILE', 'ENFILE'].includes(codeOf(error) ?? '')) postponed.push(plan);
    else plan.refuse(...explain(error));
  }
}

export function remove(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch {
    // It was never made, or its folder has become unwritable.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Removes the copies that a killed run left in a folder. */
export function removeLeftovers(files: FileSystem, folder: string): void {
  for (const name of files.list(folder)?.keys() ?? []) {
    const pid = TEMPORARY.exec(name)?.[1];
    if (pid !== undefined && !isRunning(Number(pid))) remove(child(folder, name));
  }
}
