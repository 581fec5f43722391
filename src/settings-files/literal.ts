/** Settings as they are written, in JSON or in a script. Nothing is run. */

import type * as t from '@babel/types';
import type { Node as JsonNode } from 'jsonc-parser';
import { append } from '../base/append.ts';
import { dottedName, nameOf, spanOf, traverse } from '../syntax/nodes.ts';
import { parse } from '../syntax/parse.ts';
import { isSource } from '../text/extensions.ts';
import type { Span } from '../text/splices.ts';
import { jsonc, withPlainSpaces } from './json.ts';

export interface Property extends Span {
  /** An index in a list. Absent for a spread or a computed key, which may stand for any. */
  key: string | undefined;
  value: Literal;
}

export interface Literal extends Span {
  kind: 'object' | 'list' | 'scalar' | 'computed';
  properties: Property[];
  value?: unknown;
}

function fromJson({ type, offset, length, children = [], value }: JsonNode): Literal {
  const properties = children.map((item, i) => ({
    start: item.offset,
    end: item.offset + item.length,
    key: String(type === 'array' ? i : item.children?.[0]?.value),
    value: fromJson(type === 'array' ? item : (item.children?.[1] ?? { ...item, type: 'null', children: [] })),
  }));
  const kind = type === 'object' ? type : type === 'array' ? 'list' : 'scalar';
  return { kind, start: offset, end: offset + length, properties, value };
}

function fromScript(node: t.Node, constantOf: (name: string) => t.Node | undefined): Literal {
  const literal = (kind: Literal['kind'], properties: Property[] = []): Literal => ({
    kind,
    ...spanOf(node),
    properties,
  });
  const inner = (child: t.Node): Literal => fromScript(child, constantOf);
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return inner(node.expression);
    case 'Identifier': {
      const value = constantOf(node.name);
      return value ? inner(value) : literal('computed');
    }
    case 'CallExpression':
      return nameOf(node.callee) === 'defineConfig' && node.arguments[0]
        ? inner(node.arguments[0])
        : literal('computed');
    case 'StringLiteral':
    case 'BooleanLiteral':
      return { ...literal('scalar'), value: node.value };
    case 'ArrayExpression':
      return literal(
        'list',
        node.elements.flatMap((item, i) => (item ? { ...spanOf(item), key: String(i), value: inner(item) } : [])),
      );
    case 'ObjectExpression':
      return literal(
        'object',
        node.properties.map((item) => ({
          ...spanOf(item),
          key: item.type === 'SpreadElement' || item.computed ? undefined : nameOf(item.key),
          value: inner(item.type === 'ObjectProperty' ? item.value : item),
        })),
      );
    default:
      return literal('computed');
  }
}

function exportedBy(statement: t.Statement): t.Node | undefined {
  if (statement.type === 'ExportDefaultDeclaration') return statement.declaration;
  if (statement.type === 'TSExportAssignment') return statement.expression;
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
    return undefined;
  return dottedName(statement.expression.left)?.join('.') === 'module.exports' ? statement.expression.right : undefined;
}

function readScript(file: string, text: string): Literal | undefined {
  const parsed = parse(file, text);
  if (parsed.kind !== 'parsed') return undefined;
  const { program } = parsed.tree;
  const mentions = new Map<string, t.Node[]>();
  traverse(program, (node) => {
    if (node.type === 'Identifier') append(mentions, node.name, node);
    else if (node.type === 'MemberExpression') append(mentions, dottedName(node)?.join('.') ?? '', node);
    return true;
  });
  const declarators = program.body.flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []));
  // Code that mentions an object a second time may change it.
  const constantOf = (name: string): t.Node | undefined =>
    mentions.get(name)?.length === 2
      ? (declarators.find(({ id }) => nameOf(id) === name)?.init ?? undefined)
      : undefined;
  const exported = program.body.map(exportedBy).find(Boolean);
  return exported && (mentions.get('module.exports')?.length ?? 0) < 2 ? fromScript(exported, constantOf) : undefined;
}

/** The value of a JSON file, or what a script exports. */
export function readLiteral(file: string, text: string): Literal | undefined {
  if (isSource(file)) return readScript(file, text);
  const root = jsonc().parseTree(withPlainSpaces(text), [], { allowTrailingComma: true });
  return root && fromJson(root);
}

/** Of two equal keys, the last one counts. */
export function propertyNamed(literal: Literal | undefined, key: string): Property | undefined {
  return literal?.properties.findLast((property) => property.key === key);
}

export function literalAt(root: Literal | undefined, keys: readonly string[]): Literal | undefined {
  return keys.reduce((literal, key) => propertyNamed(literal, key)?.value, root);
}

/** Whether an entry can be added to the object at a path, or to a new one there, without hiding any other. */
export function canExtend(literal: Literal | undefined, [key, ...rest]: readonly string[]): boolean {
  if (literal?.kind !== 'object' && (literal?.kind !== 'list' || key === undefined)) return false;
  if (key === undefined) return true;
  const decisive = literal.properties.findLast((property) => property.key === key || property.key === undefined);
  return decisive ? decisive.key === key && canExtend(decisive.value, rest) : literal.kind === 'object';
}
