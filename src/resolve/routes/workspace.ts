import { isBuiltin } from 'node:module';
import path from 'node:path';
import { splitBare } from '../../project/packages.ts';
import { rootDirOf } from '../../project/tsconfig.ts';
import { emittedName, isTypeScript } from '../../text/extensions.ts';
import { EXTERNAL, type Resolution } from '../resolution.ts';
import { withTail } from '../tail.ts';
import { fileAt, probeAt, type RouteStart, throughManifest } from './start.ts';

/** The script that a path into a workspace's output will name once that is built, as its source shows. */
function onceBuilt(from: RouteStart, base: string, specifier: string): Resolution | undefined {
  const { output, config } = from.project.configs.outputOf(base) ?? {};
  if (!output || !config?.options.outDir || config.options.emitDeclarationOnly || output !== config.outputs[0])
    return undefined;
  const root = rootDirOf(config);
  const source = probeAt(from, path.join(root, path.relative(output, base)), specifier);
  if (source.kind !== 'file' || !isTypeScript(source.path)) return undefined;
  const script = path.join(output, path.relative(root, emittedName(source.path, config.options.jsx === 'preserve')));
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
