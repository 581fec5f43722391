/** Writes the marks into a statement, with the smallest edits that its grammar allows. */

import type { Context, Marks } from '../../context/context.ts';
import type { RuleResult } from '../../context/rule.ts';
import type { Binding, Statement } from '../../syntax/facts.ts';
import { indentAt, lineEndAt } from '../../text/lines.ts';
import type { Splice } from '../../text/splices.ts';
import { skipTrivia } from '../../text/trivia.ts';
import { closing } from './closing.ts';
import { separateTypes } from './separate.ts';

/** `import` and `export` alike. */
const KEYWORD_LENGTH = 6;

function markKeyword(text: string, { start }: Statement): Splice {
  const end = start + KEYWORD_LENGTH;
  return { start, end, text: `${text.slice(start, end)} type` };
}

function markInline(text: string, bindings: readonly Binding[]): Splice[] {
  return bindings
    .filter(({ isType }) => !isType)
    .map(({ start, end }) => ({ start, end, text: `type ${text.slice(start, end)}` }));
}

function unmarkInline(text: string, bindings: readonly Binding[]): Splice[] {
  return bindings
    .filter(({ isType }) => isType)
    .map(({ start, end }) => ({ start, end, text: text.slice(start, end).replace(/^type[ \t]*/, '') }));
}

function markDefaultExport(text: string, statement: Statement, { start, end }: Binding): Splice {
  const keyword = skipTrivia(text, statement.start + KEYWORD_LENGTH);
  const between = text.slice(keyword + 'default'.length, start);
  return { start: keyword, end, text: `type {${between}${text.slice(start, end)} as default }` };
}

/** Ends the statement at the comma after its default binding, and opens another for the rest. */
function split(context: Context, statement: Statement, first: Binding, isRestType: boolean): Splice {
  const { text } = context.source;
  const comma = skipTrivia(text, first.end);
  const ending = closing(context, statement).slice(/\s/.test(text[comma - 1] ?? '') ? 1 : 0);
  const newLine = lineEndAt(text, comma) + indentAt(text, statement.start);
  return { start: comma, end: comma + 1, text: `${ending}${newLine}import${isRestType ? ' type' : ''}` };
}

function writeMarks(context: Context, statement: Statement, { isTypeOnly, types }: Marks): Splice[] {
  if (statement.isType || (!isTypeOnly && types.length === 0)) return [];
  const { bindings, kind } = statement;
  const [first, ...rest] = bindings;
  const isType = (binding: Binding): boolean => isTypeOnly || types.includes(binding);
  const { text } = context.source;
  const hasDefaultAndMore = kind === 'import' && first?.form === 'default' && text[skipTrivia(text, first.end)] === ',';

  if (kind === 'export-default' && first) return [markDefaultExport(text, statement, first)];
  if (hasDefaultAndMore && (isType(first) || rest[0]?.form === 'namespace')) {
    // A type-only import takes a default or other bindings, never both, and neither takes an inline `type`.
    const isRestType = isTypeOnly || !isType(first);
    return [
      ...(isType(first) ? [markKeyword(text, statement)] : []),
      split(context, statement, first, isRestType),
      ...(isRestType ? unmarkInline(text, rest) : markInline(text, rest.filter(isType))),
    ];
  }
  return isTypeOnly ? [markKeyword(text, statement), ...unmarkInline(text, bindings)] : markInline(text, types);
}

export function writeTypes(context: Context): RuleResult {
  const all = [...context.marks].flatMap(([statement, marks]) => {
    if (!statement) return [];
    const { splices, left } = separateTypes(context, statement, marks);
    return [...splices, ...writeMarks(context, statement, left)];
  });
  return { edits: all.map((splice) => ({ kind: 'type', ...splice })) };
}
