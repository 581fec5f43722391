/** Paths inside the program are absolute and in the platform's form. Specifiers, globs and reports use `/`. */
import path from 'node:path';

export function toPosix(file: string): string {
  return path.sep === '/' ? file : file.replaceAll(path.sep, '/');
}

/**
 * One spelling for a path that the system takes in several. macOS may store accents decomposed, and git commits them
 * composed. Windows takes a drive's letter in either case.
 */
export function canonical(file: string): string {
  if (process.platform === 'darwin') return file.normalize('NFC');
  return path.sep === '/' ? file : file.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** `path.join` for a name that needs no normalising. */
export function child(folder: string, name: string): string {
  return folder.endsWith(path.sep) ? folder + name : folder + path.sep + name;
}

/** Whether a path is the folder or lies below it. */
export function isWithin(folder: string, file: string): boolean {
  return file.startsWith(folder) && (file === folder || file[folder.length] === path.sep || folder.endsWith(path.sep));
}

export function relative(folder: string, file: string): string {
  const prefix = child(folder, '');
  return toPosix(file.startsWith(prefix) ? file.slice(prefix.length) : path.relative(folder, file));
}

/** The relative path as a specifier writes it. */
export function relativeSpecifier(folder: string, file: string): string {
  const text = relative(folder, file);
  return text.startsWith('../') ? text : `./${text}`;
}

/** A folder, then each one above it. */
export function ancestors(folder: string): string[] {
  const found = [folder];
  for (let parent = path.dirname(folder); parent !== found.at(-1); parent = path.dirname(parent)) found.push(parent);
  return found;
}

export function isInNodeModules(file: string): boolean {
  return /[\\/]node_modules(?:[\\/]|$)/.test(file);
}

/** Orders by code unit, the same in every locale. */
export function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
