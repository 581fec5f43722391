import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Monitor } from './monitor.ts';

const SLICE_MS = 50;

/** Visits files, with pauses in which the caller's other work gets its turn. The list may grow meanwhile. */
export async function stage<T>(
  name: 'Reading' | 'Resolving',
  items: readonly T[],
  monitor: Monitor,
  step: (item: T) => void,
): Promise<void> {
  let pauseAt = Date.now() + SLICE_MS;
  for (const [index, item] of items.entries()) {
    step(item);
    if (Date.now() < pauseAt) continue;
    monitor.onProgress?.(name, index + 1, items.length);
    await nextTurn();
    pauseAt = Date.now() + SLICE_MS;
  }
}
