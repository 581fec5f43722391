import { expect, test } from 'vitest';
import { Sandbox, tsconfig } from '../support/project.ts';

const changedBy = async (box, options) => [
  ...new Set((await box.migrate({ follow: true, ...options })).changes.map(({ file }) => file)),
];
const INEXACT = `import './leaf';`;

test('it goes through aliases, # imports, workspaces, require and workers, and not through types', async () => {
  const box = new Sandbox({
    'package.json': { type: 'module', workspaces: ['lib'], imports: { '#b': './src/b.ts' } },
    'tsconfig.json': tsconfig({ module: 'preserve', paths: { '@/*': ['./src/*'] } }),
    'src/main.ts': `import '@/a'; import '#b'; import 'lib'; import { T } from './t'; let t: T; require('./c');
      import { Worker } from 'node:worker_threads'; new Worker(new URL('./w.ts', import.meta.url));`,
    ...Object.fromEntries(['a', 'b', 'c', 'w', 'other'].map((name) => [`src/${name}.ts`, INEXACT])),
    'src/t.ts': `${INEXACT} export type T = 1;`,
    'src/broken.ts': 'const = ;',
    'src/leaf.ts': '',
    'lib/package.json': { name: 'lib', type: 'module', exports: './index.ts' },
    'lib/index.ts': INEXACT,
    'lib/leaf.ts': '',
  });
  const { changes, findings } = await box.migrate({ follow: true, paths: ['src/main.ts'] });
  expect([...new Set(changes.map(({ file }) => file))]).toEqual(
    ['lib/index', 'src/a', 'src/b', 'src/c', 'src/main', 'src/w'].map((name) => `${name}.ts`),
  );
  expect(findings).toEqual([]);
});

test('--ignore still applies', async () => {
  const box = new Sandbox({ 'main.ts': `import './a';`, 'a.ts': INEXACT, 'leaf.ts': '' });
  expect(await changedBy(box, { paths: ['main.ts'], ignore: ['a.ts'] })).toEqual(['main.ts']);
});

test('a chain of 5,000 imports that closes in a cycle is followed to its end', async () => {
  const files = Array.from({ length: 5000 }, (_, i) => [`m${i}.ts`, `import './m${(i + 1) % 5000}';`]);
  const box = new Sandbox({
    'package.json': { type: 'module', scripts: { go: 'tsx m0' } },
    ...Object.fromEntries(files),
  });
  expect(await changedBy(box, { native: true, scripts: true, check: true })).toHaveLength(5001);
});

test.each([
  [['a'], ['a/main.ts', 'a/package.json']],
  [['b/main.ts'], ['b/main.ts', 'b/package.json']],
])('with --scripts, %j limits it to %j', async (paths, changed) => {
  const member = (name) => ({
    [`${name}/package.json`]: { name, type: 'module', scripts: { go: 'tsx main.ts' } },
    [`${name}/main.ts`]: INEXACT,
    [`${name}/leaf.ts`]: '',
    [`${name}/other.ts`]: INEXACT,
  });
  const box = new Sandbox({ 'package.json': { workspaces: ['*'] }, ...member('a'), ...member('b') });
  expect(await changedBy(box, { paths, native: true, scripts: true })).toEqual(changed);
});

test('what only a kept loader runs is reported on, and not edited', async () => {
  const box = new Sandbox({
    'package.json': { type: 'module', scripts: { a: 'tsx a.ts', b: 'tsx b/b.ts' } },
    'a.ts': INEXACT,
    'leaf.ts': '',
    'b/b.ts': `import '../a'; import './view';`,
    'b/view.tsx': 'export const view = <p />;',
    'b/tsconfig.json': tsconfig({ module: 'preserve' }),
  });
  const options = { follow: true, native: true, scripts: true };
  const { changes, findings } = await box.migrate(options);
  expect([...new Set(changes.map(({ file }) => file))]).toEqual(['a.ts', 'package.json']);
  expect(findings.map(({ code, file }) => `${code} ${file}`)).toContain('node-jsx b/view.tsx');
  expect((await box.migrate(options)).changes).toEqual([]);
});

test('another user of an enum changes only where it uses that', async () => {
  const box = new Sandbox({
    'main.ts': `import './role';`,
    'role.ts': `export enum Role { Admin = 'admin' }`,
    'page.ts': `import { Role } from './role';\nenum Own { A }\nlet role: Role.Admin, own: Own.A;`,
  });
  await box.migrate({ follow: true, paths: ['main.ts'], native: true });
  expect(box.read('page.ts')).toBe(
    `import { Role } from './role';\nenum Own { A }\nlet role: typeof Role.Admin, own: Own.A;`,
  );
});

test.each([[{}], [{ native: true, scripts: true, build: 'esm' }]])('%j is a wrong call', async (options) => {
  await expect(new Sandbox({ 'a.ts': '' }).migrate({ follow: true, ...options })).rejects.toMatchObject({
    code: 'ERR_USAGE',
  });
});
