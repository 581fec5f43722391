import path from 'node:path';
import type Picomatch from 'picomatch';
import { dependency } from '../base/dependency.ts';
import type { FileSystem } from './file-system.ts';
import { canonical, child, toPosix } from './paths.ts';

const picomatch = dependency<typeof Picomatch>('picomatch');

/** Folders that never hold the user's own sources. */
export const FOREIGN_FOLDERS: readonly string[] = ['node_modules', '.git', '.yarn'];

export interface Glob {
  /** The folder below which every match lies. */
  base: string;
  /** How many levels below `base` a match can lie. */
  depth: number;
  matches: (file: string) => boolean;
}

export function isGlob(pattern: string): boolean {
  return picomatch().scan(toPosix(pattern)).isGlob;
}

/** Compiles a glob. Its leading folders that exist are taken literally, so `app/[id]/*.ts` finds what it says. */
export function compileGlob(files: FileSystem, folder: string, pattern: string): Glob {
  const { root } = path.parse(pattern);
  const segments = toPosix(canonical(pattern).slice(root.length)).split('/').filter(Boolean);
  let base = canonical(path.resolve(folder, root));
  while (segments.length > 1 && files.kind(path.resolve(base, segments[0] ?? '')) === 'folder') {
    base = files.real(path.resolve(base, segments.shift() ?? ''));
  }
  const rest = segments.join('/');
  const isMatch = picomatch()(rest || '.', { dot: true });
  const prefix = child(base, '');
  return {
    base,
    depth: rest.includes('**') ? Infinity : segments.length,
    matches: (file) =>
      rest === '.' ? file === base : file.startsWith(prefix) && isMatch(toPosix(file.slice(prefix.length))),
  };
}

/** The folders at and below one, without following links or entering foreign folders. */
export function foldersBelow(files: FileSystem, root: string, depth = Infinity): string[] {
  const found = [root];
  if (depth === 0) return found;
  for (const [name, kind] of files.list(root) ?? []) {
    if (kind !== 'folder' || FOREIGN_FOLDERS.includes(name)) continue;
    for (const folder of foldersBelow(files, child(root, name), depth - 1)) found.push(folder);
  }
  return found;
}
