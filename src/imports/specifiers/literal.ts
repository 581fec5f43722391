import { commonPrefixLength } from '../../resolve/tail.ts';
import type { Site } from '../../syntax/facts.ts';
import type { Decoded } from '../../text/encoding.ts';
import { rawOffsets } from '../../text/escapes.ts';
import { unicodeEscape } from '../../text/printable.ts';

function escaped(text: string, quote: string, { encoding }: Decoded): string {
  // Which code page a file that is not Unicode uses is unknown, so only ASCII is safe to add to it.
  const unsafe = encoding === 'latin1' ? /[^ -~]/g : /[\p{Cc}\u2028\u2029]/gu;
  const quoted = text.replace(/[\\'"`]|\$(?=\{)/g, (mark) =>
    mark === '\\' || mark === quote || (mark === '$' && quote === '`') ? `\\${mark}` : mark,
  );
  return quoted.replace(unsafe, unicodeEscape);
}

/** The source text, between the quotes, for a site's new value. What the two values share stays as it was written. */
export function rewriteLiteral(source: Decoded, site: Site, value: string): string {
  const old = site.text;
  const raw = source.text.slice(site.start, site.end);
  const head = commonPrefixLength(old, value);
  let tail = 0;
  while (tail < Math.min(old.length, value.length) - head && old.at(-1 - tail) === value.at(-1 - tail)) tail++;
  const offsets = raw === old ? undefined : rawOffsets(raw);
  const at = (index: number): number => offsets?.[index] ?? index;
  const middle = escaped(value.slice(head, value.length - tail), source.text[site.end] ?? '', source);
  return raw.slice(0, at(head)) + middle + raw.slice(at(old.length - tail));
}
