import path from 'node:path';
import { isWithin, relative } from '../project/paths.ts';
import { looksLikeFolder } from './probe.ts';

export function commonPrefixLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Changes the end of `text` in the way that turns `from` into `to`, if `text` ends as `from` does. */
export function changeTail(text: string, from: string, to: string): string | undefined {
  const shared = commonPrefixLength(from, to);
  const dropped = from.slice(shared);
  return text.endsWith(dropped) ? text.slice(0, text.length - dropped.length) + to.slice(shared) : undefined;
}

/** The specifier for `file`, given one that stands for the path `base`. The prefix stays as written. */
export function withTail(written: string, base: string, file: string): string | undefined {
  if (file === base) return written;
  const joined = (): string => `${written}${written.endsWith('/') ? '' : '/'}${relative(base, file)}`;
  if (isWithin(base, file)) return joined();
  if (!looksLikeFolder(written) && path.dirname(base) === path.dirname(file)) {
    return changeTail(written, path.basename(base), path.basename(file));
  }
  // A folder's `main` leads out of it.
  const normal = path.posix.normalize(joined());
  return written.startsWith('.') && !normal.startsWith('../') ? `./${normal}` : normal;
}
