/** The comparison of built output. Each build here is a stand-in that writes one set of files before the edits, and another after. */
import { expect, test } from 'vitest';
import { Sandbox } from '../support/project.ts';

const BUILD = `const fs = require('node:fs');
const files = require('./outputs.json')[Number(fs.readFileSync('src/main.ts', 'utf8').includes('a.ts'))];
fs.rmSync('lib', { recursive: true, force: true });
for (const [name, text] of Object.entries(files)) {
  fs.mkdirSync(require('node:path').dirname(name), { recursive: true });
  fs.writeFileSync(name, text);
}`;

async function compare(before, after, { files = {}, scripts = { build: 'node build.cjs' }, ...options } = {}) {
  const box = new Sandbox({
    'package.json': { main: 'lib/index.js', scripts },
    'build.cjs': BUILD,
    'outputs.json': [before, after],
    'src/a.ts': '',
    'src/main.ts': `import './a';`,
    ...files,
  });
  const { findings, verification } = await box.migrate({ verify: ['auto'], ...options });
  const failure = findings.find(({ code }) => code === 'verify-failed');
  expect(box.read('src/main.ts').includes('a.ts')).toBe(!failure);
  return { failure, output: verification.output };
}

const index = (text, others = {}) => ({ 'lib/index.js': text, 'lib/a.js': '', ...others });

test.each([
  [
    'names a source',
    index(`import './a.js'`),
    index(`import './a.ts'`),
    `imports './a.ts', which names a TypeScript file`,
  ],
  ['requires a source', index(`require('./a')`), index(`require('./a.ts')`), './a.ts'],
  ["gives a source to a bundler's require", index(`__require('./a')`), index(`__require('./a.ts')`), './a.ts'],
  ['loads a source lazily', index(`import('./a.js')`), index(`import('./a.ts')`), './a.ts'],
  ['needed a bundler already', index(`import './a'`), index(`import './a.ts'`), './a.ts'],
  ['now needs a bundler', index(`import './a.js'`), index(`import './a'`), 'Node does not complete'],
  ['lost a file', index(`import './a.js'`), { 'lib/index.js': `import './a.js'` }, 'leads to no file'],
  ['gained a built-in', index(''), index(`import 'node:fs'`), `loads 'node:fs', which it did not before`],
  ['lost a package', index(`require("zod")`), index(''), `no longer loads 'zod'`],
  ['kept an alias', index(`require('./a')`), index(`require('@/a.ts')`), '@/a.ts'],
  [
    'gained what only another bundle had',
    index('', { 'lib/node.js': `import 'fs'` }),
    index(`import './node.js'`, { 'lib/node.js': `import 'fs'` }),
    `loads 'fs'`,
  ],
  ['lost its entry point', index(''), { 'lib/a.js': '' }, 'is missing'],
])('output that %s fails the run', async (_, before, after, words) => {
  const { failure } = await compare(before, after);
  expect(failure).toMatchObject({ file: 'lib/index.js', message: expect.stringContaining(words) });
});

test('so does a hashed chunk in a folder of any name, and a declaration that leads nowhere', async () => {
  const chunk = await compare({ 'lib/x/app-1a2b3c4d.js': '' }, { 'lib/x/app-9f8e7d6c.js': `import 'path'` });
  const elsewhere = await compare({ 'site/app.js': '' }, { 'site/app.js': `import './gone.js'` });
  const types = await compare({ 'lib/index.d.ts': '' }, { 'lib/index.d.ts': `export * from './a.ts'` });
  expect([chunk, elsewhere, types].map(({ failure }) => failure?.file)).toEqual([
    'lib/x/app-9f8e7d6c.js',
    'site/app.js',
    'lib/index.d.ts',
  ]);
});

test("the hidden folder of a framework's output is compared, and that of a cache is not", async () => {
  const inFolder = (name) => compare({ [`${name}/page.js`]: '' }, { [`${name}/page.js`]: `require('./a.ts')` });
  expect((await inFolder('.next/server')).failure.file).toBe('.next/server/page.js');
  expect((await inFolder('.next/cache')).failure).toBeUndefined();
  expect((await inFolder('.turbo')).failure).toBeUndefined();
});

test.each([
  [
    'other hashes',
    index(`import './c-AAAA1111.js'`, { 'lib/c-AAAA1111.js': `import 'fs'` }),
    index(`import './c-BBBB2222.js'`, { 'lib/c-BBBB2222.js': `import 'node:fs'` }),
  ],
  ['an import that was broken already', index(`require('./gone')`), index(`require('./gone.ts')`)],
  ['imports in strings and comments', index(''), index(`// require('./a.ts')\nlet text = "import 'fs'";`)],
  ['a helper', index(''), index(`import 'tslib'`)],
  [
    "a package's name inside tsc's helper",
    index(`import('zod')`),
    index(`import(__rewriteRelativeImportExtension('zod'))`),
  ],
  [
    '.ts in declarations',
    { 'lib/index.d.ts': `export * from './a'`, 'lib/a.d.ts': '' },
    { 'lib/index.d.ts': `export * from './a.ts'`, 'lib/a.d.ts': '' },
  ],
])('output with %s passes', async (_, before, after) => {
  expect(await compare(before, after)).toEqual({
    output: { comparedFiles: Object.keys(after).length, notCompared: [] },
  });
});

test('an alias that the run takes out may vanish', async () => {
  const files = {
    'tsconfig.json': { compilerOptions: { noEmit: true, paths: { '@/*': ['./src/*'] } } },
    'src/main.ts': `import '@/a';`,
  };
  const { failure } = await compare(index(`import '@/a'`), index(`import './a.js'`), { files, aliases: 'relative' });
  expect(failure).toBeUndefined();
});

test('a file that cannot be parsed is named, and fails nothing', async () => {
  expect(await compare(index(`import 'fs'`), index('{{ `'))).toEqual({
    output: { comparedFiles: 1, notCompared: ['lib/index.js'] },
  });
});

test('output that no check wrote is not called compared', async () => {
  const { output } = await compare({}, {}, { files: { 'dist/old.js': '' } });
  expect(output.comparedFiles).toBe(0);
});

test('what a named command or a test builds is compared too, but not the fixtures that a test writes', async () => {
  const [fine, broken] = [index(`import './a.js'`), index(`import './a.ts'`)];
  const scripts = { test: 'node build.cjs' };
  expect((await compare(fine, broken, { verify: ['node build.cjs'] })).failure).toBeDefined();
  expect((await compare(fine, broken, { scripts })).failure).toBeDefined();
  expect(
    (await compare({ 'cases/1.js': '' }, { 'cases/1.js': `import './a.ts'` }, { scripts })).failure,
  ).toBeUndefined();
});

test("what a later check wrote in the build's folder before the edits is not taken for the build's", async () => {
  const write = (name, text) => `fs.mkdirSync('lib', { recursive: true }); fs.writeFileSync('lib/${name}', "${text}");`;
  const files = { 'build.cjs': write('index.js', ''), 'types.cjs': write('other.js', `require('zod')`) };
  for (const name of Object.keys(files)) files[name] = `const fs = require('node:fs');\n${files[name]}`;
  const scripts = { build: 'node build.cjs', typecheck: 'node types.cjs' };
  expect(await compare({}, {}, { files, scripts })).toEqual({ output: { comparedFiles: 1, notCompared: [] } });
});
