/** `--type-style separate`: moves the types of a statement that keeps its values to one of their own, just before. */

import type { Context, Marks } from '../../context/context.ts';
import type { Binding, Statement } from '../../syntax/facts.ts';
import type { NameList } from '../../syntax/name-list.ts';
import { printNameList, readNameList } from '../../syntax/name-list.ts';
import { indentAt, lineEndAt } from '../../text/lines.ts';
import type { Splice } from '../../text/splices.ts';
import { skipTrivia } from '../../text/trivia.ts';
import { closing } from './closing.ts';

/** Beyond this width, types from a list with a name on each line keep that layout. */
const WIDTH = 80;

function lineAbove(text: string, { start }: Statement): string {
  const before = text.slice(Math.max(0, start - 500), start);
  return /([^\r\n]*)(?:\r\n?|\n)[ \t]*$/.exec(before)?.[1]?.trim() ?? '';
}

/** A comment that excuses a compiler error covers one line, and may be an error itself over a line that has none. */
export function isSeparated({ settings, source: { text } }: Context, statement: Statement): boolean {
  return settings.typeStyle === 'separate' && !/@ts-(ignore|expect-error)/.test(lineAbove(text, statement));
}

function typeClause(text: string, list: NameList, moved: readonly Binding[], room: number, line: string): string {
  const bare = ({ start, end, isType }: Binding): string =>
    text.slice(start, end).replace(isType ? /^type\s*/ : /^/, '');
  const inner = printNameList(
    { ...list, head: '', tail: /\s*$/.exec(list.tail)?.[0] ?? '' },
    (one) => (moved.includes(one) ? bare(one) : undefined),
    line,
  );
  const joined = `{ ${moved.map(bare).join(', ')} }`;
  return /[\r\n]/.test(inner) && !/\/[/*]/.test(inner) && joined.length <= room ? joined : `{${inner}}`;
}

/** The edits that move the types, and the marks that are left to write. */
export function separateTypes(
  context: Context,
  statement: Statement,
  marks: Marks,
): { splices: Splice[]; left: Marks } {
  const { text } = context.source;
  const { bindings, site, start } = statement;
  const moved = marks.types.filter(({ form }) => form !== 'default');
  const isEdited = marks.types.some(({ isType }) => !isType) || context.settled.has(site?.text ?? '');
  if (statement.isType || marks.isTypeOnly || moved.length === 0 || !isEdited || !isSeparated(context, statement))
    return { splices: [], left: marks };

  const keyword = text.slice(start, start + 'import'.length);
  const own = bindings.find(({ form }) => form === 'default');
  const rest = bindings.filter((binding) => binding !== own);
  const left = { isTypeOnly: false, types: marks.types.filter((binding) => binding === own) };
  // A namespace import cannot take an inline `type`, and moving it would leave no import that loads the module.
  if (rest[0]?.form === 'namespace' && (!own || left.types.length > 0)) return { splices: [], left: marks };

  const comma = own && skipTrivia(text, own.end);
  const open = skipTrivia(text, comma === undefined ? start + keyword.length : comma + 1);
  const list = text[open] === '{' ? readNameList(text, open, rest) : undefined;
  const line = lineEndAt(text, start) + indentAt(text, start);
  const ending = closing(context, statement);
  const room = WIDTH - `${keyword} type ${ending}`.length;
  const end = list ? list.end + 1 : (rest[0]?.end ?? open);
  const clause = list ? typeClause(text, list, moved, room, line) : text.slice(open, end);
  const above = lineAbove(text, statement);
  const directive = /^\/[/*]\s*(\w+-disable-next-line|(biome|deno-lint|prettier)-ignore\s)/.test(`${above} `)
    ? above + line
    : '';
  const splices = [{ start, end: start, text: `${keyword} type ${clause}${ending}${line}${directive}` }];

  const nameOf = (one: Binding): string | undefined =>
    moved.includes(one) ? undefined : text.slice(one.start, one.end);
  const inner = list ? printNameList(list, nameOf, line) : '';
  if (comma !== undefined && inner === '' && left.types.length === 0) {
    const comments = text
      .slice(comma + 1, open)
      .trimEnd()
      .replace(/\/\/.*$/, `$&${line}`);
    splices.push({ start: comma, end, text: comments + (/\w/.test(text[end] ?? '') ? ' ' : '') });
  } else if (list) splices.push({ start: list.start, end: list.end, text: inner });
  return { splices, left };
}
