/** A wrong call: nothing has been written, and the message says what to change. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
  readonly code = 'ERR_USAGE';
  /** The last lines of a command that failed. */
  readonly output: string | undefined;

  constructor(message: string, output?: string) {
    super(message);
    this.output = output;
  }
}

/** A signal has stopped a run that wrote. The message says what became of its files. */
export class Interruption extends Error {
  /** What the user must know about files that could not simply be restored. */
  readonly problems: string[];

  constructor(problems: string[], isRestored: boolean) {
    super(isRestored ? 'Every file was restored.' : 'Not every file could be restored.');
    this.problems = problems;
  }
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** An error's cause in words, without the system call and absolute path that Node appends. */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const system = /^(E[A-Z]+): ([^,]+)/.exec(message);
  return system ? `${system[2]} (${system[1]})` : message;
}
