import path from 'node:path';
import type { NodeResolution } from '../resolve/as-node.ts';
import type { Site } from '../syntax/facts.ts';
import type { Context, Reference } from './context.ts';
import type { Lookup } from './lookup.ts';
import { declaredFormat, isInBothFormats } from './module-format.ts';

/** Static imports count wherever the file can become an ES module: a missing `"type"` has its own finding. */
export function isImported(context: Context, { kind }: Site): boolean {
  if (kind === 'dynamic' || kind === 'meta-resolve') return true;
  return kind === 'static' && (declaredFormat(context) !== 'commonjs' || isInBothFormats(context));
}

/** The path that this run gives a file, if it renames it. */
export function renamedPath(lookup: Lookup, file: string): string | undefined {
  return lookup.wayOf(lookup.manifests.nearest(path.dirname(file)))?.renames.get(file);
}

/** What Node finds for a specifier as the run leaves it. */
export function nodeTargetOf(context: Context, { site, text, entry, resolution }: Reference): NodeResolution {
  if (resolution.kind === 'file' && text !== site.text && (entry || renamedPath(context.lookup, resolution.path)))
    return { kind: 'file', path: resolution.path };
  return context.lookup.runtime.resolve(text, context.place.folder, isImported(context, site) ? 'import' : 'require');
}
