import type { Resolution } from '../resolution.ts';
import { type RouteStart, throughManifest } from './start.ts';

export function resolveSubpath(from: RouteStart, specifier: string): Resolution {
  const manifest = from.project.manifests.scopeOf(from.place.folder);
  const found: Resolution = manifest ? throughManifest(from, manifest, '', specifier) : { kind: 'missing', tried: [] };
  // The mapping may be in the file that cannot be read.
  return found.kind === 'missing' && (manifest?.error || from.place.config?.error)
    ? { kind: 'kept', files: [] }
    : found;
}
