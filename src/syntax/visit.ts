/** What each of JavaScript's nodes declares and refers to. The commonest of TypeScript's are here too, for speed. */
import type * as t from '@babel/types';
import { Use } from './facts.ts';
import { metadataNames } from './metadata.ts';
import { constantOf, dottedName, forEachChild, isLooseAssertion, nameOf, siteOf, startOf } from './nodes.ts';
import { type Declaration, Scope, Space, within } from './scope.ts';
import { visitModuleItem, visitTypeScript } from './visit-typescript.ts';
import type { Walk } from './walk.ts';

type Signature = t.Node & {
  params?: t.Node[];
  parameters?: t.Node[];
  typeParameters?: t.Node | null;
  returnType?: t.Node | null;
  typeAnnotation?: t.Node | null;
  decorators?: t.Node[] | null;
  body?: t.Node;
  key?: t.Node;
  computed?: boolean | null;
  async?: boolean;
};

export function visit(walk: Walk, node: t.Node, scope: Scope): void {
  switch (node.type) {
    case 'Identifier':
      walk.refer(node.name, Space.Value, Use.Value, scope, startOf(node));
      break;
    case 'PrivateName':
    case 'TSNamespaceExportDeclaration':
      break;
    case 'TSTypeAnnotation':
      walk.push(node.typeAnnotation, scope);
      break;
    case 'TSTypeReference':
      if (node.typeName.type === 'Identifier') walk.refer(node.typeName.name, Space.Type, Use.Type, scope);
      else walk.referToType(dottedName(node.typeName), Use.Type, scope);
      walk.pushAll(node.typeParameters?.params, scope);
      break;
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      walk.push(node.object, scope);
      if (node.computed) walk.push(node.property, scope);
      break;
    case 'ObjectProperty':
      if (node.computed) walk.push(node.key, scope);
      walk.push(node.value, scope);
      break;
    case 'CallExpression':
    case 'OptionalCallExpression':
      if (walk.interest.isCandidate(node)) walk.calls.push({ node, scope });
      walk.push(node.callee, scope);
      walk.push(node.typeParameters, scope);
      walk.pushAll(node.arguments, scope);
      break;
    case 'BlockStatement':
      walk.pushAll(node.body, new Scope(scope));
      break;
    case 'VariableDeclaration':
      visitVariables(walk, node, within(node, scope));
      break;
    case 'FunctionDeclaration':
      walk.declare(node.id?.name, Space.Value, scope);
      visitSignature(walk, node, scope);
      break;
    case 'FunctionExpression': {
      const own = new Scope(scope);
      walk.declare(node.id?.name, Space.Value, own);
      visitSignature(walk, node, own);
      break;
    }
    case 'ArrowFunctionExpression':
    case 'ObjectMethod':
    case 'ClassMethod':
    case 'ClassPrivateMethod':
    case 'TSDeclareFunction':
    case 'TSDeclareMethod':
    case 'TSFunctionType':
    case 'TSConstructorType':
    case 'TSMethodSignature':
    case 'TSCallSignatureDeclaration':
    case 'TSConstructSignatureDeclaration':
    case 'TSIndexSignature':
      visitSignature(walk, node, scope);
      break;
    case 'ClassDeclaration':
    case 'ClassExpression':
      visitClass(walk, node, within(node, scope));
      break;
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'TSMappedType':
      walk.pushChildren(node, new Scope(scope));
      break;
    case 'StaticBlock':
      walk.pushAll(node.body, new Scope(scope, true));
      break;
    case 'SwitchStatement':
      walk.push(node.discriminant, scope);
      walk.pushAll(node.cases, new Scope(scope));
      break;
    case 'CatchClause': {
      const own = new Scope(scope);
      visitPattern(walk, node.param, own, own, scope);
      walk.push(node.body, own);
      break;
    }
    case 'UnaryExpression':
      if (node.operator === 'typeof' && node.argument.type === 'Identifier') walk.guarded.add(node.argument.name);
      walk.push(node.argument, scope);
      break;
    case 'ImportExpression':
      walk.calls.push({ node, scope });
      walk.pushChildren(node, scope);
      break;
    case 'NewExpression':
      noteUrl(walk, node);
      walk.pushChildren(node, scope);
      break;
    case 'MetaProperty':
      if (node.meta.name === 'import') walk.importMeta = Math.min(walk.importMeta ?? Infinity, startOf(node));
      break;
    case 'JSXOpeningElement':
    case 'JSXOpeningFragment':
      visitTag(walk, node, scope);
      break;
    default:
      if (!visitCommon(walk, node, scope) && !visitTypeScript(walk, node, scope) && !visitModuleItem(walk, node, scope))
        walk.pushChildren(node, scope);
  }
}

