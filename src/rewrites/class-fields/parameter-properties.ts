/** A parameter property as a field and an assignment. */
import type * as t from '@babel/types';
import { dottedName, endOf, patternNames, spanOf, startOf } from '../../syntax/nodes.ts';
import { Space } from '../../syntax/scope.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { indentAt } from '../../text/lines.ts';
import { insertAt, type Span, type Splice } from '../../text/splices.ts';
import { afterComments, skipTrivia } from '../../text/trivia.ts';
import { constructorOf, type Field, fieldName, isField, keyName, readsOfThis, superCallIn } from '../core/classes.ts';
import {
  beforeComments,
  codeEnd,
  endsLine,
  type Rewrite,
  reindent,
  type Style,
  startsLine,
  styleOf,
  terminatorAt,
  textWith,
} from '../core/layout.ts';
import { declaredNames } from '../core/names.ts';
import { fieldRewrite } from './bare-fields.ts';

/** What the compiler options made of a class. */
export interface ClassRules {
  definesFields: boolean;
  /** Fields were emitted as fields, so their initializers ran before the parameters were assigned. */
  hasNativeFields: boolean;
  hasExactOptionals: boolean;
  hasLegacyDecorators: boolean;
  hasStrictNulls: boolean;
  /** Under `isolatedDeclarations`, a field's type cannot be left to be inferred. */
  needsAnnotations: boolean;
  /** Whether a base may act on an assignment to a field. */
  isIntercepted(owner: t.Class, field: Field): boolean;
}

interface Parameter {
  node: t.TSParameterProperty;
  id: t.Identifier;
  value: t.Node | undefined;
}

/** A comment is matched so that it can be kept. */
const MODIFIER = /(\/\*[\s\S]*?\*\/|\/\/.*)|\b(?:public|private|protected|override|readonly)\b\s*/g;

/** The type of a variable that starts with this value, where the syntax shows it. */
function evidentType(
  tree: Tree,
  value: t.Node | null | undefined,
  { hasStrictNulls }: ClassRules,
  isConstant = false,
): string | undefined {
  // tsc infers nothing from a constructor that assigns only these.
  const empty = value && /^(null|undefined|\[\])$/.exec(tree.slice(value))?.[0];
  if (empty) return empty === '[]' ? (hasStrictNulls ? 'never[]' : 'any[]') : hasStrictNulls ? empty : 'any';
  const literal = value?.type === 'UnaryExpression' && value.operator === '-' ? value.argument : value;
  const primitive = {
    StringLiteral: 'string',
    NumericLiteral: 'number',
    BooleanLiteral: 'boolean',
    BigIntLiteral: 'bigint',
  }[literal?.type as string];
  if (value && primitive) return isConstant ? tree.slice(value) : primitive;
  if (value?.type === 'TemplateLiteral') return 'string';
  if (literal?.type === 'Identifier' && /^(Infinity|NaN)$/.test(literal.name)) return 'number';
  if (value?.type === 'TSAsExpression' && tree.slice(value.typeAnnotation) !== 'const')
    return tree.slice(value.typeAnnotation);
  return value?.type === 'NewExpression' && value.typeParameters && dottedName(value.callee)
    ? tree.slice(value.callee) + tree.slice(value.typeParameters)
    : undefined;
}

