/** Changes to what an import statement takes. */

import type * as t from '@babel/types';
import type { Binding } from '../../syntax/facts.ts';
import { endOf, spanOf, startOf } from '../../syntax/nodes.ts';
import { bindingOf } from '../../syntax/statements.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { indentAt } from '../../text/lines.ts';
import { insertAt, overlapsAny, type Span, type Splice } from '../../text/splices.ts';
import { skipTrivia } from '../../text/trivia.ts';
import type { Rewrite } from './layout.ts';
import { addAfter, replaceNode, startsLine, styleOf } from './layout.ts';
import { FreshNames, isPropertyName } from './names.ts';

type ImportItem = t.ImportDeclaration['specifiers'][number];

/** Removes items of a list with their commas. Comments stay. */
export function withoutItems(tree: Tree, all: readonly t.Node[], removed: readonly t.Node[]): Splice[] {
  const { text } = tree;
  const lastKept = all.findLast((item) => !removed.includes(item));
  const last = all.at(-1);
  const splices = removed.flatMap((item) => {
    const next = skipTrivia(text, endOf(item));
    const start = startOf(item);
    const hasComma = text[next] === ',';
    if (hasComma && next > endOf(item)) return [replaceNode(item, ''), { start: next, end: next + 1, text: '' }];
    const end = hasComma ? next + 1 : endOf(item);
    const lineEnd = startsLine(text, start) ? /^[ \t]*(\r\n?|\n)/.exec(text.slice(end, end + 80))?.[0] : undefined;
    if (lineEnd) return { start: start - indentAt(text, start).length, end: end + lineEnd.length, text: '' };
    return { start, end: end + Number(text[end] === ' '), text: '' };
  });
  if (!lastKept || !last || last === lastKept || text[skipTrivia(text, endOf(last))] === ',') return splices;
  const comma = skipTrivia(text, endOf(lastKept));
  return [...splices, { start: comma, end: comma + 1, text: '' }];
}

/** The comments in a span, each ended so that code can follow. */
export function commentsIn(tree: Tree, { start, end }: Span): string {
  return tree.comments
    .filter((comment) => overlapsAny(spanOf(comment), [{ start, end }]))
    .map(({ type, value }) => (type === 'CommentBlock' ? `/*${value}*/ ` : `//${value}${styleOf(tree).eol}`))
    .join('');
}

/** Gives a statement a default binding, and takes some of its other bindings away. */
export function withDefault(
  tree: Tree,
  node: t.ImportDeclaration,
  name: string,
  removed: readonly ImportItem[],
): Splice[] {
  const { text } = tree;
  const { specifiers } = node;
  const isDefault = (item: ImportItem): boolean => bindingOf(item).name === 'default';
  const own = specifiers.find(isDefault);
  const kept = specifiers.filter((item) => item !== own && !removed.includes(item));
  let start = skipTrivia(text, startOf(node) + 'import'.length);
  if (node.importKind === 'type') start = skipTrivia(text, start + 'type'.length);
  if (kept.length === 0 && (removed.length > 0 || !own)) {
    const clause = { start, end: text.lastIndexOf('from', startOf(node.source)) };
    return [{ ...clause, text: `${commentsIn(tree, clause)}${name} ` }];
  }
  const head = own ? replaceNode(own.local, name) : insertAt(start, `${name}, `);
  const named = specifiers.filter(({ type }) => type === 'ImportSpecifier');
  return [head, ...withoutItems(tree, named, removed)];
}

/** The last of the imports and re-exports that follow a statement directly. */
export function lastOfBlock({ program: { body } }: Tree, node: t.Node): t.Node {
  const rest = body.slice((body as t.Node[]).indexOf(node) + 1);
  const isImport = (one: t.Node): boolean =>
    one.type === 'ImportDeclaration' || one.type === 'TSImportEqualsDeclaration';
  const end = rest.findIndex((one) => !isImport(one));
  return (end < 0 ? rest : rest.slice(0, end)).at(-1) ?? node;
}

/** A name for the whole of a module: `bodyParser` for `body-parser`. */
export function nameForModule(specifier: string): string {
  const words = specifier
    .replace(/(\/index)?\.[cm]?[jt]sx?$/, '')
    .replace(/^.*[/:]/, '')
    .split(/[^a-z\d]+/i)
    .filter(Boolean);
  const name = words.map((word, i) => (i === 0 ? word : word[0]?.toUpperCase() + word.slice(1))).join('');
  return isPropertyName(name) ? name : 'imported';
}

/** Imports `exported` by name, and puts it in the place of each `binding.member`. */
export function memberImportRewrite(tree: Tree, binding: Binding, member: string, exported: string): Rewrite {
  const node = tree.all('ImportDeclaration').find((one) => overlapsAny(binding, [spanOf(one)]));
  if (!node) return [];
  const mentions = tree.mentionsOf(binding.alias);
  const places = mentions.flatMap(({ members, chain }) => (members[0] === member ? (chain[1] ?? []) : []));
  const existing = node.specifiers.map(bindingOf).find(({ name, isType }) => name === exported && !isType);
  const name = existing?.alias ?? new FreshNames(tree).take(exported);
  const splices = places.map((place) => replaceNode(place, name));
  if (existing || splices.length === 0) return splices;

  const item = name === exported ? name : `${exported} as ${name}`;
  const last = node.specifiers.at(-1);
  if (last?.type === 'ImportSpecifier') return [insertAt(endOf(last), `, ${item}`), ...splices];
  if (node.specifiers.length === 1 && places.length === mentions.length)
    return [{ start: binding.start, end: binding.end, text: `{ ${item} }` }, ...splices];
  if (last?.type === 'ImportDefaultSpecifier') return [insertAt(binding.end, `, { ${item} }`), ...splices];
  return [addAfter(tree, node, [`import { ${item} } from ${tree.slice(node.source)}`]), ...splices];
}
