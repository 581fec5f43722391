/** The names between the braces of an import or an export, as text that can be dealt out to two statements. */

import type { Span } from '../text/splices.ts';
import { afterComments, skipTrivia } from '../text/trivia.ts';
import type { Binding } from './facts.ts';

interface Item {
  binding: Binding;
  /** The white space and comments between it and the one before. */
  lead: string;
  /** Those between it and its comma. */
  gap: string;
  /** The comments that end its line. */
  trail: string;
}

/** The span lies between the braces. */
export interface NameList extends Span {
  /** Comments on the line of the opening brace. */
  head: string;
  items: Item[];
  hasLastComma: boolean;
  tail: string;
}

/** Past the comments after an offset, if they end its line. */
function restOfLine(text: string, offset: number): number {
  const end = afterComments(text, offset);
  return /[\r\n]/.test(text[end] ?? '') ? end : offset;
}

/** `open` is the offset of the opening brace. */
export function readNameList(text: string, open: number, bindings: readonly Binding[]): NameList {
  let at = restOfLine(text, open + 1);
  const head = text.slice(open + 1, at);
  let hasLastComma = false;
  const items = bindings.map((binding) => {
    const lead = text.slice(at, binding.start);
    const next = skipTrivia(text, binding.end);
    hasLastComma = text[next] === ',';
    const after = hasLastComma ? next + 1 : binding.end;
    at = hasLastComma ? restOfLine(text, after) : afterComments(text, after);
    return { binding, lead, gap: hasLastComma ? text.slice(binding.end, next) : '', trail: text.slice(after, at) };
  });
  const end = skipTrivia(text, at);
  return { start: open + 1, end, head, items, hasLastComma, tail: text.slice(at, end) };
}

/** The text between the braces with only some of the names, each with its comments. `line` is a line end and an indent. */
export function printNameList(list: NameList, nameOf: (binding: Binding) => string | undefined, line: string): string {
  const kept = list.items.filter(({ binding }) => nameOf(binding) !== undefined);
  const opening = /^\s*/.exec(list.items[0]?.lead ?? '')?.[0] ?? '';
  let result = list.head;
  let isInComment = list.head.includes('//');
  const add = (text: string): void => {
    result += isInComment && !/^[\r\n]/.test(text) ? line + text.trimStart() : text;
  };
  for (const [i, { binding, lead, gap, trail }] of kept.entries()) {
    const comma = i < kept.length - 1 || list.hasLastComma ? ',' : '';
    add(
      `${i === 0 ? opening + lead.trimStart() : lead}${nameOf(binding)}${comma || gap.trim() ? gap : ''}${comma}${trail}`,
    );
    isInComment = trail.includes('//');
  }
  add(list.tail);
  return result.trim() === '' ? '' : result;
}
