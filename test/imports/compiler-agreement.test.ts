/** Inputs on which a simpler rule would disagree with tsc. */
import { describe, expect, test } from 'vitest';
import { empty, example, resolves, rewrites, Sandbox, tsconfig } from '../support/project.ts';

const typescript = (version) => ({ 'node_modules/typescript/package.json': { version } });

describe('a declaration file keeps the values that it passes on', () => {
  rewrites({ main: 'all.d.ts', files: { 'cache.d.ts': 'export declare class Cache {}' } }, [
    [`import { Cache } from './cache'; export declare namespace kit { export { Cache }; }`],
    [`import cache = require('./cache'); export = cache;`],
    [`export * from './cache';`],
    [`export { Cache } from './cache';`],
    [
      `import { Cache } from './cache'; export let a: Cache;`,
      `import type { Cache } from './cache.d.ts'; export let a: Cache;`,
    ],
  ]);
});

describe('the JSX factory stays where tsc passes over a pragma', () => {
  const use = `let a: React.FC = <b />;`;
  rewrites({ main: 'main.tsx', files: { 'tsconfig.json': tsconfig({ jsx: 'react' }) } }, [
    [`import React from 'react'; /** @jsx h */ ${use}`],
    [`// @jsxRuntime automatic\nimport React from 'react'; ${use}`],
    [`/* @jsx h*/ import React from 'react'; ${use}`],
    [`/** @jsx h */ import React from 'react'; ${use}`, `/** @jsx h */ import type React from 'react'; ${use}`],
  ]);
});

describe("an async function's return type is a value under ES5", () => {
  const text = `import { Task } from './task.ts'; async function f(): Task {}`;
  const files = (options, version = '5.9.3') => ({
    'task.ts': 'export class Task {}',
    'tsconfig.json': tsconfig(options),
    ...typescript(version),
  });
  const marked = text.replace('import', 'import type');
  describe('the default of TypeScript 5', () => rewrites({ files: files({}) }, [[text]]));
  describe('a later target', () => rewrites({ files: files({ target: 'es2015' }) }, [[text, marked]]));
  describe('the default of TypeScript 6', () => rewrites({ files: files({}, '6.0.3') }, [[text, marked]]));
});

example('metadata that only the build emits keeps its import', {
  files: {
    'tsconfig.json': tsconfig({}),
    'tsconfig.build.json': { extends: './tsconfig.json', compilerOptions: { emitDecoratorMetadata: true } },
    'db.ts': 'export class Db {}',
    'main.ts': `import { Db } from './db.ts'; @inject class A { constructor(db: Db) {} }`,
  },
});

describe('TypeScript in a folder against a JavaScript file', () => {
  const files = (options) => ({
    ...empty('env.js', 'env/index.ts', 'old/x.js', 'new/x.ts'),
    ...typescript('5.9.3'),
    'tsconfig.json': tsconfig({ ...options, paths: { '~/*': ['./old/*', './new/*'] } }),
  });
  describe('node10', () =>
    resolves({ files: files({ module: 'commonjs' }) }, [
      ['./env', undefined, 'ambiguous'],
      ['~/x', undefined, 'ambiguous'],
    ]));
  describe('bundler', () =>
    resolves({ files: files({ module: 'preserve' }) }, [
      ['./env', './env.js'],
      ['~/x', '~/x.js'],
    ]));
});

describe('paths into node_modules, and JSON under baseUrl', () => {
  const files = {
    'tsconfig.json': tsconfig({ baseUrl: '.', paths: { '*': ['node_modules/*', '*'] } }),
    'node_modules/web/index.js': '',
    'node_modules/web/route.js': '',
    'node_modules/@types/web/index.d.ts': 'export interface Reply {}',
    'web.json': {},
    'deploy.json': {},
    'data/rates.json': {},
  };
  rewrites({ files }, [
    [`export { Reply } from 'web';`, `export type { Reply } from 'web';`],
    [`import 'deploy';`],
    [`import 'data/rates';`, `import 'data/rates.json';`],
  ]);
  resolves({ files, options: { node: true } }, [['web/route', 'web/route.js']]);
});

describe('attributes follow the module option that tsc works out', () => {
  const [before, after] = [`import './a.json';`, `import './a.json' with { type: 'json' };`];
  const under = (name, files, ...row) =>
    describe(name, () => rewrites({ files: { 'a.json': {}, ...files }, options: { node: true } }, [[before, ...row]]));
  under('esnext by its target', { 'tsconfig.json': tsconfig({ target: 'esnext' }) }, after);
  under(
    'not in TypeScript 5',
    { 'tsconfig.json': tsconfig({ target: 'esnext' }), ...typescript('5.9.3') },
    undefined,
    'node-json',
  );
  under(
    'not as require',
    { 'tsconfig.json': tsconfig({ module: 'nodenext' }), 'package.json': {} },
    undefined,
    'node-json',
  );
  under(
    'not beside a CommonJS build',
    {
      'tsconfig.json': tsconfig({ module: 'esnext' }),
      'tsconfig.cjs.json': { compilerOptions: { module: 'commonjs' } },
    },
    undefined,
    'node-json',
  );
});

describe('a package path is not completed past its declarations', () => {
  const files = {
    'node_modules/kit/tab/package.json': { main: '../cjs/tab.js' },
    ...empty('node_modules/kit/tab/index.d.ts', 'node_modules/kit/cjs/tab.js'),
  };
  resolves({ files, options: { node: true } }, [['kit/tab', undefined, 'would-break']]);
  describe('but under --unsafe', () =>
    resolves({ files, options: { node: true, unsafe: true } }, [['kit/tab', 'kit/cjs/tab.js']]));
});

describe('findings that would mislead', () => {
  rewrites({ main: 'main.cts', options: { node: true } }, [['export namespace Kinds { export interface A {} }']]);
  rewrites({}, [[`export { default as os } from 'node:os';`]]);
  rewrites({ files: { 'tsconfig.json': tsconfig({ verbatimModuleSyntax: true }) } }, [
    [`export { Tab } from 'absent';`],
  ]);
  test('a missing reference is said to be missing', async () => {
    const box = new Sandbox({ 'tsconfig.json': { files: [], references: [{ path: './.kit' }] }, 'a.ts': '' });
    expect((await box.migrate()).findings[0].message).toMatch(/it does not exist\..* Restore or generate that file/);
  });
  example('a missing reference is the one cause', {
    files: {
      'tsconfig.json': { files: [], references: [{ path: './.kit/tsconfig.app.json' }] },
      'a.ts': `import '#kit/a'; import '#kit/b';`,
    },
    findings: ['config-error'],
  });
});

describe('generated-file', () => {
  const rows = [
    '// @generated',
    '/* eslint-disable */\n// Code generated by protoc. DO NOT EDIT.',
    '/**\n * This file was auto-generated.\n */',
  ];
  rewrites({ files: empty('a.ts') }, [
    ...rows.map((comment) => [`${comment}\nimport './a';`, `${comment}\nimport './a.ts';`, 'generated-file']),
    [`// @generated\nimport './a.ts';`],
    [`// Ids are generated here.\nimport './a';`, `// Ids are generated here.\nimport './a.ts';`],
  ]);
});
