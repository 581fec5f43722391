import type { Compiler } from '../project/compiler.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Facts, Site } from '../syntax/facts.ts';
import { formatOfExtension, hasJsxExtension, isJavaScript } from '../text/extensions.ts';
import type { Context } from './context.ts';
import type { Switched } from './package-format.ts';

/** The same compiler options, with a `module` that allows `import.meta` and import attributes. */
export function fitted(compiler: Compiler, format?: Switched): Compiler {
  const { module, moduleResolution } = compiler;
  if (/^(node18|node20|nodenext|preserve)$/.test(module)) return compiler;
  if (
    module.startsWith('es') ? moduleResolution !== 'classic' : format?.keepsResolution && moduleResolution === 'node10'
  )
    return { ...compiler, module: 'esnext' };
  return { ...compiler, module: 'nodenext', moduleResolution: 'nodenext' };
}

/** Whether Node could not run a file in any format. */
export function needsCompiler(file: string, { jsx, constructs }: Facts): boolean {
  return jsx !== undefined || hasJsxExtension(file) || constructs.some(({ construct }) => construct === 'decorator');
}

/** Whether tsc adds no extension and no index at a site: under `node16` and `nodenext`, by the rules of `import`. */
export function needsExtension(context: Context, { kind }: Site): boolean {
  if (kind === 'meta-resolve') return true;
  if (!/^node(16|next)$/i.test(context.place.config?.compiler().moduleResolution ?? '')) return false;
  return kind === 'dynamic' || ((kind === 'static' || kind === 'type') && context.target.format === 'module');
}

/** Whether a file was an ES module before the run. */
export function wasModule({ file, lookup, place }: Pick<Context, 'file' | 'lookup' | 'place'>): boolean {
  return (formatOfExtension(file) ?? lookup.manifests.scopeOf(place.folder)?.fields.type) === 'module';
}

/** Whether a configuration compiled the imports of a file that was no ES module to `require`. */
export function compiledToRequire(config: Config | undefined): boolean {
  return /^(commonjs|node)/.test(config?.compiler().module ?? '');
}

/** Whether a `.js` file uses CommonJS and has no import or export. */
export function isCommonJsScript(file: string, facts: Facts): boolean {
  return isJavaScript(file) && !formatOfExtension(file) && !facts.isModule && facts.mentionsCommonJs;
}
