import type * as t from '@babel/types';
import type { Span } from '../text/splices.ts';
import { spanOf, traverse } from './nodes.ts';

const PREFIX = 'correct-ts-specifiers-ignore-';
const DIRECTIVE = new RegExp(`^[\\s*/]*${PREFIX}(file|next-line)(?![\\w-])`);
const FILE_DIRECTIVE = new RegExp(`^[ \\t]*(?:/[/*]|<!--)[ \\t*/]*${PREFIX}file(?![\\w-])`, 'm');
const NEXT_LINE = /[^\r\n]*(?:\r\n?|\n)([^\r\n]*)/dy;

/** For a file that does not parse, whose comments are therefore unknown. */
export function seemsIgnored(text: string): boolean {
  return FILE_DIRECTIVE.test(text);
}

/** The line after an offset, and the rest of any statement that starts on it. */
function nextLine(program: t.Program, text: string, offset: number): Span {
  NEXT_LINE.lastIndex = offset;
  const [start, lineEnd] = NEXT_LINE.exec(text)?.indices?.[1] ?? [offset, offset];
  let end = lineEnd;
  traverse(program, (node) => {
    const span = spanOf(node);
    if (span.end <= start || span.start >= lineEnd) return false;
    if (span.start >= start && node !== program) end = Math.max(end, span.end);
    return true;
  });
  return { start, end };
}

/** The parts of a file that its ignore comments put out of reach. */
export function ignoredSpans({ program, comments }: t.File, text: string): Span[] | 'file' {
  const spans: Span[] = [];
  if (!text.includes(PREFIX)) return spans;
  for (const comment of comments ?? []) {
    const reach = DIRECTIVE.exec(comment.value)?.[1];
    if (reach === 'file') return reach;
    if (reach) spans.push(nextLine(program, text, spanOf(comment).end));
  }
  return spans;
}
