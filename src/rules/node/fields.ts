import type { Context } from '../../planning/context.ts';
import { gainedFields } from '../../rewrites/class-fields/bare-fields.ts';
import { startOf } from '../../syntax/nodes.ts';

export function reportFields(context: Context): void {
  if (!context.isForNode) return;
  for (const field of gainedFields(context)) {
    context.report(
      'node-field',
      startOf(field.key),
      'tsc emitted nothing for this field, and Node will set it to undefined. Write "declare" before it, or run with --erasable.',
    );
  }
}
