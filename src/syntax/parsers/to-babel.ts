/**
 * All the differences between oxc's tree and Babel's, as far as facts and exports can see them. Nodes are changed in
 * place, children first.
 */

import type * as t from '@babel/types';
import { skipTrivia } from '../../text/trivia.ts';

/** A node on its way from one shape to the other. */
// biome-ignore lint/suspicious/noExplicitAny: oxc is optional, so its types may be absent, and no type fits a node that is half converted.
export type Loose = { type: string; start: number; end: number } & Record<string, any>;

/** For each type of oxc's, the keys that hold children. */
export type ChildKeys = Record<string, readonly string[] | undefined>;

/** Babel's own stack ends not far below this, and it is Babel that says what is too deep. */
const DEEPEST = 200;

const LITERALS: Record<string, string> = {
  string: 'StringLiteral',
  number: 'NumericLiteral',
  boolean: 'BooleanLiteral',
  bigint: 'BigIntLiteral',
};

/** Makes a wrapper the node that it wraps. */
function unwrap(node: Loose, key: string): void {
  const inner = node[key];
  node[key] = null;
  Object.assign(node, inner);
}

/** Babel has a method's function in the method itself. */
function asMethod(node: Loose, type: string): void {
  const { value } = node;
  node.type = value.body ? type : 'TSDeclareMethod';
  node.value = null;
  node.async = value.async;
  node.typeParameters = value.typeParameters;
  node.params = value.params;
  node.returnType = value.returnType;
  node.body = value.body;
}

/** Marks each link from the first `?.` of a chain on. Returns whether this is one. */
function markChain(node: Loose): boolean {
  if (node.extra?.parenthesized) return false;
  if (node.type === 'TSNonNullExpression') return markChain(node.expression);
  if (node.type !== 'MemberExpression' && node.type !== 'CallExpression') return false;
  if (!markChain(node.object ?? node.callee) && !node.optional) return false;
  node.type = `Optional${node.type}`;
  return true;
}

/** To Babel, `namespace a.b {}` is one namespace inside another. */
function nestNamespace(node: Loose): void {
  while (node.id.type === 'TSQualifiedName') {
    const { left, right } = node.id;
    node.body = { type: node.type, start: right.start, end: node.end, id: right, body: node.body, kind: 'namespace' };
    node.id = left;
  }
}

function convertExport(node: Loose, text: string): void {
  node.start = Math.min(node.start, node.declaration?.decorators?.[0]?.start ?? Infinity);
  // To Babel, a string on the next line is its source.
  if (node.declaration?.name === 'from') leaveToBabel();
  if (node.declaration?.type === 'TSImportEqualsDeclaration') {
    const { start } = node;
    unwrap(node, 'declaration');
    node.start = start;
    node.isExport = true;
  } else if (node.exported) {
    const { exported } = node;
    const next = skipTrivia(text, node.start + 'export'.length);
    const star = node.exportKind === 'type' ? skipTrivia(text, next + 'type'.length) : next;
    node.type = 'ExportNamedDeclaration';
    node.specifiers = [{ type: 'ExportNamespaceSpecifier', start: star, end: exported.end, exported }];
    node.exported = null;
  }
}

function leaveToBabel(): never {
  throw new Error('Babel may read this differently');
}

function convert(node: Loose, parent: Loose, text: string): void {
  switch (node.type) {
    // oxc leaves these errors to a later pass.
    case 'TSJSDocNullableType':
    case 'TSJSDocNonNullableType':
    case 'TSJSDocUnknownType':
      leaveToBabel();
      break;
    case 'ClassDeclaration':
      if (!node.id && parent.type !== 'ExportDefaultDeclaration') leaveToBabel();
      break;
    case 'ExpressionStatement':
      if (text.startsWith('interface', node.start)) leaveToBabel();
      break;
    case 'CallExpression':
    case 'NewExpression':
    case 'TSTypeQuery':
      moveTypeArguments(node);
      break;
    case 'TSClassImplements':
    case 'TSInterfaceHeritage':
      node.type = 'TSExpressionWithTypeArguments';
      moveTypeArguments(node);
      break;
    case 'TSImportType':
      node.argument = node.source;
      moveTypeArguments(node);
      break;
    case 'TSTypeParameter':
      node.name = node.name.name;
      break;
    case 'MethodDefinition':
    case 'TSAbstractMethodDefinition':
      asMethod(node, node.key.type === 'PrivateName' ? 'ClassPrivateMethod' : 'ClassMethod');
      break;
    case 'PropertyDefinition':
    case 'TSAbstractPropertyDefinition':
      node.abstract = node.type !== 'PropertyDefinition';
      node.type = node.key.type === 'PrivateName' ? 'ClassPrivateProperty' : 'ClassProperty';
      break;
    case 'AccessorProperty':
    case 'TSAbstractAccessorProperty':
      node.abstract = node.type !== 'AccessorProperty';
      node.type = 'ClassAccessorProperty';
      break;
    case 'PrivateIdentifier':
      node.type = 'PrivateName';
      node.id = { type: 'Identifier', start: node.start + 1, end: node.end, name: node.name };
      break;
    case 'ParenthesizedExpression':
      unwrap(node, 'expression');
      node.extra = { parenthesized: true };
      break;
    case 'ChainExpression':
      unwrap(node, 'expression');
      markChain(node);
      break;
    case 'TSMappedType':
      node.typeParameter = {
        type: 'TSTypeParameter',
        start: node.key.start,
        end: node.constraint.end,
        name: node.key.name,
        constraint: node.constraint,
      };
      node.constraint = null;
      delete node.key;
      break;
    case 'TSEnumDeclaration':
      node.members = node.body.members;
      node.body = null;
      break;
    case 'TSModuleDeclaration':
      nestNamespace(node);
      break;
    case 'TSImportEqualsDeclaration':
      node.isExport = false;
      break;
    case 'ExportAllDeclaration':
    case 'ExportDefaultDeclaration':
    case 'ExportNamedDeclaration':
      convertExport(node, text);
      break;
  }
}

