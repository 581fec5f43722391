import fs from 'node:fs';
import path from 'node:path';
import { append } from '../base/append.ts';
import { memoize } from '../base/memoize.ts';
import { canonical, child } from './paths.ts';

export type Kind = 'file' | 'folder';
/** What each name in a folder is. `other` is a pipe, socket or device, or one of the codemod's own files. */
type Listing = ReadonlyMap<string, Kind | 'link' | 'other'>;

/** The copies and journals that a killed run leaves say nothing about the project. */
const OWN_FILES = '.correct-ts-specifiers-';

/** The form in which a case-insensitive file system compares names. */
export function fold(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** Asks the disk itself, through links. A path that cannot be reached counts as absent. */
export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file);
  } catch {
    return undefined;
  }
}

/** Asks the disk for a path's true spelling, with links followed. */
export function realPathOf(file: string): string {
  return canonical(fs.realpathSync.native(file));
}

function kindOf(entry: fs.Dirent | fs.Stats): Kind | 'other' {
  return entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'other';
}

/**
 * One run's view of the disk. Every answer comes from folder listings, each read once, so that letter case counts on
 * every platform as it does on Linux.
 */
export class FileSystem {
  /** Why each unreadable folder could not be listed. */
  readonly errors = new Map<string, unknown>();

  readonly list = memoize((folder: string): Listing | undefined => {
    const parent = path.dirname(folder);
    if (parent !== folder && this.kind(folder) !== 'folder') return undefined;
    try {
      const listing = new Map<string, Kind | 'link' | 'other'>();
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        listing.set(
          process.platform === 'darwin' ? canonical(entry.name) : entry.name,
          entry.isSymbolicLink() ? 'link' : entry.name.startsWith(OWN_FILES) ? 'other' : kindOf(entry),
        );
      }
      return listing;
    } catch (error) {
      this.errors.set(folder, error);
      return undefined;
    }
  });

  /** The names in a folder, under the folded part before their first dot. */
  private readonly byStem = memoize((folder: string): ReadonlyMap<string, string[]> => {
    const groups = new Map<string, string[]>();
    for (const name of this.list(folder)?.keys() ?? []) append(groups, stemKey(name), name);
    return groups;
  });

  private readonly stat = memoize((file: string): Kind | 'other' | undefined => {
    const stats = statOf(file);
    return stats && kindOf(stats);
  });

  /** The path with its symbolic links followed. */
  readonly real = memoize((file: string): string => {
    const folder = path.dirname(file);
    if (folder === file) return file;
    const name = path.basename(file);
    const listing = this.list(folder);
    if (listing && listing.get(name) !== 'link') return child(this.real(folder), name);
    try {
      return realPathOf(file);
    } catch {
      return file;
    }
  });

  /** As `ancestors`, for the questions that are asked about every file. */
  readonly ancestorsOf = memoize((folder: string): readonly string[] => {
    const parent = path.dirname(folder);
    return parent === folder ? [folder] : [folder, ...this.ancestorsOf(parent)];
  });

  /** What a name in a folder is, through links. */
  kindIn(folder: string, name: string): Kind | undefined {
    const listing = this.list(folder);
    // A folder may allow passage but no listing.
    const listed = listing ? listing.get(name) : this.errors.has(folder) ? 'link' : undefined;
    const kind = listed === 'link' ? this.stat(child(folder, name)) : listed;
    return kind === 'other' ? undefined : kind;
  }

  kind(file: string): Kind | undefined {
    const folder = path.dirname(file);
    return folder === file ? 'folder' : this.kindIn(folder, path.basename(file));
  }

  isFile(file: string): boolean {
    return this.kind(file) === 'file';
  }

  /** The names in a folder that start like this one, up to the first dot and in any case. */
  namesLike(folder: string, name: string): readonly string[] {
    return this.byStem(folder).get(stemKey(name)) ?? [];
  }
}

function stemKey(name: string): string {
  const dot = name.indexOf('.', 1);
  return fold(dot < 0 ? name : name.slice(0, dot));
}
