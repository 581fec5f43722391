export interface Span {
  start: number;
  end: number;
}

export interface Splice extends Span {
  text: string;
}

/** Applies splices that are in order and do not overlap. */
export function applyEdits(text: string, edits: readonly Splice[]): string {
  let result = '';
  let position = 0;
  for (const edit of edits) {
    if (edit.start < position) throw new Error(`Two edits overlap at offset ${edit.start}`);
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

export function overlapsAny({ start, end }: Span, spans: readonly Span[]): boolean {
  return spans.some((span) => start < span.end && end > span.start);
}

export function insertAt(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

/** An insertion comes before a replacement that starts at its offset. */
export function byPosition(a: Span, b: Span): number {
  return a.start - b.start || a.end - b.end;
}

export function shifted(splices: readonly Splice[], by: number): Splice[] {
  return splices.map(({ start, end, text }) => ({ start: start + by, end: end + by, text }));
}

export interface FileSplice extends Splice {
  file: string;
}
