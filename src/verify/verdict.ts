/** What the commands of a run have shown, and what they have not. */

import type { FilePlan } from '../context/file-plan.ts';
import type { Session } from '../context/session.ts';
import { runsCommands } from '../contract/options.ts';
import type { Command } from '../tools/commands/command.ts';
import { commandKey } from '../tools/core/unknown-builds.ts';
import type { Check, LeftOut } from '../tools/verification/checks.ts';
import { Coverage } from '../tools/verification/coverage.ts';
import type { Checked } from './after.ts';
import { type Baseline, choosesChecks, namedChecks } from './before.ts';
import type { Formatting } from './formatting.ts';
import type { Proof } from './proof.ts';
import type { UserCommand } from './user-command.ts';

export interface Verdict {
  passed: Check[];
  /** The checks that failed before the edits, and have no more problems now. */
  noWorse: (Check & { before: number; after: number })[];
  formatted: UserCommand[];
  leftOut: LeftOut[];
  /** In a preview, the commands that a run would use. */
  planned: UserCommand[];
  /** The built files whose imports were compared. Absent if the checks did not pass. */
  output?: { compared: string[]; unparsable: string[] };
  /** Whole sentences. */
  notProven: string[];
  logs: string | undefined;
  /** A command failed after the edits. */
  hasFailed: boolean;
  /** The plans that were undone because of that, and how often a failing check was repeated to find them. */
  undone: FilePlan[];
  tries: number;
}

/** What a run that writes has to go by. */
interface Evidence {
  baseline: Baseline;
  formatting: Formatting;
  proof: Proof;
  checked: Checked | undefined;
  logs: string | undefined;
}

const NOTHING: Verdict = {
  passed: [],
  noWorse: [],
  formatted: [],
  leftOut: [],
  planned: [],
  notProven: [],
  logs: undefined,
  hasFailed: false,
  undone: [],
  tries: 0,
};

export function previewVerdict(session: Session, changed: readonly string[], formatting: Formatting): Verdict {
  const { project, lookup, settings } = session;
  if (changed.length === 0 || !runsCommands(settings)) return NOTHING;
  const named = namedChecks(session);
  const coverage = choosesChecks(settings) ? new Coverage(project, lookup.checks(), changed) : undefined;
  for (const check of named) coverage?.take(check);
  const { checks = [], leftOut = [] } = coverage?.takeAll() ?? {};
  return { ...NOTHING, planned: [...named, ...checks, ...formatting.commands], leftOut };
}

export function verdictOf({ baseline, formatting, proof, checked, logs }: Evidence): Verdict {
  const { setbacks = [], tries = 0 } = checked ?? {};
  const undone = setbacks.flatMap((setback) => setback.undone.flatMap(({ plans }) => plans));
  const leftOut = [...baseline.leftOut, ...formatting.leftOut];
  const verdict = { ...NOTHING, leftOut, logs, hasFailed: setbacks.length > 0, undone, tries };
  if (!checked?.isProven) return { ...verdict, formatted: undone.length === 0 ? (checked?.formatted ?? []) : [] };
  const { checks, notProven } = baseline;
  return {
    ...verdict,
    passed: checks.filter(({ problems }) => !problems),
    noWorse: checks.flatMap((check) =>
      check.problems ? { ...check, before: check.problems.total, after: proof.problems.get(check) ?? 0 } : [],
    ),
    formatted: checked.formatted,
    output: checks.length > 0 ? proof.output() : undefined,
    notProven,
  };
}

/** The warning about a build that the codemod cannot read goes away once that build has passed. One is left in a file. */
export function withoutProvenBuilds({ lookup }: Session, plans: FilePlan[], passed: readonly Check[]): FilePlan[] {
  const commands = passed.flatMap((check): Command[] =>
    [...lookup.checks().runsOf(check)].flatMap((run) => run.commands),
  );
  const proven = new Set(commands.map(commandKey));
  return plans.map((plan) => {
    const builds = plan.findings.filter(({ code }) => code === 'unknown-build');
    const left = builds.find(({ provenBy = '' }) => !proven.has(provenBy));
    return builds.length === 0
      ? plan
      : plan.with({ findings: plan.findings.filter((one) => !builds.includes(one) || one === left) });
  });
}