function fieldFor(
  tree: Tree,
  { node, id, value }: Parameter,
  all: t.Node[],
  indent: string,
  rules: ClassRules,
): string {
  const annotation = id.typeAnnotation?.type === 'TSTypeAnnotation' ? id.typeAnnotation.typeAnnotation : undefined;
  const names = all.flatMap((one) => patternNames(one.type === 'TSParameterProperty' ? one.parameter : one));
  // With no annotation, tsc infers the type from the assignment.
  let type = evidentType(tree, value, rules);
  if (annotation) {
    const readsParameter =
      tree.slice(annotation).includes('typeof') &&
      tree.mentionsWithin(annotation).some(({ space, name }) => space === 'query' && names.includes(name));
    const span = spanOf(annotation);
    type = readsParameter
      ? undefined
      : textWith(tree, span, reindent(tree, span, indentAt(tree.text, startOf(node)), indent));
    if (type && id.optional && rules.hasExactOptionals)
      type = `${/Function|Constructor|Conditional/.test(annotation.type) ? `(${type})` : type} | undefined`;
  }
  // Where fields are defined, tsc refuses one that would erase what the base class set.
  const isDeclared = node.override && rules.definesFields;
  const modifiers = [
    isDeclared && 'declare',
    node.accessibility,
    node.override && !isDeclared && 'override',
    node.readonly && 'readonly',
  ];
  return `${[...modifiers.filter(Boolean), id.name].join(' ')}${id.optional ? '?' : ''}${type ? `: ${type}` : ''}`;
}

/** The JSDoc above a parameter property, which describes the property and goes with it. */
function docOf(tree: Tree, node: t.TSParameterProperty): Span | undefined {
  const { text } = tree;
  const end = startOf(node);
  const start = node.decorators?.length ? end : beforeComments(tree, node);
  const isDoc = /^\/\*\*(?:(?!\*\/)[\s\S])*\*\/\s*$/.test(text.slice(start, end)) && startsLine(text, end);
  return isDoc ? { start, end } : undefined;
}

/** The first field whose initializer can reach a parameter property, and those after it. */
function fieldsToMove(tree: Tree, owner: t.Class, parameters: Parameter[]): Field[] {
  const members = owner.body.body.filter((member) => !('static' in member && member.static));
  const fields = members.filter(isField);
  const harmless = new Set(
    members.flatMap((member) =>
      isField(member)
        ? (fieldName(member) ?? [])
        : 'kind' in member && member.kind === 'method'
          ? (keyName(member.key, member.computed) ?? [])
          : [],
    ),
  );
  for (const { id } of parameters) harmless.delete(id.name);
  const first = fields.findIndex(
    ({ value }) => value && readsOfThis(tree, value).some((read) => !harmless.has(read ?? '')),
  );
  return first < 0 ? [] : fields.slice(first).filter(({ value }) => value);
}

function isTypeKnown(
  tree: Tree,
  node: t.Node,
  annotation: unknown,
  value: t.Node | null | undefined,
  rules: ClassRules,
): boolean {
  const isPrivate =
    node.type === 'ClassPrivateProperty' || ('accessibility' in node && node.accessibility === 'private');
  return !rules.needsAnnotations || isPrivate || Boolean(annotation || evidentType(tree, value, rules));
}

function canMove(
  tree: Tree,
  field: Field,
  body: t.BlockStatement | undefined,
  parameters: t.Node[],
  rules: ClassRules,
): boolean {
  const locals = [
    ...parameters.flatMap((one) => patternNames(one.type === 'TSParameterProperty' ? one.parameter : one)),
    ...(body?.body.flatMap(declaredNames) ?? ['args']),
  ];
  const isCaptured = ({ name, scope }: Mention): boolean =>
    locals.includes(name) && scope.find(name, Space.Value) === tree.scopeOf(field)?.find(name, Space.Value);
  return (
    field.type !== 'ClassAccessorProperty' &&
    (rules.hasLegacyDecorators || !field.decorators?.length) &&
    isTypeKnown(tree, field, field.typeAnnotation, field.value, rules) &&
    (fieldName(field) !== undefined || dottedName(field.key) !== undefined) &&
    !tree.mentionsWithin(field).some(isCaptured)
  );
}

