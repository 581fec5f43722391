import path from 'node:path';
import type { Compiler } from '../project/compiler.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Facts, Site } from '../syntax/facts.ts';
import { formatOfExtension, isJavaScript } from '../text/extensions.ts';
import type { Context } from './context.ts';
import type { Lookup } from './lookup.ts';

/** The format that a file's extension or its package.json gives it. With neither, Node goes by its syntax. */
export function declaredFormat({
  file,
  manifest,
  lookup,
}: Pick<Context, 'file' | 'manifest' | 'lookup'>): 'module' | 'commonjs' | undefined {
  const type = lookup.isSwitched(manifest) ? 'module' : manifest?.fields.type;
  return formatOfExtension(file) ?? (type === 'module' || type === 'commonjs' ? type : undefined);
}

/** As `declaredFormat`, for another file. */
export function formatOfFile(lookup: Lookup, file: string): 'module' | 'commonjs' | undefined {
  return declaredFormat({ file, manifest: lookup.manifests.nearest(path.dirname(file)), lookup });
}

/** A compiler with a `module` that suits ES modules, with their `import.meta` and attributes. */
export function fitted(compiler: Compiler): Compiler {
  const { module, moduleResolution } = compiler;
  if (/^(node18|node20|nodenext|preserve)$/.test(module)) return compiler;
  if (module.startsWith('es') && moduleResolution !== 'classic') return { ...compiler, module: 'esnext' };
  return { ...compiler, module: 'nodenext', moduleResolution: 'nodenext' };
}

/** What a configuration makes of a file once the run is over. */
export function compilerAfter({ lookup, manifest }: Context, config: Config): Compiler {
  return lookup.isSwitched(manifest) ? fitted(config.compiler()) : config.compiler();
}

/** The configurations whose programs hold a file. */
export function configsOf({ lookup: { programs }, file }: Pick<Context, 'lookup' | 'file'>): Config[] {
  return programs.toolchainOf(file).configs.filter((config) => programs.holds(config, file));
}

/** Whether tsc adds no extension and no index at a site: under `node16` and `nodenext`, by the rules of `import`. */
export function needsExtension(context: Context, { kind }: Site): boolean {
  if (kind === 'meta-resolve') return true;
  if (!/^node(16|next)$/i.test(context.place.config?.compiler().moduleResolution ?? '')) return false;
  return kind === 'dynamic' || ((kind === 'static' || kind === 'type') && declaredFormat(context) === 'module');
}

/** Whether a file was an ES module before the run. */
export function wasModule({ file, manifest }: Context): boolean {
  return (formatOfExtension(file) ?? manifest?.fields.type) === 'module';
}

/** Whether a configuration compiled the imports of a file that was no ES module to `require`. */
export function compiledToRequire(config: Config | undefined): boolean {
  return /^(commonjs|node)/.test(config?.compiler().module ?? '');
}

/** Whether a JavaScript file is CommonJS through and through. */
export function isCommonJsScript(file: string, facts: Facts): boolean {
  return isJavaScript(file) && !formatOfExtension(file) && !facts.isModule && facts.mentionsCommonJs;
}
