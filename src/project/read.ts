import fs from 'node:fs';
import { causeOf } from '../base/errors.ts';
import type { Failure } from '../syntax/parsed.ts';
import { type Decoded, decode, encode } from '../text/encoding.ts';

const MAX_BYTES = 10 * 1024 * 1024;

export type Read = { kind: 'text'; source: Decoded } | Failure;

const TOO_LARGE: Failure = { kind: 'too-large', cause: 'It is larger than 10 MiB', offset: 0 };

/** A text that was handed over is held to the same limit as one on disk. */
export function accept(source: Decoded): Read {
  return source.text.length > MAX_BYTES / 3 && encode(source).length > MAX_BYTES ? TOO_LARGE : { kind: 'text', source };
}

/** Holds most source files whole, which saves asking for their size. */
const scratch = Buffer.allocUnsafeSlow(256 * 1024);

/** A file's bytes, valid until the next call, or nothing if there are too many. */
export function readBytes(file: string): Buffer | undefined {
  const descriptor = fs.openSync(file, 'r');
  try {
    for (let length = 0; length < scratch.length; ) {
      const count = fs.readSync(descriptor, scratch, length, scratch.length - length, null);
      if (count === 0) return scratch.subarray(0, length);
      length += count;
    }
    return fs.fstatSync(descriptor).size > MAX_BYTES ? undefined : fs.readFileSync(file);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Reads and decodes a file. */
export function read(file: string): Read {
  try {
    const bytes = readBytes(file);
    return bytes ? { kind: 'text', source: decode(bytes) } : TOO_LARGE;
  } catch (error) {
    return { kind: 'io-error', cause: `Cannot read it: ${causeOf(error)}`, offset: 0 };
  }
}

/** A file's text, or `''` if it cannot be read. */
export function readText(file: string): string {
  const result = read(file);
  return result.kind === 'text' ? result.source.text : '';
}

/** Whether a file is no text. As git does, it looks for a zero byte near the start, and reads no further. */
export function isBinary(file: string): boolean {
  try {
    const descriptor = fs.openSync(file, 'r');
    try {
      return scratch.subarray(0, fs.readSync(descriptor, scratch, 0, 8000, 0)).includes(0) && !hasUtf16Mark(scratch);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch {
    return false;
  }
}

function hasUtf16Mark(bytes: Buffer): boolean {
  return [0xfeff, 0xfffe].includes(bytes.readUInt16LE(0));
}
