/** One escape sequence, or one plain unit. */
const UNIT =
  /\\(?:u\{([\da-f]+)\}|u[\da-f]{4}|x[\da-f]{2}|[0-3][0-7]{0,2}|[4-7][0-7]?|(\r\n?|[\n\u2028\u2029])|.)|./gis;

/** Where each unit of a string's value starts in its source text, and where the last one ends. */
export function rawOffsets(raw: string): number[] {
  const offsets: number[] = [];
  for (const { index, 1: codePoint, 2: continuation } of raw.matchAll(UNIT)) {
    if (continuation) continue;
    offsets.push(index);
    if (codePoint && Number.parseInt(codePoint, 16) > 0xffff) offsets.push(index);
  }
  return [...offsets, raw.length];
}
