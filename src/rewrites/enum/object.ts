/** An enum as an object `as const`, and a type of its name. */

import type * as t from '@babel/types';
import { append } from '../../base/append.ts';
import { constantOf, endOf, startOf } from '../../syntax/nodes.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { indentAt } from '../../text/lines.ts';
import { insertAt, type Splice } from '../../text/splices.ts';
import { afterComments, skipTrivia } from '../../text/trivia.ts';
import {
  beforeComments,
  linesAround,
  type Rewrite,
  replaceNode,
  type Style,
  startsLine,
  styleOf,
  terminatorAt,
  textWith,
  withExport,
} from '../core/layout.ts';
import { printConstant } from '../core/names.ts';
import { COMPUTED } from './constants.ts';
import { type EnumForm, isExportedEnum, ownMentions } from './form.ts';

/** What the uses of an enum, in every file, ask of it. */
export interface EnumNeeds {
  isIndexed: boolean;
  /** Its members are combined as flags, so its type is any number. */
  isOpen: boolean;
  /** The members that files outside the run use as types. */
  memberTypes: string[];
  /** A member that is a constant expression must keep its literal type. */
  hasLiterals: boolean;
  /** Under `isolatedDeclarations`, each member's type must show in its own text. */
  isIsolated: boolean;
  /** Vue makes the run-time type of a prop from a union of literals, and cannot from `keyof typeof`. */
  isSpeltOut: boolean;
}

type Member = EnumForm['members'][number];

function printName(tree: Tree, { node: { id } }: Member, quote: string): string {
  return id.type === 'StringLiteral' ? tree.slice(id) : quote + tree.slice(id) + quote;
}

function isArrayIndex(value: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < 2 ** 32 - 1;
}

/** The entry from each number back to its last name, under the member that it must follow. */
function reverseEntries(
  tree: Tree,
  { members, hasReverse }: EnumForm,
  { isIndexed }: EnumNeeds,
  quote: string,
): Map<Member | undefined, string[]> {
  const entries = new Map<Member | undefined, string[]>();
  const groups = new Map<number, Member[]>();
  for (const member of hasReverse ? members : [])
    if (typeof member.value === 'number') append(groups, member.value, member);
  for (const [i, [value, group]] of [...groups].entries()) {
    // One key of type `number` lets any number index the object, as it could the enum.
    const key = isIndexed && i === 0 ? `[${value} as number]` : isArrayIndex(value) ? String(value) : `[${value}]`;
    // An object lists its array indexes first, wherever they are written.
    append(
      entries,
      isArrayIndex(value) ? members.at(-1) : group[0],
      `${key}: ${printName(tree, group.at(-1) as Member, quote)}`,
    );
  }
  return entries;
}

