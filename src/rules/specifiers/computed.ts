import type { Context } from '../../planning/context.ts';

export function reportComputed(context: Context): void {
  for (const offset of context.facts.computed) {
    context.report(
      'computed-specifier',
      offset,
      'This specifier is computed at run time. Check by hand that it names real files, with their extensions.',
    );
  }
}
