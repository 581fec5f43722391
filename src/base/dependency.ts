import { createRequire } from 'node:module';
import { once } from './memoize.ts';

const require = createRequire(import.meta.url);

/** A CommonJS dependency that a run pays for only if it needs it. */
export function dependency<T>(id: string): () => T {
  return once(() => require(id) as T);
}
