/** Reads what an expression is made of, through the variables that it mentions. Nothing is run. */

import type * as t from '@babel/types';
import { indexBy } from '../../base/append.ts';
import { weakMemoize } from '../../base/memoize.ts';
import { traverse } from '../nodes.ts';
import type { Tree } from './tree.ts';

const declaratorsIn = weakMemoize((tree: Tree) =>
  indexBy(tree.all('VariableDeclarator'), ({ id }) => (id.type === 'Identifier' ? [id.name] : [])),
);

/** Visits some code, and the initial value of each variable that it mentions. `visit` returns whether to look inside. */
export function traverseWithValues(tree: Tree, roots: readonly t.Node[], visit: (node: t.Node) => boolean): void {
  const seen = new Set<string>();
  const step = (node: t.Node): boolean => {
    if (node.type === 'Identifier' && !seen.has(node.name)) {
      seen.add(node.name);
      for (const { init } of declaratorsIn(tree)(node.name)) if (init) traverse(init, step);
    }
    return visit(node);
  };
  for (const root of roots) traverse(root, step);
}

/** The strings in some code, and in the variables that it mentions. */
export function stringsAround(tree: Tree, roots: readonly t.Node[]): string[] {
  const strings: string[] = [];
  traverseWithValues(tree, roots, (node) => {
    if (node.type === 'StringLiteral') strings.push(node.value);
    else if (node.type === 'TemplateElement') strings.push(node.value.raw);
    return true;
  });
  return strings;
}
