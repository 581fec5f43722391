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
