import { type Context, RuleContext } from '../planning/context.ts';
import { completeForNode } from './node/complete.ts';
import { markScriptless } from './node/scriptless.ts';
import { correctSpecifiers } from './specifiers/correct.ts';
import { markTypes } from './types/mark.ts';

/** The same file with its marks and references filled in: which imports run, and what each one names. */
export function survey(context: Context): Context {
  const surveyed = new RuleContext(context, context.file, context);
  for (const rule of [markTypes, markScriptless, correctSpecifiers, completeForNode]) rule(surveyed);
  return surveyed;
}
