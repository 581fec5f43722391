/** How a class sets its fields up. */
import type * as t from '@babel/types';
import { constantOf, isBareField, nameOf, spanOf, traverse } from '../../syntax/nodes.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { overlapsAny } from '../../text/splices.ts';

export type Field = t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty;

export function isField(node: t.Node): node is Field {
  return node.type === 'ClassProperty' || node.type === 'ClassPrivateProperty' || node.type === 'ClassAccessorProperty';
}

export function isFunction(node: t.Node): boolean {
  return /^(Arrow)?Function|^(Object|Class|ClassPrivate)Method$/.test(node.type);
}

export function constructorOf({ body }: t.Class): t.ClassMethod | undefined {
  return body.body.find(
    (member): member is t.ClassMethod => member.type === 'ClassMethod' && member.kind === 'constructor',
  );
}

/** The name of a field or of the member in `this.name`, with `#` if it is private. */
export function keyName(key: t.Node, isComputed: boolean | null | undefined): string | undefined {
  return key.type === 'PrivateName' ? `#${key.id.name}` : isComputed ? constantOf(key) : nameOf(key);
}

export function fieldName(field: Field): string | undefined {
  return keyName(field.key, 'computed' in field && field.computed);
}

export function superCallIn({ body }: t.BlockStatement): t.Statement | undefined {
  return body.find(
    (node) =>
      node.type === 'ExpressionStatement' &&
      node.expression.type === 'CallExpression' &&
      node.expression.callee.type === 'Super',
  );
}

/** The members of `this` that evaluating an expression reads. `undefined` stands for any, as when a method is called. */
export function readsOfThis(tree: Tree, expression: t.Node): (string | undefined)[] {
  const reads: (string | undefined)[] = [];
  // A function that is the whole value only runs later.
  if (isFunction(expression)) return reads;
  traverse(expression, (node) => {
    if (node.type === 'ThisExpression' || node.type === 'Super') {
      const parent = tree.parentOf(node);
      // Binding a method runs nothing.
      if (
        parent?.type === 'CallExpression' &&
        parent.callee.type === 'MemberExpression' &&
        nameOf(parent.callee.property) === 'bind'
      )
        return false;
      const isRead = node.type === 'ThisExpression' && parent?.type === 'MemberExpression' && parent.object === node;
      const above = parent && tree.parentOf(parent);
      const isCalled = above && 'callee' in above && above.callee === parent;
      reads.push(isRead && !isCalled ? keyName(parent.property, parent.computed) : undefined);
    }
    return !isFunction(node) || node.type === 'ArrowFunctionExpression';
  });
  return reads;
}

function assignmentIn(statement: t.Node): { name: string | undefined; value: t.Node } | undefined {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
    return undefined;
  const { left, right, operator } = statement.expression;
  const isOwn = operator === '=' && left.type === 'MemberExpression' && left.object.type === 'ThisExpression';
  return isOwn ? { name: keyName(left.property, left.computed), value: right } : undefined;
}

function mayReturn(statement: t.Node): boolean {
  let found = false;
  traverse(statement, (node) => {
    found ||= node.type === 'ReturnStatement';
    return !isFunction(node);
  });
  return found;
}

/** Whether every way through some statements sets a field, or throws. */
function alwaysSets(statements: readonly t.Node[], name: string): boolean {
  for (const node of statements) {
    if (node.type === 'ThrowStatement' || assignmentIn(node)?.name === name) return true;
    if (node.type === 'BlockStatement' && alwaysSets(node.body, name)) return true;
    if (
      node.type === 'IfStatement' &&
      node.alternate &&
      alwaysSets([node.consequent], name) &&
      alwaysSets([node.alternate], name)
    )
      return true;
    if (mayReturn(node)) return false;
  }
  return false;
}

/** Whether the constructor assigns a field before any code could read it. */
function setsAtOnce(tree: Tree, owner: t.Class, body: t.BlockStatement, name: string): boolean {
  const sees = (value: t.Node): boolean => readsOfThis(tree, value).some((read) => read === undefined || read === name);
  if (owner.body.body.some((member) => isField(member) && !member.static && member.value && sees(member.value)))
    return false;
  const call = superCallIn(body);
  for (const statement of call ? body.body.slice(body.body.indexOf(call) + 1) : []) {
    const assignment = assignmentIn(statement);
    if (sees(assignment?.value ?? statement) || mayReturn(statement)) return false;
    if (assignment?.name === name) return true;
  }
  return false;
}

/** The fields with no initializer that would behave differently once Node defines them. tsc emitted nothing for those. */
export function exposedFields(tree: Tree, isIntercepted: (owner: t.Class, name: string) => boolean): t.ClassProperty[] {
  return tree.all('ClassDeclaration', 'ClassExpression').flatMap((owner) => {
    const body = constructorOf(owner)?.body;
    return owner.body.body.filter(isBareField).filter((field) => {
      if (tree.scopeOf(field)?.isAmbient || overlapsAny(spanOf(field), tree.ignored)) return false;
      const name = fieldName(field);
      if (field.static || name === undefined || !body || isIntercepted(owner, name)) return true;
      return !(owner.superClass ? setsAtOnce(tree, owner, body, name) : alwaysSets(body.body, name));
    });
  });
}
