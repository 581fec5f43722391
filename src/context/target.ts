/** What a run has decided for one file. Rules read this in place of the options `native`, `scripts` and `follow`. */

import type { Blocker } from '../base/blocker.ts';
import type { Compiler } from '../project/compiler.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Site } from '../syntax/facts.ts';
import type { MetaMembers, ToolUse } from '../tools/core/use.ts';
import type { PackageFormat, Switched } from './package-format.ts';

export type ModuleFormat = 'module' | 'commonjs';

/**
 * How much may change in a file.
 * - `nothing`: it is a test's data.
 * - `enum-uses`: only its uses of enums that are rewritten in other files.
 * - `imports`: specifiers and `type` marks.
 * - `syntax`: also the syntax that Node cannot strip, such as enums.
 * - `modules`: also the code that works only in CommonJS.
 */
export type Changes = 'nothing' | 'enum-uses' | 'imports' | 'syntax' | 'modules';

/** What all the readers of a file accept in place of `__dirname`, `__filename` and `require`. */
export interface ImportMetaSupport {
  members: MetaMembers | 'none';
  /** With `none`, the reader that has no `import.meta`. The cause is the start of a sentence. */
  blocker?: Blocker;
  /** The reader that would not follow a `require` made by `createRequire`. With `none`, it is the same one. */
  againstCreateRequire?: Blocker;
}

export interface Attributes {
  /** Why a reader would refuse them. The cause completes "Node needs them here, which". */
  blocker?: Blocker;
  /** The tsconfigs that accept them once the run has raised their `module`. */
  raised: Config[];
}

export interface FileTarget {
  readonly changes: Changes;
  /** The run writes this file along with the others, so their edits may rely on its edits. */
  readonly isEdited: boolean;
  /** Its path after the run, if it is renamed. */
  readonly newPath: string | undefined;

  /** Its imports are completed for Node, and what Node cannot run in it is reported. */
  readonly isForNode: boolean;
  /** It is a test that Jest or Vitest loads, and Node never does. */
  readonly isRunnersTest: boolean;
  /** The `exports` or `main` of a private workspace that it imports may be corrected from `.js` to `.ts`. */
  readonly mayRenameEntryPoints: boolean;

  /** The format that its extension or package.json gives it after the run. Without one, Node goes by its syntax. */
  readonly format: ModuleFormat | undefined;
  /** Node may run it as an ES module while other tools compile it to CommonJS, so it must mean the same in both. */
  readonly isAlsoCommonJs: boolean;
  /** It is to be written as an ES module. */
  readonly becomesModule: boolean;
  /** Another file of the run uses its whole namespace: by `export *`, `import * as` or `import()`. */
  readonly isTakenWhole: boolean;
  /** What `--native` does with its package. */
  readonly packageFormat: PackageFormat | undefined;
  /** The same, if its package gets `"type": "module"`. */
  readonly switched: Switched | undefined;

  /** What a tsconfig that includes the file will do with it after the run. */
  compilerOf(config: Config): Compiler;
  /** Whether a tool that reads the file today still does so after the run. A loader that is dropped does not. */
  isReadBy(use: ToolUse): boolean;
  importMeta(): ImportMetaSupport;
  /** Whether its readers accept `with { type: 'json' }` on an import of this kind. */
  attributesOn(kind: Site['kind']): Attributes;
}
