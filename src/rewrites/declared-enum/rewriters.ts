import type * as t from '@babel/types';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { needsParentheses } from '../assertion/as.ts';
import type { Rewrite } from '../core/layout.ts';
import { replaceNode, styleOf } from '../core/layout.ts';
import { printConstant } from '../core/names.ts';
import type { Rewriter } from '../core/rewriter.ts';
import { enumsOf } from '../enum/across-files.ts';
import { isConstEnum, mismatchesOf, valueMentions } from '../interop/mismatches.ts';
import { unimportedEnums } from './unimported.ts';

/** `--native`: writes the values of a `const enum` that is only declared, as tsc did in its output. */
export const inlineAmbientEnums: Rewriter = (context) => {
  const { lookup, place, tree, file } = context;
  if (!isTypeScript(file)) return [];
  const inline = (mention: Mention, declarer: string, name: string, depth: number): Rewrite => {
    const node = mention.chain[depth + 1];
    const value = node && enumsOf(lookup).valueOf(declarer, name, mention.members[depth]);
    return node && (typeof value === 'string' || typeof value === 'number') ? inlineRewrite(tree(), node, value) : [];
  };
  const imported = mismatchesOf(context).flatMap(({ kind, binding, reference: { site } }) => {
    if (kind !== 'declared' || !binding || site.statement?.kind !== 'import') return [];
    return valueMentions(context, binding).flatMap((mention) => {
      const names = binding.form === 'namespace' ? mention.members : [binding.name, ...mention.members];
      const leaf = lookup.tracer.imported(site.text, names, place).find((one) => isConstEnum([one]));
      return leaf ? [inline(mention, leaf.file, leaf.name, mention.members.length - leaf.rest)] : [];
    });
  });
  return [
    ...imported,
    ...unimportedEnums(context).map(({ mention, file: declarer }) => inline(mention, declarer, mention.name, 0)),
  ];
};

/** A member of a `const enum` as its value. */
function inlineRewrite(tree: Tree, node: t.Node, value: string | number): Rewrite {
  const literal = printConstant(value, styleOf(tree).quote);
  const name = tree.slice(node);
  const text =
    node.type === 'MemberExpression' && !node.computed ? `${literal} as ${name}` : `${literal} /* ${name} */`;
  return [replaceNode(node, needsParentheses(tree, node) ? `(${text})` : text)];
}
