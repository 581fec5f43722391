import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import type { FileSystem } from './file-system.ts';
import { ignoredByGit } from './git.ts';
import { Gitignore } from './gitignore.ts';

/** Which files are the project's. Git says where it can; otherwise, and for files that do not exist, .gitignore does. */
export class Repositories {
  private readonly files: FileSystem;
  private readonly patterns: Gitignore;
  private readonly ignoredIn = memoize(ignoredByGit);

  constructor(files: FileSystem, rootWithoutGit: (folder: string) => string) {
    this.files = files;
    this.patterns = new Gitignore(files, (folder) => this.rootOf(folder) ?? rootWithoutGit(folder));
  }

  readonly rootOf = memoize((folder: string): string | undefined => {
    if (this.files.list(folder)?.has('.git')) return folder;
    const parent = path.dirname(folder);
    return parent === folder ? undefined : this.rootOf(parent);
  });

  /** Whether a folder is a submodule, a worktree or a clone inside another repository. */
  isNested(folder: string): boolean {
    return this.rootOf(folder) === folder && this.rootOf(path.dirname(folder)) !== undefined;
  }

  readonly ignoresFolder = memoize((folder: string): boolean => {
    const ignored = this.ignoredAround(folder);
    if (!ignored) return this.patterns.ignoresFolder(folder);
    return this.rootOf(folder) !== folder && (ignored.has(folder) || this.ignoresFolder(path.dirname(folder)));
  });

  readonly ignoresFile = memoize((file: string): boolean => {
    const folder = path.dirname(file);
    const ignored = this.files.kind(file) && this.ignoredAround(folder);
    return ignored ? ignored.has(file) || this.ignoresFolder(folder) : this.patterns.ignoresFile(file);
  });

  private ignoredAround(folder: string): Set<string> | undefined {
    const root = this.rootOf(folder);
    return root === undefined ? undefined : this.ignoredIn(root);
  }
}
