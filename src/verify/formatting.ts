/** Chooses the formatters of a run, and the files that each one gets. */

import path from 'node:path';
import type { Session } from '../context/session.ts';
import { AUTO } from '../contract/options.ts';
import { statOf } from '../project/file-system.ts';
import { relative } from '../project/paths.ts';
import { isRewritable } from '../text/extensions.ts';
import { count, listed } from '../text/words.ts';
import type { LeftOut } from '../tools/verification/checks.ts';
import { type FormatterUse, formattersOf } from '../tools/verification/formatters.ts';
import { unattended } from './environment.ts';
import { excerptOf } from './excerpt.ts';
import type { CommandResult, CommandRunner, UserCommand } from './user-command.ts';

export interface Formatting {
  commands: UserCommand[];
  leftOut: LeftOut[];
}

/** A formatter may stop at the first file that it refuses, and name the next one only on another try. */
const MOST_TRIES = 4;
const MOST_NAMES = 3;

/** The files that a formatter would change as they are now. Nothing if it cannot say. */
async function listUnformatted(
  { formatter, cwd, list }: FormatterUse,
  files: readonly string[],
  runner: CommandRunner,
): Promise<[unformatted: Set<string> | undefined, result: CommandResult]> {
  const unformatted = new Set<string>();
  let isListing = true;
  const onOutput = (stdout: string, exitCode: number | null): void => {
    try {
      const names = formatter.listed(stdout);
      for (const name of names) unformatted.add(path.resolve(cwd, name));
      isListing &&= exitCode === 0 || names.length > 0 || Boolean(formatter.isLinter);
    } catch {
      isListing = false;
    }
  };
  const { exitCodes, env } = formatter;
  const result = await runner.run({ command: list, cwd, files, exitCodes, env: { ...unattended(), ...env }, onOutput });
  return [result.cause || !isListing ? undefined : unformatted, result];
}

/** The files that a formatter's failure names. */
function namedIn(output: string, files: readonly string[], cwd: string): string[] {
  const words = new Set(output.replaceAll('\\', '/').match(/[^\s:'"]+/g));
  return files.filter((file) =>
    [relative(cwd, file), `./${relative(cwd, file)}`, file].some((name) => words.has(name)),
  );
}

/** The files that a formatter leaves as they are now, so that it only tidies the edits. */
async function tidyFilesOf(use: FormatterUse, runner: CommandRunner, leftOut: LeftOut[]): Promise<string[]> {
  const { write: command, cwd } = use;
  const leaveOut = (reason: string, { output, log }: CommandResult): void => {
    leftOut.push({ command, cwd, reason, output: excerptOf(output), log });
  };
  const refused = new Set<string>();
  let firstFailure: CommandResult | undefined;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const files = use.files.filter((file) => !refused.has(file));
    const existing = files.filter((file) => statOf(file));
    if (existing.length === 0) break;
    const [unformatted, result] = await listUnformatted(use, existing, runner);
    if (unformatted) {
      const names = listed([...refused].map((file) => relative(cwd, file)));
      const which = refused.size > MOST_NAMES ? count(refused.size, 'file') : names;
      if (firstFailure) leaveOut(`it refuses ${which}. It gets the other files`, firstFailure);
      return files.filter((file) => !unformatted.has(file));
    }
    firstFailure ??= result;
    const named = namedIn(result.output, existing, cwd);
    if (named.length === 0) break;
    for (const file of named) refused.add(file);
  }
  // With no failure, all of the files are new.
  if (!firstFailure) return use.files;
  leaveOut(`it ${firstFailure.cause ?? 'failed'} before any edit`, firstFailure);
  return [];
}

/** Without a runner, as in a preview, no formatter is asked which files it would change. */
export async function selectFormatting(
  { project, lookup, settings }: Session,
  changed: readonly string[],
  runner?: CommandRunner,
): Promise<Formatting> {
  const { formatWith, cwd } = settings;
  const formatting: Formatting = { commands: [], leftOut: [] };
  const [first] = changed;
  if (formatWith === undefined || first === undefined) return formatting;
  if (formatWith !== AUTO) {
    // A formatter fails on a file that it has no parser for, such as a Dockerfile.
    const files = changed.filter((file) => isRewritable(file, true) || /\.jsonc?$/.test(file));
    return { commands: [{ command: formatWith, cwd, files }], leftOut: [] };
  }
  for (const use of formattersOf(project, lookup.programs.toolchainOf(first), changed)) {
    const { env, exitCodes } = use.formatter;
    const files = runner ? await tidyFilesOf(use, runner, formatting.leftOut) : use.files;
    if (files.length > 0)
      formatting.commands.push({
        command: use.write,
        cwd: use.cwd,
        files,
        env: { ...unattended(), ...env },
        exitCodes,
      });
  }
  return formatting;
}
