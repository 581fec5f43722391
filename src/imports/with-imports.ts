import type { Context } from '../context/context.ts';
import { completedPath } from './node/complete.ts';
import { withScriptlessMarks } from './node/scriptless.ts';
import { referenceOf } from './specifiers/correct.ts';
import { marksOf } from './types/mark.ts';

/**
 * The same file with its marks and references filled in: which imports run, and what each one names. They are what the
 * imports need, before any edit is held back.
 */
export function withImports(context: Context): Context {
  const marked = context.with({ marks: withScriptlessMarks(context, marksOf(context)) });
  const references = context.facts.sites
    .map((site) => referenceOf(marked, site).reference)
    .map((reference) => ({ ...reference, text: completedPath(marked, reference).text }));
  return marked.with({ references });
}
