/** Keeps all that each command prints, in a folder outside the repository. */

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export interface Log {
  /** Absent if the log cannot be written, which stops no run. */
  file: string | undefined;
  write(chunk: Buffer): void;
  close(): void;
}

const LONGEST_NAME = 60;

export class Logs {
  /** Absent until a command has run. Only its owner can read it, since a command may print a secret. */
  folder: string | undefined;
  /** The part of the run that the next commands belong to. */
  stage: 'before' | 'after' | 'search' = 'before';
  private count = 0;

  open(command: string): Log {
    try {
      this.folder ??= fs.mkdtempSync(path.join(os.tmpdir(), 'correct-ts-specifiers-logs-'));
      const name = command.replace(/\W+/g, '-').slice(0, LONGEST_NAME);
      const file = path.join(this.folder, `${String(++this.count).padStart(2, '0')}-${this.stage}-${name}.log`);
      const descriptor = fs.openSync(file, 'w');
      return { file, write: (chunk) => writeIfPossible(descriptor, chunk), close: () => fs.closeSync(descriptor) };
    } catch {
      return { file: undefined, write: () => {}, close: () => {} };
    }
  }
}

function writeIfPossible(descriptor: number, chunk: Buffer): void {
  try {
    fs.writeSync(descriptor, chunk);
  } catch {
    // The disk is full. The end of the output is still in memory.
  }
}
