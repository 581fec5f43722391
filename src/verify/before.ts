/** The commands that run before any edit, to find the checks that can prove a run and the files that are formatted. */

import path from 'node:path';
import { UsageError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import type { Settings } from '../contract/options.ts';
import { AUTO } from '../contract/options.ts';
import { statOf } from '../project/file-system.ts';
import type { Project } from '../project/project.ts';
import type { Check, Checks, LeftOut } from '../tools/verification/checks.ts';
import type { FormatterUse } from '../tools/verification/formatters.ts';
import type { UserCommand } from './user-command.ts';
import { describeFailure, runCommand, runCommands } from './user-command.ts';

/** Tests run once and do not watch, and no package manager fetches a program or another version of itself. */
const AUTO_ENV = {
  CI: 'true',
  COREPACK_ENABLE_NETWORK: '0',
  npm_config_yes: 'false',
  npm_config_update_notifier: 'false',
  npm_config_manage_package_manager_versions: 'false',
  pnpm_config_manage_package_manager_versions: 'false',
  pnpm_config_verify_deps_before_run: 'false',
};

/** Commands to run after the edits, and those that were passed over. */
export interface Selection {
  commands: UserCommand[];
  leftOut: LeftOut[];
}

/** The commands that the user has named. Each must pass. */
export async function passNamedChecks(project: Project, settings: Settings, monitor: Monitor): Promise<Selection> {
  const commands = settings.verify.filter((one) => one !== AUTO).map((command) => ({ command, cwd: settings.cwd }));
  const failure = await runCommands(commands, monitor);
  if (!failure) return { commands, leftOut: [] };
  const message = `${describeFailure(failure, project)} before any edit, so nothing was changed. Make it pass first.`;
  throw new UsageError(message, failure.output);
}

/** Adds those of the project's own checks that pass now. */
export async function addOwnChecks(
  named: Selection,
  project: Project,
  checks: Checks,
  changed: readonly string[],
  monitor: Monitor,
): Promise<Selection> {
  const packages = checks.packagesFor(changed);
  const leftOut = packages.flatMap((manifest) => checks.in(manifest).leftOut);
  const passed: Check[] = [];
  const tried = new Set<string>();
  let lastOutput: string | undefined;

  const attempt = async (check: Check): Promise<void> => {
    const key = `${check.cwd} ${check.command}`;
    if (tried.has(key) || passed.some((other) => other.cwd === check.cwd && checks.covers(other, check))) return;
    tried.add(key);
    const failure = await runCommand({ ...check, env: AUTO_ENV }, monitor);
    if (!failure) {
      passed.push(check);
      return;
    }
    leftOut.push({ ...check, reason: `it ${failure.cause} before any edit` });
    lastOutput = failure.output;
    for (const part of checks.partsOf(check)) await attempt(part);
  };

  for (const check of packages.flatMap((manifest) => checks.in(manifest).checks)) await attempt(check);
  if (!passed.some((check) => checks.runsTsc(check)))
    for (const check of checks.tscChecks(packages)) await attempt(check);

  const commands = [...named.commands, ...passed.map(({ command, cwd }) => ({ command, cwd, env: AUTO_ENV }))];
  if (commands.length > 0) return { commands, leftOut };
  const reasons = leftOut
    .slice(0, 3)
    .map(
      ({ command, cwd, reason }) =>
        ` "${command}"${cwd === project.cwd ? '' : ` in ${project.show(cwd)}`} is left out, because ${reason}.`,
    );
  const cause =
    leftOut.length > 0 ? 'no check that passes' : 'no script that builds, tests or lints, and no installed tsc';
  const fix = `${leftOut.length > 0 ? 'Make one pass' : 'Install the dependencies'}, or give --verify a command.`;
  throw new UsageError(`--verify auto found ${cause}, so nothing was changed.${reasons.join('')} ${fix}`, lastOutput);
}

/** The files that a formatter would change as they are now, or why it cannot say. */
async function unformattedOf(
  { formatter, cwd, list, files }: FormatterUse,
  monitor: Monitor,
): Promise<Set<string> | string> {
  const existing = files.filter((file) => statOf(file));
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
  if (existing.length === 0) return listed;
  const { exitCodes, env } = formatter;
  const failure = await runCommand(
    { command: list, cwd, files: existing, exitCodes, env: { ...AUTO_ENV, ...env }, onOutput },
    monitor,
  );
  return failure || !isListing ? `it ${failure?.cause ?? 'failed'} before any edit` : listed;
}

/** Gives each of the project's formatters the files that it leaves as they are, so that it only tidies the edits. */
export async function selectFormatters(uses: readonly FormatterUse[], monitor: Monitor): Promise<Selection> {
  const selection: Selection = { commands: [], leftOut: [] };
  for (const use of uses) {
    const { formatter, write: command, cwd } = use;
    const unformatted = await unformattedOf(use, monitor);
    if (typeof unformatted === 'string') {
      selection.leftOut.push({ command, cwd, reason: unformatted });
      continue;
    }
    const files = use.files.filter((file) => !unformatted.has(file));
    const env = { ...AUTO_ENV, ...formatter.env };
    if (files.length > 0) selection.commands.push({ command, cwd, files, env, exitCodes: formatter.exitCodes });
  }
  return selection;
}
