import type * as t from '@babel/types';
import type { Context } from '../../planning/context.ts';
import { endOf, startOf } from '../../syntax/nodes.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { exposedFields } from '../core/classes.ts';
import type { Rewrite } from '../core/layout.ts';

/** Writes `declare`, which takes neither `override` nor `!`, before a field that Node would otherwise define. */
export function fieldRewrite({ text }: Tree, field: t.ClassProperty): Rewrite {
  const modifiers = { start: startOf(field), end: startOf(field.key) };
  const mark = text.indexOf('!', endOf(field.key));
  return [
    { ...modifiers, text: `declare ${text.slice(modifiers.start, modifiers.end).replace(/\boverride\s+/, '')}` },
    ...(field.definite ? [{ start: mark, end: mark + 1, text: '' }] : []),
  ];
}

/** The fields that tsc left out, and that it shows if Node defines. */
export function gainedFields({ facts, file, place: { config }, tree }: Context): t.ClassProperty[] {
  if (!facts.hasBareFields || !isTypeScript(file) || !config || config.error) return [];
  const { definesFields, target } = config.compiler();
  // Below ES2022, tsc leaves out a static one even where it defines the others.
  if (definesFields && (target >= 2022 || !tree().text.includes('static'))) return [];
  return exposedFields(tree()).filter((field) => field.static || !definesFields);
}
