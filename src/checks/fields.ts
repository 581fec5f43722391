import { RERUN } from '../base/fixes.ts';
import type { CheckContext } from '../context/check.ts';
import { gainedFields, hidingFields } from '../rewrites/class-fields/bare-fields.ts';
import { startOf } from '../syntax/nodes.ts';

export function reportFields(context: CheckContext): void {
  if (!context.target.isForNode) return;
  for (const field of hidingFields(context))
    context.report('node-field', startOf(field.key), {
      message: 'tsc assigned this field, and Node will define it, which hides any setter of the base class.',
      fixes: ['write "declare" before it and assign it in the constructor', RERUN.erasable],
    });
  for (const field of gainedFields(context))
    context.report('node-field', startOf(field.key), {
      message: 'tsc emitted nothing for this field, and Node will define it as undefined.',
      fixes: ['write "declare" before it', RERUN.erasable],
    });
}
