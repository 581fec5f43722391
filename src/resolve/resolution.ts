import type { Config } from '../project/tsconfig.ts';

/** Where a specifier is written. */
export interface Place {
  folder: string;
  config: Config | undefined;
}

/** The `paths` entry that led to a file. `baseUrl` counts as the key `*`. */
export interface AliasMatch {
  key: string;
  /** The absolute target, with its `*`. */
  target: string;
  /** No earlier target is listed under the key. */
  isFirst: boolean;
}

export interface FileResolution {
  kind: 'file';
  path: string;
  /** `mapping` is package.json's `imports` or `exports`, for which tsc adds no extension and no index. */
  route: 'relative' | 'alias' | 'mapping' | 'workspace';
  /** The specifier that names the file exactly. Absent if its mapping leaves no tail to correct. */
  spelling: string | undefined;
  alias?: AliasMatch;
  /** A `?query` or `#fragment` that is no part of `spelling`. */
  suffix?: string;
  isPreferred?: boolean;
  isCaseCorrected?: boolean;
}

export type Resolution =
  | FileResolution
  | { kind: 'ambiguous'; candidates: string[]; reason?: 'package' | 'conditions' }
  | { kind: 'variants'; candidates: string[] }
  /** A `#` mapping misses `path`, and no specifier can fix that. */
  | { kind: 'stale'; path: string; manifest: string }
  /** Right as written, though it names no source file: `rootDirs`, build output, a package's typings. */
  | { kind: 'kept'; files: string[] }
  /** A package, a built-in or a URL. `specifier` is what a `#` mapping turned it into. */
  | { kind: 'external'; specifier?: string }
  /** `tried` lists the paths that it stands for. */
  | { kind: 'missing'; tried: string[] };

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(specifier);
}

export const EXTERNAL: Resolution = { kind: 'external' };
