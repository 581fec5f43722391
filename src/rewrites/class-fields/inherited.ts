/**
 * tsc assigns a field, and Node defines it. That matters if a base class has a setter or a non-enumerable property of
 * that name.
 */
import { createRequire, isBuiltin } from 'node:module';
import type * as t from '@babel/types';
import type { Context } from '../../context/context.ts';
import { dottedName, nameOf } from '../../syntax/nodes.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { keyName } from '../core/classes.ts';

/** Code that can give a class a setter which its body does not show. */
const DYNAMIC = /definePropert|\bProxy\b|__defineSetter__/;
const HIDDEN_IN_ERRORS = ['message', 'stack', 'cause', 'errors'];
const DEEPEST = 30;

/** One of the platform's own classes can be looked at. */
function ofPlatform(base: unknown, name: string): boolean {
  if (typeof base !== 'function') return true;
  if (base === Error || base.prototype instanceof Error) return HIDDEN_IN_ERRORS.includes(name);
  for (let holder = base.prototype; holder; holder = Object.getPrototypeOf(holder)) {
    const found = Object.getOwnPropertyDescriptor(holder, name);
    if (found) return !found.writable;
  }
  return false;
}

function platformClass(tree: Tree, [root = '', ...members]: string[]): unknown {
  const statement = tree
    .all('ImportDeclaration')
    .find(({ specifiers }) => specifiers.some(({ local }) => local.name === root));
  const item = statement?.specifiers.find(({ local }) => local.name === root);
  if (statement && !/^(node:)?(events|stream)$/.test(statement.source.value)) return undefined;
  const start =
    statement && isBuiltin(statement.source.value)
      ? createRequire(import.meta.url)(statement.source.value)
      : globalThis;
  const first = !item ? [root] : item.type === 'ImportSpecifier' ? [nameOf(item.imported) ?? ''] : [];
  return [...first, ...members].reduce((value, key) => value?.[key], start);
}

/** Whether a base class may react to an assignment to a member. A base that cannot be read is assumed to. */
export function mayIntercept(
  context: Context,
  owner: t.Class,
  name: string | undefined,
  tree: Tree,
  file = context.file,
  depth = 0,
): boolean {
  const { lookup } = context;
  if (!owner.superClass) return false;
  const path = dottedName(owner.superClass);
  if (!path || name === undefined || depth > DEEPEST || /definePropert\w+\([^,]*proto/i.test(tree.text)) return true;
  const [leaf] = lookup.tracer.local(file, path).filter(({ meaning }) => meaning.kind === 'value');
  const home = !leaf || leaf.file === file ? tree : isTypeScript(leaf.file) ? lookup.treeOf(leaf.file) : undefined;
  const [base, other] =
    home
      ?.all('ClassDeclaration')
      .filter(({ id }) => id?.name === (leaf?.name ?? String(path)) || (leaf?.name === 'default' && !id)) ?? [];
  if (!home || !base) return ofPlatform(platformClass(tree, path), name);
  const hasSetter = base.body.body.some(
    (member) =>
      (member.type === 'ClassAccessorProperty' || (member.type === 'ClassMethod' && /^[gs]et$/.test(member.kind))) &&
      (keyName(member.key, member.computed) ?? name) === name,
  );
  if (other || base.declare || hasSetter || DYNAMIC.test(home.text) || home.all('Decorator').length > 0) return true;
  return mayIntercept(context, base, name, home, leaf?.file ?? file, depth + 1);
}
