/** Puts a problem into words: what is wrong, and the fixes that apply to this run. */

import { type Fix, RERUN, sentenceOf } from '../base/fixes.ts';
import type { Problem } from '../context/file-plan.ts';
import type { Settings } from '../contract/options.ts';

const LONGEST_MESSAGE = 400;

/** An option is not offered if the run has it already, or has one that excludes it. */
function isOpen(fix: Fix, settings: Settings): boolean {
  if (typeof fix === 'string' || !('flags' in fix)) return true;
  const { to, types, native, scripts, erasable, aliases, unsafe, follow, build } = settings;
  const suitsNode = to === 'ts' && types;
  const closed: Record<string, boolean> = {
    [RERUN.toJs.flags]: to === 'js' || native || scripts,
    [RERUN.toTs.flags]: to === 'ts',
    [RERUN.native.flags]: native || !suitsNode,
    [RERUN.scripts.flags]: scripts || !suitsNode,
    [RERUN.erasable.flags]: erasable,
    [RERUN.relative.flags]: aliases === 'relative' || aliases === 'fitting',
    [RERUN.buildEsm.flags]: !native || follow || build === 'esm',
    [RERUN.unsafe.flags]: unsafe,
    [RERUN.skipGenerated.flags]: settings.skipGenerated,
  };
  return !closed[fix.flags];
}

export function fixesOf({ fixes = [] }: Problem, settings: Settings): Fix[] {
  return fixes.filter((fix) => isOpen(fix, settings));
}

/** A long path or specifier is shortened in the middle, so that the end of the sentence is kept. */
function clipped(text: string, length: number): string {
  if (text.length <= length) return text;
  const head = Math.ceil(length / 2);
  return `${text.slice(0, head)}…${text.slice(text.length - (length - head - 1))}`;
}

/** The sentences of a problem. Joined by spaces, they are its message in the JSON report. */
export function sentencesOf(problem: Problem, settings: Settings): [message: string, ...advice: string[]] {
  const advice = [problem.note ?? '', sentenceOf(fixesOf(problem, settings))]
    .filter(Boolean)
    .map((one) => clipped(one, 170));
  const room = advice.reduce((left, sentence) => left - sentence.length - 1, LONGEST_MESSAGE);
  return [clipped(problem.message, room), ...advice];
}