function moveInitializer(
  tree: Tree,
  field: Field,
  indent: string,
  rules: ClassRules,
): { splice: Splice; assignment: string } {
  const { text } = tree;
  const isComputed = 'computed' in field && field.computed;
  let sign = skipTrivia(text, endOf(field.typeAnnotation ?? field.key));
  while (text[sign] !== '=') sign = skipTrivia(text, sign + 1);
  const end = codeEnd(tree, field);
  const span = { start: sign + 1, end: text[end - 1] === ';' ? end - 1 : end };
  const key = tree.slice(field.key);
  const target = isComputed || !/Identifier|PrivateName/.test(field.key.type) ? `this[${key}]` : `this.${key}`;
  // An annotation would change a decorated field's metadata.
  const type =
    field.typeAnnotation || field.decorators?.length
      ? undefined
      : evidentType(tree, field.value, rules, Boolean(field.readonly));
  return {
    splice: { start: text.slice(0, sign).trimEnd().length, end: span.end, text: type ? `: ${type}` : '' },
    assignment: `${target} =${textWith(tree, span, reindent(tree, span, indentAt(text, startOf(field)), indent))}`,
  };
}

/** Statements at the start of a constructor, or after its `super()`. `indent` is absent if it stays on one line. */
function openWith(
  tree: Tree,
  method: t.ClassMethod,
  statements: string[],
  indent: string | undefined,
  style: Style,
): Splice {
  const { text } = tree;
  const { body } = method;
  const previous = superCallIn(body) ?? body.directives.at(-1);
  const start = previous ? codeEnd(tree, previous) : startOf(body) + 1;
  if (indent === undefined)
    return insertAt(
      start,
      `${previous && text[start - 1] !== ';' ? ';' : ''} ${statements.join('; ')};${text[start] === '}' ? ' ' : ''}`,
    );
  const line = style.eol + indent;
  const lines = line + statements.join(style.semicolon + line);
  if (/^\{\s*\}$/.test(tree.slice(body)))
    return { start, end: endOf(body) - 1, text: lines + style.semicolon + style.eol + indentAt(text, startOf(method)) };
  const at = afterComments(text, start);
  return insertAt(at, lines + terminatorAt(text, at, style));
}

function bodyIndent(tree: Tree, method: t.ClassMethod, { unit }: Style): string | undefined {
  const { text } = tree;
  const [first] = method.body.body;
  if (first) return startsLine(text, startOf(first)) ? indentAt(text, startOf(first)) : undefined;
  const isSpread = /^\{\s*\}$/.test(tree.slice(method.body))
    ? startsLine(text, startOf(method))
    : endsLine(text, startOf(method.body) + 1);
  return isSpread ? indentAt(text, startOf(method)) + unit : undefined;
}

