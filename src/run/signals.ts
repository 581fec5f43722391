const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Does some work, during which a signal aborts `interruption` with its name, and does not end the process. */
export async function catchingSignals<T>(interruption: AbortController, work: () => Promise<T>): Promise<T> {
  const interrupt = (name: NodeJS.Signals): void => interruption.abort(name);
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work();
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}
