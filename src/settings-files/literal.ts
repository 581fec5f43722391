/** Settings as they are written, in JSON or in a script. Nothing is run. */

import type * as t from '@babel/types';
import type { Node as JsonNode, ParseError } from 'jsonc-parser';
import { append } from '../base/append.ts';
import { constantOf, dottedName, forEachChild, nameOf, patternNames, spanOf, traverse } from '../syntax/nodes.ts';
import { parse } from '../syntax/parse.ts';
import { isSource } from '../text/extensions.ts';
import type { Span } from '../text/splices.ts';
import { describeJsonError, jsonc, withPlainSpaces } from './json.ts';

export interface Property extends Span {
  /** An index in a list. Absent for a spread or a computed key, which may stand for any. */
  key: string | undefined;
  value: Literal;
}

export interface Literal extends Span {
  kind: 'object' | 'list' | 'scalar' | 'computed';
  /** Those of a computed value are its parts, such as a call's arguments. They have no key. */
  properties: Property[];
  value?: unknown;
  /** The dotted name that a computed value calls. */
  callee?: string;
  /** The module that a computed value comes from. */
  origin?: string;
}

/** All that a file of settings shows. */
export interface Literals {
  /** Its value, or what it exports. */
  root: Literal | undefined;
  /** Every object, list, call and string in it. */
  all: Literal[];
  imports: string[];
  /** Why it cannot be parsed. */
  error?: string;
}

/** What a script's names stand for. */
interface Names {
  valueOf(name: string): t.Node | undefined;
  originOf(node: t.Node): string | undefined;
}

/** Functions whose result has the settings of their last argument. */
const PASSES_ON = /^(defineConfig|defineProject|defineBuildConfig|merge)$/;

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

/** The value of a function that has one `return`. */
function returnedBy({ body }: t.Function): t.Node | undefined {
  if (body.type !== 'BlockStatement') return body;
  const returns: t.ReturnStatement[] = [];
  traverse(body, (node) => {
    if (node.type === 'ReturnStatement') returns.push(node);
    return !node.type.includes('Function');
  });
  return returns.length === 1 ? (returns[0]?.argument ?? undefined) : undefined;
}

function fromScript(node: t.Node, names: Names, above: readonly t.Node[] = []): Literal {
  const literal = (kind: Literal['kind'], properties: Property[] = []): Literal => ({
    kind,
    ...spanOf(node),
    properties,
  });
  const inner = (child: t.Node): Literal => fromScript(child, names, [...above, node]);
  const computed = (): Literal => {
    const parts: Property[] = [];
    forEachChild(node, (child) => parts.push({ ...spanOf(child), key: undefined, value: inner(child) }));
    const callee = 'callee' in node ? dottedName(node.callee)?.join('.') : undefined;
    return { ...literal('computed', parts), callee, origin: names.originOf(node) };
  };
  const through = (value: t.Node | undefined): Literal => (value && !above.includes(value) ? inner(value) : computed());
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return inner(node.expression);
    case 'SpreadElement':
      return inner(node.argument);
    case 'Identifier':
      return through(names.valueOf(node.name));
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      return through(above.length < 3 ? returnedBy(node) : undefined);
    case 'CallExpression':
      return through(PASSES_ON.test(nameOf(node.callee) ?? '') ? node.arguments.at(-1) : undefined);
    case 'StringLiteral':
    case 'BooleanLiteral':
      return { ...literal('scalar'), value: node.value };
    case 'TemplateElement':
      return { ...literal('scalar'), value: node.value.cooked };
    case 'RegExpLiteral':
      return { ...literal('scalar'), value: patternOf(node.pattern, node.flags.replace(/[gy]/g, '')) };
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
      return computed();
  }
}

/** Nothing if it is not valid. */
export function patternOf(source: string, flags = ''): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

function exportedBy(statement: t.Statement): t.Node | undefined {
  if (statement.type === 'ExportDefaultDeclaration') return statement.declaration;
  if (statement.type === 'TSExportAssignment') return statement.expression;
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
    return undefined;
  return dottedName(statement.expression.left)?.join('.') === 'module.exports' ? statement.expression.right : undefined;
}

function specifierOf(node: t.Node): string | undefined {
  if (node.type === 'ImportDeclaration' || node.type === 'ImportExpression') return constantOf(node.source);
  if (node.type === 'ExportAllDeclaration' || node.type === 'ExportNamedDeclaration') return node.source?.value;
  return node.type === 'CallExpression' && nameOf(node.callee) === 'require'
    ? constantOf(node.arguments[0])
    : undefined;
}

