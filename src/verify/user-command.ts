/** Runs one of the user's commands, and stops it with all that it started. */

import { once as eventOf } from 'node:events';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { causeOf } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import { ancestors } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { readText } from '../project/read.ts';
import { PARENT_RUNS } from '../write/lock.ts';
import { pathFor } from './environment.ts';
import { type Log, Logs } from './logs.ts';

export interface UserCommand {
  command: string;
  cwd: string;
  env?: Record<string, string>;
  /** Further arguments. They are dealt out to as many runs as they need. */
  files?: readonly string[];
  /** The exit codes that count as success. The default is 0 alone. */
  exitCodes?: readonly number[];
  /** Gets all that each run prints on stdout, with its exit code. */
  onOutput?(stdout: string, exitCode: number | null): void;
}

export interface CommandResult {
  command: string;
  cwd: string;
  /** Why it failed, in words that complete "The command …". Absent if it passed. */
  cause?: string;
  /** What it printed, without colours. Of a very long output this is the end, and the log has it all. */
  output: string;
  log?: string;
}

const isWindows = process.platform === 'win32';
const KEPT_BYTES = 2 * 1024 * 1024;
const COLOUR = new RegExp(`${String.fromCharCode(27)}\\[[\\d;?]*[A-Za-z]`, 'g');
const GRACE_MS = 2000;
const POLL_MS = 20;
/** cmd.exe takes 8,191 characters. Linux takes 128 KiB in the one argument that `npm run` makes of them all. */
const LONGEST_LIST = isWindows ? 5000 : 60_000;

/**
 * The .cmd file that a package manager writes for a program would read its arguments again, so its script is run
 * directly.
 */
function withoutShim(command: string, cwd: string): string {
  const name = /^[\w.-]+(?=\s|$)/.exec(command)?.[0];
  for (const folder of name ? ancestors(cwd) : []) {
    const bin = path.join(folder, 'node_modules/.bin');
    const script = /node.*"%~?dp0%?\\?([^"]+)"\s+%\*/.exec(
      readText(path.join(bin, `${name}.cmd`)).replace('"%_prog%"', 'node'),
    )?.[1];
    if (script) return `${forCmd(process.execPath)} ${forCmd(path.join(bin, script))}${command.slice(name?.length)}`;
  }
  return command;
}

/** In quotes, only `%` is special to cmd.exe. An empty piece of a variable after each one keeps it from naming any. */
function forCmd(name: string): string {
  return `"${name.replaceAll('%', '%%cd:~,%')}"`;
}

/** The shell's call, in which no name can be read as shell text. */
function invocation(command: string, files: readonly string[], cwd: string): [string, string[]] {
  if (!isWindows) return ['/bin/sh', ['-c', files.length > 0 ? `${command} "$@"` : command, 'sh', ...files]];
  const line = [files.some((file) => file.includes('%')) ? withoutShim(command, cwd) : command, ...files.map(forCmd)];
  return [process.env.ComSpec ?? 'cmd.exe', ['/d', '/s', '/c', `"${line.join(' ')}"`]];
}

/** Returns whether any process of the group is left. */
function signalGroup(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-pid, signal);
  } catch {
    return false;
  }
}

/** Asks each process of a group to end, and kills those that take too long. */
async function stopGroup(pid: number): Promise<void> {
  const deadline = Date.now() + GRACE_MS;
  for (let isLeft = signalGroup(pid, 'SIGTERM'); isLeft && Date.now() < deadline; isLeft = signalGroup(pid, 0))
    await delay(POLL_MS);
  signalGroup(pid, 'SIGKILL');
}

