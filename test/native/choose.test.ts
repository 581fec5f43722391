import { expect, test } from 'vitest';
import { Sandbox } from '../support/project.ts';

const BUILT = { compilerOptions: { module: 'commonjs', rootDir: 'src', outDir: 'lib' }, include: ['src'] };
const LIBRARY = { 'package.json': { name: 'lib', main: 'lib/main.js' } };
const HOME = { 'src/main.ts': 'export const home = __dirname;' };
const SETTINGS = { '.eslintrc.js': 'module.exports = {};' };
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
  ['whole', {}, {}],
  ['sources', {}, { build: 'keep' }],
  ['sources', SETTINGS, {}],
  ['whole', SETTINGS, { build: 'esm' }],
  ['whole', { ...SETTINGS, ...HOME }, {}],
  ['whole', { 'bin/www': `#!/usr/bin/env node\nrequire('../lib/main');`, ...HOME }, {}],
  ['sources', LIBRARY, {}],
  ['whole', { ...LIBRARY, ...HOME }, {}],
  ['held', { ...LIBRARY, ...HOME, ...SETTINGS }, {}],
  ['whole', { ...LIBRARY, ...HOME, ...SETTINGS }, { build: 'esm' }],
  ['sources', script('tsc && tsc --module es2020 --outDir esm'), {}],
  ['sources', script('ncc build src/main.ts'), {}],
  ['held', { ...script('tsup src/main.ts'), ...HOME }, {}],
  ['sources', { 'src/b.ts': `import * as a from './a'; (a as any).b = 1;` }, {}],
  ['held', { ...LIBRARY, 'src/b.ts': 'export = 1;', ...SETTINGS }, {}],
])('the way is %s for %j under %j', async (way, files, options) => {
  const box = project(files);
  const { findings } = await box.migrate({ native: true, ...options });
  const all = box.snapshot();
  const taken = all['package.json'].includes('"module"') ? 'whole' : 'src/package.json' in all ? 'sources' : 'held';
  expect([
    taken,
    findings
      .filter(({ severity }) => severity === 'error')
      .map(({ code }) => code)
      .slice(0, 1),
  ]).toEqual([way, way === 'held' ? ['would-break'] : []]);
  expect((await box.migrate({ native: true, ...options })).changes).toEqual([]);
  if (way !== 'held')
    expect(
      (await box.migrate({ node: true, check: true })).findings.filter(({ file }) => file.startsWith('src')),
    ).toEqual([]);
});

test.each(['4.5.5', '5.4.5'])('TypeScript %s is the one error', async (typescript) => {
  const box = project({
    'package.json': { devDependencies: { typescript } },
    'src/b.ts': `import './a'; export const b = __dirname;`,
  });
  const { findings } = await box.migrate({ native: true });
  expect(findings).toMatchObject([
    { code: 'would-break', file: 'package.json', message: expect.stringContaining('takes TypeScript 5.7') },
  ]);
});

test("a folder's package.json repeats the imports that Node now looks for there", async () => {
  const box = project({
    'package.json': { sideEffects: false, imports: { '#a': './src/a.ts', '#out': './out.json' } },
    'tsconfig.json': { compilerOptions: { module: 'preserve', noEmit: true } },
    'src/main.ts': `import '#a';`,
  });
  expect((await box.migrate({ native: true, build: 'keep' })).findings).toEqual([]);
  expect(JSON.parse(box.read('src/package.json'))).toEqual({
    type: 'module',
    imports: { '#a': './a.ts' },
    sideEffects: false,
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
