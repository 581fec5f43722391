/** Runs the checks after the edits, and compares each with what it did before them. */

import path from 'node:path';
import type { FilePlan } from '../context/file-plan.ts';
import { isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { count } from '../text/words.ts';
import type { Baseline, ChosenCheck } from './before.ts';
import { cluesIn, excerptOf } from './excerpt.ts';
import type { Comparison } from './output/built-output.ts';
import { problemsIn, worseningOf } from './problems.ts';
import type { CommandResult, CommandRunner } from './user-command.ts';
import { describeFailure } from './user-command.ts';

export interface CheckFailure {
  /** The built file that is at fault, or else the package.json of the command. */
  file: string;
  specifier?: string;
  /** A sentence without its end, which says what became of the edits. */
  what: string;
  /** The lines that show it, and all those that may name its cause. */
  excerpt: string;
  clues: string;
  /** The steps that show whether it is still there. */
  steps: Step[];
}

/** A check, or a comparison of what the checks before it have built. */
export type Step = ChosenCheck | 'afterBuilds' | 'afterAll';

const MOST_DIFFERENCES = 10;

export function failureOf(project: Project, result: CommandResult, steps: Step[], earlier?: string): CheckFailure {
  const { cwd, output } = result;
  const what = `${describeFailure(result, project)} after the edits`;
  return {
    file: project.manifests.in(cwd)?.path ?? cwd,
    what,
    excerpt: excerptOf(output, earlier),
    clues: cluesIn(output, earlier),
    steps,
  };
}

export class Proof {
  /** In the order in which they run. A build's output is compared before the tests, which take longer. */
  readonly steps: Step[];
  /** The problems that are left in each check that failed before the edits too. */
  readonly problems = new Map<ChosenCheck, number>();
  private readonly comparisons = new Map<Step, Comparison>();
  private readonly project: Project;
  private readonly baseline: Baseline;
  private readonly runner: CommandRunner;

  constructor(project: Project, baseline: Baseline, runner: CommandRunner) {
    const { checks } = baseline;
    const builds = checks.findLastIndex(({ kind }) => kind === 'build') + 1;
    this.project = project;
    this.baseline = baseline;
    this.runner = runner;
    this.steps = [...checks.slice(0, builds), 'afterBuilds', ...checks.slice(builds), 'afterAll'];
  }

  /** The built files that were compared, and those that could not be parsed. */
  output(): Pick<Comparison, 'compared' | 'unparsable'> {
    const all = [...this.comparisons.values()];
    return {
      compared: all.flatMap(({ compared }) => compared),
      unparsable: all.flatMap(({ unparsable }) => unparsable),
    };
  }

  /** `plans` are those that are on the disk. */
  async firstFailure(plans: readonly FilePlan[], steps = this.steps): Promise<CheckFailure | undefined> {
    for (const step of steps) {
      const failure = typeof step === 'string' ? this.compare(step, plans) : await this.check(step);
      if (failure) return failure;
    }
    return undefined;
  }

  private async check(check: ChosenCheck): Promise<CheckFailure | undefined> {
    const result = await this.runner.run(check);
    const problems = result.cause && check.problems ? problemsIn(result.output) : undefined;
    const cause = result.cause && check.problems ? worseningOf(check.problems, problems) : result.cause;
    this.problems.set(check, problems?.total ?? 0);
    if (!cause) return undefined;
    // A test may read what a build wrote, which must then be built from the same edits.
    const readsOutput = check.kind !== 'build' && (this.comparisons.get('afterBuilds')?.compared.length ?? 0) > 0;
    const builds = readsOutput ? this.baseline.checks.filter(({ kind }) => kind === 'build') : [];
    return failureOf(this.project, { ...result, cause }, [...builds, check], check.output);
  }

  private compare(step: 'afterBuilds' | 'afterAll', plans: readonly FilePlan[]): CheckFailure | undefined {
    const done = new Set(this.comparisons.get('afterBuilds')?.compared);
    const comparison =
      step === 'afterBuilds'
        ? this.baseline.afterBuilds?.compare(plans, 'builds', { later: this.baseline.afterAll })
        : this.baseline.afterAll?.compare(plans, 'any checks', { done });
    if (comparison) this.comparisons.set(step, comparison);
    const [first, ...others] = comparison?.differences ?? [];
    if (!first) return undefined;
    const lines = [first, ...others].map(({ file, what }) => `${this.project.show(file)} ${what}`);
    const more =
      lines.length > MOST_DIFFERENCES ? [`and ${count(lines.length - MOST_DIFFERENCES, 'more difference')}`] : [];
    const earlier = this.steps.slice(0, this.steps.indexOf(step)).filter((one) => typeof one !== 'string');
    const writers = earlier.filter(({ cwd }) => isWithin(cwd, first.file));
    return {
      file: first.file,
      specifier: first.specifier,
      what: `The checks wrote output that differs: after the edits, ${lines[0]}`,
      excerpt: others.length > 0 ? [...lines.slice(0, MOST_DIFFERENCES), ...more].join('\n') : '',
      // A built file is often named like its source.
      clues: [first, ...others].map(({ file }) => path.basename(file).replace(/(\.d)?\.[cm]?[jt]s$/, '.ts')).join('\n'),
      steps: [...(writers.length > 0 ? writers : earlier), step],
    };
  }
}
