/**
 * A faster way to the tree that Babel would give. Whatever is in doubt is left to Babel. Guarding against a crash takes
 * oxc's inner modules, so its version is pinned.
 */

import { dependency } from '../../base/dependency.ts';
import { once } from '../../base/memoize.ts';
import { hasJsxExtension, isDeclaration, isJavaScript } from '../../text/extensions.ts';
import type { Syntax } from '../parsed.ts';
import { fitsInHeap } from './babel.ts';
import { portionsOf, stackBudget } from './stack-guard.ts';
import type { ChildKeys, Loose } from './to-babel.ts';
import { BabelTree } from './to-babel.ts';

interface Piece {
  program: Loose;
  comments: Loose[];
}

/** The parser's buffer, and where the text lies in it. */
type Transfer = [buffer: Uint8Array & { int32: Int32Array }, text: string, start: number, length: number];

const transfer = dependency<{
  parseSyncRawImpl<T>(file: string, text: string, options: object, read: (...args: Transfer) => T): T;
  returnBufferToCache(buffer: Transfer[0]): void;
}>('oxc-parser/src-js/raw-transfer/common');
const layout = dependency<{ DATA_POINTER_POS_32: number }>('oxc-parser/src-js/generated/constants');
const reader = dependency<{ deserialize(...args: Transfer): Piece }>('oxc-parser/src-js/generated/deserialize/ts');
const keys = dependency<{ default: ChildKeys }>('oxc-parser/src-js/generated/visit/keys');

/** Where the pinned version keeps the lengths of some lists, in bytes from the start of its result. */
const ERROR_COUNT = 280;
/** Its own summary of imports and exports, which would be built for nothing. */
const SUMMARY_COUNTS = [176, 200];

/**
 * Nothing if there is an error. `parseSync` would read the tree even then, and a tree that was recovered from an error
 * can point outside the buffer: `function* g() { (yield) => 1 }` ends the process with a segmentation fault.
 */
function parsePiece(text: string, lang: string): Piece | undefined {
  return transfer().parseSyncRawImpl(
    'piece',
    text,
    { lang, sourceType: 'module', astType: 'ts' },
    (buffer, ...rest) => {
      try {
        const result = buffer.int32[layout().DATA_POINTER_POS_32] ?? 0;
        for (const offset of SUMMARY_COUNTS) buffer.int32[(result + offset) >> 2] = 0;
        return buffer.int32[(result + ERROR_COUNT) >> 2] === 0 ? reader().deserialize(buffer, ...rest) : undefined;
      } finally {
        transfer().returnBufferToCache(buffer);
      }
    },
  );
}

/** The stack that oxc may use. None if it is not installed, has no binary for this system, or cannot get its buffer. */
const budgetOf = once((): number => {
  try {
    const budget = stackBudget();
    return budget > 0 && parsePiece('', 'ts') && !parsePiece('(', 'ts') ? budget : 0;
  } catch {
    return 0;
  }
});

function languageOf(file: string): string {
  if (isJavaScript(file)) return 'jsx';
  return isDeclaration(file) ? 'dts' : hasJsxExtension(file) ? 'tsx' : 'ts';
}

/** Flow, and stray bytes, which UTF-8 cannot carry to oxc. */
function needsBabel(file: string, text: string): boolean {
  return (isJavaScript(file) && text.includes('@flow')) || !text.isWellFormed() || !fitsInHeap(text);
}

export function parseWithOxc(file: string, text: string): Syntax | undefined {
  const portions = budgetOf() > 0 && !needsBabel(file, text) ? portionsOf(text, budgetOf()) : undefined;
  if (!portions) return undefined;
  try {
    const tree = new BabelTree(text, keys().default);
    let offset = 0;
    for (const piece of portions.pieces) {
      const parsed = parsePiece(piece, languageOf(file));
      if (!parsed) return undefined;
      tree.add(parsed.program, parsed.comments, offset);
      offset += piece.length;
    }
    const result = tree.finish();
    const comments = new Set(portions.blanked.length > 0 ? result.comments?.map(({ start }) => start) : []);
    return portions.blanked.every((start) => comments.has(start))
      ? { kind: 'parsed', tree: result, isFlow: false }
      : undefined;
  } catch {
    // The tree is too deep or has no counterpart, or a new buffer could not be had.
    return undefined;
  }
}
