import type { Blocker } from '../../base/blocker.ts';
import type { Fix } from '../../base/fixes.ts';
import type { Config } from '../../project/tsconfig.ts';
import type { Keys } from '../../settings-files/set-keys.ts';
import type { SiteKind } from '../../syntax/facts.ts';
import type { FileSplice, Splice } from '../../text/splices.ts';

/** All of `import.meta`, or only its `url`. */
export type MetaMembers = 'all' | 'url';

/** One use of a tool that reads sources. */
export interface ToolUse {
  name: string;
  /** The file that shows that it is in use. */
  file: string;
  /** The configuration that it hands to TypeScript. */
  config?: Config;
  /** The `module` that a flag puts in the place of the configuration's. */
  module?: string;
  /** The same for the year of its `target`. */
  target?: number;
  /** The same for its `outDir`, as an absolute path. */
  outDir?: string;
  /** It reads the configuration for what another tool has built, with a TypeScript that may be its own. */
  onlyReads?: { typescript: string | undefined; updatesReports: string | undefined };
  /**
   * What becomes of the code. `built`: TypeScript writes it to the disk. `loaded`: the tool follows its imports itself.
   * `copied`: the tool writes each file to the disk itself.
   */
  output: 'none' | 'declarations' | 'built' | 'loaded' | 'copied';
  /** Files and folders that it reads besides the program of its configuration. */
  inputs: string[];
  /** What it reads beyond those: their imports, or the workspaces inside them. Other packages inside do not count. */
  reach?: 'imports' | 'workspaces';
  /** It compiles even under `noEmit`, and then refuses `allowImportingTsExtensions` alone. */
  needsEmit?: boolean;
  /** It compiles each file by itself, and takes `noEmit` with `allowImportingTsExtensions`. */
  onlyTranspiles?: boolean;
  /** It is a dependency, and nothing is seen to run it. */
  isOnlyDeclared?: boolean;
  /** It adds a file of its own to the program, which is then never empty. */
  addsFile?: boolean;
  /** It runs tests from their sources. */
  runsTests?: boolean;
  /** It runs any file that it is given, a script of the repository too. */
  runsScripts?: boolean;
  /** The files at which it starts, if they are all known. */
  entries?: string[];
  /** The package of the loader that it is. It stops being a reader once nothing uses that loader. */
  loader?: string;
  /** For a test runner: its tests are the files that import this package, directly or through their fixtures. */
  testsImport?: RegExp;
  /** The files that it loads besides those tests. */
  setupFiles?: string[];
  /** How much of `import.meta` works in a file that it reads. Absent if none does, or if that was not checked. */
  importMeta?: MetaMembers;
  /** The same for a file that is an ES module by its extension or its package's `type`, where that differs. */
  importMetaInModules?: MetaMembers;
  /** It bundles what `require()` names, and would not do so for a `require` that the file makes itself. */
  bundles?: boolean;
  /** For a test runner that loads CommonJS: how to make it load ES modules. */
  moduleMode?: {
    /** Nothing if its config file cannot be edited for that. */
    edits(): FileSplice[] | undefined;
    /** Why a mocking call would stop working, given the text before its specifier. */
    againstMock(before: string): Blocker | undefined;
  };
  /** What it needs in order to go on working with a specifier's new text. */
  review?(edit: SpecifierEdit): Need[];
}

/** A specifier of one of the user's files. The two texts are the same if the run leaves it alone. */
export interface SpecifierEdit {
  file: string;
  kind: SiteKind;
  before: string;
  after: string;
  target: string;
  /** Only the compiler reads it, so it loads nothing at run time. */
  isErased: boolean;
}

interface Condition {
  /** The file that the need is about. It is reported there once. */
  file: string;
  /** It arises only if TypeScript rewrites `./a.ts` to `./a.js` for the tool. */
  ifRewritten?: boolean;
}

/** Keys that a file of settings lacks. */
export interface Setting extends Condition {
  kind: 'setting';
  keys: Keys;
  /** Completes "… needs these keys in order to". */
  purpose: string;
  /** They are keys of a tsconfig that work from a base too, and do no harm to the others that extend it. */
  isInherited?: boolean;
  /** Why the codemod cannot add them, if it cannot. */
  whyNotEditable?: string;
}

export type Need =
  | Setting
  /** A key that must be repeated for the new text. Without it, the edit would change what the specifier loads. */
  | (Condition & { kind: 'key'; splice: Splice; key: string })
  /** No setting helps. */
  | (Partial<Condition> & Blocker)
  | (Condition & { kind: 'lint'; message: string; fixes: Fix[] });

export function isBlocker(need: Need): need is Partial<Condition> & Blocker {
  return 'cause' in need;
}
