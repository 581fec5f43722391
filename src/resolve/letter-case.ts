import path from 'node:path';
import { type FileSystem, fold } from '../project/file-system.ts';
import { child } from '../project/paths.ts';
import { extensionOf, withoutExtension } from '../text/extensions.ts';

/** The folders on disk that differ from this path in letter case at most. */
function foldersLike(files: FileSystem, folder: string): string[] {
  if (files.kind(folder) === 'folder') return [folder];
  const name = path.basename(folder);
  return foldersLike(files, path.dirname(folder)).flatMap((parent) =>
    files
      .namesLike(parent, name)
      .filter((other) => fold(other) === fold(name) && files.kindIn(parent, other) === 'folder')
      .map((other) => child(parent, other)),
  );
}

/** The ways to write a name that agree with an entry of the folder. */
function spellingsIn(files: FileSystem, folder: string, name: string): string[] {
  return files.namesLike(folder, name).flatMap((entry) => {
    if (fold(entry) === fold(name)) return entry;
    const stem = extensionOf(entry) ? withoutExtension(entry) : path.parse(entry).name;
    if (fold(stem) === fold(name)) return stem;
    return fold(stem) === fold(withoutExtension(name)) ? stem + extensionOf(name) : [];
  });
}

/** Writes the last segments of a specifier as the path has them. */
function respell(written: string, target: string): string {
  const segments = written.split('/');
  const onDisk = target.split(path.sep);
  for (let i = segments.length - 1; i >= 0; i--) {
    const segment = segments[i] ?? '';
    if (segment === '' || segment === '.') continue;
    const actual = onDisk.pop() ?? '';
    if (fold(segment) !== fold(actual)) break;
    segments[i] = actual;
  }
  return segments.join('/');
}

/** Other spellings of a specifier that stands for `base`, each in the letter case of something on disk. */
export function caseVariants(files: FileSystem, written: string, base: string): string[] {
  const inFolders = (text: string, target: string): string[] =>
    foldersLike(files, path.dirname(target)).flatMap((folder) =>
      spellingsIn(files, folder, path.basename(target)).map((name) => respell(text, child(folder, name))),
    );
  const direct = inFolders(written, base);
  const index = `${written.replace(/\/$/, '')}/index`;
  // `./a` for a/Index.ts. A plain index is reached through `direct`.
  const indexes = inFolders(index, child(base, 'index')).filter((text) => !text.endsWith('/index'));
  return [...new Set([...direct, ...indexes])].filter((text) => text !== written);
}
