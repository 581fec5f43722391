import { startOf } from '../../syntax/nodes.ts';
import { exposedFields } from '../../syntax/tree/classes.ts';
import { isTypeScript } from '../../text/extensions.ts';
import type { Context } from '../context.ts';

/** Whether Node will define fields that tsc left out. */
export function gainsFields({ facts, file, place: { config } }: Context): boolean {
  return (
    facts.hasBareFields &&
    isTypeScript(file) &&
    config !== undefined &&
    !config.error &&
    !config.compiler().definesFields
  );
}

export function reportFields(context: Context): void {
  if (!context.isForNode || !gainsFields(context)) return;
  for (const field of exposedFields(context.tree())) {
    context.report(
      'node-field',
      startOf(field.key),
      'tsc emitted nothing for this field, and Node will set it to undefined. Write "declare" before it, or run with --erasable.',
    );
  }
}
