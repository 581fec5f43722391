import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { commonJsPackage, compilerOptions } from '../support/commonjs.ts';
import { compile } from '../support/compile.ts';
import { Sandbox } from '../support/project.ts';
import { node26, TSC } from '../support/tools.ts';

const options = { native: true };
const installed = (name, script, declarations, fields = {}) => ({
  [`node_modules/${name}/package.json`]: { name, ...fields },
  [`node_modules/${name}/index.js`]: script,
  [`node_modules/${name}/index.d.ts`]: declarations,
});
const MARK = `Object.defineProperty(exports, '__esModule', { value: true });`;

function commonJs(files, own = {}) {
  return new Sandbox({
    ...commonJsPackage(own),
    ...installed(
      'made',
      `module.exports = (() => ({ sign: () => 1, Client: class { a = 2; } }))();`,
      'export function sign(): number; export class Client { a: number } export interface Options {}',
    ),
    ...installed(
      'marked',
      `${MARK} exports.default = class { a = 3; }; exports.other = 4;`,
      'export default class Run { a: number } export const other: number;',
    ),
    ...installed('lying', 'module.exports = () => 5;', 'export default function run(): number;'),
    ...installed('round', 'exports.a = 1;', `export const enum Round { Up = -1, Down = 'd' }`),
    ...files,
  });
}

const codesOf = ({ findings }) => findings.map(({ code }) => code);
const json = (box, name) => JSON.parse(box.read(name));

