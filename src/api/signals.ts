import type { Monitor } from '../base/monitor.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * While files are written or commands run, a signal aborts that work and does not end the process. The abort's reason
 * is the signal's name.
 */
export function signalMonitor(): Required<Pick<Monitor, 'signal' | 'guard'>> {
  const interruption = new AbortController();
  const interrupt = (name: NodeJS.Signals): void => interruption.abort(name);
  return {
    signal: interruption.signal,
    async guard(work) {
      for (const name of SIGNALS) process.on(name, interrupt);
      try {
        return await work();
      } finally {
        for (const name of SIGNALS) process.off(name, interrupt);
      }
    },
  };
}
