/** Bytes to text and back, so that every byte that no edit touches survives. */

import { isUtf8 } from 'node:buffer';
import type { Splice } from './splices.ts';
import { applyEdits } from './splices.ts';

/** `mixed` is UTF-8 with stray bytes, each held in the text as a lone surrogate. */
export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1' | 'mixed';

export interface Decoded {
  /** Without the byte-order mark. */
  text: string;
  encoding: Encoding;
  hasBom: boolean;
}

export const BOM = '\ufeff';
const STRAY_BASE = 0xdc00;
const STRAYS = /([\udc80-\udcff])/u;
const HIGH_BYTES = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** By the byte-order mark or, without one, by the zero half of an opening ASCII character. */
function utf16Order(bytes: Buffer): 'utf16le' | 'utf16be' | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf16be' : undefined;
}

function decodeWithStrays(bytes: Buffer): [string, Encoding] {
  const latin1 = bytes.toString('latin1');
  let hasUtf8 = false;
  const mixed = latin1.replace(HIGH_BYTES, (sequence) => {
    const piece = Buffer.from(sequence, 'latin1');
    if (!isUtf8(piece)) return String.fromCharCode(...Array.from(piece, (byte) => STRAY_BASE + byte));
    hasUtf8 = true;
    return piece.toString();
  });
  return hasUtf8 ? [mixed, 'mixed'] : [latin1, 'latin1'];
}

function decodeAll(bytes: Buffer): [string, Encoding] {
  const order = utf16Order(bytes);
  if (order) return [(order === 'utf16le' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le'), order];
  return isUtf8(bytes) ? [bytes.toString(), 'utf8'] : decodeWithStrays(bytes);
}

export function fromText(text: string, encoding: Encoding = 'utf8'): Decoded {
  const hasBom = text.startsWith(BOM);
  return { text: hasBom ? text.slice(1) : text, encoding, hasBom };
}

/** A write needs the old bytes twice, and for a long text, keeping them costs less than encoding it again. */
const LONG = 4096;
const originals = new WeakMap<Decoded, Buffer>();

export function decode(bytes: Buffer): Decoded {
  const source = fromText(...decodeAll(bytes));
  if (bytes.length > LONG) originals.set(source, Buffer.from(bytes));
  return source;
}

export function encodeText(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf16be') return Buffer.from(text, 'utf16le').swap16();
  if (encoding !== 'mixed') return Buffer.from(text, encoding);
  const parts = text.split(STRAYS);
  return Buffer.concat(
    parts.map((part, i) => (i % 2 ? Buffer.of(part.charCodeAt(0) - STRAY_BASE) : Buffer.from(part))),
  );
}

export function encode(source: Decoded): Buffer {
  const { text, encoding, hasBom } = source;
  return originals.get(source) ?? encodeText(hasBom ? BOM + text : text, encoding);
}

/** The bytes of a text with some edits. Those after the last edit are copied. */
export function encodeEdited(source: Decoded, edits: readonly Splice[]): Buffer {
  const original = originals.get(source);
  if (!original) return encode({ ...source, text: applyEdits(source.text, edits) });
  const { text, encoding, hasBom } = source;
  const head = text.slice(0, edits.at(-1)?.end ?? 0);
  const length = encoding === 'utf8' && !hasBom ? Buffer.byteLength(head) : encode({ ...source, text: head }).length;
  return Buffer.concat([encode({ ...source, text: applyEdits(head, edits) }), original.subarray(length)]);
}