describe('the sources print what the build did, and still type-check', () => {
  test.each([
    [
      'globals',
      `#!/usr/bin/env node\nimport path = require('node:path');\nconst lazy = () => require('node:os').EOL;\nif (require.main === module) console.log(path.dirname(__filename) === __dirname, lazy(), typeof require);`,
      {},
      [`import path from 'node:path';\nimport { createRequire } from 'node:module';`, 'import.meta.dirname', '}).main'],
    ],
    [
      'a guarded require',
      `console.log(typeof require === 'function' ? require('made').sign() : 0);`,
      {},
      ['const require = createRequire(import.meta.url);'],
    ],
    [
      'names',
      `import { Client, Options, sign } from 'made';\nconst a: Client & Options = new Client();\nconsole.log(a, { sign }.sign());`,
      {},
      [`import made, { type Client, type Options } from 'made';`, '{ sign: made.sign }'],
    ],
    [
      'a default',
      `import Run, { other } from 'marked';\nconst a: Run = new Run();\nconsole.log(a.a, other);`,
      {},
      ['const Run = RunModule.default;\ntype Run = RunModule.default;'],
    ],
    [
      'a default that is only a type',
      `import type Run from 'marked';\nconst a: Run = { a: 1 };\nconsole.log(a);`,
      {},
      ['a: Run.default'],
    ],
    [
      'declarations that do not match their script',
      `import run from 'lying';\nconsole.log(run());`,
      {},
      ['const run = runModule as unknown as typeof runModule.default;'],
    ],
    [
      'what a built-in inherits',
      `import { on } from 'node:process';\nconsole.log(typeof on);`,
      {},
      [`import process from`],
    ],
    [
      're-exports',
      `import * as all from './all';\nconst a: all.Client = new all.Client();\nconsole.log(a, all.sign(), new all.Run().a, all.whole.sign());`,
      {
        'src/all.ts': `export { Client, type Options, sign } from 'made';\nexport { default as Run, other } from 'marked';\nexport * as whole from 'made';\n`,
      },
      [],
    ],
    [
      'export *',
      `import { sign } from './all';\nconsole.log(sign());`,
      { 'src/all.ts': `export * from 'made';\n` },
      [],
    ],
    [
      'import()',
      `import('made').then(async ({ sign }) => console.log(sign(), new (await import('marked')).default().a));\nexport {};`,
      {},
      [],
    ],
    [
      'JSON',
      `import { a } from './data.json';\nimport * as data from './data.json';\nconsole.log(a, data.a);`,
      { 'src/data.json': { a: 1 } },
      [`import data from './data.json' with { type: 'json' };`],
    ],
    [
      'a const enum that is only declared',
      `import { Round } from 'round';\nconsole.log(Round.Up, Round.Down.length, Global.A);`,
      { 'src/global.d.ts': 'declare const enum Global { A = 7 }' },
      [`-1 as Round.Up, ('d' as Round.Down).length, 7 as Global.A`],
    ],
    [
      'export =',
      `import greet = require('./greet');\nimport { Options, loud } from './greet';\nconst a: Options = {};\nconsole.log(greet(), loud, a);`,
      {
        'src/greet.ts':
          'function greet() { return 1; }\nnamespace greet { export interface Options {} export const loud = true; }\nexport = greet;\n',
      },
      [`import greet from './greet.ts';`],
    ],
    [
      'deep paths of types',
      `import type { A } from 'made/deep';\nconst a: A = 1;\nconsole.log(a);`,
      { 'node_modules/made/deep/index.d.ts': 'export type A = 1;' },
      [`'made/deep/index.js'`],
    ],
    [
      'global types in a script',
      `const a: Shared = 1;\nconsole.log(a);\nexport {};`,
      { 'src/shared.ts': 'type Shared = 1;' },
      [],
    ],
    [
      'declarations that import each other',
      `import type { A } from './a';\nconst a: A = 1;\nconsole.log(a);`,
      { 'src/a.d.ts': `export * from './b';`, 'src/b.d.ts': 'export type A = 1; export const b: 1;' },
      [],
    ],
  ])('%s', async (_, main, files, parts) => {
    const box = commonJs({ 'src/main.ts': main, ...files });
    expect(compile(box.path('tsconfig.json'))).toEqual([]);
    const { stdout } = box.run(node26(), ['dist/main.js']);
    expect(stdout).not.toBe('');
    const hasNamespace = Object.values(files).some((text) => String(text).includes('namespace'));
    expect(codesOf(await box.migrate(options))).toEqual(['format-changed', ...(hasNamespace ? ['enum-narrowed'] : [])]);
    for (const part of parts) expect(box.read('src/main.ts')).toContain(part);
    expect(json(box, 'tsconfig.json').compilerOptions).toMatchObject({ module: 'nodenext', erasableSyntaxOnly: true });
    expect(compile(box.path('tsconfig.json'))).toEqual([]);
    for (const entry of ['src/main.ts', 'dist/main.js'])
      expect(box.run(node26(), [entry])).toMatchObject({ stdout, stderr: '' });
    expect(await box.migrate(options)).toMatchObject({ changes: [], findings: [] });
  });
});

test('require() of export = reads the default, from the sources and from the build', async () => {
  const box = commonJs({ 'src/main.ts': `console.log(require('./a')());`, 'src/a.ts': 'export = () => 1;' });
  expect(codesOf(await box.migrate(options))).toEqual(['format-changed']);
  expect(compile(box.path('tsconfig.json'))).toEqual([]);
  for (const entry of ['src/main.ts', 'dist/main.js']) expect(box.run(node26(), [entry]).stdout).toBe('1\n');
});

test('with old declarations of Node, paths are made from import.meta.url', async () => {
  const box = new Sandbox({
    'package.json': { devDependencies: { '@types/node': '^18.0.0' } },
    'main.ts': 'console.log(__dirname);',
  });
  await box.migrate(options);
  expect(box.read('main.ts')).toContain('const __dirname = dirname(fileURLToPath(import.meta.url));');
  expect(box.run(node26(), ['main.ts']).stdout.trim()).toBe(box.root);
});

