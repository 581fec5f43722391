import { expect, test } from 'vitest';
import { empty, example, expectRun, Sandbox, tsconfig } from '../support/project.ts';

const aliasTo = (folder, rest) => tsconfig({ paths: { '@/*': [`${folder}/*`] } }, rest);
const IMPORT = `import '@/a';`;

example('each file gets its nearest tsconfig or jsconfig', {
  files: {
    ...empty('src/a.ts', 'web/a.jsx'),
    'tsconfig.json': aliasTo('./src'),
    'web/jsconfig.json': aliasTo('.'),
    'src/main.ts': IMPORT,
    'web/main.js': IMPORT,
  },
  after: { 'src/main.ts': `import '@/a.ts';`, 'web/main.js': `import '@/a.jsx';` },
});

example('in a list of extends the last wins, and paths stay relative to the file that has them', {
  files: {
    ...empty('one/a.ts', 'base/two/a.tsx'),
    'one.json': aliasTo('./one'),
    'base/two.json': aliasTo('./two'),
    'tsconfig.json': { extends: ['./one', './base/two.json'] },
    'main.ts': IMPORT,
  },
  after: { 'main.ts': `import '@/a.tsx';` },
});

example('extends finds a package, whose ${configDir} is the project', {
  files: {
    ...empty('src/a.ts'),
    'node_modules/@org/base/package.json': { name: '@org/base' },
    'node_modules/@org/base/tsconfig.json': aliasTo('${configDir}/src'),
    'tsconfig.json': { extends: '@org/base' },
    'main.ts': IMPORT,
  },
  after: { 'main.ts': `import '@/a.ts';` },
});

example('a file belongs to the reference that includes it, and references may form a cycle', {
  files: {
    ...empty('src/a.tsx', 'tools/a.ts'),
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }, { path: './tsconfig.node.json' }] },
    'tsconfig.app.json': aliasTo('./src', { include: ['src'], references: [{ path: '.' }] }),
    'tsconfig.node.json': aliasTo('./tools', { include: ['tools', 'build.ts'] }),
    'src/main.ts': IMPORT,
    'build.ts': IMPORT,
  },
  after: { 'src/main.ts': `import '@/a.tsx';`, 'build.ts': `import '@/a.ts';` },
});

example('--tsconfig overrides the nearest', {
  files: {
    ...empty('one/a.ts', 'two/a.tsx'),
    'tsconfig.json': aliasTo('./one'),
    'other.json': aliasTo('./two'),
    'main.ts': IMPORT,
  },
  options: { tsconfig: 'other.json' },
  after: { 'main.ts': `import '@/a.tsx';` },
});

test.each([
  ['{ "compilerOptions": { "strict": true ', 'not valid JSON (close brace expected at line 1'],
  ['[]', 'does not hold a JSON object'],
  ['{ "extends": "@org/absent" }', `extends '@org/absent', which is not installed`],
  ['{ "extends": "./tsconfig.json" }', 'extends itself'],
  ['{ "extends": "./broken.json" }', 'it extends ./broken.json, and it is not valid JSON'],
  ['{ "references": 5 }', 'wrong type'],
])('with the tsconfig %s, relative specifiers and types by origin are still corrected', async (text, cause) => {
  const { findings } = await expectRun({
    files: {
      'tsconfig.json': text,
      'broken.json': '{',
      'a.ts': 'export class A {}\nexport type B = 1;',
      'main.ts': `import { A, B } from './a';\nimport '@/a';\nlet a: A | B;`,
    },
    after: { 'main.ts': `import { A, type B } from './a.ts';\nimport '@/a';\nlet a: A | B;` },
    findings: ['config-error'],
  });
  expect(findings[0]).toMatchObject({ file: 'tsconfig.json', message: expect.stringContaining(cause) });
});

test.each([
  ['@org/base', { devDependencies: { '@org/base': '1.0.0' } }, true],
  ['@org/base', { dependencies: { framework: '1.0.0' } }, true],
  ['./generated/base.json', {}, true],
  ['@org/base', {}, false],
])('a tsconfig whose base %s may still appear gets the option, under %j: %s', async (base, manifest, isEdited) => {
  const box = new Sandbox({
    'package.json': manifest,
    'app/tsconfig.json': { extends: base },
    'app/a.ts': '',
    'app/main.ts': `import './a';`,
  });
  await box.migrate();
  expect(box.read('app/main.ts')).toBe(`import './a.ts';`);
  expect(box.read('app/tsconfig.json').includes('rewriteRelativeImportExtensions')).toBe(isEdited);
});

test('a package.json that cannot be read is reported once, and its # imports stay', async () => {
  const box = new Sandbox({ 'package.json': '{ "imports": ', 'a.ts': `import '#b';`, 'b.ts': `import './a';` });
  const { changes, findings } = await box.migrate();
  expect(findings).toMatchObject([{ code: 'config-error', file: 'package.json' }]);
  expect(changes).toMatchObject([{ file: 'b.ts', to: './a.ts' }]);
});

test.each([
  [{ extends: null }, []],
  [{ files: '' }, ['config-error']],
  [{ compilerOptions: { jsxFactory: ['h'] } }, ['config-error']],
])('the tsconfig %j does not end the run', async (fields, codes) => {
  const box = new Sandbox({
    'tsconfig.json': { compilerOptions: { outDir: 'out', rewriteRelativeImportExtensions: true }, ...fields },
    'a.ts': '',
    'main.tsx': `import './a';\nrequire('./a');\n<b />;`,
  });
  const { changes, findings } = await box.migrate({ unsafe: true });
  expect(changes).toHaveLength(2);
  expect(findings.filter(({ severity }) => severity === 'error').map(({ code }) => code)).toEqual(codes);
});
