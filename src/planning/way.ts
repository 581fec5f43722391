/** How `--native` lets Node run the sources of a CommonJS package. */
export interface Way {
  /** `whole`: `"type": "module"` at its root. `sources`: in a package.json of each folder of sources, and the build stays. */
  kind: 'whole' | 'sources';
  /** The folders that get a package.json, with its `type`. */
  markers: Map<string, 'module' | 'commonjs'>;
  /** The CommonJS files that become `.cjs`, with their new paths. */
  renames: Map<string, string>;
  /** Jest goes to its ES module mode. */
  movesJest: boolean;
  /** tsc stays with `node10` resolution, since `nodenext` would lose the types of some package. */
  keepsResolution?: boolean;
}

/** Something that stands against a way. `cause` is a sentence or two, with the way out. */
export interface Blocker {
  file: string;
  offset: number;
  cause: string;
}

/** What a file, planned for a way, shows about it. */
export interface WayNotes {
  blockers: Blocker[];
  /** It has code that only an ES module can: `import.meta`, or an import attribute. */
  isModuleOnly: boolean;
  /** It replaces modules with `jest.mock`, which Jest's ES module mode does not hoist. */
  mock?: Blocker;
  /** Some of its imports were rewritten to go through a default. */
  changesInterop: boolean;
  /** It is a script that declares types for all the other files. */
  hasGlobalTypes: boolean;
}
