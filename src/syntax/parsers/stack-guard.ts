/**
 * Keeps oxc from overflowing its stack, which kills the process. Telling how deeply a text nests would take a parser,
 * since a bracket may lie in a string, a pattern or JSX. So nothing is told apart: every mark and keyword is charged as
 * if it opened a level that never closes, and oxc is handed only pieces whose whole charge fits.
 */

import fs from 'node:fs';
import { isMainThread, resourceLimits } from 'node:worker_threads';

/** Bytes of stack for one level: at least the most that any construct took on Linux x64. */
const BRACKET = 2200;
const PREFIX = 1400;
const OPERATOR = 200;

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

/** No expression can go on with one of these lines. If the text before it parses, a statement starts there. */
const STATEMENT = /^(?=(?:export|import|const|function|class|interface|type|declare) |(?:describe|it|test)\()/gm;

const MEGABYTE = 1024 * 1024;

/** Half of the thread's stack, or nothing under a limit on the address space, of which oxc would take gigabytes. */
export function stackBudget(): number {
  let stack = (isMainThread ? 8 : (resourceLimits.stackSizeMb ?? 0)) * MEGABYTE;
  if (process.platform === 'linux') {
    const limits = fs.readFileSync('/proc/self/limits', 'latin1');
    if (/^Max address space +\d/m.test(limits)) return 0;
    if (isMainThread) stack = Math.min(stack, Number(/^Max stack size +(\d+)/m.exec(limits)?.[1] ?? stack));
  }
  return stack / 2;
}

export function chargeOf(text: string): number {
  let charge = (text.match(KEYWORD)?.length ?? 0) * PREFIX;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 128) charge += CHARGES[code] as number;
  }
  return charge;
}

/** The text, cut between top-level statements into pieces that each fit. Nothing if one statement does not. */
export function piecesOf(text: string, budget: number): string[] | undefined {
  if (text.length * BRACKET <= budget || (text.length < budget / 100 && chargeOf(text) <= budget)) return [text];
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
  return [...pieces, text.slice(start)];
}
