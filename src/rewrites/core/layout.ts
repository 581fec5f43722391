/** How a file is laid out, so that new code looks like the old. */
import type * as t from '@babel/types';
import { endOf, spanOf, startOf } from '../../syntax/nodes.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { indentAt, lineEndAt, spansLines } from '../../text/lines.ts';
import { applyEdits, byPosition, insertAt, type Span, type Splice, shifted } from '../../text/splices.ts';
import { afterComments, skipTrivia } from '../../text/trivia.ts';

/** Splices that are made together or not at all. */
export type Rewrite = Splice[];

export interface Style {
  /** One level of indentation. */
  unit: string;
  quote: string;
  semicolon: string;
  eol: string;
}

const styles = new WeakMap<Tree, Style>();

export function styleOf(tree: Tree): Style {
  const style = styles.get(tree) ?? readStyle(tree);
  styles.set(tree, style);
  return style;
}

function readStyle(tree: Tree): Style {
  const { text } = tree;
  const ended = tree.all(
    'ImportDeclaration',
    'VariableDeclaration',
    'ExpressionStatement',
    'ReturnStatement',
    'ClassProperty',
    'TSTypeAliasDeclaration',
  );
  // A statement that shares its line says nothing about style.
  const telling = ended.filter((node) => endsLine(text, endOf(node)));
  const withSemicolon = telling.filter((node) => text[endOf(node) - 1] === ';').length;
  const literal = tree.all('StringLiteral').find((node) => tree.parentOf(node)?.type !== 'JSXAttribute');
  return {
    unit: /^([ \t]*)[^\s*/].*\{[\r\n]+\1([ \t]+)[^\s*]/m.exec(text)?.[2] ?? '  ',
    quote: (literal && text[startOf(literal)]) ?? "'",
    semicolon: withSemicolon * 2 >= telling.length ? ';' : '',
    eol: lineEndAt(text, 0),
  };
}

export function replaceNode(node: t.Node, text: string): Splice {
  return { ...spanOf(node), text };
}

export function startsLine(text: string, offset: number): boolean {
  return /^[\r\n]?$/.test(text[offset - indentAt(text, offset).length - 1] ?? '');
}

/** Whether only comments follow an offset on its line. */
export function endsLine(text: string, offset: number): boolean {
  return /^[\r\n]?$/.test(text[afterComments(text, offset)] ?? '');
}

/** The start of the comments that stand directly above a node, on lines of their own. */
export function beforeComments({ text, comments }: Tree, node: t.Node): number {
  let start = startOf(node);
  for (const comment of comments.filter(({ end = 0 }) => end <= start).reverse()) {
    const span = spanOf(comment);
    const isAttached = /^[ \t]*(\r\n?|\n)?[ \t]*$/.test(text.slice(span.end, start)) && startsLine(text, span.start);
    if (!isAttached || /^\/ <|@ts-(no)?check|@license|^!/.test(comment.value)) break;
    start = span.start;
  }
  return start;
}

/** A statement's end, less a semicolon that opens a later line. */
export function codeEnd({ text }: Tree, node: t.Node): number {
  const end = endOf(node);
  return text[end - 1] === ';' && startsLine(text, end - 1) ? text.slice(0, end - 1).trimEnd().length : end;
}

/** What ends a new statement at an offset. Even without semicolons, one is needed where the next would continue it. */
export function terminatorAt(text: string, offset: number, { semicolon }: Style): string {
  const next = skipTrivia(text, offset);
  const isOnItsLine = next < text.length && !spansLines(text, offset, next) && text[next] !== '}';
  return isOnItsLine || /[([`+\-*/<]/.test(text[next] ?? '') ? ';' : semicolon;
}

/** Adds statements after a node, each on a line of its own. */
export function addAfter(tree: Tree, node: t.Node, statements: readonly string[], gap = ''): Splice {
  const { text } = tree;
  const style = styleOf(tree);
  const at = afterComments(text, codeEnd(tree, node));
  const line = style.eol + indentAt(text, startOf(node));
  return insertAt(at, gap + line + statements.join(style.semicolon + line) + terminatorAt(text, at, style));
}

/** A statement with the comments above it and, if it has its lines to itself, those lines whole. */
export function linesAround(tree: Tree, node: t.Node, start = beforeComments(tree, node)): Span {
  const { text } = tree;
  const end = afterComments(text, codeEnd(tree, node));
  if (!startsLine(text, start) || !endsLine(text, end))
    return { start, end: codeEnd(tree, node) + (text[codeEnd(tree, node)] === ' ' ? 1 : 0) };
  return {
    start: start - indentAt(text, start).length,
    end: end + (/^(\r\n?|\n)/.exec(text.slice(end, end + 2))?.[0].length ?? 0),
  };
}

/** Changes the indentation of the lines that start within a span, but for those inside a string or a template. */
export function reindent(tree: Tree, { start, end }: Span, from: string, to: string): Splice[] {
  const literals = tree
    .all('TemplateElement', 'StringLiteral')
    .map(spanOf)
    .filter((span) => span.end > start && span.start < end);
  return [...tree.text.slice(start, end).matchAll(/(?:\r\n?|\n)(?=[ \t]*\S)/g)].flatMap((match) => {
    const at = start + match.index + match[0].length;
    const isText = literals.some((span) => span.start < at && at <= span.end);
    return isText || !tree.text.startsWith(from, at) ? [] : { start: at, end: at + from.length, text: to };
  });
}

/** The text of a span, with those of some splices that lie in it. */
export function textWith({ text }: Tree, { start, end }: Span, splices: readonly Splice[]): string {
  const inside = splices.filter((splice) => splice.start >= start && splice.end <= end).sort(byPosition);
  return applyEdits(text.slice(start, end), shifted(inside, -start));
}

/** A declaration with its `export`. */
export function withExport(tree: Tree, node: t.Node): t.Node {
  const parent = tree.parentOf(node);
  return parent?.type === 'ExportNamedDeclaration' || parent?.type === 'ExportDefaultDeclaration' ? parent : node;
}

export function withoutExport(node: t.Node): t.Node {
  const isExport = node.type === 'ExportNamedDeclaration' || node.type === 'ExportDefaultDeclaration';
  return (isExport && node.declaration) || node;
}

/** The statements of the block that holds a declaration. */
export function statementsAround(tree: Tree, node: t.Node): t.Node[] {
  const block = tree.parentOf(withExport(tree, node));
  if (block?.type === 'SwitchCase') return block.consequent;
  return block && 'body' in block && Array.isArray(block.body) ? block.body : [];
}
