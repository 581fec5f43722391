import type * as t from '@babel/types';
import { type Construct, type Facts, type Site, type Statement, Use } from './facts.ts';
import { metadataNames } from './metadata.ts';
import { dottedName, forEachChild, isInstantiated, nameOf, siteOf, startOf } from './nodes.ts';
import { type Declaration, Scope, Space } from './scope.ts';
import { statementOf } from './statements.ts';

export interface Reference {
  name: string;
  spaces: number;
  use: number;
  scope: Scope;
  start: number;
}

export type Call = t.CallExpression | t.OptionalCallExpression | t.ImportExpression;

/** The names whose declarations and references a walk records. */
export interface Interest {
  references: ReadonlySet<string>;
  /** Record every declaration, not only those of the names above. */
  allDeclarations: boolean;
  isCandidate: (call: t.CallExpression | t.OptionalCallExpression) => boolean;
}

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
};

/**
 * One pass over a program that builds its scopes and notes references and calls. Names are looked up afterwards, when
 * hoisted declarations are known. It keeps its own stack, since chains of calls and operators nest without limit.
 */
export class Walk {
  readonly references: Reference[] = [];
  readonly calls: { node: Call; scope: Scope }[] = [];
  readonly sites: Site[] = [];
  /** Imports and exports inside `declare module` blocks. */
  readonly nested: Statement[] = [];
  readonly constructs: Facts['constructs'] = [];
  /** Names tested with `typeof`. */
  readonly guarded = new Set<string>();
  importMeta: number | undefined;
  jsx: { start: number; hasFragment: boolean } | undefined;

  private readonly text: string;
  private readonly interest: Interest;
  private readonly nodes: t.Node[] = [];
  private readonly scopes: Scope[] = [];

  constructor(text: string, interest: Interest) {
    this.text = text;
    this.interest = interest;
  }

  run(statements: t.Node[], scope: Scope): void {
    this.pushAll(statements, scope);
    for (let node = this.nodes.pop(); node; node = this.nodes.pop()) this.visit(node, this.scopes.pop() ?? scope);
  }

  private push(node: t.Node | null | undefined, scope: Scope): void {
    if (!node) return;
    this.nodes.push(node);
    this.scopes.push(scope);
  }

  private pushAll(nodes: readonly (t.Node | null)[] | null | undefined, scope: Scope): void {
    if (nodes) for (const node of nodes) this.push(node, scope);
  }

  /** Every child, but for identifiers that only name a member or a label. */
  private pushChildren(node: t.Node, scope: Scope): void {
    const isComputed = (node as Signature).computed;
    forEachChild(node, (child, key) => {
      if (key !== 'label' && (isComputed || (key !== 'key' && key !== 'property'))) this.push(child, scope);
    });
  }

  private refer(name: string, spaces: number, use: number, scope: Scope, start = 0): void {
    if (!this.interest.references.has(name)) return;
    this.references.push({ name, spaces, use: scope.isAmbient ? Use.Type : use, scope, start });
  }

  private referToType(path: string[] | undefined, use: number, scope: Scope): void {
    if (path?.[0]) this.refer(path[0], path.length > 1 ? Space.Namespace : Space.Type, use, scope);
  }

  private declare(name: string | undefined, spaces: number, scope: Scope, init?: Declaration['initializer']): void {
    if (name && (this.interest.allDeclarations || this.interest.references.has(name)))
      scope.declare(name, spaces, init);
  }

  private note(construct: Construct, node: t.Node, scope: Scope): void {
    if (!scope.isAmbient) this.constructs.push({ construct, start: startOf(node) });
  }

  /** What `declare` introduces stays inside the new scope: `declare const require` is still the global one. */
  private within(node: t.Node & { declare?: boolean | null }, scope: Scope): Scope {
    return node.declare ? new Scope(scope, true, true) : scope;
  }

