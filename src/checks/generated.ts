import type { RuleContext } from '../planning/context.ts';
import { skipTrivia } from '../text/trivia.ts';

const SAYS_GENERATED =
  /@generated\b|\b(auto(matically)?|machine)[- ]?generated\b|\b(file|code|module)\b.{0,30}\bgenerated\b|^\W*generated (by|from|with|using|file|code)\b|\bdo not (edit|modify)\b/im;

export function reportGenerated(context: RuleContext): void {
  const { source, plan } = context;
  if (plan.edits.length === 0) return;
  const start = /^#!.*/.exec(source.text)?.[0].length ?? 0;
  const markup = /^\s*<!--([\s\S]*?)-->/.exec(source.text)?.[1];
  if (!SAYS_GENERATED.test(markup ?? source.text.slice(start, skipTrivia(source.text, start)))) return;
  context.report('generated-file', undefined, {
    message: 'This file says that it is generated, so its generator will undo these edits.',
    fixes: ['have the generator write the new specifiers', 'pass --ignore for the file'],
  });
}
