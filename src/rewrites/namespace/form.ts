/** Whether a namespace of values can be rewritten, and into which form. */
import type * as t from '@babel/types';
import { isInstantiated, spanOf } from '../../syntax/nodes.ts';
import { Space } from '../../syntax/scope.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { overlapsAny } from '../../text/splices.ts';
import { statementsAround, withExport, withoutExport } from '../core/layout.ts';
import { declaredNames } from '../core/names.ts';
import { mentionsRunBy } from '../core/reach.ts';

export interface NamespaceMember {
  /** With its `export`. */
  statement: t.Node;
  node: t.Node;
  isExported: boolean;
  names: string[];
}

export interface NamespaceForm {
  /** An object literal, a function that returns one, or properties of the function that it merges with. */
  kind: 'object' | 'function' | 'properties';
  node: t.TSModuleDeclaration;
  name: string;
  block: t.TSModuleBlock;
  values: NamespaceMember[];
  types: NamespaceMember[];
  /** The mentions of its members, by their bare names. */
  mentions: Mention[];
}

const STAYS = /^TS(Enum|Module|ImportEquals)Declaration$|^Export/;

export function initializerOf({ node }: NamespaceMember): t.Node | undefined {
  const [only, other] = node.type === 'VariableDeclaration' ? node.declarations : [];
  return !other && only?.id.type === 'Identifier' ? (only.init ?? undefined) : undefined;
}

export function annotationOf({ node }: NamespaceMember): t.Node | undefined {
  const id = node.type === 'VariableDeclaration' ? node.declarations[0]?.id : undefined;
  return id?.type === 'Identifier' && id.typeAnnotation?.type === 'TSTypeAnnotation'
    ? id.typeAnnotation.typeAnnotation
    : undefined;
}

/**
 * A property would lose what the type checker knows of a `unique symbol` and of a function that asserts or never
 * returns.
 */
function canBeProperty(tree: Tree, member: NamespaceMember): boolean {
  const { node, isExported } = member;
  if (STAYS.test(node.type) || ('declare' in node && node.declare)) return false;
  if (!isExported) return true;
  if (node.type === 'VariableDeclaration')
    return (
      node.kind === 'const' && !node.declarations.some(({ init }) => init && /^Symbol(\.for)?\(/.test(tree.slice(init)))
    );
  if (node.type !== 'FunctionDeclaration' && node.type !== 'TSDeclareFunction') return false;
  return !node.returnType || !/^:\s*(asserts\b|never$)/.test(tree.slice(node.returnType));
}

export function hasLiteral(values: readonly NamespaceMember[], type: RegExp): boolean {
  return values.some((member) => type.test(initializerOf(member)?.type ?? ''));
}

export const PRIMITIVE = /Literal$|^Unary/;

/** Nothing if it has to stay. */
export function formOfNamespace(tree: Tree, node: t.TSModuleDeclaration): NamespaceForm | undefined {
  const { id, body: block } = node;
  const outer = tree.scopeOf(node);
  if (
    id.type !== 'Identifier' ||
    block?.type !== 'TSModuleBlock' ||
    node.declare ||
    outer?.isAmbient ||
    !isInstantiated(node)
  )
    return undefined;
  const { name } = id;
  const statements = statementsAround(tree, node);
  const merged = statements
    .map(withoutExport)
    .filter((one) => one !== node && declaredNames(one).includes(name) && isInstantiated(one));
  if (
    statements.length === 0 ||
    !merged.every(({ type }) => type === 'FunctionDeclaration' || type === 'TSDeclareFunction')
  )
    return undefined;

  const members = block.body
    .filter(({ type }) => type !== 'EmptyStatement')
    .map(
      (statement): NamespaceMember => ({
        statement,
        node: withoutExport(statement),
        isExported: withoutExport(statement) !== statement,
        names: declaredNames(statement),
      }),
    );
  const values = members.filter((member) => isInstantiated(member.node));
  const types = members.filter((member) => !isInstantiated(member.node));
  const scope = block.body[0] && tree.scopeOf(block.body[0]);
  if (!scope || !values.every((member) => canBeProperty(tree, member))) return undefined;
  const mentions = tree
    .mentionsWithin(block)
    .filter(({ name: bare, declaration }) => declaration && declaration === scope.own(bare));
  const isIn = (mention: Mention, some: NamespaceMember[]): boolean =>
    overlapsAny(
      mention,
      some.map(({ statement }) => spanOf(statement)),
    );
  const exported = values.flatMap((member) => (member.isExported ? member.names : []));

  // A type that is made from a value can only reach it through the object, whose own type must not depend on that.
  const queries = mentions.filter((mention) => mention.space !== 'type' && isIn(mention, types));
  const variables = values.filter((member) => member.node.type === 'VariableDeclaration');
  if (queries.some((mention) => !exported.includes(mention.name))) return undefined;
  if (queries.length > 0 && mentions.some((mention) => mention.space === 'type' && isIn(mention, variables)))
    return undefined;
  const own = outer?.find(name, Space.Value);
  if (mentions.some((mention) => mention.scope.find(name, Space.All) !== own)) return undefined;

  const run = values.map(({ statement }) =>
    mentionsRunBy(tree, statement, [...block.body, ...statements.filter((one) => one !== withExport(tree, node))]),
  );
  const arePlain = values.every(
    (member) => member.isExported && (member.node.type === 'FunctionDeclaration' || initializerOf(member)),
  );
  const form = { node, name, block, values, types, mentions };
  if (merged.length > 0) {
    // A function was hoisted, and a property is not.
    const readsLater = run.some((read, i) =>
      read.some((mention) => mentions.includes(mention) && exported.slice(i + 1).includes(mention.name)),
    );
    return arePlain && !readsLater ? { ...form, kind: 'properties' } : undefined;
  }
  if (run.flat().some((mention) => mention.name === name && mention.declaration === own)) return undefined;
  // `as const` keeps the type of a primitive, and would make a list or an object read-only.
  const isMixed = hasLiteral(values, PRIMITIVE) && hasLiteral(values, /^(Array|Object)Expression$/);
  const isLiteral =
    arePlain && !isMixed && !values.some(annotationOf) && !run.flat().some((mention) => mentions.includes(mention));
  return { ...form, kind: isLiteral ? 'object' : 'function' };
}
