import type { Context, Reference } from '../../context/context.ts';
import type { PlannedFinding } from '../../context/file-plan.ts';
import { findingAt, type RuleResult } from '../../context/rule.ts';
import { rewriteLiteral } from './literal.ts';

function caseFindings({ site, resolution }: Reference): PlannedFinding[] {
  if (resolution.kind !== 'file' || !resolution.isCaseCorrected) return [];
  const problem = {
    message: `'${site.text}' now has the letter case of the file on disk.`,
    fixes: ['check that git tracks the file under that spelling'],
    candidates: [resolution.path],
  };
  return [findingAt(site, 'case-corrected', problem)];
}

export function writeSpecifiers({ references, source, place: { config } }: Context): RuleResult {
  const changed = references.filter(({ site, text }) => text !== site.text);
  const entries = changed.flatMap(({ entry }) => entry ?? []);
  return {
    edits: changed.map(({ site, text }) => ({
      kind: 'specifier',
      start: site.start,
      end: site.end,
      text: rewriteLiteral(source, site, text),
    })),
    findings: changed.flatMap(caseFindings),
    requests: entries.map((entry) => ({ kind: 'subpath', ...entry, config })),
    reliesOn: entries.map(({ manifest }) => manifest.path),
  };
}
