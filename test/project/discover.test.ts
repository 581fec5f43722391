import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { example, isWindows, link, Sandbox } from '../support/project.ts';

/** Of these sources, the ones that a run takes up. Each has something to report. */
async function visited(names, files = {}, options = {}) {
  const box = new Sandbox({ ...Object.fromEntries(names.map((name) => [name, `import './gone';`])), ...files });
  const { findings } = await box.migrate(options);
  return findings.filter(({ code }) => code === 'unresolved').map(({ file }) => file);
}

test('every kind of source is taken, in dot-folders too, but nothing in foreign folders', async () => {
  const own = ['.storybook/a.ts', 'a.cjs', 'a.cts', 'a.d.ts', 'a.js', 'a.jsx', 'a.mjs', 'a.mts', 'a.tsx', 'é ü.ts'];
  const foreign = ['a.vue', 'node_modules/a/a.ts', 'lib/node_modules/a.js', '.git/a.js', '.yarn/a.cjs'];
  expect(await visited([...own, ...foreign])).toEqual(own);
});

describe('.gitignore', () => {
  const names = ['a.gen.ts', 'app/b.gen.ts', 'app/keep.gen.ts', 'app/tmp/c.ts', 'app/out/d.ts', 'out/e.ts', 'app/f.ts'];
  const files = {
    '.git/HEAD': '',
    '.gitignore': '\ufeff*.gen.ts\r\nout/\r\n!out/e.ts\r\n',
    'app/.gitignore': '!keep.gen.ts\n/tmp\n!out/\n',
  };

  test('the deepest rule wins, and nothing returns from an ignored folder', async () => {
    expect(await visited(names, files)).toEqual(['app/f.ts', 'app/keep.gen.ts', 'app/out/d.ts']);
  });

  test('files above the working folder count', async () => {
    expect(await visited(names, files, { cwd: 'app' })).toEqual(['f.ts', 'keep.gen.ts', 'out/d.ts']);
  });

  test('files above the repository do not', async () => {
    expect(await visited(['repo/a.ts'], { '.gitignore': '*', 'repo/.git': '' }, { cwd: 'repo' })).toEqual(['a.ts']);
  });
});

test('outDir and declarationDir are passed over, of any tsconfig and wherever they lie', async () => {
  const files = {
    'tsconfig.json': { compilerOptions: { outDir: 'lib', declarationDir: 'types' } },
    'tsconfig.build.json': { compilerOptions: { outDir: 'esm' } },
    'web/tsconfig.json': { compilerOptions: { outDir: '../built' } },
  };
  const names = ['lib/a.js', 'types/a.d.ts', 'esm/a.js', 'built/a.js', 'web/lib/a.ts'];
  expect(await visited(names, files)).toEqual(['web/lib/a.ts']);
});

test('an outDir that is the project itself hides nothing', async () => {
  expect(await visited(['a.ts'], { 'tsconfig.json': { compilerOptions: { outDir: '.' } } })).toEqual(['a.ts']);
});

example('excluded files still count as targets', {
  files: {
    '.gitignore': 'gen',
    'gen/a.ts': `export interface A {}\nimport '../main';`,
    'main.ts': `export { A } from './gen/a';`,
  },
  after: { 'main.ts': `export type { A } from './gen/a.ts';` },
});

example('links are targets, are not entered, and may loop', {
  files: {
    'shared/a.ts': `import './b';`,
    'shared/b.ts': '',
    'app/shared': link('../shared'),
    'app/loop': link('.'),
    'app/main.ts': `import './shared/a';\nimport './loop/loop/shared/b';`,
  },
  options: { paths: ['app'] },
  after: { 'app/main.ts': `import './shared/a.ts';\nimport './loop/loop/shared/b.ts';` },
});

test.skipIf(isWindows)('a link to a file, to itself or to nothing is passed over', async () => {
  const links = { 'b.ts': link('a.ts'), 'self.ts': link('self.ts'), 'broken.ts': link('nothing.ts') };
  expect(await visited(['a.ts'], links)).toEqual(['a.ts']);
});

describe('paths', () => {
  const names = ['app/(group)/a.ts', 'app/[id]/a.ts', 'app/[id]/a.test.ts', 'app/i/a.ts', 'lib/a.tsx'];

  test.each([
    [{ paths: ['app/[id]'] }, ['app/[id]/a.test.ts', 'app/[id]/a.ts']],
    [{ paths: ['app/(group)/a.ts', 'app/(group)'] }, ['app/(group)/a.ts']],
    [{ paths: ['app/[id]/*.test.ts'] }, ['app/[id]/a.test.ts']],
    [{ paths: ['**/*.{tsx,jsx}'] }, ['lib/a.tsx']],
    [{ paths: ['l*'] }, ['lib/a.tsx']],
    [{ ignore: ['app/[id]', 'lib/**'] }, ['app/(group)/a.ts', 'app/i/a.ts']],
    [{ ignore: ['a.ts', '*.test.ts'] }, ['lib/a.tsx']],
  ])('%j', async (options, wanted) => {
    expect(await visited(names, {}, options)).toEqual(wanted);
  });

  test('a commit hook may name only files that are excluded', async () => {
    expect(await visited(['gen.ts'], { '.gitignore': 'gen.ts' }, { paths: ['gen.ts'] })).toEqual([]);
  });
});

test.skipIf(isWindows || process.getuid() === 0)('a folder that cannot be listed is reported', async () => {
  const box = new Sandbox({ 'locked/a.ts': '', 'b.ts': '' });
  fs.chmodSync(box.path('locked'), 0);
  const { findings } = await box.migrate().finally(() => fs.chmodSync(box.path('locked'), 0o700));
  expect(findings).toMatchObject([{ code: 'io-error', file: 'locked' }]);
});
