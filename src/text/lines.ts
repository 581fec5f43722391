export interface Position {
  line: number;
  column: number;
}

/** The index of the last of the sorted `starts` that is at or before an offset. */
export function indexAt(starts: readonly number[], offset: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Turns offsets into positions that start at 1. It reads only as far as it is asked, which is seldom past the imports. */
export function locator(text: string): (offset: number) => Position {
  const starts = [0];
  const lineEnd = /\r\n?|\n/g;
  let isRead = false;
  return (offset) => {
    while (!isRead && lineEnd.lastIndex <= offset) {
      if (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
      else isRead = true;
    }
    const index = indexAt(starts, offset);
    return { line: index + 1, column: offset - (starts[index] ?? 0) + 1 };
  };
}

/** The line end in use at an offset: that of its line, else the file's first. */
export function lineEndAt(text: string, offset: number): string {
  const lineEnd = /\r\n?|\n/g;
  lineEnd.lastIndex = offset;
  // A failed search starts the next one from the beginning.
  return (lineEnd.exec(text) ?? lineEnd.exec(text))?.[0] ?? '\n';
}

/** The white space that opens the line of an offset. */
export function indentAt(text: string, offset: number): string {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return /^[ \t]*/.exec(text.slice(start, offset))?.[0] ?? '';
}

export function spansLines(text: string, start: number, end: number): boolean {
  return /[\r\n]/.test(text.slice(start, end));
}
