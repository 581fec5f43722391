import fs from 'node:fs';
import { causeOf } from '../errors.ts';
import { type Decoded, decode, encode } from '../output/encoding.ts';
import type { Failure } from '../syntax/analyze.ts';

const MAX_BYTES = 10 * 1024 * 1024;

export type Read = { kind: 'text'; source: Decoded } | Failure;

const TOO_LARGE: Failure = { kind: 'too-large', cause: 'It is larger than 10 MiB', offset: 0 };

/** A text that was handed over is held to the same limit as one on disk. */
export function accept(source: Decoded): Read {
  return source.text.length > MAX_BYTES / 3 && encode(source).length > MAX_BYTES ? TOO_LARGE : { kind: 'text', source };
}

/** Reads and decodes a file. One that is too large is refused unread. */
export function read(file: string): Read {
  try {
    if (fs.statSync(file).size > MAX_BYTES) return TOO_LARGE;
    return { kind: 'text', source: decode(fs.readFileSync(file)) };
  } catch (error) {
    return { kind: 'io-error', cause: `Cannot read it: ${causeOf(error)}`, offset: 0 };
  }
}

/** A file's text, or `''` if it cannot be read. */
export function readText(file: string): string {
  const result = read(file);
  return result.kind === 'text' ? result.source.text : '';
}