function moveTypeArguments(node: Loose): void {
  if (!node.typeArguments) return;
  node.typeParameters = node.typeArguments;
  node.typeArguments = null;
}

/** Builds one of Babel's trees from the pieces of a text that oxc has parsed. */
export class BabelTree {
  private readonly text: string;
  private readonly keys: ChildKeys;
  private readonly body: Loose[] = [];
  private readonly comments: Loose[] = [];
  private offset = 0;

  constructor(text: string, keys: ChildKeys) {
    this.text = text;
    this.keys = keys;
  }

  /** Throws where Babel must decide. `offset` is where the piece starts. */
  add(program: Loose, comments: Loose[], offset: number): void {
    this.offset = offset;
    for (const statement of program.body) {
      this.visit(statement, program, 0);
      this.body.push(statement);
    }
    for (const comment of comments) {
      const [start, end, isBlock] = [comment.start + offset, comment.end + offset, comment.type === 'Block'];
      const value = this.text.slice(start + 2, isBlock ? end - 2 : end);
      this.comments.push({ type: isBlock ? 'CommentBlock' : 'CommentLine', start, end, value });
    }
  }

  finish(): t.File {
    const program = { type: 'Program', start: 0, end: this.text.length, body: this.body, directives: [] };
    return { type: 'File', program, comments: this.comments } as unknown as t.File;
  }

  private visit(node: Loose, parent: Loose, depth: number): void {
    if (depth > DEEPEST) leaveToBabel();
    if (this.offset > 0) {
      node.start += this.offset;
      node.end += this.offset;
    }
    if (this.visitCommon(node, depth + 1)) return;
    for (const key of this.keys[node.type] as readonly string[]) {
      const child = node[key];
      if (!child) continue;
      if (!Array.isArray(child)) this.visit(child, node, depth + 1);
      else for (const item of child) if (item) this.visit(item, node, depth + 1);
    }
    convert(node, parent, this.text);
  }

  /** Most nodes are of a few types, and a direct read is faster than one by key. Returns whether this is one. */
  private visitCommon(node: Loose, depth: number): boolean {
    switch (node.type) {
      case 'Identifier':
        if (node.typeAnnotation) this.visit(node.typeAnnotation, node, depth);
        if (node.decorators) for (const decorator of node.decorators) this.visit(decorator, node, depth);
        return true;
      case 'TSTypeReference':
        this.visit(node.typeName, node, depth);
        if (node.typeArguments) this.visit(node.typeArguments, node, depth);
        moveTypeArguments(node);
        return true;
      case 'TSTypeAnnotation':
        this.visit(node.typeAnnotation, node, depth);
        return true;
      case 'TSTypeParameterInstantiation':
      case 'TSTypeParameterDeclaration':
        for (const parameter of node.params) this.visit(parameter, node, depth);
        return true;
      case 'MemberExpression':
        this.visit(node.object, node, depth);
        this.visit(node.property, node, depth);
        return true;
      case 'Literal':
        node.type = node.regex ? 'RegExpLiteral' : (LITERALS[typeof node.value] ?? 'NullLiteral');
        return true;
      case 'Property':
        this.visit(node.key, node, depth);
        this.visit(node.value, node, depth);
        if (node.method || node.kind !== 'init') asMethod(node, 'ObjectMethod');
        else node.type = 'ObjectProperty';
        return true;
      default:
        return false;
    }
  }
}
