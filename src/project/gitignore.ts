import path from 'node:path';
import type Ignore from 'ignore';
import { dependency } from '../base/dependency.ts';
import { memoize } from '../base/memoize.ts';
import type { FileSystem } from './file-system.ts';
import { child, relative } from './paths.ts';
import { readText } from './read.ts';

const ignore = dependency<typeof Ignore>('ignore');

interface Rules {
  folder: string;
  matcher: Ignore.Ignore;
}

/**
 * Applies .gitignore files as git does: the deepest matching rule wins, and nothing inside an ignored folder can be
 * re-included.
 */
export class Gitignore {
  private readonly files: FileSystem;
  private readonly rootOf: (folder: string) => string;

  /** `rootOf` gives the topmost folder whose .gitignore counts for a folder. */
  constructor(files: FileSystem, rootOf: Gitignore['rootOf']) {
    this.files = files;
    this.rootOf = rootOf;
  }

  /** The rules in force in a folder, deepest first, or nothing if the folder itself is ignored. */
  private readonly rulesIn = memoize((folder: string): Rules[] | undefined => {
    const above = this.rootOf(folder) === folder ? [] : this.rulesIn(path.dirname(folder));
    if (!above || excludes(above, folder, '/')) return undefined;
    // A deeper .gitignore has re-included this folder, so the parent's rule no longer applies.
    const inherited = above.map((rules) => withFolderKept(rules, folder));
    if (this.files.kindIn(folder, '.gitignore') !== 'file') return inherited;
    return [{ folder, matcher: newMatcher().add(readText(child(folder, '.gitignore'))) }, ...inherited];
  });

  ignoresFolder(folder: string): boolean {
    return this.rulesIn(folder) === undefined;
  }

  ignoresFile(file: string): boolean {
    const rules = this.rulesIn(path.dirname(file));
    return !rules || excludes(rules, file, '');
  }
}

function newMatcher(): Ignore.Ignore {
  return ignore()({ ignorecase: false, allowRelativePaths: true });
}

function withFolderKept(rules: Rules, folder: string): Rules {
  const name = relative(rules.folder, folder);
  if (!rules.matcher.ignores(`${name}/`)) return rules;
  return {
    folder: rules.folder,
    matcher: newMatcher()
      .add(rules.matcher)
      .add(`!/${name.replace(/[\\*?[\]]/g, '\\$&')}/`),
  };
}

function excludes(all: Rules[], file: string, suffix: string): boolean {
  for (const { folder, matcher } of all) {
    const { ignored, unignored } = matcher.test(relative(folder, file) + suffix);
    if (ignored || unignored) return ignored;
  }
  return false;
}
