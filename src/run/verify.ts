/** The user's own commands, before and after the files are written. */

import path from 'node:path';
import { Interruption, UsageError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import type { Settings } from '../contract/options.ts';
import { runsCommands } from '../contract/options.ts';
import { FilePlan } from '../planning/file-plan.ts';
import { compare } from '../project/paths.ts';
import { isRewritable } from '../text/extensions.ts';
import type { Transaction } from '../write/transaction.ts';
import type { Session } from './session.ts';
import { type CommandFailure, runCommands } from './user-command.ts';

function describe({ command, cause }: CommandFailure): string {
  return `The command "${command.length > 150 ? `${command.slice(0, 150)}…` : command}" ${cause}`;
}

export async function verifyBefore(settings: Settings, monitor: Monitor): Promise<void> {
  const failure = await runCommands(settings.verify, [], settings.cwd, monitor);
  if (failure)
    throw new UsageError(
      `${describe(failure)} before any edit, so nothing was changed. Make it pass first.`,
      failure.output,
    );
}

async function formatAndVerify(
  { cwd, formatWith, verify }: Settings,
  transaction: Transaction,
  monitor: Monitor,
): Promise<CommandFailure | undefined> {
  const written = transaction.writtenFiles();
  if (written.length === 0) return undefined;
  // A formatter fails on a file that it has no parser for, such as a Dockerfile. The dot keeps a name from being a flag.
  const names = written
    .filter((file) => isRewritable(file, true) || /\.jsonc?$/.test(file))
    .sort(compare)
    .map((file) => path.relative(cwd, file))
    .map((name) => (path.isAbsolute(name) ? name : `.${path.sep}${name}`));
  if (formatWith !== undefined && names.length > 0) {
    const failure = await transaction.whileFormatting(() => runCommands([formatWith], names, cwd, monitor));
    if (failure) return failure;
  }
  return runCommands(verify, [], cwd, monitor);
}

/** Writes the files, and undoes that after a signal or a failed command. Returns the finding about such a command. */
export async function writeAndVerify(
  { settings, project }: Session,
  transaction: Transaction,
  monitor: Monitor,
): Promise<FilePlan | undefined> {
  try {
    await transaction.write(runsCommands(settings), monitor);
    const failure = await formatAndVerify(settings, transaction, monitor);
    if (!failure) return undefined;
    const { formattedIn } = await transaction.undo();
    const plan = new FilePlan(project.manifests.in(settings.cwd)?.path ?? settings.cwd);
    const note = formattedIn && `What the formatter wrote is kept in ${formattedIn}`;
    const message = `${describe(failure)} after the edits, so every file was restored.`;
    plan.findings.push({ code: 'verify-failed', message, note, output: failure.output });
    return plan;
  } catch (error) {
    const { problems } = await transaction.undo();
    if (!monitor.signal?.aborted) throw error;
    throw new Interruption(problems.map(({ file, message }) => `${project.show(file)}: ${message}`));
  } finally {
    transaction.close();
  }
}
