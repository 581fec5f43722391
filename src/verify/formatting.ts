/** Chooses the formatters of a run, and the files that each one gets. */

import path from 'node:path';
import type { Session } from '../context/session.ts';
import { AUTO } from '../contract/options.ts';
import { statOf } from '../project/file-system.ts';
import { relative } from '../project/paths.ts';
import { isRewritable } from '../text/extensions.ts';
import { count } from '../text/words.ts';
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

/** The files that a formatter would change as they are now. Nothing if it cannot say. */
async function listUnformatted(
  { formatter, cwd, list }: FormatterUse,
  files: readonly string[],
  runner: CommandRunner,
): Promise<[unformatted: Set<string> | undefined, result: CommandResult]> {
  const listed = new Set<string>();
  let isListing = true;
  const onOutput = (stdout: string, exitCode: number | null): void => {
    try {
      const names = formatter.listed(stdout);
      for (const name of names) listed.add(path.resolve(cwd, name));
      isListing &&= exitCode === 0 || names.length > 0 || Boolean(formatter.isLinter);
    } catch {
      isListing = false;
    }
  };
  const { exitCodes, env } = formatter;
  const result = await runner.run({ command: list, cwd, files, exitCodes, env: { ...unattended(), ...env }, onOutput });
  return [result.cause || !isListing ? undefined : listed, result];
}

/** The files that a formatter leaves as they are now, so that it only tidies the edits. */
async function tidyFilesOf(use: FormatterUse, runner: CommandRunner, leftOut: LeftOut[]): Promise<string[]> {
  const { write: command, cwd } = use;
  let files = use.files;
  for (let tries = 1; ; tries++) {
    const existing = files.filter((file) => statOf(file));
    if (existing.length === 0) return files;
    const [unformatted, { cause = 'failed', output, log }] = await listUnformatted(use, existing, runner);
    if (unformatted) return files.filter((file) => !unformatted.has(file));
    const words = new Set(output.replaceAll('\\', '/').match(/[^\s:'"]+/g));
    const refused = existing.filter((file) =>
      [relative(cwd, file), `./${relative(cwd, file)}`, file].some((name) => words.has(name)),
    );
    const isHopeless = refused.length === 0 || tries === MOST_TRIES;
    const which = refused.length > 1 ? count(refused.length, 'file') : relative(cwd, refused[0] ?? cwd);
    const reason = isHopeless ? `it ${cause} before any edit` : `it refuses ${which}. That holds for no other file`;
    leftOut.push({ command, cwd, reason, output: excerptOf(output), log });
    if (isHopeless) return [];
    files = files.filter((file) => !refused.includes(file));
  }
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
