import { createRequire } from 'node:module';
import { readComponent } from '../../src/syntax/components/blocks.ts';
import { TOOLCHAINS } from './project.ts';

const require = createRequire(`${TOOLCHAINS}/`);
const trimmed = (blocks) =>
  blocks
    .map((code) => code.trim())
    .filter(Boolean)
    .sort();

const PARSERS = {
  vue(text) {
    const { script, scriptSetup } = require('vue/compiler-sfc').parse(text).descriptor;
    return [script, scriptSetup].flatMap((block) => (block && !block.src ? block.content : []));
  },
  svelte(text) {
    const { instance, module } = require('svelte/compiler').parse(text, { modern: true });
    return [instance, module].flatMap((block) => (block ? text.slice(block.content.start, block.content.end) : []));
  },
  async astro(text) {
    const { parse, transform } = require('@astrojs/compiler');
    const frontMatter = (await parse(text)).ast.children.filter(({ type }) => type === 'frontmatter');
    const { scripts } = await transform(text, { renderScript: true });
    return [...frontMatter.map(({ value }) => value), ...scripts.flatMap(({ code }) => code ?? [])];
  },
};

/** The code that a framework's own parser finds in a component. */
export const theirBlocks = async (file, text) => trimmed(await PARSERS[file.split('.').at(-1)](text));

export const ourBlocks = (file, text) =>
  trimmed(readComponent(file, text).blocks.map(({ start, end }) => text.slice(start, end)));
