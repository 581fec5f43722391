import type { PackageSetup } from './package-setup.ts';
import type { ToolUse } from './use.ts';

/** The one shape of all that is known of an outside tool. */
export interface Tool {
  /** The programs that start it. A build that runs only such programs is understood. */
  programs?: RegExp;
  usesIn(setup: PackageSetup): ToolUse[];
  /** The folders and files that it writes. */
  outputsIn?(setup: PackageSetup): string[];
}
