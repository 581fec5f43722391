/** The package.json that gives one folder its format. */

import path from 'node:path';
import type { Blocker } from '../planning/way.ts';
import { isObject, type JsonObject } from '../project/json.ts';
import type { Manifest } from '../project/manifests.ts';
import { splitBare } from '../project/packages.ts';
import { isWithin, relativeSpecifier } from '../project/paths.ts';
import { mappedTargets, RUNTIME_CONDITIONS } from '../resolve/mappings.ts';
import { at } from './blockers.ts';
import type { NativeRun } from './native-run.ts';

/** The entries of `imports` as a folder's own package.json has them. A target cannot lead out of that. */
function importsFor(value: unknown, manifest: Manifest, folder: string): unknown {
  if (typeof value === 'string' && value.startsWith('.')) {
    const target = path.resolve(manifest.folder, value);
    return isWithin(folder, target) ? relativeSpecifier(folder, target) : undefined;
  }
  if (!isObject(value)) return Array.isArray(value) ? undefined : value;
  const entries = Object.entries(value).map(([key, inner]) => [key, importsFor(inner, manifest, folder)] as const);
  return entries.every(([, inner]) => inner !== undefined) ? Object.fromEntries(entries) : undefined;
}

/** What a folder's new package.json must repeat, since Node and bundlers look only in the nearest. */
export function fieldsFor(manifest: Manifest, folder: string): JsonObject {
  const { imports, sideEffects } = manifest.fields;
  const entries = Object.entries(isObject(imports) ? imports : {}).map(
    ([key, value]) => [key, importsFor(value, manifest, folder)] as const,
  );
  const kept = entries.filter(([, value]) => value !== undefined);
  return {
    ...(kept.length > 0 && { imports: Object.fromEntries(kept) }),
    ...(sideEffects === false && { sideEffects }),
  };
}

/** The imports that Node would look up in the new package.json, and not find. */
export function lostImports({ lookup }: NativeRun, manifest: Manifest, folder: string, file: string): Blocker[] {
  const own = { ...manifest, fields: fieldsFor(manifest, folder) };
  const isLinked = lookup.packages.find(String(manifest.fields.name), path.dirname(manifest.folder)) !== undefined;
  return (lookup.factsOf(file)?.sites ?? []).flatMap(({ text, start }) => {
    const isLost = text.startsWith('#')
      ? mappedTargets(manifest, text, RUNTIME_CONDITIONS).length > mappedTargets(own, text, RUNTIME_CONDITIONS).length
      : Boolean(manifest.fields.exports) && splitBare(text).name === manifest.fields.name && !isLinked;
    return isLost
      ? at(file, `'${text}' would be looked up in a new package.json of this folder. Write a relative path`, start)
      : [];
  });
}
