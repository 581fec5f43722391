/** What tsc needs in order to accept a specifier that ends in `.ts`, and what it will not rewrite in its output. */
import type { Config } from '../project/tsconfig.ts';
import { isRelative } from '../resolve/resolution.ts';
import { isDeclaration, isJavaScript, isTypeScript } from '../text/extensions.ts';
import type { Context, Reference } from './context.ts';

export function emitsScripts({ options }: Config): boolean {
  return !options.noEmit && !options.emitDeclarationOnly;
}

function isBuilt({ file }: Context, config: Config): boolean {
  if (!config.options.outDir || !emitsScripts(config) || (isJavaScript(file) && !config.options.allowJs)) return false;
  return config.listsEntryPoints || config.includes(file);
}

/** Why `rewriteRelativeImportExtensions` passes over a specifier, and the remedy. */
function whyNotRewritten({ source, file }: Context, { site, text }: Reference): string | undefined {
  if (text.startsWith('#'))
    return 'a # import. Write a relative path, or spell it .js and map it to the output folder for the built program';
  if (!isRelative(text)) return 'an alias or a package path. Use --aliases relative, or --to js';
  const byHand = 'Use import there, or choose the extension at run time';
  if (site.kind === 'require' && !isJavaScript(file)) return `require() in a TypeScript file. ${byHand}`;
  if (site.kind === 'require-resolve') return `require.resolve(). ${byHand}`;
  if (site.kind === 'meta-resolve') return `import.meta.resolve(). ${byHand}`;
  if (site.kind === 'mock') return 'a mocking call. Run the tests from their sources, or use --to js';
  return source.text[site.end] === '`' ? 'a template. Write it in quotes' : undefined;
}

function check(context: Context, reference: Reference): void {
  const { config } = context.place;
  const { resolution, text, site, isErased } = reference;
  if (!config || config.error || isErased || isDeclaration(context.file)) return;
  if (resolution.kind !== 'file' || !isTypeScript(resolution.path) || !isTypeScript(text)) return;
  context.requests.needsTsExtensions.add(config);
  const reason = whyNotRewritten(context, reference);
  if (reason && isBuilt(context, config)) {
    context.reportAt(
      site,
      'not-rewritten-on-emit',
      `The built output will still say '${text}', since tsc does not rewrite ${reason}.`,
    );
  }
}

export function checkEmit(context: Context): void {
  for (const reference of context.references) check(context, reference);
}