async function runOnce(
  { command, cwd, env, exitCodes = [0], onOutput }: UserCommand,
  files: readonly string[],
  log: Log,
  signal?: AbortSignal,
): Promise<CommandResult> {
  const { execa } = await import('execa');
  signal?.throwIfAborted();

  // A group of its own is what lets one signal reach all that it starts.
  const child = execa(...invocation(command, files, cwd), {
    cwd,
    env: { ...env, ...pathFor(command, cwd), [PARENT_RUNS]: `${process.env[PARENT_RUNS] ?? ''} ${process.pid}`.trim() },
    detached: !isWindows,
    windowsVerbatimArguments: true,
    stdin: 'ignore',
    buffer: false,
    reject: false,
  });
  const { pid } = child;
  if (pid === undefined) return { command, cwd, cause: `could not start: ${causeOf((await child).cause)}`, output: '' };
  const kept: Buffer[] = [];
  let size = 0;
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk: Buffer) => {
      log.write(chunk);
      kept.push(chunk);
      for (size += chunk.length; size > KEPT_BYTES; ) size -= kept.shift()?.length ?? size;
    });

  const printed: Buffer[] = [];
  if (onOutput) child.stdout.on('data', (chunk: Buffer) => printed.push(chunk));

  const exit = eventOf(child, 'exit');
  const stop = async (): Promise<void> => {
    if (!isWindows) return stopGroup(pid);
    await execa('taskkill', ['/pid', String(pid), '/t', '/f'], { reject: false, stdio: 'ignore' });
    await Promise.race([child, delay(GRACE_MS, undefined, { ref: false })]);
    child.kill();
  };
  let stopped: Promise<void> | undefined;
  const onAbort = (): void => {
    stopped = stop();
  };
  signal?.addEventListener('abort', onAbort);
  const [code, killer] = await exit;
  signal?.removeEventListener('abort', onAbort);
  // A server that it left running would answer the next command with the old code. Windows has no groups to find it by.
  await (stopped ?? (isWindows ? undefined : stopGroup(pid)));
  // One that has left the group may hold the pipes open for ever.
  await Promise.race([child, delay(GRACE_MS, undefined, { ref: false })]);
  child.stdout.destroy();
  child.stderr.destroy();
  signal?.throwIfAborted();
  onOutput?.(Buffer.concat(printed).toString().replace(COLOUR, ''), code);
  const output = Buffer.concat(kept).toString().replace(COLOUR, '').replaceAll('\r\n', '\n');
  if (exitCodes.includes(code)) return { command, cwd, output };
  const cause =
    code === null ? `was ended by ${killer}` : code === 127 || code === 9009 ? 'was not found' : `exited with ${code}`;
  return { command, cwd, cause, output };
}

function batchesOf(files: readonly string[]): string[][] {
  const batches: string[][] = [[]];
  let length = 0;
  for (const file of files) {
    const size = Buffer.byteLength(forCmd(file)) + 1;
    if (length + size > LONGEST_LIST) {
      batches.push([]);
      length = 0;
    }
    length += size;
    batches.at(-1)?.push(file);
  }
  return batches;
}

/** Runs the commands of one run, and keeps their output. */
export class CommandRunner {
  readonly logs = new Logs();
  private readonly project: Project;
  private readonly monitor: Monitor;

  constructor(project: Project, monitor: Monitor) {
    this.project = project;
    this.monitor = monitor;
  }

  async run(given: UserCommand): Promise<CommandResult> {
    const { command, cwd, files = [] } = given;
    // The dot keeps a name from being a flag.
    const names = files
      .map((file) => path.relative(cwd, file))
      .map((name) => (path.isAbsolute(name) ? name : `.${path.sep}${name}`));
    const label = cwd === this.project.cwd ? command : `${command} in ${this.project.show(cwd)}`;
    const done = this.monitor.onCommand?.(label);
    const log = this.logs.open(label);
    let result: CommandResult = { command, cwd, output: '' };
    try {
      for (const batch of batchesOf(names))
        if (!result.cause) result = await runOnce(given, batch, log, this.monitor.signal);
      return { ...result, log: log.file };
    } finally {
      log.close();
      done?.(result.cause !== undefined);
    }
  }
}

/** A failure as the start of a sentence. */
export function describeFailure({ command, cwd, cause }: CommandResult, project: Project): string {
  const place = cwd === project.cwd ? '' : ` in ${project.show(cwd)}`;
  return `The command "${command.length > 150 ? `${command.slice(0, 150)}…` : command}"${place} ${cause}`;
}
