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
