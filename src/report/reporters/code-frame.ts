/** A line of code with a place marked. @babel/code-frame neither clips a line nor allows for wide characters. */

import { printable } from '../../text/printable.ts';
import type { Layout } from './layout.ts';

const WIDEST = 120;
/** No more of a line than this can be shown on either side of the place. */
const REACH = 200;
const MARKED = /^(?:(['"`]).*?\1|[@<]?[\p{L}\p{N}_$]+|.)/u;

/** The part of a line on either side of an offset. */
export function excerptAt(text: string, offset: number): [before: string, after: string] {
  const [head, tail] = [text.slice(Math.max(0, offset - REACH), offset), text.slice(offset, offset + REACH)];
  return [head.slice(Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r')) + 1), tail.split(/[\r\n]/)[0] ?? ''];
}

/** The pieces that a terminal shows, none of which may be cut. */
function cellsOf(text: string): string[] {
  return (text.match(/.[\p{M}\u200d]*/gsu) ?? []).map((cell) => printable(cell.replace('\t', '  ')));
}

/** As many cells from the start as fit. */
function fitting(cells: string[], room: number, { widthOf }: Layout): string[] {
  let left = room;
  return cells.filter((cell) => {
    left -= widthOf(cell);
    return left >= 0;
  });
}

export function codeFrame([before, after]: [string, string], line: number, layout: Layout): string[] {
  const { colors, widthOf } = layout;
  const gutter = `  ${line} │ `;
  const room = Math.max(20, Math.min(layout.width, WIDEST) - gutter.length - 2);
  const [left, right] = [cellsOf(before.length < REACH ? before.trimStart() : before), cellsOf(after.trimEnd())];
  const head = fitting(left.toReversed(), Math.max(room - widthOf(right.join('')), room >> 1), layout).reverse();
  const start = (head.length < left.length ? '…' : '') + head.join('');
  const tail = fitting(right, room - widthOf(head.join('')), layout);
  const marked = tail.slice(0, cellsOf(MARKED.exec(after)?.[0] ?? '').length).join('');
  return [
    `${colors.dim(gutter)}${start}${tail.join('')}${tail.length < right.length ? '…' : ''}`,
    `${colors.dim('│ '.padStart(gutter.length))}${' '.repeat(widthOf(start))}${colors.red('^'.repeat(widthOf(marked) || 1))}`,
  ];
}