describe('a package stays CommonJS', () => {
  test.each([
    [{ 'tool.config.js': 'module.exports = {};' }, /^tool.config.js:1 .*rename the file to tool.config.cjs/],
    [{ 'src/a.ts': 'export const a = 1;\nmodule.exports = a;' }, /^src.a.ts:2 .*has no module.exports/],
    [{ 'src/a.ts': `if (typeof module !== 'undefined') module.exports = 1;` }, /^src.a.ts:1 /],
    [{ 'src/a.ts': 'console.log(require.main?.filename);' }, /has no require.main/],
    [{ 'src/a.ts': `export let a = Date.now();\nimport 'made';` }, /^src.a.ts:1 .*would run after a later import/],
    [{ 'src/a.ts': 'export const a = () => this;' }, /^src.a.ts:1 .*"this" at the top level/],
    [{ 'src/a.ts': `import './b';`, 'src/b.ts': '', 'src/b.mts': '' }, /^src.a.ts:1 .*more than one file/],
    [{ 'src/a.ts': `// correct-ts-specifiers-ignore-file\nimport './main';` }, /^src.a.ts:1 .*needs edits/],
    [{ 'a.js': 'exports.a = 1;', 'a.cjs': '' }, /^a.js:1 .*a.cjs exists/],
    [{ 'a.js': 'exports.a = 1;', 'run.sh': 'node $DIR/a.js' }, /^run.sh:1 .*may name a.js/],
  ])('for %j', async (files, cause) => {
    const box = commonJs({ 'src/main.ts': 'export const here = <string>__dirname;', ...files });
    const { findings } = await box.migrate({ ...options, build: 'esm' });
    const { file, line, message } = findings.find((finding) => finding.message.startsWith('The package stays'));
    expect(`${file}:${line} ${message}`).toMatch(cause);
    expect([json(box, 'package.json'), json(box, 'tsconfig.json').compilerOptions.module]).toEqual([{}, 'commonjs']);
    expect(box.read('src/main.ts')).toBe('export const here = __dirname as string;');
    await box.migrate({ ...options, unsafe: true });
    expect(json(box, 'package.json')).toEqual({ type: 'module' });
  });

  test('but not for a function that nothing calls', async () => {
    const box = commonJs({ 'src/main.ts': 'function unused() { exports.a = 1; }\nexport {};' });
    expect(codesOf(await box.migrate(options))).toEqual(['format-changed', 'node-module-format']);
  });
});

describe('settings', () => {
  test('a shared base is left alone, and the warning names what assumes CommonJS', async () => {
    const member = { extends: '../tsconfig.base.json', compilerOptions: { outDir: 'dist' } };
    const box = new Sandbox({
      'package.json': { workspaces: ['a', 'b'] },
      'tsconfig.base.json': { compilerOptions: { module: 'node16' }, files: [] },
      'a/package.json': { name: 'a', private: true, main: 'dist/index.js', scripts: { start: 'ts-node index.ts' } },
      'a/tsconfig.json': { ...member, include: ['*.ts'] },
      'a/index.ts': 'export const a = __dirname;',
      'b/package.json': { name: 'b', dependencies: { a: '*' } },
      'b/index.js': `require('a');`,
    });
    const { findings } = await box.migrate(options);
    expect(findings.find(({ code }) => code === 'format-changed').message).toMatch(
      /"main".*its use in b\/package.json/,
    );
    expect(json(box, 'a/package.json').scripts.start).toBe('node --loader ts-node/esm index.ts');
    expect(json(box, 'tsconfig.base.json').compilerOptions).toEqual({ module: 'node16' });
    expect(json(box, 'a/tsconfig.json').compilerOptions).toMatchObject({ module: 'nodenext', target: 'es2022' });
  });

  test('erasableSyntaxOnly waits until nothing is left', async () => {
    const box = commonJs({ 'src/main.ts': 'export namespace A { export let b = 1; }' });
    expect(codesOf(await box.migrate(options))).toEqual(['format-changed', 'node-syntax']);
    expect(json(box, 'tsconfig.json').compilerOptions).not.toHaveProperty('erasableSyntaxOnly');
  });

  test.each([
    [{}, './a.ts'],
    [{ noEmit: true }, '#app/a.ts'],
  ])('under %j an alias becomes %s', async (own, specifier) => {
    const box = commonJs(
      { 'src/main.ts': `import '@app/a';`, 'src/a.ts': 'console.log(1);' },
      { paths: { '@app/*': ['./src/*'] }, ...own },
    );
    await box.migrate(options);
    expect(box.read('src/main.ts')).toBe(`import '${specifier}';`);
    expect(compile(box.path('tsconfig.json'))).toEqual([]);
    expect(box.run(node26(), ['src/main.ts']).stdout).toBe('1\n');
  });

  test('ES modules get a module that allows attributes', async () => {
    const box = commonJs(
      { 'package.json': { type: 'module' }, 'src/main.ts': `import a from './a.json'; a;`, 'src/a.json': {} },
      { module: 'es2022' },
    );
    expect(codesOf(await box.migrate(options))).toEqual([]);
    expect(json(box, 'tsconfig.json').compilerOptions.module).toBe('esnext');
  });

  test('options that contradict it are refused', async () => {
    await expect(commonJs({}).migrate({ ...options, to: 'js' })).rejects.toMatchObject({ code: 'ERR_USAGE' });
  });
});

