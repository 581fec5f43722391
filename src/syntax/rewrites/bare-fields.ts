import type * as t from '@babel/types';
import { endOf, startOf } from '../nodes.ts';
import type { Tree } from '../tree/tree.ts';
import type { Rewrite } from './layout.ts';

/** Writes `declare`, which takes neither `override` nor `!`, before a field that Node would otherwise define. */
export function fieldRewrite({ text }: Tree, field: t.ClassProperty): Rewrite {
  const modifiers = { start: startOf(field), end: startOf(field.key) };
  const mark = text.indexOf('!', endOf(field.key));
  return [
    { ...modifiers, text: `declare ${text.slice(modifiers.start, modifiers.end).replace(/\boverride\s+/, '')}` },
    ...(field.definite ? [{ start: mark, end: mark + 1, text: '' }] : []),
  ];
}
