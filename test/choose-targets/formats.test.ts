import { describe, expect, test } from 'vitest';
import { Sandbox } from '../support/project.ts';

const BUILT = { compilerOptions: { module: 'commonjs', rootDir: 'src', outDir: 'lib' }, include: ['src'] };
const LIBRARY = { 'package.json': { name: 'lib', main: 'lib/main.js' } };
const HOME = { 'src/main.ts': 'export const home = __dirname;' };
const SETTINGS = { '.eslintrc.js': 'module.exports = {};' };
const HOOKING = {
  'package.json': { dependencies: { 'ts-node': '10.9.2' } },
  'src/b.ts': `export const prepare = () => require('ts-node/register');`,
};
const script = (line) => ({ 'package.json': { scripts: { build: line } } });
const project = (files) =>
  new Sandbox({
    'package.json': {},
    'tsconfig.json': BUILT,
    'src/a.ts': 'export {};',
    'src/main.ts': `import './a';`,
    ...files,
  });

test.each([
  ['switched', {}, {}],
  ['kept', {}, { build: 'keep' }],
  ['kept', SETTINGS, {}],
  ['switched', SETTINGS, { build: 'esm' }],
  ['switched', { ...SETTINGS, ...HOME }, {}],
  ['switched', { 'bin/www': `#!/usr/bin/env node\nrequire('../lib/main');`, ...HOME }, {}],
  ['kept', LIBRARY, {}],
  ['kept with an error', { ...LIBRARY, ...HOME }, {}],
  ['kept with an error', { ...LIBRARY, ...HOME }, { unsafe: true }],
  ['kept', { 'package.json': { publishConfig: { main: 'lib/main.js' } } }, {}],
  ['kept', script('unbuild'), {}],
  ['kept', script('rolldown src/main.ts'), {}],
  ['kept', { ...script('node build.mjs'), 'build.mjs': `import 'node:child_process';` }, {}],
  ['switched', { ...script('node build.mjs'), 'build.mjs': `import 'node:child_process';` }, { build: 'esm' }],
  ['switched', { ...script('tsc && node copy.mjs'), 'copy.mjs': `import 'node:fs';` }, {}],
  ['kept', { '.pnp.cjs': '' }, {}],
  ['kept', { 'package.json': { packageManager: 'yarn@4.10.3' } }, {}],
  ['switched', { 'package.json': { packageManager: 'yarn@4.10.3' }, '.yarnrc.yml': 'nodeLinker: node-modules' }, {}],
  ['kept with an error', { ...HOME, 'ecosystem.config.js': 'module.exports = {};' }, {}],
  [
    'switched',
    {
      ...HOME,
      'ecosystem.config.js': 'module.exports = {};',
      'package.json': { scripts: { start: 'pm2 start ecosystem.config.js' } },
    },
    {},
  ],
  ['kept', { 'src/old.d.ts': `declare module 'old' { const old: 1; export = old; }` }, {}],
  ['switched', { 'src/old.d.cts': `declare module 'old' { const old: 1; export = old; }` }, {}],
  ['kept', { 'start.mjs': `import main from './lib/main.js';` }, {}],
  ['switched', { 'start.mjs': `import './lib/main.js';` }, {}],
  ['kept with an error', { ...LIBRARY, ...HOME, ...SETTINGS }, {}],
  ['switched', { ...LIBRARY, ...HOME, ...SETTINGS }, { build: 'esm' }],
  ['kept', script('tsc && tsc --module es2020 --outDir esm'), {}],
  ['kept', script('ncc build src/main.ts'), {}],
  ['kept with an error', { ...script('tsup src/main.ts'), ...HOME }, {}],
  ['kept with an error', { 'src/b.ts': `import * as a from './a'; (a as any).b = 1;` }, {}],
  ['kept with an error', { ...LIBRARY, 'src/b.ts': 'export = 1;', ...SETTINGS }, {}],
  [
    'kept',
    {
      'package.json': { jest: {} },
      'test/a.test.ts': `require('../src/a');`,
      'tsconfig.json': { ...BUILT, include: ['src', 'test'] },
    },
    {},
  ],
  ['kept', { 'package.json': { scripts: { start: 'ts-node src/main.ts' } } }, {}],
  ['switched', { 'package.json': { scripts: { start: 'ts-node src/main.ts' } }, ...HOME }, {}],
  ['switched', { 'package.json': { scripts: { start: 'ts-node src/main.ts' } } }, { scripts: true }],
  ['kept', { 'package.json': { devDependencies: { 'ts-node': '10.9.2' } }, 'seed.sh': 'npx ts-node src/main.ts' }, {}],
  ['switched', HOOKING, { build: 'esm' }],
  ['kept with an error', HOOKING, {}],
  ['kept', { 'knexfile.ts': 'export default {};' }, {}],
  ['kept', { 'package.json': { scripts: { test: 'nyc mocha lib' } } }, {}],
  ['kept with an error', { ...HOME, 'rows/1.js': 'exports.up = 1;', 'rows/2.ts': 'export {};' }, {}],
])('the format is %s for %j under %j', async (format, files, options) => {
  const box = project(files);
  const { findings } = await box.migrate({ native: true, ...options });
  const errors = findings.filter(({ severity, file }) => severity === 'error' && !file.startsWith('test'));
  const taken = box.read('package.json').includes('"module"') ? 'switched' : 'kept';
  expect(taken + (errors.length > 0 ? ' with an error' : '')).toBe(format);
  expect(errors.filter(({ code }) => code !== 'would-break')).toEqual([]);
  expect(box.snapshot()).not.toHaveProperty(['src/package.json']);
  expect((await box.migrate({ native: true, ...options })).changes).toEqual([]);
  const checked = (await box.migrate({ node: true, check: true })).findings.filter(({ file }) =>
    file.startsWith('src'),
  );
  expect(checked.map(({ file, line }) => [file, line])).toEqual(errors.map(({ file, line }) => [file, line]));
});

