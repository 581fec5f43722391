import { endOf, startOf } from '../nodes.ts';
import { exposedFields } from '../tree/classes.ts';
import type { Tree } from '../tree/tree.ts';
import type { Rewrite } from './layout.ts';

/** Writes `declare`, which takes neither `override` nor `!`, before the fields that Node would otherwise define. */
export function fieldRewrites(tree: Tree): Rewrite[] {
  const { text } = tree;
  return exposedFields(tree).map((field) => {
    const modifiers = { start: startOf(field), end: startOf(field.key) };
    const mark = text.indexOf('!', endOf(field.key));
    return [
      { ...modifiers, text: `declare ${text.slice(modifiers.start, modifiers.end).replace(/\boverride\s+/, '')}` },
      ...(field.definite ? [{ start: mark, end: mark + 1, text: '' }] : []),
    ];
  });
}
