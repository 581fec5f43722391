import type { Monitor } from '../base/monitor.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A monitor whose guarded work a signal aborts, with the signal's name as the reason, in place of ending the process. */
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
