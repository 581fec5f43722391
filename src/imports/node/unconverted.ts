import { RERUN } from '../../base/fixes.ts';
import type { Context } from '../../context/context.ts';
import type { PlannedFinding, Problem } from '../../context/file-plan.ts';
import { finding } from '../../context/rule.ts';
import type { FindingCode } from '../../contract/report.ts';
import type { Site } from '../../syntax/facts.ts';

/** The finding for code that only an ES module could replace. In a package that keeps its format, that edit is held back. */
export function unconvertedFinding(
  context: Context,
  code: FindingCode,
  offset: number,
  problem: Problem,
  site?: Site,
): PlannedFinding {
  const { packageFormat: format, isAlsoCommonJs } = context.target;
  if (format?.kind !== 'kept' || !isAlsoCommonJs) return finding(code, offset, problem, site);
  const folder = context.manifest?.folder;
  const fixes = [
    ...(problem.fixes ?? []),
    ...(format.isPublished && format.blockers.length === 0 ? [{ ...RERUN.buildEsm, folder }] : []),
  ];
  return finding('would-break', offset, { ...problem, fixes, cause: problem.message, needsSwitch: true }, site);
}
