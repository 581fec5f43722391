import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import * as api from '../src/index.ts';
import { empty, REPO, Sandbox } from './support/project.ts';

const FILES = { 'a.ts': 'export type A = 1;', 'main.ts': `\nexport { A } from './a';\nimport './gone';\n` };

test('two functions are exported', () => {
  expect(Object.keys(api).sort()).toEqual(['correctSource', 'migrate']);
});

describe('migrate', () => {
  test('returns the report that the command prints', async () => {
    const box = new Sandbox(FILES);
    const report = await box.migrate({ dryRun: true });
    expect(report).toEqual(JSON.parse(box.cli(['--dry-run', '--format', 'json']).stdout));
    const totals = {
      files: 2,
      changedFiles: 1,
      edits: 2,
      errors: 1,
      warnings: 0,
      correctedImports: 1,
      heldBackImports: 0,
      unresolvedImports: 1,
      typeMarks: 1,
      configFiles: 0,
    };
    expect(report).toEqual({
      version: 1,
      summary: { ...totals, workspaces: [{ path: '.', name: null, ...totals }] },
      changes: [
        { file: 'main.ts', line: 2, column: 1, kind: 'type', from: 'export', to: 'export type' },
        { file: 'main.ts', line: 2, column: 20, kind: 'specifier', from: './a', to: './a.ts' },
      ],
      findings: [
        {
          code: 'unresolved',
          severity: 'error',
          file: 'main.ts',
          line: 3,
          column: 8,
          specifier: './gone',
          message: expect.stringContaining('names no file'),
          candidates: [],
        },
      ],
      next: [
        { text: 'Make these changes.', command: 'correct-ts-specifiers' },
        { text: expect.stringContaining('Fix the error') },
      ],
      diff: expect.stringContaining(`+export type { A } from './a.ts';`),
    });
    expect(box.read('main.ts')).toBe(FILES['main.ts']);
  });

  test('prints nothing, and leaves the exit code and signals alone', () => {
    const box = new Sandbox(FILES);
    const script = `const { migrate } = await import(${JSON.stringify(pathToFileURL(path.join(REPO, 'dist/index.js')))});
      const { summary } = await migrate();
      await migrate({ paths: ['nowhere'] }).catch(() => {});
      console.log(summary.errors, process.listenerCount('SIGINT'));`;
    const result = box.run(process.execPath, ['--input-type=module', '-e', script]);
    expect(result).toMatchObject({ status: 0, stdout: '1 0\n', stderr: '' });
  });

  test('sees files and exports as they are at each call', async () => {
    const box = new Sandbox(FILES);
    const targets = async () => (await box.migrate({ check: true })).changes.map(({ to }) => to);
    expect(await targets()).toEqual(['export type', './a.ts']);
    box.write({ 'a.ts': null, 'a/index.ts': 'export const A = 1;', 'gone.tsx': '' });
    expect(await targets()).toEqual(['./a/index.ts', './gone.tsx']);
  });

  test.each([
    [{ dryrun: true }, 'Unknown option dryrun'],
    [{ dryRun: 'yes' }, 'dryRun takes true or false'],
    [{ paths: 'src' }, 'paths takes a list'],
    [{ paths: [] }, 'paths is empty'],
    [{ to: 'mjs' }, 'to takes ts, js or none'],
    [{ cwd: 'nowhere' }, 'does not exist'],
  ])('refuses %j before it writes', async (options, message) => {
    const box = new Sandbox(FILES);
    await expect(box.migrate(options)).rejects.toMatchObject({
      code: 'ERR_USAGE',
      message: expect.stringContaining(message),
    });
    expect(box.read('main.ts')).toBe(FILES['main.ts']);
  });
});

describe('correctSource', () => {
  test('corrects the given text of a file whose folder does not exist yet, and writes nothing', async () => {
    const box = new Sandbox(FILES);
    const result = await api.correctSource('new/b.ts', `\ufeffexport { A } from '../a';\r\n`, { cwd: box.root });
    expect(result.text).toBe(`\ufeffexport type { A } from '../a.ts';\r\n`);
    expect(result.changes.map(({ file, kind }) => [file, kind])).toEqual([
      ['new/b.ts', 'type'],
      ['new/b.ts', 'specifier'],
    ]);
    expect(fs.existsSync(box.path('new'))).toBe(false);
  });

  test('takes the given text over the one on disk', async () => {
    const box = new Sandbox({ 'a.ts': 'const A = 1; export { A };' });
    const { text } = await api.correctSource(box.path('a.ts'), 'type A = 1; export { A };');
    expect(text).toBe('type A = 1; export type { A };');
  });

  test('returns a text that does not parse as it is', async () => {
    const box = new Sandbox(empty('a.ts'));
    const result = await api.correctSource('b.ts', `import './a'; const`, { cwd: box.root });
    expect(result).toMatchObject({ text: `import './a'; const`, changes: [], findings: [{ code: 'parse-error' }] });
  });

  test.each([[['a.css', '']], [['a.ts', Buffer.alloc(0)]], [['a.ts', '', { aliases: 'subpath' }]]])(
    'refuses %j',
    (args) => expect(api.correctSource(...args)).rejects.toMatchObject({ code: 'ERR_USAGE' }),
  );
});

test('the summary counts a nameless package.json with the package around it', async () => {
  const box = new Sandbox({
    'package.json': { name: 'app' },
    'legacy/package.json': { type: 'commonjs' },
    'legacy/a.js': '',
    'tools/package.json': { name: 'tools' },
    'tools/a.ts': '',
    'a.ts': '',
  });
  expect((await box.migrate()).summary.workspaces).toMatchObject([
    { path: '.', name: 'app', files: 2 },
    { path: 'tools', name: 'tools', files: 1 },
  ]);
});

test.each([
  ['interface { a: 1 }', 2],
  ['namespace export {}', 1],
])('%s, which leaves a hole in the syntax tree, stops only its own file', async (code, line) => {
  const box = new Sandbox({ 'broken.ts': `import './main';\n${code}`, 'main.ts': `import './broken';` });
  expect(await box.migrate()).toMatchObject({
    changes: [{ file: 'main.ts' }],
    findings: [{ code: 'parse-error', file: 'broken.ts', line }],
  });
});
