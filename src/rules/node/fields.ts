import type { Context } from '../../planning/context.ts';
import { gainedFields, hidingFields } from '../../rewrites/class-fields/bare-fields.ts';
import { startOf } from '../../syntax/nodes.ts';

export function reportFields(context: Context): void {
  if (!context.isForNode) return;
  const remedy = context.settings.erasable ? '' : ', or run with --erasable';
  for (const field of hidingFields(context)) {
    const message = `tsc assigned this field, and Node will define it, which hides any setter of its base. Write "declare" before it, and assign it in the constructor${remedy}.`;
    context.report('node-field', startOf(field.key), message);
  }
  for (const field of gainedFields(context)) {
    context.report(
      'node-field',
      startOf(field.key),
      'tsc emitted nothing for this field, and Node will define it as undefined. Write "declare" before it, or run with --erasable.',
    );
  }
}
