/** What became of each plan, as plans of their own. Those of the run stay as they are. */

import { type FilePlan, type PlannedFinding, refusal } from '../context/file-plan.ts';
import type { FindingCode } from '../contract/report.ts';
import type { Project } from '../project/project.ts';
import { explain } from './files.ts';
import { type Group, withReliances } from './groups.ts';
import type { Transaction } from './transaction.ts';

/** The warnings that speak of edits, and so are false once those are not made. */
const ABOUT_EDITS: readonly FindingCode[] = [
  'case-corrected',
  'enum-narrowed',
  'fixture-changed',
  'format-changed',
  'generated-file',
  'lint-conflict',
  'loader-unused',
  'not-rewritten-on-emit',
  'tsconfig-option',
  'unknown-build',
];

export function writtenPlans(project: Project, plans: readonly FilePlan[], transaction: Transaction): FilePlan[] {
  const { groups, refusals, undone } = transaction;
  const kept = new Set(transaction.kept());
  const dropped = new Map(
    groups.flatMap((group) => (kept.has(group) ? [] : group.plans.map((plan) => [plan, group] as const))),
  );
  const isAbandoned = kept.size === 0 && dropped.size > 0;

  const whyRefused = (plan: FilePlan, group: Group): PlannedFinding[] => {
    if (refusals.has(plan)) return [refusal(...explain(refusals.get(plan)))];
    const needed =
      group.standsAlone && refusals.size > 0 ? [...withReliances([group])].flatMap((one) => one.plans) : [];
    const cause = needed.find((other) => refusals.has(other));
    return cause
      ? [refusal(`it needs new settings, and ${project.show(cause.path)} could not be written`, 'fix that')]
      : [];
  };
  const problemsOf = ({ path, renamedTo }: FilePlan): PlannedFinding[] =>
    undone.problems
      .filter(({ file }) => file === path || file === renamedTo)
      .map(({ message }) => ({ code: 'io-error', message }));

  return plans.map((plan) => {
    const group = dropped.get(plan);
    const problems = problemsOf(plan);
    if (!group && !isAbandoned)
      return problems.length > 0 ? plan.with({ findings: [...plan.findings, ...problems] }) : plan;
    const findings = plan.findings.filter(({ code }) => !ABOUT_EDITS.includes(code));
    return plan.with({
      edits: [],
      renamedTo: undefined,
      findings: [...findings, ...(group ? whyRefused(plan, group) : []), ...problems],
    });
  });
}
