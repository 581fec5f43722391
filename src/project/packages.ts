import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import { satisfies } from '../base/semver.ts';
import type { FileSystem } from './file-system.ts';
import { declaredRange, type Manifest, type Manifests, stringField } from './manifests.ts';
import { ancestors, child, isInNodeModules } from './paths.ts';
import type { Workspaces } from './workspaces.ts';

export interface Package {
  /** With links followed. */
  folder: string;
  manifest: Manifest | undefined;
  /** Its files are the user's: a workspace, or a link out of `node_modules`. */
  isLocal: boolean;
}

/** `@scope/name/a/b` as its package's name and the path in it, which is `''` or starts with `/`. */
export function splitBare(specifier: string): { name: string; subpath: string } {
  const name = /^(?:@[^/]*\/)?[^/]*/.exec(specifier)?.[0] ?? specifier;
  return { name, subpath: specifier.slice(name.length) };
}

/** Finds packages by name, as Node does, and workspaces that are not linked yet. */
export class Packages {
  private readonly files: FileSystem;
  private readonly manifests: Manifests;
  private readonly workspaces: Workspaces;

  constructor(files: FileSystem, manifests: Manifests, workspaces: Workspaces) {
    this.files = files;
    this.manifests = manifests;
    this.workspaces = workspaces;
  }

  /** The `node_modules` folders that a folder sees, nearest first. */
  readonly storesOf = memoize((folder: string): string[] =>
    ancestors(folder)
      .map((above) => child(above, 'node_modules'))
      .filter((store) => this.files.kind(store) === 'folder'),
  );

  find(name: string, from: string): Package | undefined {
    if (name === '' || name.startsWith('.')) return undefined;
    const own = this.manifests.nearest(from);
    if (own?.fields.name === name && own.fields.exports) return this.at(own.folder);
    for (const store of this.storesOf(from)) {
      const folder = path.join(store, name);
      if (this.files.kind(folder) === 'folder') return this.at(this.files.real(folder));
    }
    const member = isInNodeModules(from) ? undefined : this.workspaces.named(from, name)[0];
    return member && wouldLink(member, declaredRange(own, name)) ? this.at(member.folder) : undefined;
  }

  /** Whether a name is a package here, or will be once dependencies are installed. */
  isKnown(name: string, from: string): boolean {
    return this.find(name, from) !== undefined || this.rangeOf(name, from) !== undefined;
  }

  /** The range under which a folder's package, or else the root of its monorepo, depends on another. */
  rangeOf(name: string, from: string): string | undefined {
    const own = declaredRange(this.manifests.nearest(from), name);
    const root = own === undefined ? this.workspaces.rootOf(from) : undefined;
    return root === undefined ? own : declaredRange(this.manifests.in(root), name);
  }

  private at(folder: string): Package {
    return { folder, manifest: this.manifests.in(folder), isLocal: !isInNodeModules(folder) };
  }
}

/** A range that the workspace's version does not meet is served from the registry. */
function wouldLink(member: Manifest, range: string | undefined): boolean {
  if (range === undefined || /^(\*?$|(workspace|file|link|portal):)/.test(range)) return true;
  return satisfies(stringField(member, 'version') ?? '', range);
}
