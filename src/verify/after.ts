/** Writes a run's files, has them formatted and checked, and undoes that after a failure or a signal. */

import { Interruption } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import { FilePlan } from '../planning/file-plan.ts';
import type { Project } from '../project/project.ts';
import type { Transaction } from '../write/transaction.ts';
import type { CommandFailure, UserCommand } from './user-command.ts';
import { describeFailure, runCommands } from './user-command.ts';

export interface Commands {
  formatters: UserCommand[];
  checks: UserCommand[];
}

async function formatAndCheck(
  transaction: Transaction,
  { formatters, checks }: Commands,
  monitor: Monitor,
): Promise<CommandFailure | undefined> {
  const written = new Set(transaction.writtenFiles());
  if (written.size === 0) return undefined;
  const wanted = formatters
    .map((one) => ({ ...one, files: one.files?.filter((file) => written.has(file)) ?? [] }))
    .filter(({ files }) => files.length > 0);
  const failure = wanted.length > 0 ? await transaction.whileFormatting(() => runCommands(wanted, monitor)) : undefined;
  return failure ?? runCommands(checks, monitor);
}

/** Returns the finding about a command that failed. */
export async function writeAndVerify(
  project: Project,
  transaction: Transaction,
  commands: Commands,
  monitor: Monitor,
): Promise<FilePlan | undefined> {
  try {
    await transaction.write(commands.formatters.length + commands.checks.length > 0, monitor);
    const failure = await formatAndCheck(transaction, commands, monitor);
    if (!failure) return undefined;
    const { formattedIn } = await transaction.undo();
    const plan = new FilePlan(project.manifests.in(failure.cwd)?.path ?? failure.cwd);
    const note = formattedIn && `What the formatter wrote is kept in ${formattedIn}`;
    const message = `${describeFailure(failure, project)} after the edits, so every file was restored.`;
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
