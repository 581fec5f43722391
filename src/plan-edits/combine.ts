/** Puts the plans of all files together. */

import type { FilePlan } from '../context/file-plan.ts';
import { compare } from '../project/paths.ts';

/** A tool's config file may be a source too. It gets one plan, among those of the configuration. */
export function withoutShared(sources: FilePlan[], configuration: FilePlan[]): FilePlan[] {
  const byPath = new Map(configuration.map((plan) => [plan.path, plan]));
  return sources.filter((plan) => {
    const shared = byPath.get(plan.path);
    shared?.absorb(plan);
    return !shared;
  });
}

/** Puts the plans in the order of their paths, and leaves one finding for each subject. */
export function inOrder(plans: FilePlan[]): FilePlan[] {
  const told = new Set<string>();
  const isNew = (key: string): boolean => !told.has(key) && Boolean(told.add(key));
  for (const plan of plans.sort((a, b) => compare(a.path, b.path)))
    plan.findings = plan.findings.filter(({ code, subject }) => subject === undefined || isNew(`${code} ${subject}`));
  return plans;
}
