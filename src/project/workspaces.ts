import path from 'node:path';
import { indexBy } from '../base/append.ts';
import { memoize } from '../base/memoize.ts';
import type { FileSystem } from './file-system.ts';
import { compileGlob, foldersBelow } from './globs.ts';
import { isObject, readData, stringsOf } from './json.ts';
import type { Manifest, Manifests } from './manifests.ts';
import { stringField } from './manifests.ts';
import { child, compare } from './paths.ts';

const PNPM_FILE = 'pnpm-workspace.yaml';

/** The monorepos that npm, Yarn and pnpm declare. Nothing needs to be installed. */
export class Workspaces {
  private readonly files: FileSystem;
  private readonly manifests: Manifests;

  constructor(files: FileSystem, manifests: Manifests) {
    this.files = files;
    this.manifests = manifests;
  }

  /** The nearest folder, at or above this one, that declares workspaces. */
  readonly rootOf = memoize((folder: string): string | undefined => {
    if (this.files.kindIn(folder, PNPM_FILE) || this.manifests.in(folder)?.fields.workspaces) return folder;
    const parent = path.dirname(folder);
    return parent === folder || this.files.list(folder)?.has('.git') ? undefined : this.rootOf(parent);
  });

  /** The packages of the monorepo that a folder belongs to. */
  around(folder: string): readonly Manifest[] {
    const root = this.rootOf(folder);
    return root === undefined ? [] : this.membersOf(root);
  }

  /** Whether a package is a workspace of the monorepo that a folder belongs to. */
  has(folder: string, manifest: Manifest | undefined): boolean {
    return manifest !== undefined && this.named(folder, stringField(manifest, 'name') ?? '').includes(manifest);
  }

  /** The workspaces of a name, in the monorepo that a folder belongs to. */
  named(folder: string, name: string): readonly Manifest[] {
    const root = this.rootOf(folder);
    return root === undefined ? [] : this.namesIn(root)(name);
  }

  private readonly namesIn = memoize((root: string) =>
    indexBy(this.membersOf(root), (member) => [stringField(member, 'name') ?? '']),
  );

  private readonly membersOf = memoize((root: string): Manifest[] => {
    const patterns = this.patternsOf(root);
    const compile = (pattern: string): ReturnType<typeof compileGlob> => compileGlob(this.files, root, pattern);
    const excluded = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => compile(pattern.slice(1)));
    const folders = patterns
      .filter((pattern) => pattern !== '' && !pattern.startsWith('!'))
      .map(compile)
      .flatMap((glob) => foldersBelow(this.files, glob.base, glob.depth).filter(glob.matches))
      .filter((folder) => !excluded.some((glob) => glob.matches(folder)));
    return [...new Set(folders)].sort(compare).flatMap((folder) => this.manifests.in(folder) ?? []);
  });

  private patternsOf(root: string): string[] {
    const listed = this.files.kindIn(root, PNPM_FILE) && readData(child(root, PNPM_FILE));
    const declared = listed ?? this.manifests.in(root)?.fields.workspaces;
    return stringsOf(isObject(declared) ? declared.packages : declared);
  }
}
