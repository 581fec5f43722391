import { inlineRewrite } from '../../syntax/rewrites/commonjs-forms.ts';
import type { Rewrite } from '../../syntax/rewrites/layout.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { unimportedEnums } from '../node/ambient-enums.ts';
import { isConstEnum, mismatchesOf, valueMentions } from '../node/mismatches.ts';
import type { Rewriter } from '../rewriter.ts';

/** `--native`: writes the values of a `const enum` that is only declared, as tsc did in its output. */
export const inlineAmbientEnums: Rewriter = (context) => {
  const { lookup, place, tree, file } = context;
  if (!isTypeScript(file)) return [];
  const inline = (mention: Mention, declarer: string, name: string, depth: number): Rewrite => {
    const node = mention.chain[depth + 1];
    const value = node && lookup.enums.valueOf(declarer, name, mention.members[depth]);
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
