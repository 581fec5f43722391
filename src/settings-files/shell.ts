/**
 * A command line as a POSIX shell reads it. shell-quote gives no positions, which editing a command needs. unbash does,
 * but adds about 28 ms to the start of every run.
 */
import type { Span } from '../text/splices.ts';

export interface Word extends Span {
  /** Without its quotes. A variable stays as `$name`, and a substitution becomes `$_`. */
  text: string;
}

/** A simple command, or the commands of a subshell, whose `cd` ends with it. */
export type ShellStep = { words: Word[] } | { subshell: ShellStep[] };

const GAP = /(?:[ \t]|\\\r?\n|#.*)*/y;
const SEPARATOR = /&(?!>)|[|;\r\n]/y;
const REDIRECTION = /(?:\d?[<>]+&?|&>+)[ \t]*/y;
const HERE_DOCUMENT = /<<-?[ \t]*['"\\]?[A-Za-z_]\w*['"]?/y;
const KEYWORD = /^(!|\{|\}|if|then|else|elif|fi|while|until|do|done)$/;

class Shell {
  private readonly line: string;
  private at = 0;
  /** The words that end the here-documents which follow the current line. */
  private readonly delimiters: string[] = [];

  constructor(line: string) {
    this.line = line;
  }

  steps(closer?: string): ShellStep[] {
    const steps: ShellStep[] = [];
    let words: Word[] = [];
    const finish = (): void => {
      if (words.length > 0) steps.push({ words });
      words = [];
    };
    for (this.take(GAP); this.at < this.line.length && this.line[this.at] !== closer; this.take(GAP)) {
      const delimiter = this.take(HERE_DOCUMENT)?.replace(/^<<-?\s*|['"\\]/g, '');
      if (delimiter) this.delimiters.push(delimiter);
      else if (this.take(/\n/y)) {
        finish();
        this.skipHereDocuments();
      } else if (this.take(SEPARATOR) || this.take(/\)/y)) finish();
      // The body of a function is read as if it were called.
      else if (this.take(/\([ \t]*\)/y)) words = words.filter(({ text }) => isAssignment(text));
      else if (this.take(/\(/y)) steps.push({ subshell: this.steps(')') });
      else if (this.take(REDIRECTION)) this.word(steps, closer);
      else {
        const word = this.word(steps, closer);
        if (words[0]?.text === 'function') words = [];
        else if (words.length > 0 || !KEYWORD.test(word.text)) words.push(word);
      }
    }
    finish();
    this.at++;
    return steps;
  }

  private skipHereDocuments(): void {
    for (const delimiter of this.delimiters.splice(0))
      while (this.at < this.line.length && this.take(/[^\n]*\n?/y)?.trim() !== delimiter);
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.line)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  /** The commands that it substitutes are added to `steps`. */
  private word(steps: ShellStep[], closer: string | undefined): Word {
    const start = this.at;
    let [text, isQuoted] = ['', false];
    for (let mark = this.line[this.at]; mark !== undefined; mark = this.line[this.at]) {
      if (!isQuoted && (mark === closer || /[ \t\r\n&|;<>()]/.test(mark))) break;
      const opener = this.take(/\$\(|`/y);
      if (opener) {
        steps.push({ subshell: this.steps(opener === '`' ? opener : ')') });
        text += '$_';
      } else if (this.take(/"/y)) isQuoted = !isQuoted;
      else if (mark === "'" && !isQuoted) text += this.take(/'[^']*'?/y)?.replaceAll("'", '');
      else text += this.take(isQuoted ? /\\["\\$`]/y : /\\./y)?.slice(1) ?? this.line[this.at++];
    }
    return { start, end: Math.min(this.at, this.line.length), text };
  }
}

export function readShell(line: string): ShellStep[] {
  return new Shell(line).steps();
}

export function isAssignment(word: string): boolean {
  return /^[A-Za-z_]\w*=/.test(word);
}

/** The commands of a line that only runs one after another, each as it is written. Nothing for any other line. */
export function stagesOf(line: string): string[] | undefined {
  const masked = line.replace(/\\.|"(?:[^"\\]|\\.)*"|'[^']*'|\d?>&\d/g, (quoted) => '_'.repeat(quoted.length));
  if (/\|\||(?<!&)&(?!&)|[(`#\n]|(^|[;&])\s*(if|for|while|until|case|\{)\s/.test(masked)) return undefined;
  return [...masked.matchAll(/[^;&]+/g)]
    .map(({ 0: stage, index }) => line.slice(index, index + stage.length).trim())
    .filter(Boolean);
}
