import fs from 'node:fs';
import { expect, test } from 'vitest';
import { isWindows, Sandbox } from '../support/project.ts';

const importing = (...names) =>
  Object.fromEntries(
    names.flatMap((name) => [
      [name, `import './leaf';`],
      [name.replace(/[^/]*$/, 'leaf.ts'), ''],
    ]),
  );
const changed = async (box, options) =>
  (await box.migrate({ check: true, ...options })).changes.map(({ file }) => file);

function repository(files) {
  const box = new Sandbox(files);
  box.run('git', ['init', '-q']);
  return box;
}

test('a tracked file counts whatever matches it, and info/exclude counts too', async () => {
  const box = repository({
    '.gitignore': 'lib\n',
    ...importing('lib/kept.ts', 'lib/built.ts', 'new/deep/notes.ts', 'new/deep/app.ts'),
  });
  box.write({ '.git/info/exclude': 'notes.ts\n' });
  box.run('git', ['add', '-f', 'lib/kept.ts']);
  expect(await changed(box)).toEqual(['lib/kept.ts', 'new/deep/app.ts']);
});

test('another repository is entered only when a path names it', async () => {
  const box = repository({
    'tree/.git': 'gitdir: ../.git/worktrees/tree',
    ...importing('app.ts', 'clone/a.ts', 'tree/a.ts'),
  });
  box.run('git', ['init', '-q', 'clone']);
  expect(await changed(box)).toEqual(['app.ts']);
  expect(await changed(box, { paths: ['clone', 'tree/a.ts'] })).toEqual(['clone/a.ts', 'tree/a.ts']);
});

test.skipIf(isWindows)('asking git runs nothing that the repository configures', async () => {
  const box = repository({ ...importing('app.ts'), 'monitor.sh': '#!/bin/sh\ntouch ran\n' });
  fs.chmodSync(box.path('monitor.sh'), 0o755);
  box.run('git', ['add', '.']);
  box.run('git', ['config', 'core.fsmonitor', box.path('monitor.sh')]);
  expect(await changed(box)).toEqual(['app.ts']);
  expect(fs.existsSync(box.path('ran'))).toBe(false);
  box.run('git', ['ls-files', '--others']);
  expect(fs.existsSync(box.path('ran'))).toBe(true);
});

test.skipIf(isWindows)('without git, .gitignore decides', () => {
  const box = repository({ '.gitignore': 'lib\n', ...importing('lib/a.ts', 'app.ts') });
  box.run('git', ['add', '-f', 'lib']);
  const { stdout } = box.cli(['--check', '--format', 'json'], { env: { PATH: box.path('nowhere') } });
  expect(JSON.parse(stdout).changes).toMatchObject([{ file: 'app.ts' }]);
});

test('a diff that edits a file above the working folder applies at the root', () => {
  const files = { 'web/tsconfig.json': {}, ...importing('web/src/my app.ts') };
  const [previewed, real] = [repository(files), repository(files)];
  const { bytes, stderr } = previewed.cli(['--update-tsconfig', '--dry-run'], { cwd: 'web/src' });
  expect(stderr).toContain('apply it in ../..');
  expect(previewed.run('git', ['-c', 'core.autocrlf=false', 'apply'], { input: bytes }).status).toBe(0);
  real.cli(['--update-tsconfig'], { cwd: 'web/src' });
  expect(real.read('web/tsconfig.json')).toContain('rewrite');
  expect(previewed.snapshot()).toEqual(real.snapshot());
});
