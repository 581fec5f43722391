import path from 'node:path';
import { causeOf } from '../base/errors.ts';
import { memoize } from '../base/memoize.ts';
import type { FileSystem } from './file-system.ts';
import { isObject, type JsonObject, readJsonObject } from './json.ts';
import { child } from './paths.ts';

/** A package.json. One that cannot be read has an `error` and no fields. */
export interface Manifest {
  path: string;
  folder: string;
  fields: JsonObject;
  error?: string;
}

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

export function stringField(manifest: Manifest | undefined, name: string): string | undefined {
  const value = manifest?.fields[name];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** Whether a package is meant for a registry. An application seldom has both a name and an entry point for others. */
export function isPublished({ fields }: Manifest): boolean {
  const hasEntry = ['main', 'module', 'exports', 'types', 'typings', 'files'].some(
    (name) => fields[name] !== undefined,
  );
  return !fields.private && typeof fields.name === 'string' && hasEntry;
}

/** Every path in fields such as `main`, `bin` and `exports`, under whatever keys and conditions. */
export function targetsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return isObject(value) || Array.isArray(value) ? Object.values(value).flatMap(targetsIn) : [];
}

/** The names of the packages that one depends on, in any way. */
export function dependenciesOf({ fields }: Manifest): string[] {
  return DEPENDENCY_FIELDS.flatMap((field) => (isObject(fields[field]) ? Object.keys(fields[field]) : []));
}

/** The version range under which a package depends on another. */
export function declaredRange(manifest: Manifest | undefined, name: string): string | undefined {
  for (const field of DEPENDENCY_FIELDS) {
    const dependencies = manifest?.fields[field];
    if (isObject(dependencies) && Object.hasOwn(dependencies, name)) return String(dependencies[name]);
  }
  return undefined;
}

/** A file's text, in which a package.json has its lists of dependencies blanked out. Offsets stay. */
export function withoutDependencies(file: string, text: string): string {
  return path.basename(file) === 'package.json'
    ? text.replace(/"\w*[dD]ependencies"\s*:\s*\{[^}]*\}/g, (list) => ' '.repeat(list.length))
    : text;
}

export class Manifests {
  private readonly files: FileSystem;

  constructor(files: FileSystem) {
    this.files = files;
  }

  /** The package.json in this very folder. */
  readonly in = memoize((folder: string): Manifest | undefined => {
    if (this.files.kindIn(folder, 'package.json') !== 'file') return undefined;
    const file = child(folder, 'package.json');
    try {
      return { path: file, folder, fields: readJsonObject(file) };
    } catch (error) {
      return { path: file, folder, fields: {}, error: causeOf(error) };
    }
  });

  /** The package.json that gives a folder its `type` and `imports`. As in Node, the search ends at `node_modules`. */
  readonly scopeOf = memoize((folder: string): Manifest | undefined => {
    if (path.basename(folder) === 'node_modules') return undefined;
    const parent = path.dirname(folder);
    return this.in(folder) ?? (parent === folder ? undefined : this.scopeOf(parent));
  });

  /** The package that a folder belongs to. A package.json that only sets the format of a folder makes no package. */
  readonly nearest = memoize((folder: string): Manifest | undefined => {
    const scope = this.scopeOf(folder);
    const isMarker =
      scope?.fields.type && Object.keys(scope.fields).every((key) => /^(type|imports|sideEffects)$/.test(key));
    const parent = scope && path.dirname(scope.folder);
    if (!isMarker || !parent || parent === scope.folder || this.files.list(scope.folder)?.has('.git')) return scope;
    const outer = this.nearest(parent);
    // A workspace is a package even if its package.json has only `type`.
    return outer && !outer.fields.workspaces && !this.files.kindIn(outer.folder, 'pnpm-workspace.yaml')
      ? outer
      : this.besideSources(scope, outer);
  });

  /** The package that a file belongs to. */
  readonly ownerOf = memoize((file: string): Manifest | undefined => this.nearest(path.dirname(file)));

  /** In the root of a monorepo, only a folder with no tsconfig of its own is a part of the root. */
  private besideSources(scope: Manifest, outer: Manifest | undefined): Manifest {
    return outer && path.dirname(scope.folder) === outer.folder && !this.files.kindIn(scope.folder, 'tsconfig.json')
      ? outer
      : scope;
  }
}
