import type { Site } from '../syntax/facts.ts';
import { formatOfExtension } from '../text/extensions.ts';
import type { Context } from './context.ts';

/** The format that a file's extension or its package.json gives it. With neither, Node 24 goes by its syntax. */
export function declaredFormat({
  file,
  manifest,
}: Pick<Context, 'file' | 'manifest'>): 'module' | 'commonjs' | undefined {
  const type = manifest?.fields.type;
  return formatOfExtension(file) ?? (type === 'module' || type === 'commonjs' ? type : undefined);
}

/** Whether tsc adds no extension and no index at a site: under `node16` and `nodenext`, by the rules of `import`. */
export function needsExtension(context: Context, { kind }: Site): boolean {
  if (kind === 'meta-resolve') return true;
  if (!/^node(16|next)$/i.test(context.place.config?.compiler().moduleResolution ?? '')) return false;
  return kind === 'dynamic' || ((kind === 'static' || kind === 'type') && declaredFormat(context) === 'module');
}