function rewriteClass(tree: Tree, owner: t.Class, rules: ClassRules, style: Style): Rewrite | undefined {
  const { text } = tree;
  const method = constructorOf(owner);
  const parameters = (method?.params ?? []).flatMap((node): Parameter[] => {
    if (node.type !== 'TSParameterProperty') return [];
    const [id, value] =
      node.parameter.type === 'AssignmentPattern' ? [node.parameter.left, node.parameter.right] : [node.parameter];
    return id.type === 'Identifier' ? [{ node, id, value }] : [];
  });
  if (!method || parameters.length === 0 || (owner.superClass && !superCallIn(method.body))) return undefined;
  if (!parameters.every(({ node, id, value }) => isTypeKnown(tree, node, id.typeAnnotation, value, rules)))
    return undefined;
  const moved = rules.hasNativeFields ? [] : fieldsToMove(tree, owner, parameters);
  if (!moved.every((field) => canMove(tree, field, method.body, method.params, rules))) return undefined;

  // Parameter properties were the first keys of an instance, so their fields go first.
  const anchor =
    owner.body.body.find((member) =>
      isField(member) ? !member.static : 'kind' in member && member.kind === 'constructor',
    ) ?? method;
  const at = beforeComments(tree, anchor);
  const indent = indentAt(text, at);
  const isSpread = startsLine(text, at);
  const docs = parameters.map(({ node }) => (isSpread ? docOf(tree, node) : undefined));
  const fields = parameters.map((parameter, i) => {
    const doc = docs[i];
    const opening = doc
      ? textWith(tree, doc, reindent(tree, doc, indentAt(text, doc.start), indent)).trimEnd() + style.eol + indent
      : '';
    return opening + fieldFor(tree, parameter, method.params, indent, rules);
  });
  const isAmbiguous =
    /[[*]/.test(text[startOf(anchor)] ?? '') || fields.some((field) => /\b(get|set|static)$/.test(field));
  const ending = (isAmbiguous ? ';' : style.semicolon) + style.eol;
  const gap = isField(anchor) && at === startOf(anchor) ? '' : style.eol;
  const inner = bodyIndent(tree, method, style);
  const moves = moved.map((field) => moveInitializer(tree, field, inner ?? indent, rules));
  const assignments = [
    ...parameters.map(({ id: { name } }) => `this.${name} = ${name}`),
    ...moves.map(({ assignment }) => assignment),
  ];
  return [
    insertAt(at, isSpread ? `${fields.join(ending + indent)}${ending}${gap}${indent}` : `${fields.join('; ')}; `),
    ...parameters.map(({ node, id }) => {
      const start = Math.max(startOf(node), ...(node.decorators ?? []).map(endOf));
      const modifiers = text.slice(start, startOf(id)).replace(MODIFIER, '$1');
      return { start, end: startOf(id), text: modifiers };
    }),
    ...docs.flatMap((doc) => (doc ? { ...doc, text: '' } : [])),
    // Before its initializer ran, a field still had the value that the base class gave it.
    ...moved.flatMap((field) =>
      rules.definesFields && owner.superClass && field.type === 'ClassProperty' && !rules.isIntercepted(owner, field)
        ? fieldRewrite(tree, field)
        : [],
    ),
    ...moves.map(({ splice }) => splice),
    openWith(tree, method, assignments, inner, style),
  ];
}

export function parameterRewrites(tree: Tree, rules: ClassRules): Rewrite[] {
  const style = styleOf(tree);
  return tree
    .all('ClassDeclaration', 'ClassExpression')
    .map((owner) => rewriteClass(tree, owner, rules, style))
    .filter((rewrite) => rewrite !== undefined);
}

/** Moves the initializer of a class's first hiding field, and those after it, into its constructor or a new one. */
function moveFrom(tree: Tree, owner: t.Class, first: Field, rules: ClassRules, style: Style): Rewrite {
  const { text } = tree;
  const method = constructorOf(owner);
  const moved = owner.body.body
    .filter(isField)
    .filter((field) => !field.static && field.value && startOf(field) >= startOf(first));
  const base = owner.superClass && !owner.superTypeParameters ? dottedName(owner.superClass) : undefined;
  if (
    !(method ? superCallIn(method.body) : base) ||
    !moved.every((field) => canMove(tree, field, method?.body, method?.params ?? [], rules))
  )
    return [];
  const indent = indentAt(text, startOf(first));
  const inner = method ? bodyIndent(tree, method, style) : indent + style.unit;
  const moves = moved.map((field) => moveInitializer(tree, field, inner ?? indent, rules));
  const [splices, assignments] = [moves.map(({ splice }) => splice), moves.map(({ assignment }) => assignment)];
  if (method) return [...splices, openWith(tree, method, assignments, inner, style)];
  const { eol, semicolon } = style;
  const body = ['super(...args)', ...assignments].map((line) => eol + inner + line + semicolon).join('');
  const added = `${eol}${eol}${indent}constructor(...args: ConstructorParameters<typeof ${base?.join('.')}>) {${body}${eol}${indent}}`;
  return [...splices, insertAt(afterComments(text, codeEnd(tree, moved.at(-1) ?? first)), added)];
}

export function initializerRewrites(tree: Tree, hiding: readonly Field[], rules: ClassRules): Rewrite[] {
  return tree.all('ClassDeclaration', 'ClassExpression').map((owner) => {
    const first = hiding.find((field) => tree.parentOf(field) === owner.body);
    return first ? moveFrom(tree, owner, first, rules, styleOf(tree)) : [];
  });
}
