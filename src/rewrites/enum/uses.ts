/** What each use of an enum requires of the object that replaces the enum. */

import type * as t from '@babel/types';
import { hasMetadata } from '../../syntax/metadata.ts';
import { dottedName, endOf, nameOf, startOf } from '../../syntax/nodes.ts';
import { Space } from '../../syntax/scope.ts';
import { accessOf, type Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { insertAt } from '../../text/splices.ts';
import { isField, isFunction } from '../core/classes.ts';
import { type Rewrite, replaceNode, withExport } from '../core/layout.ts';

export interface EnumUse {
  /**
   * `member-type`: `E.A` as a type. `keys`: `keyof typeof E`, or a search among its values. `widened`: tsc inferred `E` from `E.A`, and would now infer
   * one literal. `indexed`: `E[n]`. `whole`: the object is passed on. `bitwise`: its members are flags.
   * `reflected`: the type is read at run time, and its new form would give another.
   */
  kind: 'member-type' | 'keys' | 'widened' | 'indexed' | 'whole' | 'bitwise' | 'reflected';
  member?: string;
  /** What keeps the use well typed. It is valid for the enum too. */
  rewrite: Rewrite;
}

/** Functions and classes that are known to infer the type of their state from its first value. */
export const HOLDS_STATE =
  /^(useState|useRef|createContext|ref|shallowRef|reactive|shallowReactive|signal|model|input|createSignal|writable|readable|\$state|\$state\.raw|BehaviorSubject)$/;

/** The place for an annotation on what a value initializes, if that has none. */
function bareTarget(tree: Tree, value: t.Node): { at: number; isConstant: boolean; name?: string } | undefined {
  const parent = tree.parentOf(value);
  const above = parent && tree.parentOf(parent);
  if (!parent || !above) return undefined;
  if (isField(parent)) {
    const isBare = parent.value === value && !parent.typeAnnotation && !('computed' in parent && parent.computed);
    return isBare
      ? { at: endOf(parent.key) + Number(parent.optional ?? 0), isConstant: Boolean(parent.readonly) }
      : undefined;
  }
  const isParameter =
    above.type === 'TSParameterProperty' || (isFunction(above) && !/Call/.test(tree.parentOf(above)?.type ?? ''));
  const id =
    parent.type === 'VariableDeclarator'
      ? parent.id
      : parent.type === 'AssignmentPattern' && isParameter
        ? parent.left
        : undefined;
  if (id?.type !== 'Identifier' || id.typeAnnotation) return undefined;
  const isConstant = above.type === 'VariableDeclaration' && above.kind === 'const';
  const isLocal = isConstant && withExport(tree, above) === above;
  return { at: endOf(id), isConstant, name: isLocal ? id.name : undefined };
}

/** The function that returns a value, if its return type is inferred and no context gives it one. */
function bareReturner(tree: Tree, value: t.Node): t.Node | undefined {
  const parent = tree.parentOf(value);
  if (parent?.type !== 'ReturnStatement' && !(parent?.type === 'ArrowFunctionExpression' && parent.body === value))
    return undefined;
  const owner = [...tree.above(value)].find(isFunction);
  if (!owner || ('returnType' in owner && owner.returnType)) return undefined;
  const isFree =
    /^(FunctionDeclaration|Class)/.test(owner.type) || bareTarget(tree, owner) || bareCall(tree, owner, HOLDS_STATE);
  return isFree ? owner : undefined;
}

/** Whether a value is returned, or is a property of an object, where nothing says what type it should have. */
function isInferredPart(tree: Tree, value: t.Node): boolean {
  const outermost = [value, ...tree.above(value)].find(
    (one) => !/^Object(Expression|Property)$/.test(tree.parentOf(one)?.type ?? ''),
  );
  return Boolean(outermost && (bareReturner(tree, outermost) || bareTarget(tree, outermost)));
}

/** An inferred return type widens only if it is one member. */
function isWidenedReturn(tree: Tree, node: t.Node): boolean {
  const owner = bareReturner(tree, node);
  const isOwn = (one: t.Node): boolean => [...tree.above(one)].find(isFunction) === owner;
  return (
    owner !== undefined &&
    tree
      .all('ReturnStatement')
      .every(({ argument }) => !argument || tree.slice(argument) === tree.slice(node) || !isOwn(argument))
  );
}

/** Whether tsc writes the type of what holds a node into decorator metadata. */
function isInMetadata(tree: Tree, node: t.Node): boolean {
  const path = [node, ...tree.above(node)];
  const at = path.findIndex(({ type }) => type === 'ClassBody');
  const [member, , owner] = path.slice(at - 1);
  if (
    at < 1 ||
    path
      .slice(0, at - 1)
      .some(({ type }) =>
        /^(BlockStatement|Decorator|TSTypeParameterInstantiation|TSArrayType|ArrayExpression|ObjectExpression)$|^(Call|New|Arrow)/.test(
          type,
        ),
      )
  )
    return false;
  return hasMetadata(member as t.ClassBody['body'][number], owner as t.Class);
}

/** The place for a type argument, in a call that infers one from this first argument and from nothing else. */
function bareCall(tree: Tree, argument: t.Node, callee: RegExp): number | undefined {
  const call = tree.parentOf(argument);
  if (call?.type !== 'CallExpression' && call?.type !== 'NewExpression') return undefined;
  const holder = tree.parentOf(call);
  const isInferred =
    bareTarget(tree, call) ||
    holder?.type === 'MemberExpression' ||
    (holder?.type === 'VariableDeclarator' && holder.id.type === 'ObjectPattern' && !holder.id.typeAnnotation) ||
    (holder && isInferredPart(tree, call)) ||
    (holder?.type === 'VariableDeclarator' && holder.id.type === 'ArrayPattern');
  const isIt =
    call.arguments[0] === argument &&
    !call.typeParameters &&
    [-1, -2].some((count) => callee.test(dottedName(call.callee)?.slice(count).join('.') ?? ''));
  return isIt && isInferred ? endOf(call.callee) : undefined;
}

function widenList(tree: Tree, list: t.ArrayExpression, type: string): Rewrite | undefined {
  if (!list.elements.every((item) => item?.type === 'MemberExpression' && tree.slice(item.object) === type))
    return undefined;
  const isSearch = (member = ''): boolean => /^(includes|indexOf|lastIndexOf|push|unshift|concat)$/.test(member);
  if (isSearch(accessOf(list, tree.parentOf).members[0]) && tree.parentOf(list)?.type === 'MemberExpression')
    return [insertAt(startOf(list), '('), insertAt(endOf(list), ` as ${type}[])`)];
  const call = bareCall(tree, list, /^Set$/);
  if (call) return [insertAt(call, `<${type}>`)];
  const target = bareTarget(tree, list);
  const isSearched =
    target?.name === undefined ||
    tree.mentions().some(({ name, members }) => name === target.name && isSearch(members[0]));
  return target && isSearched ? [insertAt(target.at, `: ${type}[]`)] : undefined;
}

/** Whether a value is part of one whose type is inferred, and can later be set to, or compared with, another member. */
function isWidenedPart(tree: Tree, node: t.Node): boolean {
  const parent = tree.parentOf(node);
  const above = parent && tree.parentOf(parent);
  if (!parent || !above) return false;
  if (parent.type === 'ConditionalExpression')
    return parent.consequent === node && bareTarget(tree, parent)?.isConstant === false;
  if (parent.type === 'ArrayExpression')
    return (
      parent.elements[0] === node &&
      above.type === 'ArrayExpression' &&
      above.elements[0] === parent &&
      Boolean(bareCall(tree, above, /^Map$/))
    );
  if (parent.type !== 'ObjectProperty' || parent.value !== node) return false;
  const outermost = [...tree.above(parent)].find(
    (one) => !/^Object(Expression|Property)$/.test(tree.parentOf(one)?.type ?? ''),
  );
  const key = nameOf(parent.key);
  const isSetOrCompared = (member: t.MemberExpression): boolean =>
    nameOf(member.property) === key && /^(Assignment|Binary|Switch)/.test(tree.parentOf(member)?.type ?? '');
  if (outermost && bareCall(tree, outermost, HOLDS_STATE)) return true;
  return isInferredPart(tree, node) && tree.all('MemberExpression').some(isSetOrCompared);
}

function widen(tree: Tree, node: t.Node, type: string): Rewrite | undefined {
  const parent = tree.parentOf(node);
  if (parent?.type === 'ArrayExpression' && parent.elements[0] === node) {
    const rewrite = widenList(tree, parent, type);
    if (rewrite) return rewrite;
  }
  const target = bareTarget(tree, node);
  if (target && !target.isConstant) return [insertAt(target.at, `: ${type}`)];
  if (target) return parent?.type === 'VariableDeclarator' ? widenThrough(tree, parent, type) : undefined;
  // `as const` takes a member of an enum, and none of an object.
  if (parent?.type === 'TSAsExpression' && tree.slice(parent.typeAnnotation) === 'const')
    return [replaceNode(parent.typeAnnotation, `typeof ${tree.slice(node)}`)];
  const call = bareCall(tree, node, HOLDS_STATE);
  if (call) return [insertAt(call, `<${type}>`)];
  if (!isWidenedPart(tree, node) && !isWidenedReturn(tree, node)) return undefined;
  return [
    insertAt(
      endOf(node),
      parent?.type === 'ObjectProperty' && parent.shorthand ? `: ${tree.slice(node)} as ${type}` : ` as ${type}`,
    ),
  ];
}

/** A constant that holds a member widens in the same way, so its uses are followed. */
function widenThrough(tree: Tree, { id, init }: t.VariableDeclarator, type: string): Rewrite | undefined {
  const name = nameOf(id) ?? '';
  const mentions = init ? tree.mentionsOf(name, tree.scopeOf(init)?.find(name, Space.Value)) : [];
  const rewrite = mentions.flatMap(({ space, chain: [use], members, start }) =>
    space === 'value' && use && members.length === 0 && start > endOf(init ?? id) ? (widen(tree, use, type) ?? []) : [],
  );
  return rewrite.length > 0 ? rewrite : undefined;
}

function extractKeys(tree: Tree, name: t.Node): Rewrite {
  const [, operator = name, list, reference] = tree.above(name);
  const isDone = list && reference?.type === 'TSTypeReference' && nameOf(reference.typeName) === 'Extract';
  return isDone ? [] : [insertAt(startOf(operator), 'Extract<'), insertAt(endOf(operator), ', string>')];
}

/** `Object.values(E).includes(x)` took any name or number. */
function searchOfValues(tree: Tree, name: t.Node): Rewrite | undefined {
  const call = tree.parentOf(name);
  if (call?.type !== 'CallExpression' || call.typeParameters || tree.slice(call.callee) !== 'Object.values')
    return undefined;
  const isSearch = /^(includes|indexOf)$/.test(accessOf(call, tree.parentOf).members[0] ?? '');
  return isSearch ? [insertAt(endOf(call.callee), '<string | number>')] : undefined;
}

/** `const a: E = Number(text)` relied on the enum to take any number. */
function parsedInto(tree: Tree, name: t.Node): EnumUse | undefined {
  const [, annotation, , declarator] = tree.above(name);
  const value =
    annotation?.type === 'TSTypeAnnotation' && declarator?.type === 'VariableDeclarator' ? declarator.init : undefined;
  if (value?.type !== 'CallExpression' || !/^(Number|(Number\.)?parseInt)$/.test(tree.slice(value.callee)))
    return undefined;
  return { kind: 'widened', rewrite: [insertAt(endOf(value), ` as ${tree.slice(name)}`)] };
}

/** `depth` is how many of the mention's members lead to the enum. */
export function useOfEnum(tree: Tree, { space, members, chain, role }: Mention, depth: number): EnumUse | undefined {
  const [name, node] = chain.slice(depth);
  const member = members[depth];
  if (!name) return undefined;
  if (space === 'type') {
    if (!node) return parsedInto(tree, name);
    if (isInMetadata(tree, node)) return { kind: 'reflected', rewrite: [] };
    const [, holder] = tree.above(node);
    const isInArray = holder?.type === 'TSArrayType';
    const rewrite = [
      insertAt(startOf(node), isInArray ? '(typeof ' : 'typeof '),
      ...(isInArray ? [insertAt(endOf(node), ')')] : []),
    ];
    return { kind: 'member-type', member, rewrite };
  }
  if (space === 'query')
    return !node && role === 'keys' ? { kind: 'keys', rewrite: extractKeys(tree, name) } : undefined;
  if (!node || (role === 'called' && chain.at(-1) === node)) {
    const parent = tree.parentOf(name);
    const search = searchOfValues(tree, name);
    if (search) return { kind: 'keys', rewrite: search };
    const isByNumber =
      parent?.type === 'MemberExpression' && role === 'indexed' && !tree.slice(parent.property).includes('keyof');
    return { kind: isByNumber ? 'indexed' : 'whole', rewrite: [] };
  }
  if (chain.at(-1) !== node) return undefined;
  if (role === 'bitwise') return { kind: 'bitwise', rewrite: [] };
  const rewrite = widen(tree, node, tree.slice(name));
  return (
    rewrite &&
    (isInMetadata(tree, node) && bareTarget(tree, node)
      ? { kind: 'reflected', rewrite: [] }
      : { kind: 'widened', rewrite })
  );
}
