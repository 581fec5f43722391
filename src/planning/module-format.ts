import path from 'node:path';
import type { Compiler } from '../project/compiler.ts';
import type { Manifest } from '../project/manifests.ts';
import { isWithin } from '../project/paths.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Place } from '../resolve/resolution.ts';
import type { Facts, Site } from '../syntax/facts.ts';
import { formatOfExtension, hasJsxExtension, isJavaScript } from '../text/extensions.ts';
import type { Lookup } from './lookup.ts';
import type { Switched } from './package-format.ts';

/** The part of a file's context that its format depends on. */
interface Context {
  file: string;
  manifest: Manifest | undefined;
  lookup: Lookup;
  place: Place;
}

/**
 * The format that a file's extension or its package.json gives it once the run is over. With neither, Node goes by its
 * syntax. A package that keeps its format is taken to lose its `"type": "commonjs"`.
 */
export function declaredFormat({ file, manifest, lookup }: Omit<Context, 'place'>): 'module' | 'commonjs' | undefined {
  const format = lookup.formatOf(manifest);
  const scope = lookup.manifests.scopeOf(path.dirname(file));
  let type = scope?.fields.type;
  if (format?.kind === 'kept' && scope === manifest) type = undefined;
  else if (format?.kind === 'switched' && scope === manifest) {
    const stays = format.renames.has(file) || [...format.commonJsFolders].some((folder) => isWithin(folder, file));
    type = stays ? 'commonjs' : 'module';
  }
  return formatOfExtension(file) ?? (type === 'module' || type === 'commonjs' ? type : undefined);
}

/** As `declaredFormat`, for another file. */
export function formatOfFile(lookup: Lookup, file: string): 'module' | 'commonjs' | undefined {
  return declaredFormat({ file, manifest: lookup.manifests.ownerOf(file), lookup });
}

/** A compiler with a `module` that suits ES modules, with their `import.meta` and attributes. */
export function fitted(compiler: Compiler, format?: Switched): Compiler {
  const { module, moduleResolution } = compiler;
  if (/^(node18|node20|nodenext|preserve)$/.test(module)) return compiler;
  if (
    module.startsWith('es') ? moduleResolution !== 'classic' : format?.keepsResolution && moduleResolution === 'node10'
  )
    return { ...compiler, module: 'esnext' };
  return { ...compiler, module: 'nodenext', moduleResolution: 'nodenext' };
}

/** Whether a file may be an ES module to Node and CommonJS to its other readers, and so must mean the same in both. */
export function isInBothFormats({ lookup, manifest, file }: Omit<Context, 'place'>): boolean {
  return (
    manifest !== undefined &&
    manifest.fields.type !== 'module' &&
    !lookup.switchOf(manifest) &&
    !formatOfExtension(file)
  );
}

/** What a configuration makes of a file once the run is over. */
export function compilerAfter({ lookup, manifest }: Context, config: Config): Compiler {
  const format = lookup.switchOf(manifest);
  return format ? fitted(config.compiler(), format) : config.compiler();
}

/** Whether Node could not run a file in any format. */
export function needsCompiler(file: string, { jsx, constructs }: Facts): boolean {
  return jsx !== undefined || hasJsxExtension(file) || constructs.some(({ construct }) => construct === 'decorator');
}

/** Whether tsc adds no extension and no index at a site: under `node16` and `nodenext`, by the rules of `import`. */
export function needsExtension(context: Context, { kind }: Site): boolean {
  if (kind === 'meta-resolve') return true;
  if (!/^node(16|next)$/i.test(context.place.config?.compiler().moduleResolution ?? '')) return false;
  return kind === 'dynamic' || ((kind === 'static' || kind === 'type') && declaredFormat(context) === 'module');
}

/** Whether a file was an ES module before the run. */
export function wasModule({ file, lookup, place }: Context): boolean {
  return (formatOfExtension(file) ?? lookup.manifests.scopeOf(place.folder)?.fields.type) === 'module';
}

/** Whether a configuration compiled the imports of a file that was no ES module to `require`. */
export function compiledToRequire(config: Config | undefined): boolean {
  return /^(commonjs|node)/.test(config?.compiler().module ?? '');
}

/** Whether a JavaScript file is CommonJS through and through. */
export function isCommonJsScript(file: string, facts: Facts): boolean {
  return isJavaScript(file) && !formatOfExtension(file) && !facts.isModule && facts.mentionsCommonJs;
}
