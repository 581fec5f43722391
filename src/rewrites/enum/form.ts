/** Whether an enum can become an object, and of which form. */
import type * as t from '@babel/types';
import { isInstantiated, nameOf, spanOf } from '../../syntax/nodes.ts';
import { Space } from '../../syntax/scope.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { overlapsAny } from '../../text/splices.ts';
import { statementsAround, withExport } from '../core/layout.ts';
import { declaredNames, isVariableName } from '../core/names.ts';
import { mentionsRunBy } from '../core/reach.ts';
import { COMPUTED, type Constant, type Constants } from './constants.ts';

export interface EnumForm {
  node: t.TSEnumDeclaration;
  members: { node: t.TSEnumMember; name: string; value: Constant; siblings: Mention[] }[];
  /** A computed member is needed twice, for its reverse entry too. So the members become constants in a function. */
  isStaged: boolean;
  hasReverse: boolean;
  /** The statement that a `const enum` must move above. */
  firstUser: t.Node | undefined;
}

export function ownMentions(tree: Tree, node: t.TSEnumDeclaration): Mention[] {
  return tree.mentionsOf(node.id.name, tree.scopeOf(node)?.find(node.id.name, Space.Value));
}

export function isExportedEnum(tree: Tree, node: t.TSEnumDeclaration): boolean {
  return withExport(tree, node) !== node || ownMentions(tree, node).some(({ space }) => space === 'export');
}

function firstUserOf(tree: Tree, node: t.TSEnumDeclaration, statements: t.Node[]): t.Node | undefined {
  const uses = new Set(ownMentions(tree, node));
  return statements
    .slice(0, statements.indexOf(withExport(tree, node)))
    .find((statement) => mentionsRunBy(tree, statement, statements).some((mention) => uses.has(mention)));
}

function seesReverse(tree: Tree, node: t.TSEnumDeclaration): boolean {
  const names = new Set(node.members.map(({ id }) => nameOf(id)));
  const isWhole = ({ space, members }: Mention): boolean =>
    space !== 'type' && space !== 'query' && !names.has(members[0]);
  return !node.const && (isExportedEnum(tree, node) || ownMentions(tree, node).some(isWhole));
}

/** Nothing if it has to stay. */
export function formOfEnum(tree: Tree, node: t.TSEnumDeclaration, constants: Constants): EnumForm | undefined {
  const statements = statementsAround(tree, node);
  const { name } = node.id;
  const values = statements.filter((one) => declaredNames(one).includes(name) && isInstantiated(one));
  if (node.declare || tree.scopeOf(node)?.isAmbient || values.length !== 1 || overlapsAny(spanOf(node), tree.ignored))
    return undefined;

  const names = node.members.map(({ id }) => nameOf(id) ?? '');
  const own = tree.scopeOf(node)?.find(name, Space.Value);
  const members = node.members.map((member, i) => {
    const scope = member.initializer && tree.scopeOf(member.initializer);
    const isSibling = (mention: Mention): boolean =>
      mention.declaration === own
        ? mention.name === name
        : names.includes(mention.name) && mention.declaration === scope?.find(mention.name, Space.Value);
    const siblings = tree.mentionsWithin(member).filter((mention) => mention.declaration && isSibling(mention));
    return { node: member, name: names[i] ?? '', value: constants.of(member), siblings };
  });
  const hasReverse = seesReverse(tree, node) && members.some(({ value }) => typeof value !== 'string');
  const isStaged = members.some(({ value, siblings }) => value === COMPUTED && (hasReverse || siblings.length > 0));
  const isUnknown = members.some(
    ({ node: member, value, siblings }) =>
      value === undefined && (hasReverse || isStaged || !member.initializer || siblings.length > 0),
  );
  if (isUnknown || names.includes('__proto__')) return undefined;
  const readsOnlyEarlier = members.every(({ siblings }, i) =>
    siblings.every((mention) =>
      names.slice(0, i).includes(mention.name === name ? (mention.members[0] ?? '') : mention.name),
    ),
  );
  if (isStaged && !(names.every(isVariableName) && readsOnlyEarlier)) return undefined;
  // A function that an initializer calls could read the members that tsc had set so far.
  const inside = new Set(members.flatMap(({ siblings }) => siblings));
  if (
    mentionsRunBy(tree, withExport(tree, node), statements).some(
      (one) => one.name === name && one.declaration === own && !inside.has(one),
    )
  )
    return undefined;
  return {
    node,
    members,
    isStaged,
    hasReverse,
    firstUser: node.const ? firstUserOf(tree, node, statements) : undefined,
  };
}
