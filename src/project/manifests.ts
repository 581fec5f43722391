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

/** The version range under which a package depends on another. */
export function declaredRange(manifest: Manifest | undefined, name: string): string | undefined {
  for (const field of DEPENDENCY_FIELDS) {
    const dependencies = manifest?.fields[field];
    if (isObject(dependencies) && Object.hasOwn(dependencies, name)) return String(dependencies[name]);
  }
  return undefined;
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

  /** The package.json that governs a folder. As in Node, the search ends at `node_modules`. */
  readonly nearest = memoize((folder: string): Manifest | undefined => {
    if (path.basename(folder) === 'node_modules') return undefined;
    const parent = path.dirname(folder);
    return this.in(folder) ?? (parent === folder ? undefined : this.nearest(parent));
  });
}
