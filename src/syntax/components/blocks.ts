/** Which parts of a component are its code, as each framework's compiler has it. */

import type { Span } from '../../text/splices.ts';
import type { Site } from '../facts.ts';
import type { Framework, ScriptElement } from './markup.ts';
import { Markup, MarkupError } from './markup.ts';

export interface CodeBlock extends Span {
  /** The extension of a file in its language. */
  extension: string;
}

export interface Component {
  blocks: CodeBlock[];
  /** A file that stands in for a script, by `src`. */
  external: Site[];
  /** The `import()` calls in markup. */
  inMarkup: Site[];
}

const LANGUAGES: Record<string, string> = {
  js: '.js',
  javascript: '.js',
  jsx: '.jsx',
  ts: '.ts',
  typescript: '.ts',
  tsx: '.tsx',
};

function blockOf({ start, end, attributes }: ScriptElement, framework: Framework): CodeBlock {
  if (framework === 'astro') return { start, end, extension: '.ts' };
  const lang = attributes.get('lang');
  // svelte-preprocess also takes `type="text/typescript"`.
  const name = lang?.value || (attributes.get('type')?.value.endsWith('/typescript') ? 'ts' : 'js');
  const extension = Object.hasOwn(LANGUAGES, name) ? LANGUAGES[name] : undefined;
  if (!extension)
    throw new MarkupError(`Its script is in ${name}, which is neither TypeScript nor JavaScript`, lang?.start ?? start);
  return { start, end, extension };
}

function isCode({ attributes, parents }: ScriptElement, framework: Framework): boolean {
  if (framework !== 'astro') return parents.length === 0;
  // Astro hands any other script to the browser as it is.
  return (
    [...attributes.keys()].every((name) => name === 'src') &&
    !parents.some((name) => /^(svg|noscript|template)$/.test(name))
  );
}

function importsIn(text: string, { start, end }: Span): Site[] {
  return [...text.slice(start, end).matchAll(/(?<=\bimport\(\s*['"])[^'"\n]+/g)].map(({ 0: found, index }) => ({
    kind: 'dynamic',
    text: found,
    start: start + index,
    end: start + index + found.length,
  }));
}

/** Throws a `MarkupError` if the blocks cannot be made out. */
export function readComponent(file: string, text: string): Component {
  const framework = file.slice(file.lastIndexOf('.') + 1) as Framework;
  const markup = new Markup(text, framework);
  const frontMatter = framework === 'astro' ? markup.readFrontMatter() : undefined;
  markup.read();

  const blocks = frontMatter ? [{ ...frontMatter, extension: '.ts' }] : [];
  const external: Site[] = [];
  for (const script of markup.scripts.filter((one) => isCode(one, framework))) {
    const src = framework === 'svelte' ? undefined : script.attributes.get('src');
    if (src) external.push({ kind: 'static', text: src.value, start: src.start, end: src.end });
    else blocks.push(blockOf(script, framework));
  }
  // Expressions nest, so one call may be found in several.
  const calls = markup.expressions.flatMap((span) => importsIn(text, span));
  return { blocks, external, inMarkup: [...new Map(calls.map((site) => [site.start, site])).values()] };
}
