import { describe, expect, test } from 'vitest';
import { empty, example, resolves, rewrites, Sandbox, tsconfig } from '../support/project.ts';

const options = { node: true };

describe('package paths', () => {
  const files = {
    ...empty('node_modules/old/deep.js', 'node_modules/old/dir/index.js', 'node_modules/old/sub/lib/main.js'),
    ...empty('node_modules/new/deep.js', 'node_modules/fs/promises.js'),
    'node_modules/old/sub/package.json': { main: 'lib/main' },
    'node_modules/new/package.json': { exports: { './deep': './deep.js' } },
  };
  resolves({ files, options }, [
    ['old/deep', 'old/deep.js'],
    ['old/dir', 'old/dir/index.js'],
    ['old/sub', 'old/sub/lib/main.js'],
    ['old', undefined, 'node-unresolved'],
    ['new/deep'],
    ['fs/promises'],
    ['absent/deep', undefined, 'node-unresolved'],
  ]);
  resolves({ files }, [['old/deep']]);
  rewrites({ main: 'main.cjs', files, options }, [
    [`require('old/deep'); import('old/deep');`, `require('old/deep'); import('old/deep.js');`],
  ]);
});

describe('JSON', () => {
  const files = { 'a.json': {}, 'tsconfig.json': tsconfig({ module: 'nodenext' }) };
  rewrites({ files, options }, [
    [`import a from "./a"; a`, `import a from "./a.json" with { type: "json" }; a`],
    [`export { default } from './a.json'`, `export { default } from './a.json' with { type: 'json' }`],
    [`import('./a.json',);`, `import('./a.json', { with: { type: 'json' } },);`],
    [`import './a.json' assert { type: 'json' };`, `import './a.json' with { type: 'json' };`],
    [`import './a.json' with { type: 'json' };`],
    [`import a from './a.json'; let b: typeof a;`, `import type a from './a.json'; let b: typeof a;`],
    [`import { b } from './a.json'; b;`, null, 'node-json'],
  ]);
  rewrites({ files: { ...files, 'tsconfig.json': tsconfig({ module: 'es2020' }) }, options }, [
    [`import './a.json';`, null, 'node-json'],
  ]);
});

describe('what remains', () => {
  const files = { ...empty('a.ts', 'a.css'), 'tsconfig.json': tsconfig({ paths: { '@/*': ['./*'] } }) };
  rewrites({ files, options }, [
    ['enum E { a }', null, 'node-syntax'],
    ['namespace N { export const a = 1; }', null, 'node-syntax'],
    ['class A { constructor(private a: 1) {} }', null, 'node-syntax'],
    [`import fs = require('fs'); fs;`, null, 'node-syntax'],
    ['export = 1;', null, 'node-syntax'],
    ['@sealed class A {}', null, 'node-syntax'],
    ['let a = <number>b;', null, 'node-syntax'],
    ['declare enum E { a } declare namespace D { const a: 1; } namespace T { export type A = 1; }'],
    [`import '@/a';`, `import '@/a.ts';`, 'node-alias'],
    [`import './a.css';`, null, 'node-asset'],
    [`require('fs'); __dirname;`, null, 'node-module-format', 'node-module-format'],
    [`const require = createRequire(import.meta.url); require('fs');`],
    [`if (typeof require === 'function') require('fs');`],
  ]);
  rewrites({ main: 'main.tsx', options }, [['<a />;', null, 'node-jsx']]);
  rewrites({ main: 'main.cts', options }, [
    [`import 'fs';`, null, 'node-module-format'],
    [`import type {} from 'fs';`],
  ]);
  rewrites({ main: 'main.d.ts', options }, [['export enum E { a }']]);
});

test('"type": "commonjs" is reported once per package, and a missing type is no error', async () => {
  const esm = 'export const a = 1;';
  const box = new Sandbox({
    ...{ 'one/package.json': { type: 'commonjs' }, 'one/a.ts': esm, 'one/b.ts': esm },
    ...{ 'two/package.json': {}, 'two/a.ts': esm },
    ...{ 'old/package.json': {}, 'old/a.js': 'module.exports = __dirname;' },
  });
  expect((await box.migrate(options)).findings).toMatchObject([
    { code: 'node-module-format', file: 'one/package.json' },
  ]);
});

example("a type beside the default of a package's JSON is marked, and is no name of that JSON", {
  options: { node: true },
  files: {
    'node_modules/fares/package.json': { exports: { types: './fares.d.mts', default: './fares.json' } },
    'node_modules/fares/fares.json': '{}',
    'node_modules/fares/fares.d.mts': 'export interface Tariff {}\ndeclare const all: Tariff;\nexport default all;\n',
    'main.ts': `import all, { Tariff } from 'fares' with { type: 'json' };\nexport const own: Tariff = all;\n`,
  },
  after: {
    'main.ts': `import all, { type Tariff } from 'fares' with { type: 'json' };\nexport const own: Tariff = all;\n`,
  },
});
