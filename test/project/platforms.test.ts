/** What macOS and Windows do, acted out on any system. */
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Sandbox } from '../support/project.ts';

afterEach(() => {
  vi.restoreAllMocks();
  vi.doUnmock('node:path');
});

test('a folder whose accent the disk keeps decomposed', async () => {
  const box = new Sandbox({ 'caf\u00e9/a.ts': '', 'caf\u00e9/main.ts': `import './a';` });
  const { readdirSync } = fs;
  const { native } = fs.realpathSync;
  vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  vi.spyOn(fs.realpathSync, 'native').mockImplementation((file) => native(file).normalize('NFD'));
  vi.spyOn(fs, 'readdirSync').mockImplementation((...args) =>
    readdirSync(...args).map((entry) => Object.assign(entry, { name: entry.name.normalize('NFD') })),
  );
  expect((await box.migrate({ cwd: 'caf\u00e9', check: true })).changes).toMatchObject([{ file: 'main.ts' }]);
  expect((await box.migrate({ paths: ['cafe\u0301'], check: true })).changes).toHaveLength(1);
});

test.each(['c:\\app\\gen', 'c:\\app\\**\\*.ts'])('--ignore %s matches under C:\\', async (pattern) => {
  vi.resetModules();
  vi.doMock('node:path', () => ({ default: path.win32 }));
  const folders = { 'C:\\': 'app', 'C:\\app': 'gen' };
  vi.spyOn(fs, 'readdirSync').mockImplementation((folder) => {
    const name = folders[folder.replace('c:', 'C:')];
    return name ? [{ name, isSymbolicLink: () => false, isFile: () => false, isDirectory: () => true }] : [];
  });
  const { Project } = await import('../../src/project/project.ts');
  const { Exclusions } = await import('../../src/project/exclusions.ts');
  const exclusions = new Exclusions(new Project('C:\\app', undefined), { ignore: [pattern] });
  expect(exclusions.ofFile('C:\\app\\gen\\a.ts')).toBe('excluded by --ignore');
  expect(exclusions.ofFile('C:\\app\\a.js')).toBeUndefined();
});

test.each([
  ['EPERM', 2, []],
  ['EBUSY', 3, []],
  ['EBUSY', Infinity, ['io-error']],
])('a rename that meets %s %d times', async (code, times, codes) => {
  const box = new Sandbox({ 'a.ts': '', 'main.ts': `import './a';` });
  const { rename } = fs.promises;
  let calls = 0;
  vi.spyOn(fs.promises, 'rename').mockImplementation((...args) =>
    calls++ < times ? Promise.reject(Object.assign(new Error(code), { code })) : rename(...args),
  );
  expect((await box.migrate()).findings.map((finding) => finding.code)).toEqual(codes);
  expect(box.read('main.ts')).toBe(codes.length > 0 ? `import './a';` : `import './a.ts';`);
  expect(fs.readdirSync(box.root)).toHaveLength(3);
});
