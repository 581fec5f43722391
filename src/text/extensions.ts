/** Everything the project knows about file extensions. */

const TYPESCRIPT: readonly string[] = ['.ts', '.tsx', '.mts', '.cts'];
const JAVASCRIPT: readonly string[] = ['.js', '.jsx', '.mjs', '.cjs'];
export const DECLARATIONS: readonly string[] = ['.d.ts', '.d.mts', '.d.cts'];
export const SCRIPTS: readonly string[] = [...TYPESCRIPT, ...JAVASCRIPT];
const SCRIPT_SET = new Set(SCRIPTS);
/** What `require` tries after scripts. */
export const DATA: readonly string[] = ['.json', '.node'];

/** Markup with scripts in it. */
export const COMPONENTS: readonly string[] = ['.vue', '.svelte', '.astro'];

const PLAIN: readonly string[] = ['.ts', '.tsx', '.d.ts', '.js', '.jsx'];
const WITH_JSX: readonly string[] = ['.tsx', '.ts', '.d.ts', '.jsx', '.js'];
const MODULE: readonly string[] = ['.mts', '.d.mts', '.mjs'];
const COMMON: readonly string[] = ['.cts', '.d.cts', '.cjs'];

/** The extensions that tsc tries in place of a written one, in its order. */
export function substitutesFor(extension: string): readonly string[] {
  if (MODULE.includes(extension)) return MODULE;
  if (COMMON.includes(extension)) return COMMON;
  return extension.endsWith('x') ? WITH_JSX : PLAIN;
}

/** The script or declaration extension of a name, or `''`. */
export function extensionOf(name: string): string {
  // Most names are of this kind, and a run asks many times for each import.
  if (name.endsWith('.ts')) return name.endsWith('.d.ts') ? '.d.ts' : '.ts';
  const dot = name.lastIndexOf('.');
  const extension = name.slice(dot);
  if (!SCRIPT_SET.has(extension)) return '';
  return name.endsWith('.d', dot) && DECLARATIONS.includes(`.d${extension}`) ? `.d${extension}` : extension;
}

export function withoutExtension(name: string): string {
  return name.slice(0, name.length - extensionOf(name).length);
}

export function isSource(name: string): boolean {
  return extensionOf(name) !== '';
}

export function isComponent(name: string): boolean {
  return COMPONENTS.includes(name.slice(name.lastIndexOf('.')));
}

/** Whether a run edits files of this kind. */
export function isRewritable(name: string, withComponents: boolean): boolean {
  return isSource(name) || (withComponents && isComponent(name));
}

/** Minified scripts, and the loader that Yarn writes. */
export function isGeneratedName(name: string): boolean {
  return /[.-]min\.[cm]?js$|^\.pnp\./.test(name);
}

export function isJavaScript(name: string): boolean {
  return JAVASCRIPT.includes(extensionOf(name));
}

/** Includes `a.d.css.ts`, the declaration of `a.css`. */
export function isDeclaration(name: string): boolean {
  return name.includes('.d.') && /\.d\.(?:[cm]ts|(?:[^./\\]+\.)?ts)$/.test(name);
}

/** TypeScript that runs: not a declaration file. */
export function isTypeScript(name: string): boolean {
  return TYPESCRIPT.includes(extensionOf(name)) && !isDeclaration(name);
}

export function hasJsxExtension(name: string): boolean {
  return extensionOf(name).endsWith('x');
}

/** The module format that an extension imposes, whatever package.json says. */
export function formatOfExtension(name: string): 'module' | 'commonjs' | undefined {
  const extension = extensionOf(name);
  if (MODULE.includes(extension)) return 'module';
  return COMMON.includes(extension) ? 'commonjs' : undefined;
}

/** The name of the script that tsc emits for a file, or that a declaration file describes. */
export function emittedName(name: string, keepsJsx: boolean): string {
  const extension = extensionOf(name);
  if (extension === '' || JAVASCRIPT.includes(extension)) return name;
  const format = formatOfExtension(name);
  if (format) return withoutExtension(name) + (format === 'module' ? '.mjs' : '.cjs');
  return withoutExtension(name) + (extension === '.tsx' && keepsJsx ? '.jsx' : '.js');
}

/** Whether tsc finds this file from a specifier with no extension. */
export function isFoundWithoutExtension(name: string): boolean {
  return PLAIN.includes(extensionOf(name));
}
