/**
 * Lets the runs in one repository take turns. Each puts a ticket in a folder, and goes ahead once it sees no other live
 * one there. A ticket names its process, so that of a dead one never blocks. proper-lockfile would not do: it takes a
 * lock for stale when its holder does not pause for ten seconds, and planning a large repository does not.
 */

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Monitor } from '../base/monitor.ts';
import { isRunning, remove } from './files.ts';

/** Names the runs that started this process through one of their checks. They wait for it, so it must not wait for them. */
export const PARENT_RUNS = 'CORRECT_TS_SPECIFIERS_PARENTS';
const POLL_MS = 50;
/** The tickets of this process. In a container, a killed run may have had the same process ID. */
const own = new Set<string>();

function holderOf(ticket: string): number | undefined {
  const [, time = 0, pid = 0] = path.basename(ticket).split('_').map(Number);
  const isFromThisBoot = time > Date.now() - os.uptime() * 1000;
  return (pid === process.pid ? own.has(ticket) : isFromThisBoot && isRunning(pid)) ? pid : undefined;
}

async function waitForTurn(ticket: string, { onWaiting }: Monitor): Promise<boolean> {
  const [folder, [prefix]] = [path.dirname(ticket), path.basename(ticket).split('_')];
  const parents = (process.env[PARENT_RUNS] ?? '').split(' ').map(Number);
  for (let hasWaited = false; ; hasWaited = true) {
    fs.closeSync(fs.openSync(ticket, 'a'));
    const others = fs
      .readdirSync(folder)
      .filter((name) => name.startsWith(`${prefix}_`))
      .map((name) => path.join(folder, name))
      .filter((other) => other !== ticket);
    for (const other of others) if (holderOf(other) === undefined) remove(other);
    const holders = others.sort().map(holderOf);
    // The turn of a parent is that of this run, whoever else waits.
    if (holders.some((pid) => pid !== undefined && parents.includes(pid))) return hasWaited;
    const first = others[holders.findIndex((pid) => pid !== undefined)];
    if (first === undefined) return hasWaited;
    if (!hasWaited) onWaiting?.(holderOf(first) ?? 0);
    // Only the oldest ticket stays while it waits, so two runs never wait for each other.
    if (first < ticket) remove(ticket);
    await delay(POLL_MS);
  }
}

/** `work` is told whether another run went first, and so may have changed files. */
export async function inTurn<T>(root: string, monitor: Monitor, work: (hasWaited: boolean) => Promise<T>): Promise<T> {
  const { dev, ino } = fs.statSync(root, { bigint: true });
  const folder = path.join(os.tmpdir(), `correct-ts-specifiers-locks-${process.getuid?.() ?? 'user'}`);
  const ticket = path.join(folder, `${dev}-${ino}_${Date.now()}_${process.pid}_${Math.random().toString(36).slice(2)}`);
  own.add(ticket);
  try {
    const hasWaited = await fs.promises
      .mkdir(folder, { recursive: true, mode: 0o700 })
      .then(() => waitForTurn(ticket, monitor))
      // Where the temporary folder cannot be written, a run goes without a lock.
      .catch(() => false);
    return await work(hasWaited);
  } finally {
    remove(ticket);
    own.delete(ticket);
  }
}
