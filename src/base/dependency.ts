import { createRequire } from 'node:module';
import { once } from './memoize.ts';

const require = createRequire(import.meta.url);

/** Returns a function that loads a CommonJS dependency on its first call, so that other runs start sooner. */
export function dependency<T>(id: string): () => T {
  return once(() => require(id) as T);
}
