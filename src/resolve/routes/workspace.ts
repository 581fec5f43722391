import { isBuiltin } from 'node:module';
import path from 'node:path';
import { splitBare } from '../../project/packages.ts';
import { emittedName, isTypeScript } from '../../text/extensions.ts';
import { EXTERNAL, type Resolution } from '../resolution.ts';
import { withTail } from '../tail.ts';
import { buildOf } from '../unbuilt.ts';
import { fileAt, probeAt, type RouteStart, throughManifest } from './start.ts';

/** The script that a path into a workspace's output will name once that is built, as its source shows. */
function onceBuilt(from: RouteStart, base: string, specifier: string): Resolution | undefined {
  const build = buildOf(from.project, from.toolchainOf, base);
  const source = build && probeAt(from, build.source, specifier);
  if (!build || source?.kind !== 'file' || !isTypeScript(source.path)) return undefined;
  const script = path.join(build.output, path.relative(build.root, emittedName(source.path, build.keepsJsx)));
  return { kind: 'file', path: script, route: 'workspace', spelling: withTail(specifier, base, script) };
}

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
  const base = path.join(found.folder, subpath).replace(/[\\/]$/, '');
  const direct = fileAt(from, base, specifier, 'workspace');
  return direct.kind === 'missing' ? (onceBuilt(from, base, specifier) ?? direct) : direct;
}
