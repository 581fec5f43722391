/** Writes the marks into a statement, with the smallest edits that its grammar allows. */

import type { Marks, RuleContext } from '../../planning/context.ts';
import type { Binding, Statement } from '../../syntax/facts.ts';
import { indentAt, lineEndAt } from '../../text/lines.ts';
import { skipTrivia } from '../../text/trivia.ts';
import { closing } from './closing.ts';
import { separateTypes } from './separate.ts';

/** `import` and `export` alike. */
const KEYWORD_LENGTH = 6;

function markKeyword(context: RuleContext, { start }: Statement): void {
  const end = start + KEYWORD_LENGTH;
  context.edit('type', start, end, `${context.source.text.slice(start, end)} type`);
}

function markInline(context: RuleContext, bindings: readonly Binding[]): void {
  for (const { start, end, isType } of bindings) {
    if (!isType) context.edit('type', start, end, `type ${context.source.text.slice(start, end)}`);
  }
}

function unmarkInline(context: RuleContext, bindings: readonly Binding[]): void {
  for (const { start, end, isType } of bindings) {
    if (isType) context.edit('type', start, end, context.source.text.slice(start, end).replace(/^type[ \t]*/, ''));
  }
}

function markDefaultExport(context: RuleContext, statement: Statement, { start, end }: Binding): void {
  const { text } = context.source;
  const keyword = skipTrivia(text, statement.start + KEYWORD_LENGTH);
  context.edit(
    'type',
    keyword,
    end,
    `type {${text.slice(keyword + 'default'.length, start)}${text.slice(start, end)} as default }`,
  );
}

/** Ends the statement at the comma after its default binding, and opens another for the rest. */
function split(context: RuleContext, statement: Statement, first: Binding, isRestType: boolean): void {
  const { text } = context.source;
  const comma = skipTrivia(text, first.end);
  const ending = closing(context, statement).slice(/\s/.test(text[comma - 1] ?? '') ? 1 : 0);
  const newLine = lineEndAt(text, comma) + indentAt(text, statement.start);
  context.edit('type', comma, comma + 1, `${ending}${newLine}import${isRestType ? ' type' : ''}`);
}

function writeMarks(context: RuleContext, statement: Statement, { isTypeOnly, types }: Marks): void {
  if (statement.isType || (!isTypeOnly && types.length === 0)) return;
  const { bindings, kind } = statement;
  const [first, ...rest] = bindings;
  const isType = (binding: Binding): boolean => isTypeOnly || types.includes(binding);
  const { text } = context.source;
  const hasDefaultAndMore = kind === 'import' && first?.form === 'default' && text[skipTrivia(text, first.end)] === ',';

  if (kind === 'export-default' && first) markDefaultExport(context, statement, first);
  else if (hasDefaultAndMore && (isType(first) || rest[0]?.form === 'namespace')) {
    // A type-only import takes a default or other bindings, never both, and neither takes an inline `type`.
    const isRestType = isTypeOnly || !isType(first);
    if (isType(first)) markKeyword(context, statement);
    split(context, statement, first, isRestType);
    if (isRestType) unmarkInline(context, rest);
    else markInline(context, rest.filter(isType));
  } else if (isTypeOnly) {
    markKeyword(context, statement);
    unmarkInline(context, bindings);
  } else markInline(context, types);
}

export function writeTypes(context: RuleContext): void {
  for (const [statement, marks] of context.marks)
    if (statement) writeMarks(context, statement, separateTypes(context, statement, marks));
}
