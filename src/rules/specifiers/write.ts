import type { Context } from '../../planning/context.ts';
import { rewriteLiteral } from './literal.ts';

export function writeSpecifiers(context: Context): void {
  for (const { site, text, resolution, entry } of context.references) {
    if (text === site.text) continue;
    context.edit('specifier', site.start, site.end, rewriteLiteral(context.source, site, text));
    if (entry) {
      context.requests.addSubpath(entry.manifest, entry.key, entry.target, context.place.config);
      context.plan.dependsOn.add(entry.manifest.path);
    }
    if (resolution.kind === 'file' && resolution.isCaseCorrected) {
      const message = `'${site.text}' differs in letter case from the file on disk, whose spelling it now has. Check that git tracks the file under that spelling.`;
      context.reportAt(site, 'case-corrected', message, [resolution.path]);
    }
  }
}
