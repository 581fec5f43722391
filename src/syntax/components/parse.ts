import type * as t from '@babel/types';
import type { Parsed } from '../parsed.ts';
import { TOO_DEEP } from '../parsed.ts';
import { parseScript } from '../parsers/babel.ts';
import type { Component } from './blocks.ts';
import { readComponent } from './blocks.ts';
import { MarkupError } from './markup.ts';

/**
 * One tree for all the scripts of a component, with the offsets of the whole file. Vue and Svelte compile theirs into
 * one module too. The scripts of an Astro page are modules apart, which no rule that applies to components can tell.
 */
export function parseComponent(file: string, text: string): Parsed {
  let component: Component;
  try {
    component = readComponent(file, text);
  } catch (error) {
    if (error instanceof MarkupError) return { kind: 'parse-error', cause: error.message, offset: error.offset };
    if (error instanceof RangeError) return TOO_DEEP;
    throw error;
  }

  const program = { type: 'Program', start: 0, end: text.length, body: [], directives: [], sourceType: 'module' };
  const tree = { type: 'File', program, comments: [] } as unknown as t.File;
  const isTyped = component.blocks.some(({ extension }) => extension === '.ts');
  for (const { start, end, extension } of component.blocks) {
    const code = ' '.repeat(start) + text.slice(start, end);
    let parsed = parseScript(`script${extension}`, code);
    // To Svelte, one `lang="ts"` makes the whole file TypeScript.
    if (parsed.kind !== 'parsed' && isTyped && extension === '.js') parsed = parseScript('script.ts', code);
    if (parsed.kind !== 'parsed') return parsed;
    tree.program.body = tree.program.body.concat(parsed.tree.program.body);
    tree.comments = tree.comments?.concat(parsed.tree.comments ?? []);
  }
  return { kind: 'parsed', tree, isFlow: false, component };
}
