/** What TypeScript's own nodes declare and refer to, and which of them Node cannot strip. */
import type * as t from '@babel/types';
import { Use } from './facts.ts';
import { dottedName, forEachChild, isBareField, isInstantiated, nameOf, siteOf, startOf } from './nodes.ts';
import { Scope, Space, within } from './scope.ts';
import { statementOf } from './statements.ts';
import type { Walk } from './walk.ts';

/** Returns whether the node's children are dealt with. */
export function visitTypeScript(walk: Walk, node: t.Node, scope: Scope): boolean {
  switch (node.type) {
    case 'TSTypeParameter':
      walk.declare(node.name, Space.Type, scope);
      walk.push(node.constraint, scope);
      walk.push(node.default, scope);
      return true;
    case 'TSExpressionWithTypeArguments':
      walk.referToType(dottedName(node.expression), Use.Type, scope);
      walk.push(node.typeParameters, scope);
      return true;
    case 'TSTypeQuery':
      if (node.exprName.type === 'TSImportType') walk.push(node.exprName, scope);
      else walk.refer(dottedName(node.exprName)?.[0] ?? '', Space.Value, Use.Type, scope);
      walk.push(node.typeParameters, scope);
      return true;
    case 'TSImportType':
      if (node.argument.type === 'StringLiteral') walk.sites.push(siteOf('type', node.argument, node.argument.value));
      walk.push(node.typeParameters, scope);
      return true;
    case 'TSTypePredicate':
      walk.push(node.typeAnnotation, scope);
      return true;
    case 'TSConditionalType': {
      const inferred = new Scope(scope);
      walk.pushAll([node.checkType, node.falseType], scope);
      walk.pushAll([node.extendsType, node.trueType], inferred);
      return true;
    }
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration': {
      walk.declare(node.id.name, Space.Type, scope);
      const own = new Scope(within(node, scope));
      forEachChild(node, (child) => child !== node.id && walk.push(child, own));
      return true;
    }
    case 'TSEnumDeclaration': {
      const outer = within(node, scope);
      const own = new Scope(outer);
      walk.declare(node.id.name, Space.All, outer);
      walk.note('enum', node.id, outer);
      for (const member of node.members) {
        walk.declare(nameOf(member.id), Space.Value, own);
        walk.push(member.initializer, own);
      }
      return true;
    }
    case 'TSModuleDeclaration':
      // Node refuses the keyword even under `declare`.
      if (node.kind === 'module' && node.id.type === 'Identifier' && (node.declare || !isInstantiated(node)))
        walk.note('module-keyword', node.id, scope);
      visitNamespace(walk, node, within(node, scope));
      return true;
    case 'ClassProperty':
      walk.hasTellingFields ||= isBareField(node) && !scope.isAmbient;
      if (!node.declare) return false;
      if (node.computed) walk.push(node.key, within(node, scope));
      walk.pushAll(node.decorators, scope);
      walk.push(node.typeAnnotation, scope);
      return true;
    case 'Decorator':
      walk.note('decorator', node, scope);
      return false;
    case 'ClassAccessorProperty':
      if (!node.abstract) walk.note('accessor', node.key, scope);
      return false;
    case 'TSTypeAssertion':
      walk.note('type-assertion', node, scope);
      return false;
    default:
      return false;
  }
}

/** Imports and exports that the caller has not taken out. Returns whether the node's children are dealt with. */
export function visitModuleItem(walk: Walk, node: t.Node, scope: Scope): boolean {
  switch (node.type) {
    case 'TSExportAssignment':
      walk.note('export-assignment', node, scope);
      if (node.expression.type !== 'Identifier') return false;
      walk.refer(node.expression.name, Space.Value, Use.Export, scope);
      return true;
    case 'TSImportEqualsDeclaration': {
      const root = dottedName(node.moduleReference)?.[0];
      if (root === undefined) return visitNested(walk, node, scope);
      walk.declare(node.id.name, Space.All, scope);
      walk.note('import-alias', node, scope);
      if (walk.interest.names.has(root)) {
        walk.mentions.push({ name: root, spaces: Space.Namespace, use: Use.Alias, scope, start: startOf(node) });
      }
      return true;
    }
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
    case 'ExportNamedDeclaration':
      return visitNested(walk, node, scope);
    default:
      return false;
  }
}

function isInDeclarationFile({ parent, isAmbient }: Scope): boolean {
  return parent ? isInDeclarationFile(parent) : isAmbient;
}

function visitNested(walk: Walk, node: t.Node, scope: Scope): boolean {
  const statement = statementOf(node, walk.text);
  if (!statement) return false;
  statement.isFixed = true;
  statement.isTopLevel = false;
  if (statement.site) walk.nested.push(statement);
  // Outside a declaration file, tsc drops an import that only a declared namespace passes on.
  else
    for (const { name } of statement.bindings)
      walk.refer(name, Space.All, isInDeclarationFile(scope) ? Use.Export : Use.Type, scope);
  return true;
}

function visitNamespace(walk: Walk, node: t.TSModuleDeclaration, scope: Scope): void {
  if (node.id.type === 'StringLiteral')
    walk.sites.push({ ...siteOf('type', node.id, node.id.value), needsOption: true });
  else {
    const isValue = isInstantiated(node);
    walk.declare(node.id.name, isValue ? Space.Namespace | Space.Value : Space.Namespace, scope);
    if (isValue) walk.note('namespace', node.id, scope);
  }
  walk.push(node.body, new Scope(scope, true));
}
