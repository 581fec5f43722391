import type * as t from '@babel/types';
import type { Context } from '../../planning/context.ts';
import { startOf } from '../../syntax/nodes.ts';
import { exposedFields } from '../../syntax/tree/classes.ts';
import { isTypeScript } from '../../text/extensions.ts';

/** The fields that tsc left out, and that it shows if Node defines. */
export function gainedFields({ facts, file, place: { config }, tree }: Context): t.ClassProperty[] {
  if (!facts.hasBareFields || !isTypeScript(file) || !config || config.error) return [];
  const { definesFields, target } = config.compiler();
  // Below ES2022, tsc leaves out a static one even where it defines the others.
  if (definesFields && (target >= 2022 || !tree().text.includes('static'))) return [];
  return exposedFields(tree()).filter((field) => field.static || !definesFields);
}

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
