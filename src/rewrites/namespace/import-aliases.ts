/** `import A = B.C` as a constant, a type, or `B.C` wherever it was used. */

import type * as t from '@babel/types';
import { dottedName, endOf, startOf } from '../../syntax/nodes.ts';
import { Space } from '../../syntax/scope.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { insertAt } from '../../text/splices.ts';
import { afterComments, skipTrivia } from '../../text/trivia.ts';
import { addAfter, codeEnd, linesAround, type Rewrite } from '../core/layout.ts';
import { replaceMention } from '../core/names.ts';
import type { Shape } from '../core/rewriter.ts';

function rewriteAlias(
  tree: Tree,
  node: t.TSImportEqualsDeclaration,
  shapeOf: (path: string[]) => Shape | undefined,
  needsAnnotations: boolean,
): Rewrite | undefined {
  const { text } = tree;
  const scope = tree.scopeOf(node);
  const path = dottedName(node.moduleReference);
  const [root] = path ?? [];
  if (!scope || scope.isAmbient || !path || !root) return undefined;
  const { name } = node.id;
  const target = path.join('.');
  const mentions = tree.mentionsOf(name, scope.find(name, Space.All));
  const isExported =
    node.isExport || mentions.some(({ chain: [first] }) => first && tree.parentOf(first)?.type.startsWith('Export'));
  const isBareType = ({ space, members, chain: [first] }: Mention): boolean => {
    const parent = first && tree.parentOf(first);
    return space === 'type' && members.length === 0 && !(parent && 'typeParameters' in parent && parent.typeParameters);
  };
  const types = mentions.filter(({ space }) => space === 'type');
  const shape: Shape | undefined = isExported
    ? shapeOf(path)
    : {
        isValue: mentions.some(({ space }) => space === 'value'),
        type: types.length > 0 && types.every(isBareType) ? 'plain' : 'none',
      };
  if (!shape || shape.type === 'other') return undefined;

  const inPlace = mentions.filter(
    (mention) =>
      mention.space === 'alias' ||
      (mention.space === 'query' && !shape.isValue) ||
      (mention.space === 'type' && (shape.type === 'none' || !isBareType(mention))),
  );
  if (inPlace.some((mention) => mention.scope.find(root, Space.All) !== scope.find(root, Space.All))) return undefined;
  const splices = inPlace.map((mention) => replaceMention(mention, target));
  const [first, second] = [...(shape.isValue ? ['const'] : []), ...(shape.type === 'plain' ? ['type'] : [])];
  if (!first) {
    const end = codeEnd(tree, node);
    const hasComment = text.slice(end, afterComments(text, end)).trim() !== '';
    return [
      ...splices,
      { ...(hasComment ? { start: startOf(node), end } : linesAround(tree, node, startOf(node))), text: '' },
    ];
  }
  const keyword = node.isExport ? skipTrivia(text, startOf(node) + 'export'.length) : startOf(node);
  splices.push({ start: keyword, end: keyword + 'import'.length, text: first });
  if (shape.isValue && needsAnnotations) splices.push(insertAt(endOf(node.id), `: typeof ${target}`));
  if (second) splices.push(addAfter(tree, node, [`${node.isExport ? 'export ' : ''}${second} ${name} = ${target}`]));
  return splices;
}

export function aliasRewrites(
  tree: Tree,
  shapeOf: (path: string[]) => Shape | undefined,
  needsAnnotations: boolean,
): Rewrite[] {
  return tree
    .all('TSImportEqualsDeclaration')
    .map((node) => rewriteAlias(tree, node, shapeOf, needsAnnotations))
    .filter((rewrite) => rewrite !== undefined);
}
