/** `--erasable`: enums, and the uses that their objects would not satisfy. */

import type * as t from '@babel/types';
import { weakMemoize } from '../../base/memoize.ts';
import type { Context } from '../../context/context.ts';
import { startOf } from '../../syntax/nodes.ts';
import { Space } from '../../syntax/scope.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { isJavaScript } from '../../text/extensions.ts';
import { withExport } from '../core/layout.ts';
import { hasConstruct, hasIsolatedDeclarations, type Rewriter, typesChanged } from '../core/rewriter.ts';
import { enumsOf } from './across-files.ts';
import { type EnumForm, formOfEnum, isExportedEnum, ownMentions } from './form.ts';
import { type EnumNeeds, enumRewrite, hoistRewrite } from './object.ts';
import { useOfEnum } from './uses.ts';

interface Fate {
  form: EnumForm;
  needs: EnumNeeds;
}

/** A file's mentions of its own enums, those in its namespaces included. */
function localMentions(tree: Tree, node: t.TSEnumDeclaration): { mention: Mention; depth: number }[] {
  const isNested = tree.parentOf(withExport(tree, node))?.type === 'TSModuleBlock';
  const qualified = (isNested ? tree.mentions() : []).flatMap((mention) => {
    const depth = mention.members.indexOf(node.id.name) + 1;
    return depth > 0 && (mention.declaration?.spaces ?? 0) & Space.Namespace ? { mention, depth } : [];
  });
  return [...ownMentions(tree, node).map((mention) => ({ mention, depth: 0 })), ...qualified];
}

function decide({ lookup, targetOf }: Context, file: string, tree: Tree, node: t.TSEnumDeclaration): Fate | undefined {
  const form = formOfEnum(tree, node, enumsOf(lookup).constantsOf(file, tree));
  if (!form || (form.isStaged && hasIsolatedDeclarations(lookup, file))) return undefined;
  const foreign = isExportedEnum(tree, node) ? enumsOf(lookup).usesOf(file, node.id.name) : [];
  const isEditable = (user: string): boolean => targetOf(user).isEdited || targetOf(user).changes === 'enum-uses';
  const fixed = foreign.filter((use) => use.needsEdit && !isEditable(use.file));
  if (fixed.some(({ kind }) => kind === 'widened' || (kind === 'keys' && form.hasReverse))) return undefined;
  const kinds = [
    ...foreign,
    ...localMentions(tree, node).map(({ mention, depth }) => useOfEnum(tree, mention, depth)),
  ].map((use) => use?.kind);
  if (kinds.includes('reflected') || (isExportedEnum(tree, node) && lookup.modules.isAugmented(file, node.id.name)))
    return undefined;
  const isFlags = form.members.some(
    ({ node: { initializer }, siblings }) =>
      siblings.length > 0 && initializer?.type === 'BinaryExpression' && initializer.operator === '|',
  );
  const memberTypes = form.members
    .map(({ name }) => name)
    .filter((name) => fixed.some(({ member }) => member === name));
  const isOpen = isFlags || kinds.includes('bitwise');
  const needs: EnumNeeds = {
    isIndexed: kinds.includes('indexed'),
    isOpen,
    memberTypes,
    hasLiterals: !isOpen || kinds.includes('member-type'),
    isIsolated: hasIsolatedDeclarations(lookup, file) && isExportedEnum(tree, node),
    isSpeltOut: isExportedEnum(tree, node) && enumsOf(lookup).hasTypedProps(lookup.programs.toolchainOf(file)),
  };
  return needs.isIsolated && needs.isIndexed && form.hasReverse ? undefined : { form, needs };
}

/** What becomes of an enum depends on which of its users the run edits, and so on the run's targets. */
const fatesUnder = weakMemoize((_targetOf: Context['targetOf']) => new WeakMap<t.Node, Fate | undefined>());

/** Nothing if the enum stays. */
function fateOf(context: Context, file: string, tree: Tree, node: t.TSEnumDeclaration): Fate | undefined {
  const fates = fatesUnder(context.targetOf);
  if (!fates.has(node)) fates.set(node, decide(context, file, tree, node));
  return fates.get(node);
}

function ownFates(context: Context): Fate[] {
  if (!hasConstruct(context, 'enum') || context.target.changes === 'enum-uses') return [];
  const tree = context.tree();
  return tree.all('TSEnumDeclaration').flatMap((node) => fateOf(context, context.file, tree, node) ?? []);
}

export const rewriteEnumUses: Rewriter = (context) => {
  const { lookup, file, source, facts, tree } = context;
  if (isJavaScript(file)) return [];
  const imported = enumsOf(lookup)
    .importedBy(file, source.text, facts, tree)
    .flatMap((found) => {
      const declarer = context.targetOf(found.file).isEdited ? lookup.treeOf(found.file) : undefined;
      const node = declarer
        ?.all('TSEnumDeclaration')
        .find((one) => one.id.name === found.name && isExportedEnum(declarer, one));
      const fate = declarer && node && fateOf(context, found.file, declarer, node);
      return fate ? { ...found, fate } : [];
    });
  const local = ownFates(context).flatMap((fate) =>
    localMentions(tree(), fate.form.node).map((found) => ({ ...found, fate })),
  );
  return [...imported, ...local].flatMap(({ mention, depth, fate: { form, needs } }) => {
    const use = useOfEnum(tree(), mention, depth);
    const isServed = use?.kind === 'keys' ? !form.hasReverse : needs.memberTypes.includes(use?.member ?? '');
    return use && !isServed ? [use.rewrite] : [];
  });
};

export const hoistEnums: Rewriter = (context) =>
  ownFates(context).flatMap(({ form }) => (form.firstUser ? [hoistRewrite(context.tree(), form, form.firstUser)] : []));

export const rewriteEnums: Rewriter = (context) =>
  ownFates(context)
    .filter(({ form }) => !form.firstUser)
    .map(({ form, needs }) => ({
      rewrite: enumRewrite(context.tree(), form, needs),
      warning: typesChanged(startOf(form.node.id)),
    }));
