/** Damaged sources: whatever the bytes, the run ends, and only the reported edits are made. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { empty, Sandbox, tsconfig } from '../support/project.ts';
import { seeded } from '../support/tools.ts';

const SOURCE = `/** @import { T } from './a' */
import D, { T, type U, value as v } from './a'; // it's a comment
import * as all from "./lib";
import eq = require('./a.js');
import data from './data.json';
export { T as Other, value } from '@/a';
export * as ns from '#own/a';
declare module './a' { interface T { more: import('./lib').L } }
@v class K<X extends D> { constructor(private p: T) {} m(u: U): all.L { return import(\`./lib\`); } }
namespace N { export enum E { a } }
vi.mock('./a');
interface Local { e: typeof eq, d: typeof data }
export default Local;
`;
const SCRAPS = [
  ...'\'"`\\{}()<>,;*@=/\n\r\t \0',
  ...['\r\n', '/* c */', '// c\n', 'type ', ' as ', 'default ', 'import ', 'export ', 'declare ', '${', '\\u0061'],
  ...['\xe9', '\xff', '\xc3\xa9', '\xef\xbb\xbf', '\xe2\x80\xa8', '\xf0\x9f\x98\x80', '../', '?q', '%2e', '.ts'],
];

const TRIVIA = [' ', '\t', '\n', '\r\n', '/* c */', '/* \xe9 */', '/* \xc3\xa9 */', "// it's }\n"];
const GAPS = [...SOURCE.matchAll(/ |(?=[,;{}()])/g)].map(({ index }) => index);

const damage = fc.record({
  at: fc.nat(SOURCE.length),
  cut: fc.constantFrom(0, 0, 0, 1, 2, 9, 40),
  scrap: fc.constantFrom('', ...SCRAPS),
});
// Damage alone seldom leaves a file that parses.
const padding = fc.record({ at: fc.constantFrom(...GAPS), cut: fc.constant(0), scrap: fc.constantFrom(...TRIVIA) });
const mutations = fc
  .array(fc.oneof(damage, padding), { minLength: 1, maxLength: 4 })
  .map((list) => list.toSorted((a, b) => b.at - a.at));
const options = fc.record({
  node: fc.boolean(),
  to: fc.constantFrom('ts', 'js', 'none'),
  aliases: fc.constantFrom('keep', 'relative'),
});

/** One UTF-16 unit of the decoded text, in bytes. A four-byte character makes two. */
const UNIT = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|\xf0\x9f(?=\x98\x80)|(?<=\xf0\x9f)\x98\x80|./gs;

/** Replays a report on bytes, each change at exactly its line and column. */
function replay(bytes, changes) {
  const first = bytes.startsWith('\xef\xbb\xbf') ? 3 : 0;
  const starts = [first, ...[...bytes.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length)];
  // A file with no UTF-8 in it is Latin-1. In any other, a report shows a stray byte as a lone surrogate.
  const isLatin1 = !/[^\0-\x7f\ufffd]/.test(Buffer.from(bytes, 'latin1').toString());
  const asUtf8 = (char) =>
    /[\udc80-\udcff]/u.test(char)
      ? String.fromCharCode(char.charCodeAt(0) & 0xff)
      : Buffer.from(char).toString('latin1');
  const asBytes = (text) => (isLatin1 ? text : [...text].map(asUtf8).join(''));
  let result = '';
  let position = 0;
  for (const { line, column, from, to } of changes) {
    const units = bytes.slice(starts[line - 1]).match(UNIT);
    const start = starts[line - 1] + units.slice(0, column - 1).join('').length;
    const end = start + asBytes(from).length;
    expect(bytes.slice(start, end)).toBe(asBytes(from));
    result += bytes.slice(position, start) + asBytes(to);
    position = end;
  }
  return result + bytes.slice(position);
}

test('no crash, no byte changed outside the reported edits, and no file that stops parsing', async () => {
  const box = new Sandbox({
    ...empty('data.json'),
    'package.json': { type: 'module', imports: { '#own/*': './*' } },
    'tsconfig.json': tsconfig({ module: 'esnext', paths: { '@/*': ['./*'] } }),
    'a.ts': 'export default class D {}\nexport interface T {}\nexport type U = 1;\nexport const value = 1;',
    'lib/index.ts': 'export type L = 1;',
  });
  const outcomes = { edited: 0, refused: 0 };
  const property = fc.asyncProperty(mutations, options, async (list, chosen) => {
    const bytes = list.reduce((text, { at, cut, scrap }) => text.slice(0, at) + scrap + text.slice(at + cut), SOURCE);
    box.write({ 'main.ts': Buffer.from(bytes, 'latin1') });
    const run = () => box.migrate({ ...chosen, paths: ['main.ts'] });
    const { changes } = await run();
    expect(box.snapshot()['main.ts']).toBe(replay(bytes, changes));
    outcomes[changes.length > 0 ? 'edited' : 'refused']++;
    if (changes.length === 0) return;
    const again = await run();
    expect(again.changes).toEqual([]);
    expect(again.findings.map(({ code }) => code)).not.toContain('parse-error');
  });
  await fc.assert(property, seeded(600));
  expect(outcomes.edited).toBeGreaterThan(100);
  expect(outcomes.refused).toBeGreaterThan(100);
});
