/** The part of the JSON report that says what the user's commands have proven. */

import type { LeftOutCommand, RunCommand, Verification } from '../contract/report.ts';
import { compare, relative } from '../project/paths.ts';
import { quoted } from '../text/quoting.ts';
import type { LeftOut } from '../tools/verification/checks.ts';
import type { Outcome } from './outcome.ts';

export function verificationOf({ project, verdict }: Outcome): Verification {
  const { passed, formatted, leftOut, noWorse, output, notProven, planned, logs, undone, tries, hasFailed } = verdict;
  const describe = ({ command, cwd }: { command: string; cwd: string }): RunCommand => ({
    command,
    folder: project.show(cwd),
  });
  const describeLeftOut = (one: LeftOut): LeftOutCommand => {
    const line =
      one.cwd === project.cwd ? one.command : `cd ${quoted(relative(project.cwd, one.cwd))} && ${one.command}`;
    return {
      ...describe(one),
      reason: one.reason,
      ...(one.output && { output: one.output }),
      ...(one.log && { log: one.log }),
      ...(one.isInDoubt && { runWith: `--verify ${quoted(line)}` }),
    };
  };
  return {
    passed: passed.map(describe),
    formatted: formatted.map(describe),
    leftOut: leftOut.map(describeLeftOut),
    noWorse: noWorse.map((one) => ({ ...describe(one), problemsBefore: one.before, problemsAfter: one.after })),
    output: output
      ? { comparedFiles: output.compared.length, notCompared: output.unparsable.map((file) => project.show(file)) }
      : null,
    notProven,
    undone: undone.map((plan) => project.show(plan.path)).sort(compare),
    tries,
    isBroken: hasFailed && undone.length === 0,
    planned: planned.map(describe),
    logs: logs ?? null,
  };
}
