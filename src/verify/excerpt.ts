/** The lines of a command's output that show why it failed. */

const MOST_LINES = 30;
const LINES_ABOVE = 2;
const LONGEST_LINE = 400;
const FAILURE = /\b(error|fail(s|ed|ure|ing)?|not ok)\b|\wError\b|ERR[_!]|[✖✗✘×●]/i;
/** A success, or a package manager's echo of its script. */
const ALL_IS_WELL = /^[>$] |\b(0|no) (errors?|fail)|\bfail(ed)?:? 0\b|[✓✔√]|^\s*(ok|PASS)\b/i;

function linesOf(output: string): string[] {
  return output.trimEnd().split(/\r\n?|\n/);
}

/** Times, counts and hashes differ from run to run. */
function withoutNumbers(line: string): string {
  return line.replace(/[\da-f]{7,}|[\d.]+\s*(m?s\b)?/g, '').trim();
}

function newSince(earlier: string | undefined): (line: string) => boolean {
  const known = new Set(earlier ? linesOf(earlier).map(withoutNumbers) : []);
  return (line) => !known.has(withoutNumbers(line));
}

/** The lines that are new since the edits, and do not report a success. */
export function cluesIn(output: string, earlier?: string): string {
  const known = new Set(earlier ? linesOf(earlier) : []);
  return linesOf(output)
    .filter((line) => !known.has(line) && !ALL_IS_WELL.test(line))
    .join('\n');
}

/**
 * Starts at the first line that speaks of a failure, and that the command did not print before the edits. Failing that,
 * it starts at the first line that is new, or shows the end.
 */
export function excerptOf(output: string, earlier?: string, most = MOST_LINES): string {
  const lines = linesOf(output);
  const isNew = newSince(earlier);
  const failing = lines.findIndex((line) => FAILURE.test(line) && !ALL_IS_WELL.test(line) && isNew(line));
  const first = failing < 0 && earlier ? lines.findIndex(isNew) : failing;
  const start = Math.max(0, Math.min(first < 0 ? Infinity : first - LINES_ABOVE, lines.length - most));
  return lines
    .slice(start, start + most)
    .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line))
    .join('\n');
}
