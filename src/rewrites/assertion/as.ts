/** `<T>x`, and `a + b as T * c`. */
import type * as t from '@babel/types';
import { endOf, isLooseAssertion, spanOf, startOf } from '../../syntax/nodes.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { insertAt } from '../../text/splices.ts';
import { skipTrivia } from '../../text/trivia.ts';
import type { Rewrite } from '../core/layout.ts';

/** Parents that take any expression as it is. */
const TAKES_ANY =
  /Statement$|^(VariableDeclarator|ArrayExpression|ObjectProperty|SpreadElement|TemplateLiteral|SequenceExpression|SwitchCase|YieldExpression|ImportExpression|ArrowFunctionExpression|ExportDefaultDeclaration|Class\w*Property|TS(As|Satisfies)Expression|TSExportAssignment|TSEnumMember|JSXExpressionContainer)$/;

/** Whether `x as T` needs parentheses in the place of a node. */
export function needsParentheses(tree: Tree, node: t.Node): boolean {
  const parent = tree.parentOf(node);
  if (!parent || node.extra?.parenthesized) return false;
  switch (parent.type) {
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return parent.callee === node;
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return parent.object === node;
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return parent.left === node;
    default:
      return !TAKES_ANY.test(parent.type);
  }
}

/** Whether a brace or `function` in the place of a node would open a block or a declaration. */
function opensStatement(tree: Tree, node: t.Node): boolean {
  let inner = node;
  for (const above of tree.above(node)) {
    if (inner.extra?.parenthesized) return false;
    if (/^(ArrowFunctionExpression|ExpressionStatement|ExportDefaultDeclaration)$/.test(above.type)) return true;
    if (startOf(above) !== startOf(node)) return false;
    inner = above;
  }
  return false;
}

function toAs(tree: Tree, node: t.TSTypeAssertion): Rewrite {
  const { text } = tree;
  const { start, end } = spanOf(node);
  const close = skipTrivia(text, endOf(node.typeAnnotation));
  const operand = skipTrivia(text, close + 1);
  const comments = text.slice(close + 1, operand).trimStart();
  const type = text.slice(start + 1, close);
  const isWrapped =
    needsParentheses(tree, node) ||
    /[\r\n]/.test(comments) ||
    (/^(\{|(function|class|async|let)\b)/.test(text.slice(operand, operand + 9)) && opensStatement(tree, node));
  const opening = isWrapped ? '(' : /[\w$]/.test(text[start - 1] ?? '') ? ' ' : '';
  return [
    { start, end: operand, text: opening + comments },
    insertAt(end, ` as ${type.includes('//') ? type : type.trim()}${isWrapped ? ')' : ''}`),
  ];
}

export function assertionRewrites(tree: Tree): Rewrite[] {
  const loose = tree.all('BinaryExpression').filter((node) => isLooseAssertion(node.left, node));
  return [
    ...tree.all('TSTypeAssertion').map((node) => toAs(tree, node)),
    ...loose.map(({ left }) => [insertAt(startOf(left), '('), insertAt(endOf(left), ')')]),
  ];
}
