import { isBuiltin } from 'node:module';
import path from 'node:path';
import { splitBare } from '../../project/packages.ts';
import { EXTERNAL, type Resolution } from '../resolution.ts';
import { fileAt, type RouteStart, throughManifest } from './start.ts';

export function resolveWorkspace(from: RouteStart, specifier: string): Resolution {
  const { name, subpath } = splitBare(specifier);
  const found =
    subpath.length > 1 && !from.place.config?.error ? from.project.packages.find(name, from.place.folder) : undefined;
  if (!found?.isLocal || isBuiltin(specifier)) return { kind: 'missing', tried: [] };
  const { manifest } = found;
  if (manifest?.fields.exports) {
    const mapped = throughManifest(from, manifest, name, specifier);
    return mapped.kind === 'stale' || mapped.kind === 'kept' ? EXTERNAL : mapped;
  }
  return fileAt(from, path.join(found.folder, subpath).replace(/[\\/]$/, ''), specifier, 'workspace');
}
