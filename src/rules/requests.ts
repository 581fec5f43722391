import type { Manifest } from '../project/manifests.ts';
import type { Config } from '../project/tsconfig.ts';

export interface Subpaths {
  /** New keys of `imports`, with their targets. */
  entries: Map<string, string>;
  /** The configurations of the files that use them. */
  configs: Set<Config>;
}

/** What the source files ask of tsconfig and package.json, gathered so that each is dealt with once. */
export class ConfigRequests {
  readonly unreadable = new Set<Config | Manifest>();
  readonly needsTsExtensions = new Set<Config>();
  readonly subpaths = new Map<Manifest, Subpaths>();
  /** Packages with ES modules but no `"type": "module"`, and the first such file. `undefined` is no package at all. */
  readonly withoutModuleType = new Map<Manifest | undefined, string>();

  /** Returns false if the key is promised to another target. */
  addSubpath(manifest: Manifest, key: string, target: string, config: Config | undefined): boolean {
    const subpaths = this.subpaths.get(manifest) ?? { entries: new Map(), configs: new Set() };
    this.subpaths.set(manifest, subpaths);
    if ((subpaths.entries.get(key) ?? target) !== target) return false;
    subpaths.entries.set(key, target);
    if (config) subpaths.configs.add(config);
    return true;
  }

  needsModuleType(manifest: Manifest | undefined, file: string): void {
    if (!this.withoutModuleType.has(manifest)) this.withoutModuleType.set(manifest, file);
  }
}
