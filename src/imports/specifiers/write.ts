import type { RuleContext } from '../../planning/context.ts';
import { rewriteLiteral } from './literal.ts';

export function writeSpecifiers(context: RuleContext): void {
  for (const { site, text, resolution, entry } of context.references) {
    if (text === site.text) continue;
    context.edit('specifier', site.start, site.end, rewriteLiteral(context.source, site, text));
    if (entry) {
      context.requests.addSubpath(entry.manifest, entry.key, entry.target, context.place.config);
      context.plan.reliesOn.add(entry.manifest.path);
    }
    if (resolution.kind === 'file' && resolution.isCaseCorrected) {
      context.reportAt(site, 'case-corrected', {
        message: `'${site.text}' now has the letter case of the file on disk.`,
        fixes: ['check that git tracks the file under that spelling'],
        candidates: [resolution.path],
      });
    }
  }
}
