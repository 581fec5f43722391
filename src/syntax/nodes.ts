/** Small questions about Babel's nodes. */
import type * as t from '@babel/types';
import type { Span } from '../text/splices.ts';
import type { Site, SiteKind } from './facts.ts';

export function spanOf(node: t.Node | t.Comment): Span {
  return { start: node.start ?? 0, end: node.end ?? 0 };
}

export function startOf(node: t.Node): number {
  return node.start ?? 0;
}

export function endOf(node: t.Node): number {
  return node.end ?? 0;
}

/** The text of an identifier or string in a place that takes either. */
export function nameOf(node: t.Node | null | undefined): string | undefined {
  if (node?.type === 'Identifier') return node.name;
  return node?.type === 'StringLiteral' ? node.value : undefined;
}

/** `a.b.c`, as a type name or an expression, in parts. */
export function dottedName(node: t.Node): string[] | undefined {
  const parts: string[] = [];
  let current = node;
  while (current.type !== 'Identifier') {
    if (current.type === 'TSQualifiedName') {
      parts.push(current.right.name);
      current = current.left;
    } else if (current.type === 'MemberExpression' && !current.computed) {
      parts.push(nameOf(current.property) ?? '');
      current = current.object;
    } else return undefined;
  }
  return [current.name, ...parts.reverse()];
}

/** The value of a string, or of a template with no substitutions. */
export function constantOf(node: t.Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

export function siteOf(kind: SiteKind, literal: t.Node, text: string): Site {
  const { start, end } = spanOf(literal);
  return { kind, text, start: start + 1, end: end - 1 };
}

/** The property of an object literal that has this name. */
export function propertyOf(node: t.Node | null | undefined, name: string): t.ObjectProperty | undefined {
  if (node?.type !== 'ObjectExpression') return undefined;
  return node.properties.find(
    (property): property is t.ObjectProperty => property.type === 'ObjectProperty' && nameOf(property.key) === name,
  );
}

/** Calls `visit` on each node directly below this one. */
export function forEachChild(node: t.Node, visit: (child: t.Node, key: string) => void): void {
  for (const key in node) {
    const value = (node as unknown as Record<string, unknown>)[key];
    if (typeof value !== 'object' || value === null || key === 'loc' || key === 'extra') continue;
    if (Array.isArray(value)) {
      for (const item of value) if (item !== null) visit(item, key);
    } else if ('type' in value) visit(value as t.Node, key);
  }
}

/** Calls `visit` on a node and on its descendants, parents first, except below a node for which it returns false. */
export function traverse(root: t.Node, visit: (node: t.Node) => boolean): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node)) forEachChild(node, (child) => pending.push(child));
  }
}

/** The names that a binding pattern declares. */
export function patternNames(pattern: t.Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((item) => patternNames(item.type === 'RestElement' ? item : item.value));
    case 'ArrayPattern':
      return pattern.elements.flatMap(patternNames);
    case 'AssignmentPattern':
      return patternNames(pattern.left);
    case 'RestElement':
      return patternNames(pattern.argument);
    default:
      return [];
  }
}

/** Whether a namespace exists at run time: by tsc's rule, when anything in it is not a type. */
export function isInstantiated(node: t.Node): boolean {
  switch (node.type) {
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'ImportDeclaration':
      return false;
    case 'TSImportEqualsDeclaration':
      return node.isExport;
    case 'ExportNamedDeclaration':
      return node.declaration
        ? isInstantiated(node.declaration)
        : node.exportKind !== 'type' && node.specifiers.length > 0;
    case 'TSModuleDeclaration':
      return !node.body || isInstantiated(node.body);
    case 'TSModuleBlock':
      return node.body.some(isInstantiated);
    default:
      return true;
  }
}

/** A field for which tsc emits nothing without `useDefineForClassFields`. A decorated one never reaches Node. */
export function isBareField(node: t.Node): node is t.ClassProperty {
  return node.type === 'ClassProperty' && !node.value && !node.declare && !node.abstract && !node.decorators?.length;
}

function isAssertion(node: t.Node): node is t.TSAsExpression | t.TSSatisfiesExpression {
  return node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression';
}

/** The operators that bind more tightly than `as`, loosest first. */
const TIGHT_OPERATORS = [['<<', '>>', '>>>'], ['+', '-'], ['*', '/', '%'], ['**']];

/** In `a + b as T * c`, blanking the assertion would change the grouping. `parent` has `node` on its left. */
export function isLooseAssertion(node: t.Node, parent: t.BinaryExpression | t.LogicalExpression): boolean {
  let inner = node;
  while (isAssertion(inner) && !inner.extra?.parenthesized) inner = inner.expression;
  if (inner === node || inner.type !== 'BinaryExpression' || inner.extra?.parenthesized) return false;
  const rank = ({ operator }: { operator: string }): number =>
    TIGHT_OPERATORS.findIndex((group) => group.includes(operator));
  return rank(parent) > rank(inner) || parent.operator === '**';
}
