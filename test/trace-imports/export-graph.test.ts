import { describe, expect, test } from 'vitest';
import { example, Sandbox, tsconfig } from '../support/project.ts';

/** What a run makes of `export { X } from specifier`. */
async function verdict(files, specifier = './m.ts', name = 'X', packages = []) {
  const box = new Sandbox({ ...files, 'main.ts': `export { ${name} } from '${specifier}';` }).install(...packages);
  const { findings } = await box.migrate({ paths: ['main.ts'] });
  return findings[0]?.code ?? (box.read('main.ts').startsWith('export type') ? 'type' : 'value');
}

describe('in the project', () => {
  const others = {
    't.ts': 'export type X = 1; export default interface Y {}',
    'v.ts': 'export class X {}',
    'loop.ts': "export * from './m.ts';",
    'c.cjs': 'module.exports = make();',
    'j.js': '/** @typedef {{ a: {} }} X */ export {};',
    'w.vue': '',
    'broken.ts': 'export ( {',
  };
  test.each([
    ['export namespace X { export type A = 1; namespace B.C {} }', 'type'],
    ['export namespace X.Y { export const a = 1; }', 'value'],
    ['export interface X {} export function X() {}', 'value'],
    ['const X = 1; export type X = typeof X;', 'type'],
    ['export const { a: [X] } = b;', 'value'],
    ['export const enum X {}', 'value'],
    ['export declare const X: 1;', 'value'],
    ["export { default as X } from './t.ts';", 'type'],
    ["import { X as Y } from './t.ts'; export { Y as X };", 'type'],
    ["import { X } from './t.ts'; const X = 1; export { X };", 'value'],
    ["export type { X } from './v.ts';", 'type'],
    ["export type * from './v.ts';", 'type'],
    ["export type * from './v.ts'; export * from './v.ts';", 'value'],
    ["export * from './v.ts'; export type X = 1;", 'type'],
    ["export * as X from './t.ts';", 'value'],
    ["import * as t from './t.ts'; export import X = t.X;", 'type'],
    ["export * from './loop.ts'; export * from './t.ts';", 'type'],
    ["export * from 'absent'; export * from './t.ts';", 'type'],
    ["export * from './j.js';", 'type'],
    ["export { X } from './c.cjs';", 'value'],
    ["export { default as X } from './w.vue';", 'value'],
    ["export { X } from './w.vue';", 'kind-unknown'],
    ["export * from 'absent';", 'kind-unknown'],
    ["export * from './c.cjs';", 'kind-unknown'],
    ["export * from './broken.ts';", 'kind-unknown'],
    ["export { X } from './loop.ts';", 'kind-unknown'],
    ['import a = a.b; export import X = a.c;', 'kind-unknown'],
    ['', 'kind-unknown'],
    ["export * from './loop.ts';", 'missing-export'],
    ['const X = 1; export {};', 'missing-export'],
  ])('%s → %s', async (text, wanted) => {
    expect(await verdict({ ...others, 'm.ts': text })).toBe(wanted);
  });

  test('an augmentation in a file outside the run supplies a name', async () => {
    expect(
      await verdict({ 'm.ts': 'export {};', 'more/add.ts': "export {}; declare module '../m' { interface X {} }" }),
    ).toBe('type');
  });

  test("a script's declarations decide, and are not taken to be complete", async () => {
    const files = { 'm.js': 'export const extra = 1;', 'm.d.ts': 'export interface X {}' };
    expect(await verdict(files, './m.js')).toBe('type');
    expect(await verdict(files, './m.js', 'extra')).toBe('kind-unknown');
  });

  test('a workspace that is neither linked nor built is read from its sources', async () => {
    const files = {
      'pnpm-workspace.yaml': "packages:\n  - 'libs/*' # all\n",
      'libs/a/package.json': { name: 'a', exports: { types: './dist/index.d.ts', default: './dist/index.js' } },
      'libs/a/tsconfig.json': { compilerOptions: { outDir: 'dist' } },
      'libs/a/src/index.ts': 'export type X = 1;',
    };
    expect(await verdict(files, 'a')).toBe('type');
  });

  test("an ambient module is found where the tsconfig's include reaches", async () => {
    const box = new Sandbox({
      'types/env.d.ts': "declare module 'virtual:*' { interface X {} }",
      'app/tsconfig.json': tsconfig({}, { include: ['.', '../types/*.d.ts'] }),
      'app/main.ts': "export { X } from 'virtual:routes';",
    });
    await box.migrate({ cwd: 'app' });
    expect(box.read('app/main.ts')).toBe("export type { X } from 'virtual:routes';");
  });
});