function asProperty(tree: Tree, { node, value, siblings }: Member, needs: EnumNeeds, quote: string): Splice[] {
  const { text } = tree;
  const printed = typeof value === 'number' || typeof value === 'string' ? printConstant(value, quote) : '';
  if (!node.initializer) return [insertAt(endOf(node), `: ${printed}`)];
  const sign = skipTrivia(text, endOf(node.id));
  const start = skipTrivia(text, sign + 1);
  const colon = {
    start: endOf(node.id),
    end: sign + 1,
    text: `${text.slice(endOf(node.id), sign).replace(/[ \t]+$/, '')}:${start === sign + 1 ? ' ' : ''}`,
  };
  if (siblings.length === 0) {
    const { initializer } = node;
    const isLiteral = /Literal$/.test(initializer.type)
      ? constantOf(initializer) !== undefined || initializer.type === 'NumericLiteral'
      : /^-[\d.]+$/.test(tree.slice(initializer));
    const isOperation = /^(Binary|Unary)/.test(initializer.type);
    if (isLiteral || !/^(['"]|-?\d)/.test(printed) || !(needs.isIsolated || (needs.hasLiterals && isOperation)))
      return [colon];
    const [open, close] = isOperation && !initializer.extra?.parenthesized ? '()' : ['', ''];
    return [colon, insertAt(start, open ?? ''), insertAt(endOf(node), `${close} as ${printed}`)];
  }
  return [
    colon,
    { start, end: endOf(node), text: `${printed} /* ${text.slice(start, endOf(node)).replaceAll('*/', '* /')} */` },
  ];
}

function asObject(tree: Tree, form: EnumForm, needs: EnumNeeds, { quote, eol }: Style): Splice[] {
  const { text } = tree;
  const reverse = reverseEntries(tree, form, needs, quote);
  const splices = form.members.flatMap((member) => {
    const own = asProperty(tree, member, needs, quote);
    const entries = reverse.get(member);
    if (!entries) return own;
    const end = endOf(member.node);
    const next = skipTrivia(text, end);
    const hasComma = text[next] === ',';
    if (!startsLine(text, startOf(member.node))) return [...own, insertAt(end, `, ${entries.join(', ')}`)];
    const line = eol + indentAt(text, startOf(member.node));
    const lines = line + entries.join(`,${line}`);
    return hasComma
      ? [...own, insertAt(afterComments(text, next + 1), `${lines},`)]
      : [...own, insertAt(end, ','), insertAt(afterComments(text, end), lines)];
  });
  return [...splices, insertAt(endOf(form.node), ' as const')];
}

function asFunction(
  tree: Tree,
  { node, members, hasReverse }: EnumForm,
  { quote, eol, unit, semicolon }: Style,
): Splice[] {
  const { text } = tree;
  const isSpread = members.every((member) => startsLine(text, startOf(member.node)));
  const isClosedApart = startsLine(text, endOf(node) - 1);
  const splices = members.flatMap(({ node: member, name, value, siblings }) => {
    const next = skipTrivia(text, endOf(member));
    const initializer = !member.initializer && typeof value === 'number' ? ` = ${value}` : '';
    return [
      replaceNode(member.id, `const ${name}${initializer}`),
      ...siblings.flatMap(({ name: root, chain: [, whole], members: [sibling = ''] }) =>
        root === node.id.name && whole ? replaceNode(whole, sibling) : [],
      ),
      insertAt(endOf(member), isSpread && isClosedApart ? semicolon : ';'),
      ...(text[next] === ',' ? [{ start: next, end: next + 1, text: '' }] : []),
    ];
  });
  const entries = members.map(({ name, value }, i) => {
    // tsc refuses a key that it can see is repeated.
    const isRepeated = value !== COMPUTED && members.findIndex((one) => one.value === value) < i;
    return hasReverse && typeof value !== 'string'
      ? `${name}, [${name}${isRepeated ? ' as number' : ''}]: ${quote}${name}${quote}`
      : name;
  });
  const line = eol + indentAt(text, startOf(node)) + unit;
  const result = isClosedApart
    ? `${line}return {${entries.map((entry) => `${line}${unit}${entry},`).join('')}${line}} as const${semicolon}`
    : ` return { ${entries.join(', ')} } as const;`;
  const last = text.slice(0, endOf(node) - 1).trimEnd().length;
  return [
    insertAt(skipTrivia(text, endOf(node.id)), '(() => '),
    ...splices,
    insertAt(last, result),
    insertAt(endOf(node), ')()'),
  ];
}

function typeOf({ node, members, hasReverse }: EnumForm, { isOpen, isSpeltOut }: EnumNeeds, quote: string): string {
  const { name } = node.id;
  const values = `(typeof ${name})[keyof typeof ${name}]`;
  const isNumeric = members.every(({ value }) => typeof value === 'number' || value === COMPUTED);
  if (isNumeric && (isOpen || members.some(({ value }) => value === COMPUTED))) return 'number';
  const literals = members.map(({ value }) =>
    typeof value === 'string' || Number.isFinite(value) ? printConstant(value as string | number, quote) : 'number',
  );
  if (isSpeltOut && literals.length > 0) return [...new Set(literals)].join(' | ');
  if (!hasReverse) return values;
  return isNumeric ? `Extract<${values}, number>` : `(typeof ${name})[Extract<keyof typeof ${name}, string>]`;
}

function typesAfter(tree: Tree, form: EnumForm, needs: EnumNeeds, style: Style): string {
  const { node } = form;
  const { name } = node.id;
  const hasKeyword = withExport(tree, node) !== node;
  if (!isExportedEnum(tree, node) && !ownMentions(tree, node).some(({ space }) => space === 'type')) return '';
  const line = style.eol + indentAt(tree.text, startOf(node));
  const opening = line + (hasKeyword ? 'export ' : '');
  const type = `${opening}type ${name} = ${typeOf(form, needs, style.quote)}`;
  if (needs.memberTypes.length === 0) return type + terminatorAt(tree.text, endOf(node), style);
  const members = needs.memberTypes.map(
    (member) => `${line}${style.unit}export type ${member} = typeof ${name}.${member}${style.semicolon}`,
  );
  return `${type}${style.semicolon}${opening}namespace ${name} {${members.join('')}${line}}`;
}

export function enumRewrite(tree: Tree, form: EnumForm, needs: EnumNeeds): Rewrite {
  const { text } = tree;
  const { node } = form;
  const style = styleOf(tree);
  const hasSemicolon = text[endOf(node)] === ';';
  const end = endOf(node) + Number(hasSemicolon);
  const types = typesAfter(tree, form, needs, style);
  return [
    {
      start: startOf(node),
      end: endOf(node.id),
      text: `const ${node.id.name} =${text[endOf(node.id)] === '{' ? ' ' : ''}`,
    },
    ...(form.isStaged ? asFunction(tree, form, style) : asObject(tree, form, needs, style)),
    insertAt(end, hasSemicolon ? '' : types ? style.semicolon : terminatorAt(text, end, style)),
    insertAt(afterComments(text, end), types),
  ];
}

/** Moves a `const enum` above the first statement that reads it. Its values no longer depend on what it moves past. */
export function hoistRewrite(tree: Tree, { node, members }: EnumForm, user: t.Node): Rewrite {
  const { text } = tree;
  const { eol, quote } = styleOf(tree);
  const statement = withExport(tree, node);
  const values = members.flatMap(({ node: { initializer }, value }) =>
    initializer &&
    tree.mentionsWithin(initializer).length > 0 &&
    (typeof value === 'number' || typeof value === 'string')
      ? replaceNode(
          initializer,
          `${printConstant(value, quote)} /* ${tree.slice(initializer).replaceAll('*/', '* /')} */`,
        )
      : [],
  );
  const lines = linesAround(tree, statement);
  const at = beforeComments(tree, user);
  const moved = textWith(tree, lines, values).trim();
  return [insertAt(at, moved + eol + indentAt(text, at)), { ...lines, text: '' }];
}
