import type { PackageSetup } from './package-setup.ts';
import type { ToolUse } from './use.ts';

/** The one shape of all that is known of an outside tool. */
export interface Tool {
  /** Why its package cannot switch to `"type": "module"`, with the way out. It completes "… stays CommonJS, since". */
  needsCommonJs?(setup: PackageSetup): string | undefined;
  /** For a tool that only runs TypeScript, and that Node can replace. */
  loaders?: Loader[];
  /** The programs that start it. A build that runs only such programs is understood. */
  programs?: RegExp;
  usesIn(setup: PackageSetup): ToolUse[];
  /** The folders and files that it writes. */
  outputsIn?(setup: PackageSetup): string[];
}

/** Flags that are in no list have no equal in Node, unless they are Node's own. */
export interface Loader {
  /** The packages to remove once it is unused. */
  packages: string[];
  /** Its commands. */
  programs?: RegExp;
  /** What `--import`, `--loader` and `--require` name of it. */
  hooks?: RegExp;
  /** It watches: always, or under this first argument. */
  watches?: true | string;
  /** Flags that only steer its compiler or its messages, without a value and with one. */
  idle?: RegExp;
  idleWithValue?: RegExp;
  /** Flags that Node has under another name. */
  renamed?: Record<string, string>;
  /** It cannot load an ES module through its usual hook. */
  isCommonJsOnly?: boolean;
}
