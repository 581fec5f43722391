/**
 * Which `import()` calls `rewriteRelativeImportExtensions` reaches, from TypeScript 5.7 to 6.0. tsc looks for them by
 * their position after it has transformed the file, so it misses each one inside a node that it has replaced.
 * https://github.com/microsoft/TypeScript/issues/63287
 *
 * Only syntax that is listed here is known to be kept. test/real-tools/built-output.test.ts holds the list to the
 * real compilers.
 */

import type * as t from '@babel/types';
import { startOf } from '../nodes.ts';
import type { Tree } from './tree.ts';

/** What decides which syntax tsc transforms. */
export interface Emit {
  /** The year of the target. */
  target: number;
  definesFields: boolean;
  keepsJsx: boolean;
}

const [ALWAYS, NEVER] = [0, Number.NaN];

/** The first target under which each kind of node is kept, whatever is in it. */
const KEPT_SINCE = new Map<string, number>(
  Object.entries({
    [ALWAYS]: `Program ExpressionStatement BlockStatement ReturnStatement ThrowStatement IfStatement TryStatement CatchClause
      SwitchStatement SwitchCase ExportNamedDeclaration ExportDefaultDeclaration VariableDeclaration VariableDeclarator
      FunctionDeclaration FunctionExpression ArrowFunctionExpression ObjectMethod ObjectExpression ObjectProperty
      ArrayExpression CallExpression NewExpression MemberExpression ConditionalExpression LogicalExpression
      AssignmentExpression UnaryExpression SequenceExpression ParenthesizedExpression AwaitExpression ImportExpression
      TSAsExpression TSSatisfiesExpression TSNonNullExpression`,
    2015: `ForStatement ForInStatement ForOfStatement WhileStatement DoWhileStatement AssignmentPattern SpreadElement
      YieldExpression TemplateLiteral TaggedTemplateExpression ClassDeclaration ClassExpression ClassBody ClassMethod`,
    2020: 'OptionalCallExpression OptionalMemberExpression',
    2022: 'ClassProperty ClassPrivateProperty ClassPrivateMethod StaticBlock',
  }).flatMap(([year, types]) => types.split(/\s+/).map((type) => [type, Number(year)] as const)),
);

function hasDecorators(node: t.Node): boolean {
  const own = 'decorators' in node && (node.decorators?.length ?? 0) > 0;
  return own || ('params' in node && node.params.some(hasDecorators));
}

function hasRestProperty(pattern: t.Node | null): boolean {
  if (pattern?.type === 'ArrayPattern') return pattern.elements.some(hasRestProperty);
  if (pattern?.type === 'AssignmentPattern') return hasRestProperty(pattern.left);
  return (
    pattern?.type === 'ObjectPattern' &&
    pattern.properties.some((one) => one.type === 'RestElement' || hasRestProperty(one.value))
  );
}

function sinceOfPattern(pattern: t.Node): number {
  return hasRestProperty(pattern) ? 2018 : pattern.type.endsWith('Pattern') ? 2015 : ALWAYS;
}

function sinceOfMember(member: t.Node, { definesFields }: Emit): number {
  if (hasDecorators(member) || member.type === 'ClassAccessorProperty') return NEVER;
  if (member.type === 'ClassProperty' && member.declare) return ALWAYS;
  // A field with no value is dropped, unless fields are defined.
  if (member.type === 'ClassProperty' && !definesFields) return member.value ? NEVER : ALWAYS;
  const hasFields = member.type === 'ClassMethod' && member.params.some(({ type }) => type === 'TSParameterProperty');
  return hasFields && definesFields ? 2022 : (KEPT_SINCE.get(member.type) ?? ALWAYS);
}

/** The further targets that a node needs because of what is in it. */
function sinceOfContent(node: t.Node, emit: Emit): number[] {
  switch (node.type) {
    case 'Program':
    case 'BlockStatement':
      return node.body.map((one) =>
        one.type === 'VariableDeclaration' && one.kind.includes('using') ? NEVER : ALWAYS,
      );
    case 'ClassDeclaration':
    case 'ClassExpression':
      return [hasDecorators(node) ? NEVER : ALWAYS, ...node.body.body.map((member) => sinceOfMember(member, emit))];
    case 'ExportDefaultDeclaration':
      return [node.declaration.type.endsWith('Declaration') ? ALWAYS : NEVER];
    case 'ObjectExpression':
      return node.properties.map((one) => (one.type === 'SpreadElement' ? 2018 : one.computed ? 2015 : ALWAYS));
    case 'ArrayExpression':
      return node.elements.map((one) => (one?.type === 'SpreadElement' ? 2015 : ALWAYS));
    case 'CallExpression':
    case 'NewExpression':
      return node.arguments.map((one) => (one.type === 'SpreadElement' ? 2015 : ALWAYS));
    case 'VariableDeclarator':
      return [sinceOfPattern(node.id)];
    case 'ForOfStatement':
      return [
        node.await ? 2018 : ALWAYS,
        node.left.type === 'VariableDeclaration' && node.left.kind.includes('using') ? NEVER : ALWAYS,
      ];
    case 'LogicalExpression':
      return [node.operator === '??' ? 2020 : ALWAYS];
    case 'AssignmentExpression':
      return [node.operator === '=' ? sinceOfPattern(node.left) : 2021];
    default:
      if (!('params' in node) || !('async' in node)) return [];
      return [
        node.async ? (node.generator ? 2018 : 2017) : node.generator ? 2015 : ALWAYS,
        ...node.params.map(sinceOfPattern),
      ];
  }
}

function isKept(node: t.Node, emit: Emit): boolean {
  if (node.type.startsWith('JSX')) return emit.keepsJsx;
  return [KEPT_SINCE.get(node.type) ?? NEVER, ...sinceOfContent(node, emit)].every((year) => emit.target >= year);
}

const NAMES: [type: RegExp, name: string][] = [
  [/^Class/, 'this class'],
  [/^JSX/, 'JSX'],
  [/^TSModule/, 'a namespace'],
  [/^ExportDefault/, 'the expression of "export default"'],
  [/Function|Method/, 'this function'],
];

/** The syntax around the call at an offset that tsc may replace, in words. Nothing if the call is known to be found. */
export function transformedAround(tree: Tree, offset: number, emit: Emit): string | undefined {
  const call = tree.callAt(offset);
  const replaced = call && [...tree.above(call)].findLast((node) => !isKept(node, emit));
  if (call && !replaced) return undefined;
  return NAMES.find(([type]) => type.test(replaced?.type ?? ''))?.[1] ?? 'syntax that it transforms';
}

/**
 * tsc takes the calls of a file in turn, so one that it finds and then does not visit stops all that follow. It takes
 * those that are computed or end in `.ts`.
 */
export function followsMissedCall(tree: Tree, offset: number, emit: Emit): boolean {
  return tree
    .all('ImportExpression')
    .filter(
      ({ source }) =>
        startOf(source) < offset - 1 && (source.type !== 'StringLiteral' || /\.[cm]?tsx?$/.test(source.value)),
    )
    .some(({ source }) => transformedAround(tree, startOf(source), emit) !== undefined);
}