describe('in packages', () => {
  const pkg = (manifest, files) =>
    Object.fromEntries(
      Object.entries({ 'package.json': manifest, ...files }).map(([name, text]) => [`node_modules/p/${name}`, text]),
    );
  const [TYPE, VALUE] = ['export interface X {}', 'export declare const X: 1;'];
  const index = (text) => pkg({}, { 'index.d.ts': text });
  test.each([
    ['types', pkg({ types: 'a.d.ts' }, { 'a.d.ts': TYPE }), 'p', 'type'],
    ['beside main', pkg({ main: 'a.js' }, { 'a.js': '', 'a.d.ts': TYPE }), 'p', 'type'],
    [
      'exports',
      pkg(
        { exports: { './*': { require: './c/*.cjs', import: './m/*.mjs' } } },
        { 'm/a.d.mts': TYPE, 'c/a.d.cts': VALUE },
      ),
      'p/a',
      'type',
    ],
    [
      'typesVersions',
      pkg(
        { types: 'i.d.ts', typesVersions: { '<4': { '*': ['old/*'] }, '>=4.2': { '*': ['new/*'] } } },
        { 'i.d.ts': VALUE, 'old/i.d.ts': VALUE, 'new/i.d.ts': TYPE },
      ),
      'p',
      'type',
    ],
    [
      'scoped @types',
      { 'node_modules/@s/p/index.js': '', 'node_modules/@types/s__p/index.d.ts': TYPE },
      '@s/p',
      'type',
    ],
    ['no export keyword', index('interface X {} export declare const a: 1;'), 'p', 'type'],
    [
      'export = a class and its namespace',
      index('declare class P {} declare namespace P { type X = 1 } export = P;'),
      'p',
      'type',
    ],
    ['export = an object', index('declare const p: { X(): 1 }; export = p;'), 'p', 'value'],
    [
      'a type that is also a property',
      index('declare const p: { X: 1 }; declare namespace p { interface X {} } export = p;'),
      'p',
      'kind-unknown',
    ],
    ['its own ambient block', index("declare module 'p' { interface X {} }"), 'p', 'type'],
    ['no declarations', pkg({}, { 'index.js': 'export const X = 1;' }), 'p', 'kind-unknown'],
    ['a name that it lacks', index('export {};'), 'p', 'kind-unknown'],
  ])('%s', async (_, files, specifier, wanted) => {
    expect(await verdict(files, specifier)).toBe(wanted);
  });

  test.each([
    ['node:fs', 'PathLike', 'type'],
    ['node:fs', 'Stats', 'value'],
    ['node:fs', 'default', 'value'],
    ['node:process', 'argv', 'value'],
    ['node:buffer', 'atob', 'value'],
    ['fs/promises', 'FileHandle', 'type'],
    ['path', 'ParsedPath', 'type'],
    ['node:path', 'join', 'value'],
    ['node:events', 'EventEmitter', 'value'],
    ['node:stream', 'Readable', 'value'],
    ['node:stream', 'ReadableOptions', 'type'],
    ['lodash', 'Dictionary', 'type'],
    ['lodash', 'pick', 'value'],
    ['rxjs', 'Observer', 'type'],
    ['rxjs/operators', 'map', 'value'],
    ['@nestjs/common', 'OnModuleInit', 'type'],
  ])('the real %s: %s is a %s', async (specifier, name, wanted) => {
    expect(
      await verdict({}, specifier, name, ['@types/node', '@types/lodash', 'lodash', 'rxjs', '@nestjs/common']),
    ).toBe(wanted);
  });
});

example('a default import from a file that may be CommonJS is not missing', {
  files: {
    'package.json': {},
    'a.mts': "import b from './b.ts'; import c from './c.cts'; b(c);",
    'b.ts': 'export {};',
    'c.cts': 'export {};',
  },
});

example('a ?query import has exports of its own', {
  files: { 'a.ts': "import text from './b.ts?raw'; text;", 'b.ts': 'export default interface B {}' },
});
