/**
 * Keeps oxc from overflowing its stack, which kills the process. Telling how deeply a text nests would take a parser,
 * since a bracket may lie in a string, a pattern or JSX. So every mark and keyword, wherever it lies, is charged as
 * if it opened a level, and oxc is handed only pieces whose whole charge fits.
 */

import fs from 'node:fs';
import { isMainThread, resourceLimits } from 'node:worker_threads';

/** Bytes of stack for one level: at least the most that any construct took on Linux x64. */
const BRACKET = 2400;
const PREFIX = 1400;
const OPERATOR = 250;

const CHARGES = new Uint16Array(128);
for (const [marks, charge] of [
  ['([{<@', BRACKET],
  ['=:?!\\', PREFIX],
  ['+-*/%&|^~.`>#', OPERATOR],
] as const)
  for (const mark of marks) CHARGES[mark.charCodeAt(0)] = charge;

/** The words that can nest with no mark between them. A backslash may spell one. */
const KEYWORD =
  /(?<![A-Za-z])(?:abstract|accessor|as|asserts|async|await|class|const|declare|default|delete|do|else|export|extends|in|infer|instanceof|is|keyof|new|override|private|protected|public|readonly|satisfies|static|typeof|unique|void|yield)\b/g;

/**
 * oxc parses the constraint of `infer U extends …` twice, and frees nothing, so twenty that nest fill its buffer. This
 * finds each `infer` that may have one, or an escape that may spell it, and the charge lets a piece have eight.
 */
const CONSTRAINED = /infer(?![\w$]|\s+\w+\s*[,>)\]};?])|\\u(?:00[67]|\{)/g;
const RETRY = 500_000;

/** No expression can go on with one of these lines. If the text before it parses, a statement starts there. */
const STATEMENT = /^(?=(?:export|import|const|function|class|interface|type|declare) |(?:describe|it|test)\()/gm;

const MEGABYTE = 1024 * 1024;

/**
 * Half of the thread's stack, or nothing under a limit on memory, of which oxc would take gigabytes. Only Linux tells the
 * size of the stack. Elsewhere it is taken to be Node's usual 8 MiB.
 */
export function stackBudget(): number {
  let stack = (isMainThread ? 8 : (resourceLimits.stackSizeMb ?? 0)) * MEGABYTE;
  if (process.platform === 'linux') {
    const limits = fs.readFileSync('/proc/self/limits', 'latin1');
    if (/^Max (address space|data size) +\d/m.test(limits)) return 0;
    if (isMainThread) stack = Math.min(stack, Number(/^Max stack size +(\d+)/m.exec(limits)?.[1] ?? stack));
  }
  return stack / 2;
}

function chargeOfMarks(text: string): number {
  let charge = (text.match(CONSTRAINED)?.length ?? 0) * RETRY;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 128) charge += CHARGES[code] as number;
  }
  return charge;
}

export function chargeOf(text: string): number {
  return chargeOfMarks(text) + (text.match(KEYWORD)?.length ?? 0) * PREFIX;
}

/** Most texts would fit even if they held nothing but keywords. */
function fitsWhole(text: string, budget: number): boolean {
  const { length } = text;
  const left = budget - Math.ceil((length + 1) / 'do '.length) * PREFIX;
  return left > 0 && chargeOfMarks(text) <= left;
}

/** What oxc may be given of a text. */
export interface Portions {
  pieces: string[];
  /** Where the supposed comments start that are blank in the pieces. Unless oxc finds each of them, its tree is wrong. */
  blanked: number[];
}

function withoutDocs(text: string, blanked: number[]): string {
  const opening = /^[ \t]*\/\*(?=\*)/gm;
  let result = '';
  while (opening.test(text)) {
    const start = opening.lastIndex;
    const end = text.indexOf('*/', start);
    if (end < 0) break;
    blanked.push(start - '/*'.length);
    result += text.slice(result.length, start) + ' '.repeat(end - start);
    opening.lastIndex = end;
  }
  return result + text.slice(result.length);
}

/** A long text loses its JSDoc, and is cut between top-level statements. Nothing if one statement still does not fit. */
export function portionsOf(original: string, budget: number): Portions | undefined {
  const blanked: number[] = [];
  if (fitsWhole(original, budget)) return { pieces: [original], blanked };
  const text = withoutDocs(original, blanked);
  const pieces: string[] = [];
  let [start, end, total] = [0, 0, 0];
  for (const part of text.split(STATEMENT)) {
    const charge = chargeOf(part);
    if (charge > budget) return undefined;
    if (total + charge > budget) {
      pieces.push(text.slice(start, end));
      [start, total] = [end, 0];
    }
    end += part.length;
    total += charge;
  }
  return { pieces: [...pieces, text.slice(start)], blanked };
}
