import { RERUN } from '../../base/fixes.ts';
import type { FindingCode } from '../../contract/report.ts';
import type { CheckContext } from '../../planning/context.ts';
import type { Problem } from '../../planning/file-plan.ts';
import type { Site } from '../../syntax/facts.ts';

/** Reports code that only an ES module could replace. In a package that keeps its format, that edit is held back. */
export function reportUnconverted(
  context: CheckContext,
  code: FindingCode,
  offset: number,
  problem: Problem,
  site?: Site,
): void {
  const { packageFormat: format, isAlsoCommonJs } = context.target;
  if (format?.kind !== 'kept' || !isAlsoCommonJs) {
    context.report(code, offset, problem, site);
    return;
  }
  const folder = context.manifest?.folder;
  const fixes = [
    ...(problem.fixes ?? []),
    ...(format.isPublished && format.blockers.length === 0 ? [{ ...RERUN.buildEsm, folder }] : []),
  ];
  context.report('would-break', offset, { ...problem, fixes, cause: problem.message, needsSwitch: true }, site);
}
