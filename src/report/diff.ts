/** Unified diffs, made from the edits themselves: nothing has to be compared, so the time is linear in any file. */

import { BOM, type Decoded, encodeText } from '../text/encoding.ts';
import { indexAt } from '../text/lines.ts';
import { applyEdits, type Splice, shifted } from '../text/splices.ts';

const CONTEXT = 3;

/** Old lines `from` up to `to` become `lines`. */
interface ReplacedLines {
  from: number;
  to: number;
  lines: string[];
}

/** Git ends a line at `\n` only. */
function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function replacementsOf(text: string, lines: string[], edits: readonly Splice[]): ReplacedLines[] {
  const starts = [0];
  for (const line of lines) starts.push((starts.at(-1) ?? 0) + line.length);
  const lineAt = (offset: number): number => Math.max(0, Math.min(indexAt(starts, offset), lines.length - 1));
  const groups: { from: number; to: number; edits: Splice[] }[] = [];
  for (const edit of edits) {
    const [from, to] = [lineAt(edit.start), Math.min(lineAt(edit.end) + 1, lines.length)];
    const last = groups.at(-1);
    if (last && from <= last.to) {
      last.to = to;
      last.edits.push(edit);
    } else groups.push({ from, to, edits: [edit] });
  }
  return groups.map(({ from, to, edits: own }) => {
    const offset = starts[from] ?? 0;
    const replacement = { from, to, lines: linesOf(applyEdits(text.slice(offset, starts[to]), shifted(own, -offset))) };
    // An edit at the end of a line may only add lines after it, and one at its start lines before it.
    while (replacement.from < to && replacement.lines[0] === lines[replacement.from]) {
      replacement.from++;
      replacement.lines.shift();
    }
    while (replacement.to > replacement.from && replacement.lines.at(-1) === lines[replacement.to - 1]) {
      replacement.to--;
      replacement.lines.pop();
    }
    return replacement;
  });
}

function hunksOf(text: string, edits: readonly Splice[]): string {
  const lines = linesOf(text);
  const print = (sign: string, some: string[]): string =>
    some.map((line) => sign + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`)).join('');
  const range = (start: number, count: number): string => `${count === 0 ? start : start + 1},${count}`;

  const replacements = replacementsOf(text, lines, edits);
  let result = '';
  let growth = 0;
  for (let i = 0; i < replacements.length; ) {
    const start = Math.max(0, (replacements[i]?.from ?? 0) - CONTEXT);
    const newStart = start + growth;
    let body = '';
    let position = start;
    for (let next = replacements[i]; next && next.from - position <= 2 * CONTEXT; next = replacements[++i]) {
      body +=
        print(' ', lines.slice(position, next.from)) +
        print('-', lines.slice(next.from, next.to)) +
        print('+', next.lines);
      growth += next.lines.length - (next.to - next.from);
      position = next.to;
    }
    const end = Math.min(lines.length, position + CONTEXT);
    result += `@@ -${range(start, end - start)} +${range(newStart, end + growth - newStart)} @@\n${body}${print(' ', lines.slice(position, end))}`;
  }
  return result;
}

/** A file's name as git reads it: in C quotes if it has to be, and closed by a tab if it has a space. */
function headerName(name: string): string {
  const quoted = name.replace(/["\\]|\p{Cc}/gu, (mark) =>
    mark === '"' || mark === '\\'
      ? `\\${mark}`
      : Array.from(Buffer.from(mark), (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(''),
  );
  return quoted !== name ? `"${quoted}"` : name.includes(' ') ? `${name}\t` : name;
}

/** The file that a diff is for. Under git's own header, a name counts from the root of the repository. */
export interface Heading {
  name: string;
  isFromRoot: boolean;
  isNew?: boolean;
  /** A rename takes git's own header. */
  newName?: string;
}

function header({ name, isFromRoot, isNew, newName }: Heading, hasEdits: boolean): string {
  const [before, after] = [headerName(`a/${name}`), headerName(`b/${newName ?? name}`)];
  const lines = [
    (isFromRoot || newName) && `diff --git ${before.trimEnd()} ${after.trimEnd()}`,
    isFromRoot && isNew && 'new file mode 100644',
    newName && `rename from ${headerName(name).trimEnd()}\nrename to ${headerName(newName).trimEnd()}`,
    hasEdits && `--- ${isNew ? '/dev/null' : before}\n+++ ${after}`,
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}

/** The diff as text, for reading. It equals `diffBytes` for a file in UTF-8. */
export function diffText(name: Heading, { text, hasBom }: Decoded, edits: readonly Splice[]): string {
  if (!hasBom) return header(name, edits.length > 0) + hunksOf(text, edits);
  return header(name, edits.length > 0) + hunksOf(BOM + text, shifted(edits, 1));
}

/** The diff in the file's own encoding, as `git apply` needs it. */
export function diffBytes(name: Heading, source: Decoded, edits: readonly Splice[]): Buffer {
  if (source.encoding === 'utf8') return Buffer.from(diffText(name, source, edits));
  // Each character of these strings stands for one byte.
  const bytesOf = (text: string): string => encodeText(text, source.encoding).toString('latin1');
  let bytes = bytesOf(source.hasBom ? BOM : '');
  let position = 0;
  const byteEdits = edits.map((edit) => {
    bytes += bytesOf(source.text.slice(position, edit.start));
    const start = bytes.length;
    bytes += bytesOf(source.text.slice(edit.start, edit.end));
    position = edit.end;
    return { start, end: bytes.length, text: bytesOf(edit.text) };
  });
  bytes += bytesOf(source.text.slice(position));
  return Buffer.concat([Buffer.from(header(name, edits.length > 0)), Buffer.from(hunksOf(bytes, byteEdits), 'latin1')]);
}
