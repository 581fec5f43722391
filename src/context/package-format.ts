import type { Placed } from '../base/blocker.ts';
import type { FileSplice } from '../text/splices.ts';

/** The package gets `"type": "module"`, which changes every `.js` file in it and its build. */
export interface Switched {
  kind: 'switched';
  /** The folders that stay CommonJS, by a package.json of their own. */
  commonJsFolders: ReadonlySet<string>;
  /** The CommonJS files that become `.cjs`, with their new paths. */
  renames: ReadonlyMap<string, string>;
  /** The edits that it takes outside imports. */
  edits: FileSplice[];
  /** Its test runner goes to its ES module mode. */
  movesTests: boolean;
  /** tsc stays with `node10` resolution, since `nodenext` would lose the types of some package. */
  keepsResolution: boolean;
}

/** The package has no `type`, so Node tells each file's format from its syntax, and the build stays CommonJS. */
export interface Kept {
  kind: 'kept';
  /** Its tsconfig gets `esModuleInterop`, so that the build gives a default import what Node gives it. */
  gainsInterop: boolean;
  /** Why it does not switch. */
  blockers: Placed[];
  /** Others may `require()` its build, so it switches only under `--build esm`. */
  isPublished: boolean;
}

/** Its TypeScript cannot read `.ts` specifiers, so all else waits for an upgrade. */
export interface Outdated {
  kind: 'outdated';
  version: string;
  wanted: string;
}

/** What `--native` does with a package. One that has `"type": "module"` already needs nothing. */
export type PackageFormat = Switched | Kept | Outdated;