describe('a package is written whole or not at all', () => {
  const files = { 'src/a.ts': 'export const a = __dirname;', 'src/main.ts': `import './a';` };

  async function expectUntouchedThenFinished(box, fix) {
    const before = box.snapshot();
    const { findings, changes } = await box.migrate(options);
    expect(findings.map(({ code, file }) => `${code} ${file}`)).toEqual(['io-error src/main.ts']);
    expect([changes, box.snapshot()]).toEqual([[], before]);
    fix();
    expect(codesOf(await box.migrate(options))).toEqual(['format-changed']);
    expect(box.run(node26(), ['src/main.ts']).status).toBe(0);
  }

  test('with a read-only file', async () => {
    const box = commonJs(files);
    fs.chmodSync(box.path('src/main.ts'), 0o444);
    await expectUntouchedThenFinished(box, () => fs.chmodSync(box.path('src/main.ts'), 0o644));
  });

  test('when a rename fails after others', async () => {
    const { rename } = fs.promises;
    const spy = vi
      .spyOn(fs.promises, 'rename')
      .mockImplementation((from, to) =>
        to.endsWith('main.ts') ? Promise.reject(new Error('EIO: i/o error')) : rename(from, to),
      );
    onTestFinished(() => spy.mockRestore());
    await expectUntouchedThenFinished(commonJs(files), () => spy.mockRestore());
  });
});

test('a statement that does nothing does not hold the switch back', async () => {
  const box = commonJs({ 'src/main.ts': `null;\nimport 'made';` });
  expect(codesOf(await box.migrate(options))).toEqual(['format-changed']);
});

test.each([
  [`import WebSocket from 'ws';`, `import WebSocket, { WebSocketServer, createWebSocketStream } from 'ws';`],
  [`import WebSocket = require('ws');`, `import WebSocket, { WebSocketServer, createWebSocketStream } from 'ws';`],
  [`import * as WebSocket from 'ws';`, 'new WebSocketServer('],
])('%s keeps the members that only the CommonJS entry has', async (statement, wanted) => {
  const box = new Sandbox({
    'package.json': {},
    'tsconfig.json': { compilerOptions, include: ['src'] },
    'src/main.ts': `${statement}
      const server: WebSocket.Server = new WebSocket.Server({ noServer: true });
      console.log(server.clients.size, typeof WebSocket.createWebSocketStream, typeof WebSocket);`,
  }).withToolchains();
  if (!statement.includes('='))
    expect(codesOf(await box.migrate({ node: true, dryRun: true }))).toContain('node-interop');
  expect(codesOf(await box.migrate(options))).toEqual(['format-changed']);
  expect(box.read('src/main.ts')).toContain(wanted);
  expect(box.run(node26(), ['src/main.ts']).stdout).toMatch(/^0 function /);
  expect(box.tool(TSC, ['--noEmit']).stdout).toBe('');
});
