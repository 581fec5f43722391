/** What runs when a statement does. A `const` that replaces a hoisted name must not be read before it is set. */
import type * as t from '@babel/types';
import { append } from '../../base/append.ts';
import { traverse } from '../../syntax/nodes.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { isField, isFunction } from './classes.ts';
import { declaredNames } from './names.ts';

function isDeferred(tree: Tree, node: t.Node, statement: t.Node): boolean {
  for (const above of tree.above(node)) {
    if (isFunction(above) || (isField(above) && !above.static)) return true;
    if (above === statement) break;
  }
  return false;
}

function valuesIn(tree: Tree, node: t.Node): Mention[] {
  return tree.mentionsWithin(node).filter(({ space }) => space === 'value' || space === 'export');
}

/** The values that a statement may read before it ends, through the functions beside it too. */
export function mentionsRunBy(tree: Tree, statement: t.Node, siblings: readonly t.Node[]): Mention[] {
  if (statement.type === 'ExportNamedDeclaration' && !statement.declaration) return [];
  let hasCall = false;
  traverse(statement, (node) => {
    hasCall ||= /^(Optional)?Call|^New|^Tagged|^Decorator/.test(node.type);
    return !hasCall && !isFunction(node) && !(isField(node) && !node.static);
  });
  if (!hasCall)
    return valuesIn(tree, statement).filter(({ chain: [node] }) => node && !isDeferred(tree, node, statement));
  const declaring = new Map<string, t.Node[]>();
  for (const sibling of siblings) for (const name of declaredNames(sibling)) append(declaring, name, sibling);
  const reached = new Set([statement]);
  const mentions: Mention[] = [];
  for (const node of reached) {
    for (const mention of valuesIn(tree, node)) {
      mentions.push(mention);
      for (const next of declaring.get(mention.name) ?? []) reached.add(next);
    }
  }
  return mentions;
}

/** Whether a mention lies in a function of the file that is neither exported nor used. */
export function isUnreachable(tree: Tree, { chain: [node] }: Mention): boolean {
  const top = node && [...tree.above(node)].at(-2);
  return top?.type === 'FunctionDeclaration' && !tree.mentions().some(({ name }) => name === top.id?.name);
}
