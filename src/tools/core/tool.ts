import type { PackageSetup } from './package-setup.ts';
import type { Loader, Runner } from './reading.ts';
import type { ToolUse } from './use.ts';

/** The one shape of all that is known of an outside tool. */
export interface Tool {
  /** The programs that start it. A build that runs only such programs is understood. */
  programs?: RegExp;
  usesIn?(setup: PackageSetup): ToolUse[];
  /** The folders and files that it writes. */
  outputsIn?(setup: PackageSetup): string[];
  /** Why its package cannot switch to `"type": "module"`, with the way out. It completes "… stays CommonJS, since". */
  needsCommonJs?(setup: PackageSetup): string | undefined;
  /** For a tool that only runs TypeScript, and that Node can replace. */
  loaders?: Loader[];
  /** For a tool that starts scripts or other commands. */
  runners?: Runner[];
  /** The names of the config files in TypeScript that it loads through ts-node. */
  configsForTsNode?: RegExp;
}
