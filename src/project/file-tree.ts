/** The one walk over a repository. Finding its sources, its tools and its other texts all start from it. */

import { memoize } from '../base/memoize.ts';
import type { Configs } from './configs.ts';
import type { FileSystem } from './file-system.ts';
import { FOREIGN_FOLDERS } from './globs.ts';
import { child } from './paths.ts';
import type { Repositories } from './repositories.ts';

export interface Folder {
  path: string;
  /** The names of its regular files, those that git ignores included. */
  files: readonly string[];
  /** The paths of its folders that are the project's own: not installed, ignored by git, nested or written by tsc. */
  folders: readonly string[];
}

export class FileTree {
  private readonly files: FileSystem;
  private readonly git: Repositories;
  private readonly configs: Configs;

  constructor(files: FileSystem, git: Repositories, configs: Configs) {
    this.files = files;
    this.git = git;
    this.configs = configs;
  }

  private readonly folderAt = memoize((path: string): Folder => {
    const { git, configs } = this;
    const [files, folders]: [string[], string[]] = [[], []];
    for (const [name, kind] of this.files.list(path) ?? []) {
      if (kind === 'file') files.push(name);
      else if (kind === 'folder' && !FOREIGN_FOLDERS.includes(name)) folders.push(child(path, name));
    }
    const isOwn = (folder: string): boolean =>
      !git.ignoresFolder(folder) && !git.isNested(folder) && !configs.outputOf(folder);
    return { path, files, folders: folders.filter(isOwn) };
  });

  /** A folder and those below it, level by level. Links are not followed. */
  below(root: string, enters: (folder: string) => boolean = () => true): Folder[] {
    const found = [this.folderAt(root)];
    for (const { folders } of found)
      for (const folder of folders) if (enters(folder)) found.push(this.folderAt(folder));
    return found;
  }
}
