/** tsc's CommonJS ran statements and imports in the order of the text. An ES module runs its imports first. */

import { isBuiltin } from 'node:module';
import type * as t from '@babel/types';
import type { Context } from '../../context/context.ts';
import type { Lookup } from '../../context/lookup.ts';
import { compiledToRequire } from '../../context/module-format.ts';
import type { Statement } from '../../syntax/facts.ts';
import { dottedName, startOf, traverse } from '../../syntax/nodes.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { skipTrivia } from '../../text/trivia.ts';
import { isField, isFunction } from '../core/classes.ts';

/** Calls that change nothing and read nothing that an import could change. */
const PURE =
  /^(Symbol(\.for)?|Map|Set|WeakMap|WeakSet|RegExp|URL|Object\.freeze|createRequire\w*|fileURLToPath\w*|dirname\w*|(path\.)?join|path\.\w+|(util\.)?promisify)$/;

/** Whether a top-level statement has side effects, or can observe those of another module. */
export function isActive(statement: t.Node): boolean {
  let found = false;
  traverse(statement, (node) => {
    if (
      isFunction(node) ||
      (isField(node) && !node.static) ||
      /^TS(Interface|TypeAlias|Enum)|^Import(Declaration)/.test(node.type)
    )
      return false;
    if ('declare' in node && node.declare) return false;
    if ('callee' in node) found ||= !PURE.test(dottedName(node.callee)?.join('.') ?? '');
    else if (node.type === 'MemberExpression') found ||= /^(process|global(This)?)$/.test(dottedName(node)?.[0] ?? '');
    else
      found ||=
        /^(Assignment|Update|Await|TaggedTemplate|Import)Expression$|^(Decorator|ThrowStatement)$/.test(node.type) ||
        ('operator' in node && node.operator === 'delete');
    return !found;
  });
  return found;
}

/** Whether loading one of the user's modules, and all that it loads, only declares things. */
function isInert(lookup: Lookup, entry: string): boolean {
  const reached = new Set([entry]);
  for (const file of reached) {
    const tree = isTypeScript(file) ? lookup.treeOf(file) : undefined;
    if (!tree || tree.program.body.some(isActive)) return false;
    for (const { site, isType } of lookup.factsOf(file)?.statements ?? []) {
      if (!site || isType || isBuiltin(site.text)) continue;
      const found = lookup.resolver.resolve(site.text, lookup.resolver.placeOf(file));
      if (found.kind !== 'file') return false;
      if (!found.path.endsWith('.json')) reached.add(found.path);
    }
  }
  return true;
}

/** The imports and exports that follow some other statement. */
function lateStatements({ facts, source }: Context): Statement[] {
  const statements = facts.statements.filter(({ isTopLevel }) => isTopLevel);
  const code = statements.findIndex(
    ({ start }, i) =>
      skipTrivia(source.text, statements[i - 1]?.end ?? /^#!.*/.exec(source.text)?.[0].length ?? 0) < start,
  );
  return code < 0 ? [] : statements.slice(code);
}

/**
 * The first statement that would run after a later import, and the offset of the last import for which the order
 * matters.
 */
export function overtakenCode(context: Context): { first: t.Node; lastImport: number } | undefined {
  const { marks, place, lookup } = context;
  if (place.config && !compiledToRequire(place.config)) return undefined;
  const last = lateStatements(context).findLast((statement) => {
    const { site } = statement;
    if (!site || isBuiltin(site.text) || marks.get(statement)?.isTypeOnly || site.text.endsWith('.json')) return false;
    const found = context.resolve(site);
    return found.kind !== 'file' || !isInert(lookup, found.path);
  });
  const first = last && context.tree().program.body.find((node) => startOf(node) < last.start && isActive(node));
  return first && last && { first, lastImport: last.start };
}
