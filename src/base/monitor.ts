/** How the caller of a run watches it and stops it. */
export interface Monitor {
  /** Once it is aborted, the run restores what it has written, and ends. */
  signal?: AbortSignal;
  /**
   * Wraps the work that a signal must not cut short: writing files and running commands. At any other time a signal
   * has its usual effect, which ends the process at once.
   */
  guard?<T>(work: () => Promise<T>): Promise<T>;
  onProgress?: (stage: 'Reading' | 'Resolving' | 'Writing', done: number, total: number) => void;
  /** Another run in the repository goes first. */
  onWaiting?: (pid: number) => void;
  /** One of the user's commands starts. What it returns is called when that ends. */
  onCommand?: (command: string) => (hasFailed: boolean) => void;
}

export function guarded<T>({ guard }: Monitor, work: () => Promise<T>): Promise<T> {
  return guard ? guard(work) : work();
}
