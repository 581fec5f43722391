import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/project.ts';

const SOURCE = `import './a';\n`;

function jestPackage(jest) {
  return new Sandbox({
    'package.json': { scripts: { test: 'jest' }, devDependencies: { jest: '30.2.0', 'ts-jest': '29.4.15' } },
    'jest.config.json': { preset: 'ts-jest', ...jest },
    'tsconfig.json': { compilerOptions: { module: 'commonjs', outDir: 'lib', rewriteRelativeImportExtensions: true } },
    'a.ts': '',
    'main.ts': SOURCE,
  });
}

test.each([
  ['no resolver', {}, true],
  ['a resolver that follows ./a.js to a.ts', { resolver: 'ts-jest-resolver' }, false],
  ['a resolver of which nothing is known', { resolver: './resolve.js' }, true],
])('Jest with %s', async (_, jest, getsMapper) => {
  const box = jestPackage(jest);
  await box.migrate();
  expect(box.read('main.ts')).toBe(`import './a.ts';\n`);
  expect(box.read('jest.config.json').includes('moduleNameMapper')).toBe(getsMapper);
});

test("a source stays if the tool's setting that it needs cannot be written", async () => {
  const box = jestPackage({});
  fs.chmodSync(box.path('jest.config.json'), 0o444);
  const { findings } = await box.migrate();
  expect(findings.map(({ code, file }) => `${code} ${file}`)).toEqual([
    'io-error jest.config.json',
    'io-error main.ts',
  ]);
  expect(box.read('main.ts')).toBe(SOURCE);
});

test('a tsconfig gets no copy of an option that ts-jest needs in its base', async () => {
  const workspace = (name) => ({
    [`${name}/package.json`]: { name, scripts: { build: 'tsc', test: 'jest' }, jest: { preset: 'ts-jest' } },
    [`${name}/tsconfig.json`]: { extends: '../base.json', compilerOptions: { outDir: 'lib' } },
    [`${name}/a.ts`]: '',
    [`${name}/main.ts`]: SOURCE,
  });
  const box = new Sandbox({
    'package.json': {
      workspaces: ['*'],
      devDependencies: { typescript: '5.9.3', jest: '29.7.0', 'ts-jest': '29.4.6' },
    },
    'base.json': { compilerOptions: { module: 'commonjs' } },
    ...workspace('one'),
    ...workspace('two'),
    ...workspace('three'),
    'site/tsconfig.json': { extends: '../base.json', compilerOptions: { noEmit: true, paths: { '@/*': ['./*'] } } },
    'site/a.ts': '',
    'site/main.ts': `import '@/a';`,
  });
  await box.migrate();
  expect(box.read('base.json')).toContain('allowImportingTsExtensions');
  expect([box.read('site/main.ts'), box.read('site/tsconfig.json').match(/\w+Extensions": \w+/g)]).toEqual([
    `import '@/a.ts';`,
    ['rewriteRelativeImportExtensions": false'],
  ]);
});

test.each([
  ['**/*.ts', SOURCE],
  ['**/*.{ts,tsx}', SOURCE],
  ['**/*.chunk.ts', `import './a.ts';\n`],
])('an esbuild script that bundles, and has a second build of %s', async (entry, result) => {
  const box = new Sandbox({
    'package.json': { scripts: { build: 'node make.mjs' }, devDependencies: { esbuild: '0.25.10' } },
    'make.mjs': `import { build } from 'esbuild'; build({ bundle: true }); build({ ...some(), entryPoints: ['${entry}'] });`,
    'a.ts': '',
    'main.ts': SOURCE,
  });
  await box.migrate();
  expect(box.read('main.ts')).toBe(result);
});

test.each([
  ['2.7.0', SOURCE],
  ['2.8.0', `import './a.ts';\n`],
])('a computed import(), whose helper would come from tslib %s', async (tslib, result) => {
  const box = new Sandbox({
    'package.json': { scripts: { build: 'tsc' }, dependencies: { tslib } },
    'tsconfig.json': { compilerOptions: { module: 'nodenext', outDir: 'lib', importHelpers: true } },
    'a.ts': 'export const load = (name: string) => import(name);',
    'main.ts': SOURCE,
  });
  await box.migrate();
  expect(box.read('main.ts')).toBe(result);
});

test.each([
  ['npm test', false],
  ['npx tsc -p "$ROOT/tsconfig.shared.json"', true],
])('a tsconfig that another extends, beside a workflow that runs %s, is a project: %s', async (command, isProject) => {
  const box = new Sandbox({
    '.github/workflows/ci.yml': `jobs:\n  check:\n    steps:\n      - run: ${command}\n`,
    'tsconfig.shared.json': { compilerOptions: { outDir: 'lib', paths: { '@/*': ['./*'] } } },
    'tsconfig.json': { extends: './tsconfig.shared.json', compilerOptions: { noEmit: true } },
    'a.ts': '',
    'main.ts': `import '@/a';`,
  });
  await box.migrate();
  expect(box.read('main.ts')).toBe(isProject ? `import '@/a';` : `import '@/a.ts';`);
});
