/** Runs the checks before any edit, to find those that can prove a run. */

import { UsageError } from '../base/errors.ts';
import type { Session } from '../context/session.ts';
import type { Settings } from '../contract/options.ts';
import { AUTO } from '../contract/options.ts';
import { packageManagerOf } from '../project/lockfiles.ts';
import { child } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import type { Script } from '../tools/commands/command.ts';
import { CHECK_KINDS, type Check, type Checks, type LeftOut } from '../tools/verification/checks.ts';
import { Coverage } from '../tools/verification/coverage.ts';
import { NO_CACHE, unattended } from './environment.ts';
import { excerptOf } from './excerpt.ts';
import { notProvenBy } from './not-proven.ts';
import { BuiltOutput } from './output/built-output.ts';
import { type Problems, problemsIn } from './problems.ts';
import type { CommandResult, CommandRunner, UserCommand } from './user-command.ts';
import { describeFailure } from './user-command.ts';

/** A check that is run again after the edits. */
export interface ChosenCheck extends Check, UserCommand {
  /** What it printed before them. */
  output: string;
  /** For one that fails already, and must not become worse. */
  problems?: Problems;
}

/** What was true before the edits. */
export interface Baseline {
  /** The builds come first. */
  checks: ChosenCheck[];
  leftOut: LeftOut[];
  /** The disk after the last build, and after the last check. */
  afterBuilds?: BuiltOutput;
  afterAll?: BuiltOutput;
  notProven: string[];
}

/** The commands that the user has named. */
export function namedChecks({ settings, lookup }: Session): Check[] {
  return settings.verify.filter((one) => one !== AUTO).map((command) => lookup.checks().named(command, settings.cwd));
}

/** Each named command must pass. */
export async function passNamedChecks(session: Session, runner: CommandRunner): Promise<ChosenCheck[]> {
  const passed: ChosenCheck[] = [];
  for (const check of namedChecks(session)) {
    const result = await runner.run({ ...check, env: NO_CACHE });
    if (result.cause) {
      const message = `${describeFailure(result, session.project)} before any edit, so nothing was changed. Make it pass first.`;
      throw new UsageError(message + whereLogged(runner), excerptOf(result.output));
    }
    passed.push({ ...check, env: NO_CACHE, output: result.output });
  }
  return passed;
}

function whereLogged({ logs }: CommandRunner): string {
  return logs.folder ? ` The whole output is in ${logs.folder}` : '';
}

/** Tries a project's own checks, one kind after another. */
class CheckChooser {
  readonly chosen: ChosenCheck[] = [];
  readonly leftOut: LeftOut[] = [];
  readonly coverage: Coverage;
  private readonly project: Project;
  private readonly checks: Checks;
  private readonly runner: CommandRunner;
  private readonly tried = new Set<string>();
  private readonly failed = new Set<Script | undefined>();

  constructor({ project, lookup }: Session, changed: readonly string[], runner: CommandRunner) {
    this.project = project;
    this.checks = lookup.checks();
    this.coverage = new Coverage(project, this.checks, changed);
    this.runner = runner;
  }

  /** A script that only wraps one which has failed can only fail again. */
  private wrapsFailure(check: Check): boolean {
    return [...this.checks.runsOf(check)].some(({ script }) => this.failed.has(script));
  }

  async attempt(check: Check, isPart = false): Promise<void> {
    const key = `${check.cwd} ${check.command}`;
    if (this.tried.has(key) || this.coverage.covers(check)) return;
    this.tried.add(key);
    if (this.wrapsFailure(check)) {
      if (!isPart) this.leftOut.push({ ...check, reason: 'it runs a check that fails already' });
      return this.attemptParts(check);
    }
    const env = unattended(packageManagerOf(this.project, check.cwd));
    const result = await this.runner.run({ ...check, env });
    // A command stops at its first stage or workspace that fails, so only the count of a single one is whole.
    const problems = result.cause && this.checks.isSingle(check) ? problemsIn(result.output) : undefined;
    if (!result.cause || problems) {
      this.chosen.push({ ...check, env, output: result.output, problems });
      this.coverage.take(check);
    } else this.leaveOut(check, result);
    if (!result.cause) return;
    this.failed.add(check.script);
    if (!problems) await this.attemptParts(check);
  }

  private leaveOut(check: Check, { cause, output, log }: CommandResult): void {
    this.leftOut.push({ ...check, reason: `it ${cause} before any edit`, output: excerptOf(output), log });
  }

  private async attemptParts(check: Check): Promise<void> {
    const { checks } = this;
    // Without its `pre` script, the same command may be one whose problems can be counted.
    const isRepeat = (part: Check): boolean =>
      part.command === check.script?.line.text.trim() && checks.isSingle(part) === checks.isSingle(check);
    for (const part of checks.partsOf(check)) if (!isRepeat(part)) await this.attempt(part, true);
  }
}

function noCheckPasses({ chosen, leftOut }: CheckChooser, project: Project, runner: CommandRunner): UsageError {
  const failing = chosen.map((check) => ({
    ...check,
    reason: 'it fails before any edit',
    output: excerptOf(check.output),
  }));
  const all = [...leftOut, ...failing];
  const reasons = all
    .slice(0, 3)
    .map(
      ({ command, cwd, reason }) =>
        ` "${command}"${cwd === project.cwd ? '' : ` in ${project.show(cwd)}`} is left out, because ${reason}.`,
    );
  const cause = all.length > 0 ? 'no check that passes' : 'no script that builds, tests or lints, and no installed tsc';
  const fix = `${all.length > 0 ? 'Make one pass' : 'Install the dependencies'}, or give --verify a command.`;
  const message = `--verify auto found ${cause}, so nothing was changed.${reasons.join('')} ${fix}${whereLogged(runner)}`;
  return new UsageError(message, all.find(({ output }) => output)?.output);
}

export function choosesChecks({ verify }: Settings): boolean {
  return verify.includes(AUTO);
}

/** Adds the project's own checks to those that the user named, and notes what they build. */
export async function takeBaseline(
  session: Session,
  named: ChosenCheck[],
  changed: readonly string[],
  runner: CommandRunner,
): Promise<Baseline> {
  const { project, lookup, settings } = session;
  const snapshot = (earlier?: BuiltOutput): BuiltOutput =>
    new BuiltOutput(
      project.topOf(project.cwd),
      lookup.programs.toolchainOf(child(project.cwd, 'package.json')).manifests,
      earlier,
    );
  if (changed.length === 0 || settings.verify.length === 0) return { checks: named, leftOut: [], notProven: [] };
  if (!choosesChecks(settings)) return { checks: named, leftOut: [], notProven: [], afterAll: snapshot() };

  const trial = new CheckChooser(session, changed, runner);
  const { coverage, chosen } = trial;
  let afterBuilds: BuiltOutput | undefined;
  for (const check of named) coverage.take(check);
  for (const kind of CHECK_KINDS) {
    const { checks, leftOut } = coverage.candidates(kind);
    trial.leftOut.push(...leftOut);
    for (const check of checks) await trial.attempt(check);
    if (kind !== 'build' || chosen.length === 0) continue;
    for (const check of chosen) check.kind = 'build';
    afterBuilds = snapshot();
  }
  for (const check of coverage.tscChecks()) await trial.attempt(check);
  const checks = [...named, ...chosen];
  if (checks.every(({ problems }) => problems)) throw noCheckPasses(trial, project, runner);
  return {
    checks,
    leftOut: trial.leftOut,
    afterBuilds,
    afterAll: snapshot(afterBuilds),
    notProven: notProvenBy(session, checks, trial.leftOut, coverage),
  };
}
