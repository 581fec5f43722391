import type * as t from '@babel/types';
import type { Span } from '../../text/splices.ts';
import { constantOf, dottedName, endOf, nameOf, startOf } from '../nodes.ts';
import { type Declaration, type Scope, Space } from '../scope.ts';

/** What is done with an expression or a type name. */
export type Usage =
  | 'called'
  | 'assigned'
  /** The object of which a test replaces a member. */
  | 'stubbed'
  | 'indexed'
  | 'destructured'
  | 'shorthand'
  /** The operand of `typeof`. */
  | 'tested'
  /** The `A` of `keyof typeof A`. */
  | 'keys'
  | 'bitwise'
  | 'other';

/** One use of a name, with the members that are read from it, as in `a.b.c`. The span is the name's. */
export interface Mention extends Span {
  name: string;
  /** `query` is `typeof a` in a type. `export` is in an export list, `export default a` or `export = a`. */
  space: 'value' | 'type' | 'query' | 'export' | 'alias';
  members: string[];
  /** The name, and then each longer chain. */
  chain: t.Node[];
  /** That of the whole chain. */
  role: Usage;
  /** The keys that a destructuring takes, if they are all known. */
  taken?: string[];
  /** Absent for an import or a global. */
  declaration: Declaration | undefined;
  scope: Scope;
}

/** Vitest's own modules can be stubbed in either format. */
const STUBS =
  /^(?!vi\.)(.*\.)?(stub|spy|spyOn|replace|replaceProperty|mock|mock\.method|mockFunction)$|^Object\.(assign|definePropert\w+)$/;

type ParentOf = (node: t.Node) => t.Node | undefined;

function memberOf(parent: t.Node | undefined, node: t.Node): string | undefined {
  switch (parent?.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      if (parent.object !== node) return undefined;
      return parent.computed ? constantOf(parent.property) : nameOf(parent.property);
    case 'TSQualifiedName':
      return parent.right.name;
    case 'JSXMemberExpression':
      return parent.property.name;
    default:
      return undefined;
  }
}

function roleOf(node: t.Node, parentOf: ParentOf): Usage {
  const parent = parentOf(node);
  switch (parent?.type) {
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      if (parent.callee === node) return 'called';
      return parent.arguments[0] === node && STUBS.test(dottedName(parent.callee)?.join('.') ?? '')
        ? 'stubbed'
        : 'other';
    case 'TaggedTemplateExpression':
    case 'ClassDeclaration':
    case 'ClassExpression':
    case 'Decorator':
      return 'called';
    case 'AssignmentExpression':
      return parent.left === node ? 'assigned' : /^[|&^]=/.test(parent.operator) ? 'bitwise' : 'other';
    case 'UpdateExpression':
      return 'assigned';
    case 'UnaryExpression':
      return (
        ({ typeof: 'tested', delete: 'assigned', '~': 'bitwise' } as Record<string, Usage>)[parent.operator] ?? 'other'
      );
    case 'BinaryExpression':
      return /^[|&^]$/.test(parent.operator) ? 'bitwise' : 'other';
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return parent.object === node ? 'indexed' : 'other';
    case 'VariableDeclarator':
      return parent.id.type === 'ObjectPattern' ? 'destructured' : 'other';
    case 'ObjectProperty':
      return parent.shorthand ? 'shorthand' : 'other';
    case 'TSTypeQuery': {
      const above = parentOf(parent);
      return above?.type === 'TSTypeOperator' && above.operator === 'keyof' ? 'keys' : 'other';
    }
    default:
      return 'other';
  }
}

function keysOf(pattern: t.Node): string[] | undefined {
  const keys =
    pattern.type === 'ObjectPattern'
      ? pattern.properties.map((item) => (item.type === 'RestElement' || item.computed ? undefined : nameOf(item.key)))
      : [undefined];
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

/** What is read from an expression, and done with that. Assertions on the way are passed over. */
export function accessOf(root: t.Node, parentOf: ParentOf): Pick<Mention, 'members' | 'chain' | 'role' | 'taken'> {
  const chain = [root];
  const members: string[] = [];
  let node = root;
  for (let parent = parentOf(node); parent; parent = parentOf(node)) {
    const member = memberOf(parent, node);
    if (member !== undefined) {
      members.push(member);
      chain.push(parent);
    } else if (!/^TS(As|Satisfies|NonNull)Expression$|^TSTypeAssertion$/.test(parent.type)) break;
    node = parent;
  }
  const parent = parentOf(node);
  return {
    members,
    chain,
    role: roleOf(node, parentOf),
    taken: parent?.type === 'VariableDeclarator' ? keysOf(parent.id) : undefined,
  };
}

function rootOf(node: t.Node): t.Node {
  if (node.type === 'TSQualifiedName') return rootOf(node.left);
  return node.type === 'JSXMemberExpression' || node.type === 'MemberExpression' ? rootOf(node.object) : node;
}

/** The names that a node mentions itself, where the scope walk has come to it. */
function namesIn(node: t.Node, parent: t.Node | undefined): [t.Node, Mention['space']][] {
  switch (node.type) {
    case 'Identifier':
      return [[node, parent?.type === 'ExportDefaultDeclaration' ? 'export' : 'value']];
    case 'TSTypeReference':
      return [[node.typeName, 'type']];
    case 'TSExpressionWithTypeArguments':
      return [[node.expression, 'type']];
    case 'TSTypeQuery':
      return [[node.exprName, 'query']];
    case 'TSImportEqualsDeclaration':
      return [[node.moduleReference, 'alias']];
    case 'TSExportAssignment':
      return node.expression.type === 'Identifier' ? [[node.expression, 'export']] : [];
    case 'ExportNamedDeclaration':
      return node.source
        ? []
        : node.specifiers.flatMap((item) =>
            item.type === 'ExportSpecifier'
              ? [[item.local, node.exportKind === 'type' || item.exportKind === 'type' ? 'type' : 'export']]
              : [],
          );
    case 'JSXOpeningElement':
    case 'JSXClosingElement':
      return node.name.type === 'JSXIdentifier' && /^[a-z]/.test(node.name.name) ? [] : [[node.name, 'value']];
    default:
      return [];
  }
}

export function mentionsIn(node: t.Node, scope: Scope, parentOf: ParentOf): Mention[] {
  return namesIn(node, parentOf(node)).flatMap(([named, space]) => {
    const root = rootOf(named);
    if (root.type !== 'Identifier' && root.type !== 'JSXIdentifier') return [];
    const isInList = space === 'export' || space === 'alias' || node.type === 'ExportNamedDeclaration';
    const spaces = isInList
      ? Space.All
      : space !== 'type'
        ? Space.Value
        : root === named
          ? Space.Type
          : Space.Namespace;
    // On Node 20, an object that starts with a spread is many times slower to build.
    return {
      start: startOf(root),
      end: endOf(root),
      name: root.name,
      space,
      ...accessOf(root, parentOf),
      declaration: scope.find(root.name, spaces),
      scope,
    };
  });
}
