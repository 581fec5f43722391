/** In a package of ES modules too, a file is rewritten only into a form that all its readers accept. */
import { expect, test } from 'vitest';
import { Sandbox, tsconfig } from '../support/project.ts';

const HOME = 'export const home = __dirname;';
const LIMITS = `export const limits = require('./limits.json');`;
const [META, URL, LEFT] = ['= import.meta.dirname', 'fileURLToPath(import.meta.url)', 'left'];

async function formOf(name, text, fields, files = {}) {
  const box = new Sandbox({
    'package.json': { type: 'module', ...fields },
    'tsconfig.json': tsconfig({ module: 'preserve' }),
    'src/limits.json': {},
    'src/main.ts': '',
    ...files,
    [name]: text,
  });
  const { findings } = await box.migrate({ native: true });
  const isReported = findings.some(({ file, code }) => file === name && code === 'node-module-format');
  return box.read(name) === text && isReported ? LEFT : box.read(name);
}

test.each([
  ['tsc', HOME, META],
  ['tsup src/main.ts', HOME, LEFT],
  ['tsup src/main.ts --format esm', HOME, META],
  ['tsup src/main.ts --format esm', LIMITS, LEFT],
  ['tsup src/main.ts --format esm', `export const os = require('node:os');`, 'createRequire'],
  ['tsdown src/main.ts', HOME, META],
  ['tsdown src/main.ts --format esm --format cjs', HOME, LEFT],
  ['esbuild src/main.ts --bundle --format=cjs', HOME, LEFT],
  ['esbuild src/main.ts --bundle --format=esm', HOME, META],
  ['esbuild src/main.ts --bundle --format=esm', LIMITS, LEFT],
  ['rollup src/main.ts --format cjs', HOME, LEFT],
  ['unbuild', HOME, LEFT],
  ['bun build src/main.ts', HOME, LEFT],
  ['wrangler deploy', HOME, LEFT],
  ['storybook build', HOME, META],
  ['make', HOME, LEFT],
])('built by %j, %j becomes %j', async (build, text, form) => {
  expect(await formOf('src/main.ts', text, { scripts: { build } })).toContain(form);
});

test.each([
  ['test/a.ts', META],
  ['scripts/a.ts', META],
  ['vite.config.ts', META],
  ['playwright.config.ts', META],
  ['tsup.config.ts', URL],
  ['drizzle.config.ts', LEFT],
  ['unknown.config.ts', LEFT],
])('beside a CommonJS bundle, %s becomes %j', async (name, form) => {
  expect(await formOf(name, HOME, { scripts: { build: 'unbuild' } })).toContain(form);
});

test.each([
  [{}, '29.7.0', LEFT],
  [{ extensionsToTreatAsEsm: ['.ts'] }, '29.7.0', URL],
  [{ extensionsToTreatAsEsm: ['.ts'] }, '30.0.0', META],
])('under the Jest config %j of %s, a source becomes %j', async (jest, version, form) => {
  const files = { 'test/a.test.ts': `import '../src/main.ts';` };
  expect(await formOf('src/main.ts', HOME, { jest, devDependencies: { jest: version } }, files)).toContain(form);
});

test("a test that reaches Playwright through a fixture is not Vitest's", async () => {
  const fields = { devDependencies: { vitest: '4', '@playwright/test': '1.66.1' } };
  const files = { 'e2e/fixtures.ts': `export { test } from '@playwright/test';` };
  expect(await formOf('e2e/a.spec.ts', `import './fixtures.ts';\n${HOME}`, fields, files)).toContain(META);
  expect(await formOf('e2e/a.spec.ts', HOME, fields, files)).toBe(HOME);
});

test.each([
  ['jest.config.json', '{ "bail": true "roots": [] }', 'not valid JSON (comma expected at line 1'],
  ['.mocharc.yml', 'require: [ts-node/register', 'not valid YAML'],
  ['nodemon.json', '{ "exec": ', 'not valid JSON'],
  ['webpack.config.js', 'module.exports = {', 'cannot use this file'],
])('a %s that cannot be parsed is reported', async (name, text, message) => {
  const box = new Sandbox({ [name]: text, 'src/a.ts': '', 'src/main.ts': `import './a';` });
  const { findings } = await box.migrate({ paths: ['src'], scripts: name === 'nodemon.json' });
  expect(findings).toMatchObject([{ file: name, code: 'config-error', message: expect.stringContaining(message) }]);
});

test("Babel's config may be JSON5", async () => {
  const box = new Sandbox({
    'package.json': { scripts: { build: 'babel src -d lib -x .ts' } },
    '.babelrc': `{\n  // TypeScript\n  presets: [['@babel/preset-typescript', { rewriteImportExtensions: true }]],\n}`,
    'src/a.ts': '',
    'src/main.ts': `import './a';`,
  });
  expect([(await box.migrate()).findings, box.read('src/main.ts')]).toEqual([[], `import './a.ts';`]);
});