function readScript(file: string, text: string): Literals {
  const parsed = parse(file, text);
  if (parsed.kind !== 'parsed') return { root: undefined, all: [], imports: [], error: parsed.cause };
  const { program } = parsed.tree;
  const mentions = new Map<string, t.Node[]>();
  const declarations = new Map<string, t.Node[]>();
  const imports: string[] = [];
  const values: t.Node[] = [];
  traverse(program, (node) => {
    if (node.type === 'Identifier') append(mentions, node.name, node);
    else if (node.type === 'MemberExpression') append(mentions, dottedName(node)?.join('.') ?? '', node);
    else if (node.type === 'VariableDeclarator')
      for (const name of patternNames(node.id)) append(declarations, name, node);
    else if (node.type === 'ImportDeclaration')
      for (const { local } of node.specifiers) append(declarations, local.name, node);
    else if (/^(Object|Array|Call|New)Expression$|^(StringLiteral|TemplateElement)$/.test(node.type)) values.push(node);
    imports.push(...[specifierOf(node) ?? []].flat());
    return true;
  });
  const declarationOf = (name: string): t.Node | undefined =>
    declarations.get(name)?.length === 1 ? declarations.get(name)?.[0] : undefined;
  const initializerOf = (name: string): t.Node | undefined => {
    const node = declarationOf(name);
    return node?.type === 'VariableDeclarator' && node.id.type === 'Identifier' ? (node.init ?? undefined) : undefined;
  };
  const originOf = (node: t.Node | null | undefined, depth = 0): string | undefined => {
    if (!node || depth > 20) return undefined;
    const inner =
      node.type === 'Identifier'
        ? declarationOf(node.name)
        : 'callee' in node
          ? node.callee
          : 'object' in node
            ? node.object
            : node.type === 'VariableDeclarator'
              ? node.init
              : undefined;
    return specifierOf(node) ?? originOf(inner, depth + 1);
  };
  // Code that mentions an object a second time may change it.
  const unchanged = (name: string): t.Node | undefined =>
    mentions.get(name)?.length === 2 ? initializerOf(name) : undefined;
  const exported = program.body.map(exportedBy).find(Boolean);
  const isPlain = exported && (mentions.get('module.exports')?.length ?? 0) < 2;
  const anyValue = (name: string): t.Node | undefined =>
    [initializerOf(name)].find((node) => /^(Object|Array)|Literal$/.test(node?.type ?? '')) ?? unchanged(name);
  return {
    root: isPlain ? fromScript(exported, { valueOf: unchanged, originOf }) : undefined,
    all: values.map((node) => fromScript(node, { valueOf: anyValue, originOf })),
    imports,
  };
}

/** A literal and all that lies in it. */
export function partsOf(literal: Literal | undefined): Literal[] {
  return literal ? [literal, ...literal.properties.flatMap(({ value }) => partsOf(value))] : [];
}

/** The strings in a literal, in their order. */
export function stringsIn(literal: Literal | undefined): string[] {
  return partsOf(literal).flatMap(({ value }) => (typeof value === 'string' ? value : []));
}

export function readLiterals(file: string, text: string): Literals {
  if (isSource(file)) return readScript(file, text);
  const errors: ParseError[] = [];
  const tree = jsonc().parseTree(withPlainSpaces(text), errors, { allowTrailingComma: true, allowEmptyContent: true });
  const root = tree && fromJson(tree);
  return { root, all: partsOf(root), imports: [], error: errors[0] && describeJsonError(text, errors[0]) };
}

/** The value of a JSON file, or what a script exports. */
export function readLiteral(file: string, text: string): Literal | undefined {
  return readLiterals(file, text).root;
}

/** Of two equal keys, the last one counts. */
export function propertyNamed(literal: Literal | undefined, key: string): Property | undefined {
  return literal?.properties.findLast((property) => property.key === key);
}

export function literalAt(root: Literal | undefined, keys: readonly string[]): Literal | undefined {
  return keys.reduce((literal, key) => propertyNamed(literal, key)?.value, root);
}

/**
 * Whether an entry can be added to the object at a path, or to a new one there, without hiding any other. `lacks` says
 * whether a value that is spread is known not to have a key.
 */
export function canExtend(
  literal: Literal | undefined,
  [key, ...rest]: readonly string[],
  lacks: (spread: Literal, key: string) => boolean,
): boolean {
  if (literal?.kind !== 'object' && (literal?.kind !== 'list' || key === undefined)) return false;
  if (key === undefined) return true;
  const decisive = literal.properties.findLast(
    (property) => property.key === key || (property.key === undefined && !lacks(property.value, key)),
  );
  return decisive ? decisive.key === key && canExtend(decisive.value, rest, lacks) : literal.kind === 'object';
}

/** Where a config is made by a call, the object among its arguments that has a key. The call passes that key on. */
export function argumentWith(root: Literal | undefined, key: string): Literal | undefined {
  const parts = root?.callee === undefined ? [] : root.properties.map(({ value }) => value);
  return parts.find((part) => part.kind === 'object' && propertyNamed(part, key));
}
