import { createRequire } from 'node:module';
import { readParsed } from '../../src/syntax/analyze.ts';
import { parse } from '../../src/syntax/parse.ts';
import { parseWithOxc } from '../../src/syntax/parsers/oxc.ts';

/** Asks oxc itself, so that a fault in our own loading fails the tests and does not skip them. */
export const hasOxc = (() => {
  try {
    return Boolean(createRequire(import.meta.url)('oxc-parser').parseSync('a.ts', '', { rawTransfer: true }));
  } catch {
    return false;
  }
})();

/** These lists are in the order of the walk, on which nothing depends. */
const UNORDERED = ['computed', 'constructs', 'commonJsGlobals', 'urls', 'properties'];

function print(analysis) {
  return JSON.stringify(analysis, function (key, value) {
    if (key === 'parent' || (key === 'statement' && value)) return Boolean(value);
    if (key === 'members' && this.members.locals.get('globalThis')?.[0] === this) return true;
    if (UNORDERED.includes(key) && value) return [...value].map((item) => JSON.stringify(item)).sort();
    if (value instanceof Map) return [...value];
    return value || undefined;
  });
}

/** The facts and exports of a text by each parser, or nothing if oxc leaves it to Babel. */
export function byBothParsers(file, text) {
  const fast = parseWithOxc(file, text);
  return fast && [fast, parse(file, text)].map((parsed) => print(readParsed(file, text, parsed, true)));
}
