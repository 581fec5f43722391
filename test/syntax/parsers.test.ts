import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { isSource } from '../../src/text/extensions.ts';
import { byBothParsers, hasOxc } from '../support/parsers.ts';
import { BIN, REPO, Sandbox } from '../support/project.ts';
import { rxjs } from '../support/rxjs.ts';

function* sourcesUnder(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) yield* sourcesUnder(file);
    else if (entry.isFile() && isSource(file)) yield file;
  }
}

describe.skipIf(!hasOxc)('oxc and Babel give the same facts', () => {
  test.each(['node_modules', 'test/toolchains/node_modules'])('for every source in %s', (folder) => {
    const counts = { all: 0, compared: 0 };
    const different = [];
    for (const file of sourcesUnder(path.join(REPO, folder))) {
      const both = byBothParsers(file, fs.readFileSync(file, 'utf8'));
      counts.all++;
      if (both) counts.compared++;
      if (both && both[0] !== both[1]) different.push(file);
    }
    expect(different).toEqual([]);
    expect(counts.compared).toBeGreaterThan(Math.max(1000, counts.all * 0.9));
  });

  test.each([
    `import { A, B, d } from './a'; @d export class K<T extends A> extends B<T> implements A.I<B> { @d m(@d a: A): B {} }`,
    `import { A } from './a'; abstract class K { abstract a: A; b!: A; #c; accessor d; abstract accessor e; constructor(private p: A) {} }`,
    `import { A, k } from './a'; type M = { [K in A as typeof k]: K }; export = M;`,
    `namespace a.b.c { export const d = 1; } declare module e.f {} export import g = a.b; export import h = require('./h');`,
    `export /* * */ type * as all from './a'; export * as "b c" from './b' with { type: 'json' };`,
    `import(('./a')); (require)('./b'); vi?.mock('./c'); (a?.b).c; export default (a);`,
    `let é = '😀'; x = (1 + 2 as number) * 3; import('./a');`,
    `import { f } from './a'; x = { async m(): f {}, get g() { return f; }, f }; enum E { A = f }`,
    `${`export const a = () => import('./é'); /** @type {import('./b')} */\n`.repeat(3000)}`,
  ])('for form %#', (text) => {
    const [fast, slow] = byBothParsers('a.ts', text);
    expect(fast).toBe(slow);
    expect(slow).toContain('"read"');
  });

  test.each([
    ['a.js', 'function* g() { (yield) => 1 }'],
    ['a.js', '// @flow\nimport type { A } from "./a";'],
    ['a.js', `export default from\n'./a';`],
    ['a.ts', `import './\udce9';`],
    ['a.ts', `type T = ${'(infer U extends '.repeat(9)}1${'?1:1)'.repeat(9)}`],
    ['a.ts', 'class {}'],
    ['a.ts', 'let a: ?string;'],
  ])('since %s with %j is left to Babel', (file, text) => {
    expect(byBothParsers(file, text)).toBeUndefined();
  });

  test('since a long text in which a template looks like JSDoc is left to Babel', () => {
    const text = `const a = \`\n/** \${import('./a')} */\`;${' '.repeat(50_000)}`;
    expect(byBothParsers('a.ts', text)).toBeUndefined();
    expect(byBothParsers('a.ts', text.replaceAll('`', '1;'))).toBeDefined();
  });

  test('since a text that is cut inside a template is left to Babel', () => {
    expect(byBothParsers('a.ts', `const a = \`${'\nexport const b = [];'.repeat(5000)}\`;`)).toBeUndefined();
  });
});

test('invalid code that only Babel refuses is a parse-error where a rule needs its tree', async () => {
  const box = new Sandbox({ 'main.ts': 'enum E { A }\nx satisfies const;' });
  expect(await box.migrate({ erasable: true })).toMatchObject({ changes: [], findings: [{ code: 'parse-error' }] });
});

describe('a run gives the same report', () => {
  const ARGS = [BIN, '--dry-run', '--node', '--format', 'json'];

  test('without oxc', () => {
    const box = rxjs();
    const hide = `const Module = require('node:module'), { _resolveFilename } = Module;
      Module._resolveFilename = function (id, ...rest) {
        if (id.startsWith('oxc-parser')) throw (console.error('hidden'), new Error('not installed'));
        return _resolveFilename.call(this, id, ...rest);
      };`;
    const { stdout, stderr } = box.run(process.execPath, [
      '-r',
      new Sandbox({ 'hide.cjs': hide }).path('hide.cjs'),
      ...ARGS,
    ]);
    expect(stderr).toBe('hidden\n');
    expect(stdout).toBe(box.run(process.execPath, ARGS).stdout);
  });

  test.skipIf(process.platform !== 'linux')('under a limit on the address space', () => {
    const box = rxjs();
    const { stdout } = box.run('sh', ['-c', 'ulimit -v 3000000 && exec "$@"', 'sh', process.execPath, ...ARGS]);
    expect(JSON.parse(stdout)).toEqual(JSON.parse(box.run(process.execPath, ARGS).stdout));
  });
});