test.each(['4.5.5', '5.4.5'])('TypeScript %s is the one error', async (typescript) => {
  const box = project({
    'package.json': { devDependencies: { typescript } },
    'src/b.ts': `import './a'; export const b = __dirname;`,
  });
  const { findings } = await box.migrate({ native: true });
  expect(findings).toMatchObject([
    { code: 'would-break', file: 'package.json', message: expect.stringContaining('requires TypeScript 5.7') },
  ]);
});

describe('in a package that keeps its format', () => {
  const LENIENT = { compilerOptions: { module: 'preserve', noEmit: true } };
  const keep = { native: true, build: 'keep' };

  test.each([
    ['nothing', {}, 'import.meta.dirname'],
    ['a recent tsx', { 'package.json': { devDependencies: { tsx: '4.21.1' } } }, 'import.meta.dirname'],
    ['an older tsx', { 'package.json': { devDependencies: { tsx: '4.20.6' } } }, 'fileURLToPath(import.meta.url)'],
    ['a bundle of other files', script('esbuild src/a.ts --bundle'), 'import.meta.dirname'],
    ['a bundle', script('esbuild src/main.ts --bundle'), '= __dirname'],
    ['a build that cannot be read', script('make'), '= __dirname'],
    ['ts-node', { 'package.json': { scripts: { start: 'ts-node src/main.ts' } } }, '= __dirname'],
    [
      'a ts-node that nothing uses',
      { 'package.json': { devDependencies: { 'ts-node': '10.9.2' } } },
      'import.meta.dirname',
    ],
    [
      'the ts-node of Hardhat',
      { 'package.json': { devDependencies: { 'ts-node': '10.9.2', hardhat: '2' } } },
      '= __dirname',
    ],
    ['Jest', { 'package.json': { jest: {} }, 'src/a.test.ts': `import './main';` }, '= __dirname'],
    ['a config file', { 'tool.config.ts': `import './src/main';` }, '= __dirname'],
  ])('a file that %s reads too gets the right form', async (_, files, form) => {
    const box = project({ 'tsconfig.json': LENIENT, ...HOME, ...files });
    await box.migrate(keep);
    expect(box.read('src/main.ts')).toContain(form);
  });

  test.each([
    ['export type A = 1;', undefined],
    [`import type {} from './a';\nconsole.log(1);`, undefined],
    [`import type {} from './a';\nconst a = { b: 1 };\na.b = 2;`, 'a.b = 2;\n\nexport {};'],
    [`import type {} from './a';\nconst a = { b: __dirname };\na.b = '';`, `'use strict';\n\nimport type`],
    ['function a() { return this; }', `'use strict';\n\nfunction`],
  ])('%j stays strict only where that can show', async (text, added) => {
    const box = project({ 'src/b.ts': text });
    const checked = await box.migrate({ node: true, check: true });
    expect(checked.findings.some(({ code }) => code === 'node-module-format')).toBe(added !== undefined);
    await box.migrate(keep);
    expect(box.read('src/b.ts')).toEqual(added ? expect.stringContaining(added) : text.replace('./a', './a.ts'));
  });

  test.each(['require.main === module', 'module !== require.main'])('%s is one error', async (question) => {
    const box = project({ 'src/b.ts': `export const isMain = ${question};` });
    const { findings } = await box.migrate(keep);
    expect(findings).toMatchObject([{ code: 'would-break', message: expect.stringContaining('no require.main') }]);
  });

  test.each([
    [{}, 'commonjs', ['would-break']],
    [{ scripts: true }, undefined, []],
  ])('under %j an older Mocha leaves the type %s', async (options, type, errors) => {
    const scripts = { test: 'mocha -r ts-node/register test/*.ts' };
    const box = project({
      'package.json': { type: 'commonjs', scripts, devDependencies: { mocha: '10.8.2' } },
      'test/a.ts': `import '../src/a';`,
    });
    const { findings } = await box.migrate({ ...keep, ...options });
    expect(findings.map(({ code }) => code)).toEqual(errors);
    expect(JSON.parse(box.read('package.json')).type).toBe(type);
    expect(box.read('package.json').includes('mocha --disable-warning=MODULE_TYPELESS_PACKAGE_JSON test')).toBe(!type);
  });

  test.each([
    ['nothing else', {}, true],
    ['ts-jest', { jest: { preset: 'ts-jest' } }, true],
    ['a pin of Node', { engines: { node: '20' } }, false],
    [
      'a second command',
      { scripts: { seed: 'ts-node scripts/seed.ts', other: 'ts-node --emit scripts/seed.ts' } },
      false,
    ],
    ['a hook that AVA loads', { ava: { require: ['ts-node/register'] } }, false],
  ])('a script of ts-node gets import.meta only if the loader goes, with %s', async (_, fields, goes) => {
    const box = project({
      'package.json': {
        scripts: { seed: 'ts-node scripts/seed.ts' },
        devDependencies: { 'ts-node': '10.9.2' },
        ...fields,
      },
      'scripts/seed.ts': `import '../src/a';\nconsole.log(__dirname);`,
    });
    const { findings, commands } = await box.migrate({ ...keep, scripts: true });
    expect([box.read('scripts/seed.ts').includes('import.meta'), commands[0].loader]).toEqual([
      goes,
      goes ? 'dropped' : 'kept',
    ]);
    expect(findings.some(({ message }) => message.includes('ts-node compiles this file too'))).toBe(!goes);
    expect((await box.migrate({ ...keep, scripts: true })).changes).toEqual([]);
  });

  test('only a command that loads an ES module silences the warning about a missing type', async () => {
    const box = project({
      'package.json': { scripts: { a: 'tsx src/main.ts', b: 'tsx src/b.ts' } },
      'src/b.ts': 'console.log(1);',
    });
    await box.migrate({ ...keep, scripts: true });
    expect(JSON.parse(box.read('package.json')).scripts).toEqual({
      a: 'node --disable-warning=MODULE_TYPELESS_PACKAGE_JSON src/main.ts',
      b: 'node src/b.ts',
    });
  });
});

test("a test's data keeps its bytes, and what a test imports does not", async () => {
  const data = { 'test/programs/one/a.ts': `import './b'; export enum A { B }`, 'test/programs/one/b.ts': '' };
  const box = project({
    ...data,
    'test/a.test.ts': `import './helpers/a';`,
    'test/helpers/a.ts': 'export const a = <1>1;',
  });
  await box.migrate({ native: true, build: 'esm' });
  expect(box.snapshot()).toMatchObject({ ...data, 'test/helpers/a.ts': 'export const a = 1 as 1;' });
});

test('--build needs --native', async () => {
  await expect(project({}).migrate({ build: 'esm' })).rejects.toMatchObject({ code: 'ERR_USAGE' });
});

test('a library whose build cannot be read is still offered --build esm', async () => {
  const box = project({ ...HOME, 'package.json': { ...LIBRARY['package.json'], scripts: { build: 'tsc && make' } } });
  const { next } = await box.migrate({ native: true });
  expect(next.at(-1).command).toContain('--build esm');
});
