import type { Context } from '../context.ts';
import { rewriteLiteral } from './literal.ts';
export function writeSpecifiers(context: Context): void {
  for (const { site, text } of context.references) {
    if (text !== site.text) context.edit('specifier', site.start, site.end, rewriteLiteral(context.source, site, text));
  }
}
