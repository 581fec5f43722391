/** Commands where they are written: in a string of package.json, of a tool's config file, or of another command. */

import { rawOffsets } from '../text/escapes.ts';
import type { FileSplice } from '../text/splices.ts';
import { type Literal, literalAt, readLiteral } from './literal.ts';
import { readShell, type Step, type Word } from './shell.ts';

export interface Line {
  text: string;
  /** Turns an edit of the text into one of its file. */
  place(start: number, end: number, text: string): FileSplice;
}

/** A word that knows its line. The words of one command may come from several files, as nodemon's do. */
export interface Token extends Word {
  line: Line;
}

/** A string literal of a file. */
export function lineOf(file: string, fileText: string, { start, end, value }: Literal): Line | undefined {
  if (typeof value !== 'string') return undefined;
  const raw = fileText.slice(start + 1, end - 1);
  const offsets = rawOffsets(raw);
  const at = (index: number): number => start + 1 + (offsets[index] ?? raw.length);
  return { text: value, place: (from, to, text) => ({ file, start: at(from), end: at(to), text }) };
}

/** The end of a word, as a line of its own. Nothing if it has escapes or several pairs of quotes. */
export function lineIn({ line, start, end, text: whole }: Token, text = whole): Line | undefined {
  const index = line.text.slice(start, end).lastIndexOf(text);
  const offset = start + index;
  return index < 0 ? undefined : { text, place: (from, to, own) => line.place(offset + from, offset + to, own) };
}

/** A whole line as one word. */
export function tokenOf(line: Line): Token {
  return { line, text: line.text, start: 0, end: line.text.length };
}

/** The scripts of a package.json, by name. */
export function scriptLines(file: string, text: string): Map<string, Line> {
  const scripts = literalAt(readLiteral(file, text), ['scripts'])?.properties ?? [];
  return new Map(
    scripts.flatMap(({ key = '', value }) => {
      const line = lineOf(file, text, value);
      return line ? [[key, line] as const] : [];
    }),
  );
}

/** The words of each command of a line, those of subshells included. */
export function simpleCommands(line: Line): Token[][] {
  const flatten = (steps: Step[]): Token[][] =>
    steps.flatMap((step) =>
      'words' in step ? [step.words.map((word) => ({ ...word, line }))] : flatten(step.subshell),
    );
  return flatten(readShell(line.text));
}
