/**
 * The scripts and declarations of a repository at one moment, with where their imports lead. No list of builders or of
 * their folders is needed: output is what the checks rewrite between two snapshots.
 */

import path from 'node:path';
import { FileSystem, statOf } from '../../project/file-system.ts';
import { type Manifest, targetsIn } from '../../project/manifests.ts';
import { child } from '../../project/paths.ts';
import { read } from '../../project/read.ts';
import { isDeclaration, isTypeScript } from '../../text/extensions.ts';
import { isRelativeText } from '../../tools/core/needs.ts';
import { type BuiltImport, importsIn } from './imports.ts';

/** How well an import works. A bundler completes a path that Node would not find. */
export const FIT = { broken: 0, completed: 1, exact: 2 } as const;

export interface Link extends BuiltImport {
  fit: number;
  /** The file that a relative specifier leads to. */
  target?: string;
}

export interface BuiltFile {
  /** The topmost folder of its package that holds it, such as `dist`, or the package's own. */
  folder: string;
  /** Differs once the file has been written again, even with the same bytes. */
  stamp: string;
  /** Absent if the file cannot be parsed. */
  links: Link[] | undefined;
}

export interface Snapshot {
  files: Map<string, BuiltFile>;
  /** The files that a package.json names, and that exist. */
  entries: Map<string, Manifest>;
}

const SCRIPT = /\.([cm]?js|jsx|d\.[cm]?ts)$/;
/** Other folders with a dot hold caches and a builder's working files. */
const HIDDEN_OUTPUT = /^\.(next|output|vercel|vitepress|build|dist|out)$/;
const REPORTS = /^(coverage|tmp|temp)$/;
const ENDINGS = ['.js', '.json', '.node', '/index.js', '/index.json', '/package.json'];
const BUNDLED_ENDINGS = ['.mjs', '.cjs', '.jsx', '/index.mjs', '/index.jsx'];

/** tsc follows `./a`, `./a.js` and `./a.ts` in a declaration file to a.d.ts. */
function declarationsAt(file: string): string[] {
  const [, stem = file, format = ''] = /^(.*?)(?:\.d)?\.([cm]?)[jt]sx?$/.exec(file) ?? [];
  const endings = [`.d.${format}ts`, `.${format}ts`, '.tsx', `.${format}js`, '/index.d.ts', '/index.ts'];
  return [...endings.map((ending) => stem + ending), file];
}

function linkOf(disk: FileSystem, importer: string, { specifier, isRequire }: BuiltImport): Link {
  const isTypes = isDeclaration(importer);
  const link = (fit: number, target?: string): Link => ({ specifier, isRequire, fit, target });
  // Whoever runs the output is not known to load TypeScript, whether or not such a file is there.
  if (!isTypes && isTypeScript(specifier)) return link(FIT.broken);
  if (!isRelativeText(specifier)) return link(FIT.exact);
  const file = path.resolve(path.dirname(importer), specifier.replace(/[?#].*/, ''));
  const find = (forms: string[]): string | undefined => forms.map(path.normalize).find((form) => disk.isFile(form));
  const completed = (endings: string[]): string[] => endings.map((ending) => file + ending);
  const exact = find(isTypes ? declarationsAt(file) : [file, ...(isRequire ? completed(ENDINGS) : [])]);
  const target = exact ?? find(completed([...ENDINGS, ...BUNDLED_ENDINGS]));
  return link(exact ? FIT.exact : target ? FIT.completed : FIT.broken, target);
}

function entriesOf({ folder, fields }: Manifest): string[] {
  const { main, module, browser, bin, exports, types, typings } = fields;
  return targetsIn([main, module, browser, bin, exports, types, typings]).map((name) => path.resolve(folder, name));
}

/** `earlier` saves reading the files that have not been written since. */
export function takeSnapshot(root: string, packages: readonly Manifest[], earlier?: Snapshot): Snapshot {
  const disk = new FileSystem();
  const homes = new Set([root, ...packages.map(({ folder }) => folder)]);
  const places = new Map<string, string>();
  const visit = (folder: string, top: string): void => {
    for (const [name, kind] of disk.list(folder) ?? []) {
      const entry = child(folder, name);
      if (kind === 'file' && SCRIPT.test(name)) places.set(entry, top);
      if (kind !== 'folder' || name === 'node_modules' || (name.startsWith('.') && !HIDDEN_OUTPUT.test(name))) continue;
      const isCache = homes.has(folder)
        ? REPORTS.test(name)
        : name === 'cache' && HIDDEN_OUTPUT.test(path.basename(folder));
      if (homes.has(entry)) visit(entry, entry);
      else if (!isCache && !disk.list(entry)?.has('.git')) visit(entry, homes.has(folder) ? entry : top);
    }
  };
  visit(root, root);

  const entries = new Map<string, Manifest>();
  for (const manifest of packages)
    for (const entry of entriesOf(manifest).filter((file) => SCRIPT.test(file) && disk.isFile(file))) {
      entries.set(entry, manifest);
      if (!places.has(entry)) places.set(entry, path.dirname(entry));
    }

  const files = new Map<string, BuiltFile>();
  for (const [file, folder] of places) {
    const stats = statOf(file);
    const stamp = `${stats?.ino} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
    const known = earlier?.files.get(file);
    const links = (known?.stamp === stamp ? known.links : importsOf(file))?.map((one) => linkOf(disk, file, one));
    files.set(file, { folder, stamp, links });
    // An entry point may lie in a folder that the walk passes over.
    for (const { target } of links ?? [])
      if (target && SCRIPT.test(target) && !places.has(target) && !target.includes('node_modules'))
        places.set(target, folder);
  }
  return { files, entries };
}

function importsOf(file: string): BuiltImport[] | undefined {
  const result = read(file);
  return result.kind === 'text' ? importsIn(result.source.text) : undefined;
}
