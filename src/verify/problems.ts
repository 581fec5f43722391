/** Counts the problems that a failing check reports, so that a check which fails already can still be compared. */

/** A figure in a tool's output. The pattern's group is a number to add, and without one each match counts once. */
type Figure = [name: string, pattern: RegExp];

const PROBLEMS: Figure[] = [
  ['type errors', /\berror TS\d+:/g],
  // ESLint, and its warnings where --max-warnings makes them count.
  ['lint errors', /✖ \d+ problems? \((\d+) errors?/g],
  ['lint warnings', /errors?, (\d+) warnings?\)(?=[\s\S]{0,400}?too many warnings)/g],
  // Biome. tsc --pretty ends its own total with "in", unless the errors have no file.
  ['lint errors', /Found (\d+) errors?\.$/gm],
  // oxlint
  ['lint errors', /Found \d+ warnings? and (\d+) errors?\./g],
  // Prettier
  ['unformatted files', /\[warn\] (?!Code style issues)\S+$/gm],
  // Jest and Vitest
  ['failed tests', /\bTests:? +(\d+) failed/g],
  ['failed test files', /\bTest (?:Suites:|Files) +(\d+) failed/g],
  ['unhandled errors', /\bErrors +(\d+) errors?/g],
  // Mocha
  ['failed tests', /(\d+) failing$/gm],
  // node --test
  ['failed tests', /[#ℹ] (?:fail|cancelled) (\d+)$/gm],
];

/** A test file that no longer loads takes its failing tests with it, so these must not fall either. */
const PASSED: RegExp[] = [/\bTests:? .*?(\d+) passed/g, /(\d+) passing \(/g, /[#ℹ] pass (\d+)$/gm];

/**
 * After an error in its options or in the syntax, tsc checks no types, so its count would not show a broken import.
 * The former have no file, or lie in a tsconfig. The three codes are the usual ones of the latter.
 */
const TSC_STOPPED_EARLY = /(^|\.json\S*( -)? )error TS\d+:|\berror TS(1005|1109|1128):/m;

export interface Problems {
  total: number;
  byKind: ReadonlyMap<string, number>;
  passedTests: number;
}

function sumOf(output: string, pattern: RegExp): number {
  return [...output.matchAll(pattern)].reduce((sum, [, figure = '1']) => sum + Number(figure), 0);
}

/** Nothing if the output shows no problem that can be counted. */
export function problemsIn(output: string): Problems | undefined {
  if (TSC_STOPPED_EARLY.test(output)) return undefined;
  const byKind = new Map<string, number>();
  for (const [name, pattern] of PROBLEMS) byKind.set(name, (byKind.get(name) ?? 0) + sumOf(output, pattern));
  // A file with a failed test is not a second problem.
  const repeated = Math.min(byKind.get('failed tests') ?? 0, byKind.get('failed test files') ?? 0);
  const total = [...byKind.values()].reduce((sum, figure) => sum + figure) - repeated;
  const passedTests = PASSED.reduce((sum, pattern) => sum + sumOf(output, pattern), 0);
  // A runner that could not start, or that loaded no test, would say the same whatever the edits did.
  const stumbles = (byKind.get('failed test files') ?? 0) + (byKind.get('unhandled errors') ?? 0);
  const ranNothing = passedTests === 0 && stumbles > 0 && byKind.get('failed tests') === 0;
  return total > 0 && !ranNothing ? { total, byKind, passedTests } : undefined;
}

/** How a failing check has become worse, in words that complete "The command …". Nothing if it has not. */
export function worseningOf(before: Problems, after: Problems | undefined): string | undefined {
  if (!after) return 'failed in another way than before';
  for (const [name, figure] of after.byKind) {
    const old = before.byKind.get(name) ?? 0;
    if (figure > old) return `went from ${old} to ${figure} ${name}`;
  }
  const isFewer = after.passedTests < before.passedTests;
  return isFewer ? `went from ${before.passedTests} to ${after.passedTests} passed tests` : undefined;
}
