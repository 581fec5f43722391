import type { Context } from '../planning/context.ts';
import { completeForNode } from './node/complete.ts';
import { markScriptless } from './node/scriptless.ts';
import { correctSpecifiers } from './specifiers/correct.ts';
import { markTypes } from './types/mark.ts';

/** Works out which imports of a file run, and what each one names. It is for a context whose plan is thrown away. */
export function survey(context: Context): Context {
  for (const rule of [markTypes, markScriptless, correctSpecifiers, completeForNode]) rule(context);
  return context;
}
