import path from 'node:path';
import { type Manifest, targetsIn } from '../project/manifests.ts';
import type { NodeResolution } from '../resolve/as-node.ts';
import type { Site } from '../syntax/facts.ts';
import type { Context, Reference } from './context.ts';

/** Whether Node resolves a site by the rules of `import`. A static import counts unless the file is certainly CommonJS. */
export function isImported(context: Context, { kind }: Site): boolean {
  if (kind === 'dynamic' || kind === 'meta-resolve') return true;
  return kind === 'static' && context.target.format !== 'commonjs';
}

/** The `index.ts` for which a private workspace's `exports` or `main` says `index.js`, with no build that writes that. */
export function misnamedEntry({ lookup, target }: Context, found: NodeResolution): string | undefined {
  if (found.kind !== 'missing' || !found.manifest?.fields.private || !target.mayRenameEntryPoints) return undefined;
  const { wanted = '', manifest } = found;
  const source = wanted.replace(/\.([cm]?)js$/, '.$1ts');
  if (source === wanted || !lookup.files.isFile(source) || !lookup.isInRun(manifest.path)) return undefined;
  const toolchain = lookup.programs.toolchainOf(manifest.path);
  const mayBeBuilt =
    lookup.whyExcluded(manifest.path) ||
    lookup.isUntracked(wanted) ||
    toolchain.unknownBuildsIn(manifest).length > 0 ||
    lookup.programs
      .configsReading(source)
      .some((config) => toolchain.roleOf(config).builds && config.outputs.length === 0);
  const isWritten = targetsIn(manifest.fields.exports ?? manifest.fields.main).some((entry) =>
    namesEntry(manifest, entry, wanted),
  );
  return isWritten && !mayBeBuilt ? source : undefined;
}

/** Whether a target of `exports` or `main` is this path, and has no `*`. */
export function namesEntry({ folder }: Manifest, target: string, file: string): boolean {
  return path.resolve(folder, target) === file;
}

/** What Node finds for a specifier as the run leaves it, before any entry point gets its real name. */
export function nodeLookupOf(context: Context, { site, text, entry, resolution }: Reference): NodeResolution {
  if (resolution.kind === 'file' && text !== site.text && (entry || context.targetOf(resolution.path).newPath))
    return { kind: 'file', path: resolution.path };
  return context.lookup.runtime.resolve(text, context.place.folder, isImported(context, site) ? 'import' : 'require');
}

/** What Node finds once the run is over. */
export function nodeTargetOf(context: Context, reference: Reference): NodeResolution {
  const found = nodeLookupOf(context, reference);
  const source = misnamedEntry(context, found);
  return source ? { kind: 'file', path: source } : found;
}

export function isResolvedByNode({ site, isErased }: Reference): boolean {
  return !isErased && site.kind !== 'mock' && site.kind !== 'meta-resolve';
}