/** A short cut for the commonest nodes that `pushChildren` would serve as well. Returns whether this is one. */
function visitCommon(walk: Walk, node: t.Node, scope: Scope): boolean {
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return true;
    case 'ThisExpression':
      if (!scope.hasThis && !scope.isAmbient) walk.topThis = Math.min(walk.topThis ?? Infinity, startOf(node));
      return true;
    case 'TSTypeParameterDeclaration':
      walk.pushAll(node.params, scope);
      return true;
    case 'ObjectExpression':
      walk.pushAll(node.properties, scope);
      return true;
    case 'ArrayExpression':
      walk.pushAll(node.elements, scope);
      return true;
    case 'TSUnionType':
      walk.pushAll(node.types, scope);
      return true;
    case 'TSTypeLiteral':
      walk.pushAll(node.members, scope);
      return true;
    case 'ReturnStatement':
      walk.push(node.argument, scope);
      return true;
    case 'ExpressionStatement':
      walk.push(node.expression, scope);
      return true;
    case 'BinaryExpression':
    case 'LogicalExpression':
      if (isLooseAssertion(node.left, node)) walk.note('loose-assertion', node.left, scope);
      walk.push(node.left, scope);
      walk.push(node.right, scope);
      return true;
    default:
      return node.type.endsWith('Keyword');
  }
}

function noteUrl(walk: Walk, { callee, arguments: [first, base] }: t.NewExpression): void {
  const text =
    nameOf(callee) === 'URL' && base?.type === 'MemberExpression' && base.object.type === 'MetaProperty'
      ? constantOf(first)
      : undefined;
  if (first && text !== undefined) walk.urls.push(siteOf('meta-resolve', first, text));
}

function visitVariables(walk: Walk, node: t.VariableDeclaration, scope: Scope): void {
  const home = node.kind === 'var' ? scope.forVars : scope;
  for (const { id, init } of node.declarations) {
    visitPattern(walk, id, home, scope, scope, init ? { node: init, scope } : undefined);
    walk.push(init, scope);
  }
}

/** Declares a pattern's names in `home`. Defaults and types are read in `scope`, decorators in `outer`. */
function visitPattern(
  walk: Walk,
  node: t.Node | null | undefined,
  home: Scope,
  scope: Scope,
  outer: Scope,
  init?: Declaration['initializer'],
): void {
  if (!node) return;
  walk.pushAll((node as Signature).decorators, outer);
  walk.push((node as Signature).typeAnnotation, scope);
  switch (node.type) {
    case 'Identifier':
      walk.declare(node.name, Space.Value, home, init);
      break;
    case 'ObjectPattern':
      for (const item of node.properties) {
        if (item.type === 'RestElement') visitPattern(walk, item, home, scope, outer);
        else {
          if (item.computed) walk.push(item.key, scope);
          const member = init && !init.property ? { ...init, property: nameOf(item.key) ?? '?' } : undefined;
          visitPattern(walk, item.value, home, scope, outer, member);
        }
      }
      break;
    case 'ArrayPattern':
      for (const element of node.elements) visitPattern(walk, element, home, scope, outer);
      break;
    case 'AssignmentPattern':
      visitPattern(walk, node.left, home, scope, outer);
      walk.push(node.right, scope);
      break;
    case 'RestElement':
      visitPattern(walk, node.argument, home, scope, outer);
      break;
    case 'TSParameterProperty':
      walk.note('parameter-property', node, scope);
      visitPattern(walk, node.parameter, home, scope, outer);
      break;
  }
}

function visitSignature(walk: Walk, node: Signature, scope: Scope): void {
  if (node.computed) walk.push(node.key, scope);
  walk.pushAll(node.decorators, scope);
  const own = new Scope(scope);
  own.hasThis ||= node.type !== 'ArrowFunctionExpression';
  walk.push(node.typeParameters, own);
  for (const parameter of node.params ?? node.parameters ?? []) visitPattern(walk, parameter, own, own, scope);
  walk.push(node.returnType ?? node.typeAnnotation, own);
  const returned =
    node.async && node.returnType?.type === 'TSTypeAnnotation' ? node.returnType.typeAnnotation : undefined;
  if (returned?.type === 'TSTypeReference') walk.referToType(dottedName(returned.typeName), Use.AsyncReturn, own);
  // A parameter's default does not see the variables of the body.
  if (node.body?.type === 'BlockStatement') walk.pushAll(node.body.body, new Scope(own, true));
  else walk.push(node.body, own);
}

function visitClass(walk: Walk, node: t.Class, scope: Scope): void {
  const own = new Scope(scope);
  own.hasThis = true;
  walk.hasTellingFields ||=
    Boolean(node.superClass) && node.body.body.some((member) => member.type === 'ClassProperty' && member.value);
  walk.declare(node.id?.name, Space.Value | Space.Type, node.type === 'ClassDeclaration' ? scope : own);
  forEachChild(node, (child, key) => key !== 'id' && walk.push(child, key === 'decorators' ? scope : own));
  for (const { path, isNullable } of metadataNames(node)) {
    walk.referToType(path, isNullable ? Use.NullableMetadata : Use.Metadata, own);
  }
}

function visitTag(walk: Walk, node: t.JSXOpeningElement | t.JSXOpeningFragment, scope: Scope): void {
  walk.jsx = {
    start: Math.min(walk.jsx?.start ?? Infinity, startOf(node)),
    hasFragment: node.type === 'JSXOpeningFragment' || Boolean(walk.jsx?.hasFragment),
  };
  if (node.type === 'JSXOpeningFragment') return;
  let root: t.Node = node.name;
  while (root.type === 'JSXMemberExpression') root = root.object;
  // `<div>` is a string; `<motion.div>` reads `motion`.
  if (root.type === 'JSXIdentifier' && (root !== node.name || !/^[a-z]/.test(root.name))) {
    walk.refer(root.name, Space.Value, Use.Value, scope, startOf(root));
  }
  walk.pushChildren(node, scope);
}
