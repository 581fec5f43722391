/** Each message that holds an edit back, and the way out that it gives. test/real-tools runs the tools on others. */
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { Sandbox } from '../support/project.ts';

const config = (compilerOptions, rest = {}) => ({
  'tsconfig.json': { ...rest, compilerOptions: { types: [], ...compilerOptions } },
});
const uses = (devDependencies, scripts = {}) => ({ 'package.json': { devDependencies, scripts } });
const main = (text) => ({ 'src/main.ts': text });
const BUILT = { outDir: 'o', rootDir: '.', module: 'esnext' };
const ALIASED = { ...config({ ...BUILT, paths: { '@/*': ['./src/*'] } }), ...main(`import '@/a';`) };
const WEBPACK = { 'webpack.config.js': `module.exports = { module: { rules: ['ts-loader'] } };` };
const angular = (builder) => ({
  'angular.json': { projects: { a: { architect: { build: { builder, options: { tsConfig: 'tsconfig.json' } } } } } },
});
const JS = { options: { to: 'js' } };
const RELATIVE = { options: { aliases: 'relative' } };

test.each([
  ['Upgrade TypeScript', uses({ typescript: '5.6.3' }), { files: uses({ typescript: '5.9.3' }) }],
  ['or run with --to js', uses({ typescript: '5.6.3' }), JS],
  [
    'before TypeScript 5.8',
    { ...uses({ typescript: '5.7.3' }), ...main(`import('./a'); export {};`) },
    { files: uses({ typescript: '5.8.3' }) },
  ],
  ['Run with --aliases relative', ALIASED, RELATIVE],
  ['run with --to js', ALIASED, JS],
  ['Use an import there', main(`declare const require: any; require('./a');`), { files: main(`import './a';`) }],
  ['Write it in quotes', main('import(`./a`); export {};'), { files: main(`import('./a'); export {};`) }],
  ['Add "export {}"', main(`import('./a');`), { files: main(`import('./a'); export {};`) }],
  [
    'Run the tests from their sources',
    main(`declare const vi: any; vi.mock('./a');`),
    { files: uses({ vitest: '4.0.0' }) },
  ],
  ['Upgrade webpack to 5.74', { ...WEBPACK, ...uses({ webpack: '5.73.0' }) }, { files: uses({ webpack: '5.74.0' }) }],
  [
    'Upgrade ts-node to 10.8',
    uses({ 'ts-node': '9.1.1' }, { go: 'ts-node src/main.ts' }),
    { files: uses({ 'ts-node': '10.9.2' }, { go: 'ts-node src/main.ts' }) },
  ],
  ['ts-mocha before 11', uses({ 'ts-mocha': '10.0.0' }), { files: uses({ 'ts-mocha': '11.1.0' }) }],
  [
    'Upgrade Mocha to 11.7',
    { ...uses({ mocha: '10.8.2' }, { test: 'mocha -r ts-node/register' }), 'web.js': 'export {};' },
    { files: uses({ mocha: '11.7.4' }, { test: 'mocha -r ts-node/register' }) },
  ],
  [
    'Add that by hand',
    { 'jest.config.js': `module.exports = make({ preset: 'ts-jest' });` },
    {
      files: {
        'jest.config.js': String.raw`module.exports = make({ preset: 'ts-jest', moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' } });`,
      },
    },
  ],
  [
    'Give it a tsconfig',
    { 'jest.config.json': { transform: { a: ['ts-jest', { tsconfig: false }] } } },
    { files: { 'jest.config.json': { preset: 'ts-jest' } } },
  ],
  [
    'ng-packagr before',
    uses({ 'ng-packagr': '20.3.0' }, { b: 'ng-packagr -c tsconfig.json' }),
    { files: uses({ 'ng-packagr': '22.3.0' }, { b: 'ng-packagr -c tsconfig.json' }) },
  ],
  ['Add --bundle', uses({}, { b: 'esbuild src/main.ts' }), { files: uses({}, { b: 'esbuild src/main.ts --bundle' }) }],
  ['Let tsup bundle', uses({}, { b: 'tsup --no-bundle' }), { files: uses({}, { b: 'tsup' }) }],
  [
    'to that script',
    uses({}, { b: 'tsc src/main.ts' }),
    { files: uses({}, { b: 'tsc src/main.ts --rewriteRelativeImportExtensions' }) },
  ],
  [
    'rollup-plugin-dts',
    uses({ 'dts-bundle': '0.7.3' }, { types: 'dts-bundle --name a' }),
    { files: uses({ 'rollup-plugin-dts': '6.0.0' }) },
  ],
  [
    '@angular/build',
    angular('@angular-devkit/build-angular:browser'),
    { files: angular('@angular/build:application') },
  ],
  ['nest build would leave', { ...ALIASED, ...uses({}, { b: 'nest build' }) }, RELATIVE, { to: 'js' }],
  [
    'tsconfig-paths',
    { ...ALIASED, ...uses({ 'ts-node': '10.9.2', 'tsconfig-paths': '4.2.0' }) },
    RELATIVE,
    { to: 'js' },
  ],
  ['ts-node-dev', uses({ 'ts-node-dev': '2.0.0' }), { options: { to: 'ts' } }, { to: 'js' }],
  [
    'Vite before 6.1',
    { ...uses({ vite: '5.4.20' }), ...main(''), 'src/page.js': `import './a';` },
    { files: uses({ vite: '6.1.0' }) },
    { to: 'js' },
  ],
  [
    'Run with --update-tsconfig',
    {
      ...ALIASED,
      ...config({ noEmit: true, paths: { '@/*': ['./src/*'] } }),
      'vite.config.js': `export default { resolve: { alias: { '@/a': '/fake.ts' } } };`,
    },
    { options: { updateTsconfig: true } },
    { updateTsconfig: false },
  ],
  [
    'of the two tsconfig files agree',
    { ...ALIASED, 'fake/a.ts': '', 'tsconfig.test.json': { compilerOptions: { paths: { '@/*': ['./fake/*'] } } } },
    { files: { 'tsconfig.test.json': { extends: './tsconfig.json' } } },
    { aliases: 'relative' },
  ],
])('%s', async (words, files, wayOut, first = {}) => {
  const box = new Sandbox({
    'package.json': {},
    ...config(BUILT),
    'src/a.ts': 'export {};',
    ...main(`import './a';`),
    ...files,
  });
  const options = { updateTsconfig: true, ...first };
  const held = await box.migrate(options);
  expect(held.changes).toEqual([]);
  expect(held.findings).toMatchObject([{ code: 'would-break', message: expect.stringContaining(words) }]);
  expect(held.findings[0].message.length).toBeLessThanOrEqual(400);

  box.write(wayOut.files ?? {});
  const { changes, findings } = await box.migrate({ ...options, ...wayOut.options });
  expect(findings).toEqual([]);
  expect(changes.map(({ kind }) => kind)).toContain('specifier');
  expect(compile(box.path('tsconfig.json'), { lib: ['lib.es2015.d.ts'], skipLibCheck: true })).toEqual([]);
});
