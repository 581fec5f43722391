/** Commands where they are written: in a string of package.json, of a tool's config file, or of another command. */

import { once } from '../base/memoize.ts';
import { rawOffsets } from '../text/escapes.ts';
import type { FileSplice } from '../text/splices.ts';
import type { Literal } from './literal.ts';
import type { Word } from './shell.ts';

/** A command line, which may hold several commands. */
export interface Line {
  text: string;
  file: string;
  /** Turns an edit of the text into one of its file. */
  place(start: number, end: number, text: string): FileSplice;
  /** The text was put together, and is not written in its file as it is. */
  isReadOnly?: boolean;
}

/** A word that knows its line. The words of one command may come from several files, as nodemon's do. */
export interface Token extends Word {
  line: Line;
}

/** A line that cannot be edited. Its places are all at one offset of its file. */
export function readOnlyLine(file: string, text: string, offset = (): number => 0): Line {
  return { text, file, isReadOnly: true, place: () => ({ file, start: offset(), end: offset(), text: '' }) };
}

/** A string literal of a file. */
export function lineOf(file: string, fileText: string, { start, end, value }: Literal): Line | undefined {
  if (typeof value !== 'string') return undefined;
  const raw = fileText.slice(start + 1, end - 1);
  const offsets = once(() => rawOffsets(raw));
  const at = (index: number): number => start + 1 + (offsets()[index] ?? raw.length);
  return { text: value, file, place: (from, to, text) => ({ file, start: at(from), end: at(to), text }) };
}

/** The end of a word, as a line of its own. It is read-only if it has escapes or several pairs of quotes. */
export function lineIn({ line, start, end, text: whole }: Token, text = whole): Line {
  const index = line.text.slice(start, end).lastIndexOf(text);
  if (index < 0 || line.isReadOnly) return readOnlyLine(line.file, text, () => line.place(start, end, '').start);
  const offset = start + index;
  return { text, file: line.file, place: (from, to, own) => line.place(offset + from, offset + to, own) };
}

export function tokensOf(line: Line, words: readonly Word[]): Token[] {
  return words.map((word) => ({ ...word, line }));
}
