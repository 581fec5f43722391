import { expect, test } from 'vitest';
import { Project } from '../../src/project/project.ts';
import { Sandbox } from '../support/project.ts';

test.each([
  ['^5.2.2', {}, '5.2.2'],
  [
    '^5.2.2',
    {
      'node_modules/typescript/package.json': { version: '5.8.1' },
      'yarn.lock': 'typescript@^5.2.2:\n  version "5.9.3"',
    },
    '5.8.1',
  ],
  ['^5.2.2', { 'package-lock.json': { packages: { 'node_modules/typescript': { version: '5.9.3' } } } }, '5.9.3'],
  ['^5.2.2', { 'package-lock.json': { dependencies: { typescript: { version: '4.0.0' } } } }, '5.2.2'],
  ['^5.2.2', { 'package-lock.json': '{ broken' }, '5.2.2'],
  [
    '^5.2.2',
    { 'yarn.lock': 'typescript@^4:\n  version "4.9.5"\n\n"typescript@npm:^5.2.2":\n  version: 5.9.3' },
    '5.9.3',
  ],
  [
    '^5.2.2',
    { 'pnpm-lock.yaml': 'importers:\n  .:\n    devDependencies:\n      typescript:\n        version: 5.9.3(a@1.0.0)' },
    '5.9.3',
  ],
  ['catalog:old', { 'pnpm-workspace.yaml': 'catalogs:\n  old:\n    typescript: ~4.9.5' }, '4.9.5'],
  ['npm:typescript@^5.4.0', {}, '5.4.0'],
  ['patch:typescript@npm%3A5.5.4#./a.patch', {}, '5.5.4'],
  ['latest', {}, undefined],
])('%s with %j is %s', (typescript, files, version) => {
  const { root } = new Sandbox({ 'package.json': { devDependencies: { typescript } }, ...files });
  expect(new Project(root, undefined).versions.of('typescript', root)).toBe(version);
});

test("under Plug'n'Play, a message does not say that a package is missing", async () => {
  const box = new Sandbox({
    '.pnp.cjs': '',
    'tsconfig.json': { extends: '@tsconfig/node22' },
    'a.ts': `export { A } from 'kit';`,
  });
  const { findings } = await box.migrate();
  expect(findings.map(({ code }) => code)).toEqual(['kind-unknown', 'config-error']);
  for (const { message } of findings) expect(message).toContain('YARN_NODE_LINKER=node-modules');
});
