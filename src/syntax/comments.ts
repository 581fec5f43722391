/** What comments say: JSDoc's specifiers and type names, and JSX pragmas. */
import type * as t from '@babel/types';
import type { Site } from './facts.ts';
import { spanOf, startOf } from './nodes.ts';

/** Tags that take a type in braces. Anywhere else, `import('…')` is prose or an example. */
const TYPED_TAG =
  /(?<=^|[\s*])@(?:type|typedef|param|arg|argument|returns?|prop|property|template|this|extends|augments|implements|satisfies|enum|throws|exception|yields?|const|constant|var|member)\b[\s*]*(?=\{)/g;
const IMPORT_TYPE = /\bimport\([\s*]*(['"])([^'"\n\\]*)\1/dg;
const IMPORT_TAG = /(?<=^\*|^[ \t]*\*?[ \t]*)@import\b[^'"@]*?\bfrom[\s*]*(['"])([^'"\n\\]*)\1/dgm;
const FENCE = /```[\s\S]*?```/g;

function isJsDoc(comment: t.Comment): boolean {
  return comment.type === 'CommentBlock' && comment.value.startsWith('*');
}

/** The offset after the brace that closes the one at `open`. */
function afterBraces(text: string, open: number): number {
  let depth = 0;
  for (let i = open; i < text.length; i++) {
    if (text[i] === '{') depth++;
    else if (text[i] === '}' && --depth === 0) return i + 1;
  }
  return text.length;
}

function sitesIn(text: string, pattern: RegExp, offset: number): Site[] {
  return [...text.matchAll(pattern)].map((match) => {
    const [start, end] = match.indices?.[2] ?? [0, 0];
    return { kind: 'type', text: match[2] ?? '', start: offset + start, end: offset + end };
  });
}

export function jsDocSites(comments: readonly t.Comment[]): Site[] {
  const sites: Site[] = [];
  for (const comment of comments) {
    if (!isJsDoc(comment) || !(comment.value.includes('import(') || comment.value.includes('@import'))) continue;
    const text = comment.value.replace(FENCE, (example) => ' '.repeat(example.length));
    const offset = spanOf(comment).start + '/*'.length;
    sites.push(...sitesIn(text, IMPORT_TAG, offset).map((site) => ({ ...site, needsOption: true })));
    let read = 0;
    for (const tag of text.matchAll(TYPED_TAG)) {
      const open = tag.index + tag[0].length;
      if (open < read) continue;
      read = afterBraces(text, open);
      sites.push(...sitesIn(text.slice(open, read), IMPORT_TYPE, offset + open));
    }
  }
  return sites;
}

/** The types that a JavaScript file exports through `@typedef` and `@callback`. */
export function jsDocTypeNames(comments: readonly t.Comment[]): string[] {
  return comments.filter(isJsDoc).flatMap(({ value }) =>
    [...value.matchAll(/@(?:typedef|callback)[\s*]*/g)].flatMap((tag) => {
      const next = tag.index + tag[0].length;
      const rest = value.slice(value[next] === '{' ? afterBraces(value, next) : next);
      return /^[\s*]*([\p{ID_Continue}$]+)/u.exec(rest)?.[1] ?? [];
    }),
  );
}

export function jsxPragmas(comments: readonly t.Comment[]): Record<string, string> {
  const pragmas: Record<string, string> = {};
  for (const { value } of comments) {
    for (const [, name = '', setting = ''] of value.matchAll(/@(jsx(?:frag|runtime|importsource)?)\s+([^\s*]+)/gi)) {
      pragmas[name.toLowerCase()] ??= setting;
    }
  }
  return pragmas;
}

/** tsc reads block comments before the first statement, one pragma to a line. The last runtime and source count. */
export function openingJsxPragmas({ comments, program }: t.File): Record<string, string> {
  const firstCode = startOf(program.directives[0] ?? program.body[0] ?? program);
  const pragmas: Record<string, string> = {};
  for (const { type, value, start = 0 } of comments ?? []) {
    if (type !== 'CommentBlock' || start > firstCode) continue;
    for (const [, word = '', setting = ''] of `${value}*/`.matchAll(/@(\S+)\s+(\S+).*/g)) {
      const name = word.toLowerCase();
      if (name === 'jsxruntime' || name === 'jsximportsource') pragmas[name] = setting;
      else if (/^[\p{ID_Continue}$.]+$/u.test(setting)) pragmas[name] ??= setting;
    }
  }
  return pragmas;
}
