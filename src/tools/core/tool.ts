import type { Blocker } from '../../base/blocker.ts';
import type { Facts } from '../../syntax/facts.ts';
import type { Launcher, Script } from '../commands/command.ts';
import type { PackageSetup } from './package-setup.ts';
import type { Loader, Runner } from './reading.ts';
import type { ToolUse } from './use.ts';

/** All that the codemod knows about an outside tool. Every member is optional. */
export interface Tool {
  /** The programs that start it. A build that runs only such programs is understood. */
  programs?: RegExp;
  usesIn?(setup: PackageSetup): ToolUse[];
  /** The folders and files that it writes. */
  outputsIn?(setup: PackageSetup): string[];
  /** Why its package cannot switch to `"type": "module"`. */
  needsCommonJs?(setup: PackageSetup): Blocker | undefined;
  /** Why `"type": "commonjs"` cannot go. That lapses once each command that runs `program` has lost its loader. */
  needsTypeField?(setup: PackageSetup): (Blocker & { program?: RegExp }) | undefined;
  /** Its hooks for `require`, which serve only CommonJS, and the text that starts one. */
  commonJsHooks?: { packages: string[]; pattern: RegExp };
  /** For a tool that only runs TypeScript, and that Node can replace. */
  loaders?: Loader[];
  /** For a tool that loads the user's files in Node, as a test runner does. */
  runners?: Runner[];
  /** For a tool that starts other commands. */
  launchers?: Launcher[];
  /** The command lines in its config files. */
  scriptsIn?(setup: PackageSetup): Script[];
  /** The names of the config files in TypeScript that it loads through ts-node. */
  configsForTsNode?: RegExp;
  /** Whether it loads this config file in TypeScript on every Node, once that is an ES module. */
  loadsAsModule?(setup: PackageSetup, name: string, facts: Facts): boolean;
}