  private visit(node: t.Node, scope: Scope): void {
    switch (node.type) {
      case 'Identifier':
        this.refer(node.name, Space.Value, Use.Value, scope, startOf(node));
        break;
      case 'PrivateName':
      case 'TSNamespaceExportDeclaration':
        break;
      case 'TSTypeAnnotation':
        this.push(node.typeAnnotation, scope);
        break;
      case 'TSTypeReference':
        if (node.typeName.type === 'Identifier') this.refer(node.typeName.name, Space.Type, Use.Type, scope);
        else this.referToType(dottedName(node.typeName), Use.Type, scope);
        this.pushAll(node.typeParameters?.params, scope);
        break;
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        this.push(node.object, scope);
        if (node.computed) this.push(node.property, scope);
        break;
      case 'ObjectProperty':
        if (node.computed) this.push(node.key, scope);
        this.push(node.value, scope);
        break;
      case 'CallExpression':
      case 'OptionalCallExpression':
        if (this.interest.isCandidate(node)) this.calls.push({ node, scope });
        this.push(node.callee, scope);
        this.push(node.typeParameters, scope);
        this.pushAll(node.arguments, scope);
        break;
      case 'BlockStatement':
        this.pushAll(node.body, new Scope(scope));
        break;
      case 'VariableDeclaration':
        this.visitVariables(node, this.within(node, scope));
        break;
      case 'FunctionDeclaration':
        this.declare(node.id?.name, Space.Value, scope);
        this.visitSignature(node, scope);
        break;
      case 'FunctionExpression': {
        const own = new Scope(scope);
        this.declare(node.id?.name, Space.Value, own);
        this.visitSignature(node, own);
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
        this.visitSignature(node, scope);
        break;
      case 'ClassDeclaration':
      case 'ClassExpression':
        this.visitClass(node, this.within(node, scope));
        break;
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'TSMappedType':
        this.pushChildren(node, new Scope(scope));
        break;
      case 'StaticBlock':
        this.pushAll(node.body, new Scope(scope, true));
        break;
      case 'SwitchStatement':
        this.push(node.discriminant, scope);
        this.pushAll(node.cases, new Scope(scope));
        break;
      case 'CatchClause': {
        const own = new Scope(scope);
        this.visitPattern(node.param, own, own, scope);
        this.push(node.body, own);
        break;
      }
      case 'UnaryExpression':
        if (node.operator === 'typeof' && node.argument.type === 'Identifier') this.guarded.add(node.argument.name);
        this.push(node.argument, scope);
        break;
      case 'ImportExpression':
        this.calls.push({ node, scope });
        this.pushChildren(node, scope);
        break;
      case 'MetaProperty':
        if (node.meta.name === 'import') this.importMeta = Math.min(this.importMeta ?? Infinity, startOf(node));
        break;
      case 'JSXOpeningElement':
      case 'JSXOpeningFragment':
        this.visitTag(node, scope);
        break;
      default:
        if (!this.visitCommon(node, scope) && !this.visitTypeScript(node, scope) && !this.visitModuleItem(node, scope))
          this.pushChildren(node, scope);
    }
  }

  /** A short cut for the commonest nodes that `pushChildren` would serve as well. Returns whether this is one. */
  private visitCommon(node: t.Node, scope: Scope): boolean {
    switch (node.type) {
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
      case 'ThisExpression':
        return true;
      case 'TSTypeParameterDeclaration':
        this.pushAll(node.params, scope);
        return true;
      case 'ObjectExpression':
        this.pushAll(node.properties, scope);
        return true;
      case 'ArrayExpression':
        this.pushAll(node.elements, scope);
        return true;
      case 'TSUnionType':
        this.pushAll(node.types, scope);
        return true;
      case 'TSTypeLiteral':
        this.pushAll(node.members, scope);
        return true;
      case 'ReturnStatement':
        this.push(node.argument, scope);
        return true;
      case 'ExpressionStatement':
        this.push(node.expression, scope);
        return true;
      case 'BinaryExpression':
      case 'LogicalExpression':
        this.push(node.left, scope);
        this.push(node.right, scope);
        return true;
      default:
        return node.type.endsWith('Keyword');
    }
  }

  /** Returns whether the node's children are dealt with. */
  private visitTypeScript(node: t.Node, scope: Scope): boolean {
    switch (node.type) {
      case 'TSTypeParameter':
        this.declare(node.name, Space.Type, scope);
        this.push(node.constraint, scope);
        this.push(node.default, scope);
        return true;
      case 'TSExpressionWithTypeArguments':
        this.referToType(dottedName(node.expression), Use.Type, scope);
        this.push(node.typeParameters, scope);
        return true;
      case 'TSTypeQuery':
        if (node.exprName.type === 'TSImportType') this.push(node.exprName, scope);
        else this.refer(dottedName(node.exprName)?.[0] ?? '', Space.Value, Use.Type, scope);
        this.push(node.typeParameters, scope);
        return true;
      case 'TSImportType':
        if (node.argument.type === 'StringLiteral') this.sites.push(siteOf('type', node.argument, node.argument.value));
        this.push(node.typeParameters, scope);
        return true;
      case 'TSTypePredicate':
        this.push(node.typeAnnotation, scope);
        return true;
      case 'TSConditionalType': {
        const inferred = new Scope(scope);
        this.pushAll([node.checkType, node.falseType], scope);
        this.pushAll([node.extendsType, node.trueType], inferred);
        return true;
      }
      case 'TSInterfaceDeclaration':
      case 'TSTypeAliasDeclaration': {
        this.declare(node.id.name, Space.Type, scope);
        const own = new Scope(this.within(node, scope));
        forEachChild(node, (child) => child !== node.id && this.push(child, own));
        return true;
      }
      case 'TSEnumDeclaration': {
        const outer = this.within(node, scope);
        const own = new Scope(outer);
        this.declare(node.id.name, Space.All, outer);
        this.note('enum', node.id, outer);
        for (const member of node.members) {
          this.declare(nameOf(member.id), Space.Value, own);
          this.push(member.initializer, own);
        }
        return true;
      }
      case 'TSModuleDeclaration':
        this.visitNamespace(node, this.within(node, scope));
        return true;
      case 'ClassProperty':
        if (!node.declare) return false;
        if (node.computed) this.push(node.key, this.within(node, scope));
        this.pushAll(node.decorators, scope);
        this.push(node.typeAnnotation, scope);
        return true;
      case 'Decorator':
        this.note('decorator', node, scope);
        return false;
      case 'ClassAccessorProperty':
        if (!node.abstract) this.note('accessor', node.key, scope);
        return false;
      case 'TSTypeAssertion':
        this.note('type-assertion', node, scope);
        return false;
      default:
        return false;
    }
  }

  /** Imports and exports that the caller has not taken out. Returns whether the node's children are dealt with. */
  private visitModuleItem(node: t.Node, scope: Scope): boolean {
    switch (node.type) {
      case 'TSExportAssignment':
        this.note('export-assignment', node, scope);
        if (node.expression.type !== 'Identifier') return false;
        this.refer(node.expression.name, Space.Value, Use.Export, scope);
        return true;
      case 'TSImportEqualsDeclaration': {
        const root = dottedName(node.moduleReference)?.[0];
        if (root === undefined) return this.visitNested(node, scope);
        this.declare(node.id.name, Space.All, scope);
        this.note('import-alias', node, scope);
        if (this.interest.references.has(root)) {
          this.references.push({ name: root, spaces: Space.Namespace, use: Use.Alias, scope, start: startOf(node) });
        }
        return true;
      }
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'ExportNamedDeclaration':
        return this.visitNested(node, scope);
      default:
        return false;
    }
  }

  private visitNested(node: t.Node, scope: Scope): boolean {
    const statement = statementOf(node, this.text);
    if (!statement) return false;
    statement.isFixed = true;
    statement.isTopLevel = false;
    if (statement.site) this.nested.push(statement);
    else for (const { name } of statement.bindings) this.refer(name, Space.All, Use.Export, scope);
    return true;
  }

  private visitNamespace(node: t.TSModuleDeclaration, scope: Scope): void {
    if (node.id.type === 'StringLiteral') this.sites.push(siteOf('type', node.id, node.id.value));
    else {
      const isValue = isInstantiated(node);
      this.declare(node.id.name, isValue ? Space.Namespace | Space.Value : Space.Namespace, scope);
      if (isValue) this.note('namespace', node.id, scope);
      else if (node.kind === 'module') this.note('module-keyword', node.id, scope);
    }
    this.push(node.body, new Scope(scope, true));
  }

  private visitVariables(node: t.VariableDeclaration, scope: Scope): void {
    const home = node.kind === 'var' ? scope.forVars : scope;
    for (const { id, init } of node.declarations) {
      this.visitPattern(id, home, scope, scope, init ? { node: init, scope } : undefined);
      this.push(init, scope);
    }
  }

  /** Declares a pattern's names in `home`. Defaults and types are read in `scope`, decorators in `outer`. */
  private visitPattern(
    node: t.Node | null | undefined,
    home: Scope,
    scope: Scope,
    outer: Scope,
    init?: Declaration['initializer'],
  ): void {
    if (!node) return;
    this.pushAll((node as Signature).decorators, outer);
    this.push((node as Signature).typeAnnotation, scope);
    switch (node.type) {
      case 'Identifier':
        this.declare(node.name, Space.Value, home, init);
        break;
      case 'ObjectPattern':
        for (const item of node.properties) {
          if (item.type === 'RestElement') this.visitPattern(item, home, scope, outer);
          else {
            if (item.computed) this.push(item.key, scope);
            const member = init && !init.property ? { ...init, property: nameOf(item.key) ?? '?' } : undefined;
            this.visitPattern(item.value, home, scope, outer, member);
          }
        }
        break;
      case 'ArrayPattern':
        for (const element of node.elements) this.visitPattern(element, home, scope, outer);
        break;
      case 'AssignmentPattern':
        this.visitPattern(node.left, home, scope, outer);
        this.push(node.right, scope);
        break;
      case 'RestElement':
        this.visitPattern(node.argument, home, scope, outer);
        break;
      case 'TSParameterProperty':
        this.note('parameter-property', node, scope);
        this.visitPattern(node.parameter, home, scope, outer);
        break;
    }
  }

  private visitSignature(node: Signature, scope: Scope): void {
    if (node.computed) this.push(node.key, scope);
    this.pushAll(node.decorators, scope);
    const own = new Scope(scope);
    this.push(node.typeParameters, own);
    for (const parameter of node.params ?? node.parameters ?? []) this.visitPattern(parameter, own, own, scope);
    this.push(node.returnType ?? node.typeAnnotation, own);
    // A parameter's default does not see the variables of the body.
    if (node.body?.type === 'BlockStatement') this.pushAll(node.body.body, new Scope(own, true));
    else this.push(node.body, own);
  }

  private visitClass(node: t.Class, scope: Scope): void {
    const own = new Scope(scope);
    this.declare(node.id?.name, Space.Value | Space.Type, node.type === 'ClassDeclaration' ? scope : own);
    forEachChild(node, (child, key) => key !== 'id' && this.push(child, key === 'decorators' ? scope : own));
    for (const { path, isNullable } of metadataNames(node)) {
      this.referToType(path, isNullable ? Use.NullableMetadata : Use.Metadata, own);
    }
  }

  private visitTag(node: t.JSXOpeningElement | t.JSXOpeningFragment, scope: Scope): void {
    this.jsx = {
      start: Math.min(this.jsx?.start ?? Infinity, startOf(node)),
      hasFragment: node.type === 'JSXOpeningFragment' || Boolean(this.jsx?.hasFragment),
    };
    if (node.type === 'JSXOpeningFragment') return;
    let root: t.Node = node.name;
    while (root.type === 'JSXMemberExpression') root = root.object;
    // `<div>` is a string; `<motion.div>` reads `motion`.
    if (root.type === 'JSXIdentifier' && (root !== node.name || !/^[a-z]/.test(root.name))) {
      this.refer(root.name, Space.Value, Use.Value, scope, startOf(root));
    }
    this.pushChildren(node, scope);
  }
}
