/** The user's own commands, before and after the files are written. */

import path from 'node:path';
import { UsageError } from '../base/errors.ts';
import type { Settings } from '../contract/options.ts';
import { commit, type Monitor, type Work } from '../output/commit.ts';
import type { Outcome } from '../output/outcome.ts';
import { type Backup, backUp, bytesAt, putBack } from '../output/put-back.ts';
import { FilePlan } from '../planning/file-plan.ts';
import { discover } from '../project/discover.ts';
import { isRewritable } from '../text/extensions.ts';
import { Session } from './session.ts';
import { type CommandFailure, runCommands } from './user-command.ts';

type Written = Pick<Outcome, 'plans' | 'isPutBack'>;

function describe({ command, cause }: CommandFailure): string {
  return `The command "${command.length > 150 ? `${command.slice(0, 150)}…` : command}" ${cause}`;
}

export async function verifyBefore(settings: Settings, monitor: Monitor): Promise<void> {
  if (settings.verify.length === 0) return;
  // A wrong path should not wait for a long build. The commands may change what this session has seen, so it is dropped.
  const { project, exclusions } = new Session(settings);
  if (settings.paths.length > 0) discover(project, exclusions, settings);
  const failure = await runCommands(settings.verify, [], settings.cwd, monitor);
  if (failure)
    throw new UsageError(
      `${describe(failure)} before any edit, so nothing was changed. Make it pass first.`,
      failure.output,
    );
}

async function formatAndVerify(
  { cwd, formatWith, verify }: Settings,
  backups: Backup[],
  monitor: Monitor,
): Promise<CommandFailure | undefined> {
  // A formatter fails on a file that it has no parser for, such as a Dockerfile.
  const written = backups.filter(
    ({ written, file }) => written && (isRewritable(file, true) || /\.jsonc?$/.test(file)),
  );
  if (formatWith !== undefined && written.length > 0) {
    // The dot keeps a name from being a flag.
    const names = written
      .map(({ file }) => path.relative(cwd, file))
      .map((name) => (path.isAbsolute(name) ? name : `.${path.sep}${name}`));
    const failure = await runCommands([formatWith], names, cwd, monitor).finally(() => {
      for (const backup of written) backup.formatted = bytesAt(backup.file);
    });
    if (failure) return failure;
  }
  return runCommands(verify, [], cwd, monitor);
}

export async function writeAndVerify(
  session: Session,
  work: Work & { plans: FilePlan[] },
  monitor: Monitor,
): Promise<Written> {
  const { settings, project } = session;
  const { plans } = work;
  const hasCommands = settings.verify.length > 0 || settings.formatWith !== undefined;
  const backups = hasCommands ? backUp(plans) : [];
  let failure: CommandFailure | undefined;
  // A file that the writer refused is not the run's to put back.
  const changed = (): Backup[] => backups.filter(({ plan }) => plan.isChanged);
  try {
    await commit(project, work, settings.dryRun || settings.check, monitor);
    failure = changed().length > 0 ? await formatAndVerify(settings, changed(), monitor) : undefined;
    if (!failure) return { plans, isPutBack: false };
  } catch (error) {
    if (!monitor.signal?.aborted) await putBack(project, changed());
    if (!monitor.signal?.aborted || backups.length === 0) throw error;
  }
  const folder = await putBack(session.project, changed());
  for (const plan of plans)
    plan.findings = plan.findings.filter(({ code }) => code !== 'format-changed' && code !== 'loader-unused');
  if (!failure) return { plans, isPutBack: true };
  const plan = new FilePlan(session.project.manifests.in(settings.cwd)?.path ?? settings.cwd);
  const note = folder && `What the formatter wrote is kept in ${folder}`;
  const message = `${describe(failure)} after the edits, so every file was restored.`;
  plan.findings.push({ code: 'verify-failed', message, note, output: failure.output });
  return { plans: [...plans, plan], isPutBack: true };
}
