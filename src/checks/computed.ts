import { IGNORE_LINE } from '../base/fixes.ts';
import type { CheckContext } from '../planning/context.ts';

export function reportComputed(context: CheckContext): void {
  for (const offset of context.facts.computed) {
    context.report('computed-specifier', offset, {
      message: 'This specifier is computed at run time, so the codemod cannot correct it.',
      fixes: ['check that it names real files, with their extensions', IGNORE_LINE],
    });
  }
}
