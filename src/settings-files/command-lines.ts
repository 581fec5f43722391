/** Commands where they are written: in a string of package.json, of a tool's settings, or of another command. */

import { rawOffsets } from '../text/escapes.ts';
import type { Splice } from '../text/splices.ts';
import { shifted } from '../text/splices.ts';
import { type Literal, literalAt, readLiteral } from './literal.ts';
import { isAssignment, readShell, type Step, type Word } from './shell.ts';

export interface Line {
  text: string;
  /** Turns an edit of the text into one of its file. */
  place(splice: Splice): Splice;
}

/** A string literal of a file. */
export function lineOf(fileText: string, { start, end, value }: Literal): Line[] {
  if (typeof value !== 'string') return [];
  const raw = fileText.slice(start + 1, end - 1);
  const offsets = rawOffsets(raw);
  const at = (index: number): number => start + 1 + (offsets[index] ?? raw.length);
  return [{ text: value, place: (splice) => ({ start: at(splice.start), end: at(splice.end), text: splice.text }) }];
}

/** The end of a word of a line, which is a command itself. Nothing if it has escapes or several pairs of quotes. */
export function lineIn(line: Line, word: Word, text = word.text): Line | undefined {
  const offset = line.text.slice(word.start, word.end).lastIndexOf(text);
  return offset < 0
    ? undefined
    : { text, place: (splice) => line.place(shifted([splice], word.start + offset)[0] ?? splice) };
}

export function scriptLines({ path: file }: { path: string }, text: string): Line[] {
  return literalAt(readLiteral(file, text), ['scripts'])?.properties.flatMap(({ value }) => lineOf(text, value)) ?? [];
}

export function simpleCommands(text: string): Word[][] {
  const flatten = (steps: Step[]): Word[][] =>
    steps.flatMap((step) => ('words' in step ? [step.words] : flatten(step.subshell)));
  return flatten(readShell(text));
}

/** Where the program stands, after assignments and the wrappers that only pass a command on. */
export function programIndex(words: readonly Word[]): number {
  const texts = words.map(({ text }) => text);
  for (let i = 0; ; i++) {
    const word = texts[i] ?? '';
    const isWrapper =
      /^(cross-env|env|exec|time|npx|bunx|c8|nyc)$/.test(word) ||
      (i > 0 && /^(-y|--yes|-S|--no-install|--)$/.test(word));
    if (/^(dotenv|dotenvx|env-cmd)$/.test(word) && texts.includes('--', i)) i = texts.indexOf('--', i);
    else if (/^(pnpm|yarn|npm)$/.test(word) && /^(exec|dlx)$/.test(texts[i + 1] ?? '')) i++;
    else if (!isWrapper && !isAssignment(word)) return i;
  }
}

/** Where the program starts, with an `npx` or the like before it. Under that, `node` would mean a package. */
export function runnerStart(words: readonly Word[]): number {
  const before = words.slice(0, programIndex(words) + 1);
  return (before.find(({ text }) => /^(npx|bunx|pnpm|yarn|npm)$/.test(text)) ?? before.at(-1))?.start ?? 0;
}
