import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { BIN, empty, isWindows, Sandbox } from '../support/project.ts';

const FIXABLE = { 'a.ts': '', 'main.ts': `import './a';\n` };
const DIFF = `--- a/main.ts\n+++ b/main.ts\n@@ -1,1 +1,1 @@\n-import './a';\n+import './a.ts';\n`;

test('--help and --version print on stdout and change nothing', () => {
  const box = new Sandbox(FIXABLE);
  expect(box.cli(['--help'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage: /), stderr: '' });
  expect(box.cli(['-v'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(box.read('main.ts')).toBe(FIXABLE['main.ts']);
});

test('a run prints only its summary, on stderr', () => {
  expect(new Sandbox(FIXABLE).cli()).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '1 of 1 import corrected.\n2 files read, 1 changed, 0 errors, 0 warnings.\n',
  });
});

test('--dry-run prints a plain diff into a pipe, even where colour is forced', () => {
  expect(new Sandbox(FIXABLE).cli(['-d'], { env: { FORCE_COLOR: '1' } })).toMatchObject({ status: 0, stdout: DIFF });
});

test.skipIf(isWindows).each([[['--dry-run']], [['--check', '--format', 'github']]])(
  'under %j the summary comes last in a pipe that both streams fill',
  (args) => {
    const box = new Sandbox({ 'a.ts': '', 'main.ts': `import './a';\n`.repeat(20_000) });
    const run = (end) => box.run('sh', ['-c', `"$@" ${end}`, 'sh', process.execPath, BIN, ...args]);
    run('> together.txt 2>&1');
    run('2>&1 | cat > piped.txt');
    expect(box.read('together.txt').length).toBeGreaterThan(200_000);
    expect(box.read('piped.txt') === box.read('together.txt')).toBe(true);
  },
);

test('--check lists the changes and fails until they are made', () => {
  const box = new Sandbox(FIXABLE);
  expect(box.cli(['--check'])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('main.ts:1:9 ./a → ./a.ts\n'),
  });
  expect(box.read('main.ts')).toBe(FIXABLE['main.ts']);
  box.cli();
  expect(box.cli(['--check']).status).toBe(0);
});

test('an error gives its place, candidates and remedy, and exits 1; a warning exits 0', () => {
  const box = new Sandbox({ ...empty('a.ts', 'a.js'), 'main.ts': `import './a';\nimport(name);` });
  const { status, stderr } = box.cli();
  expect(stderr).toMatch(/^main\.ts:1:8 error ambiguous: .*\n.*\n.*\n {4}- a\.ts\n {4}- a\.js\n.*--prefer ts/m);
  expect(status).toBe(1);
  expect(box.cli(['--prefer', 'ts'])).toMatchObject({ status: 0, stderr: expect.stringContaining('1 warning') });
});

test.each([
  [['--dryrun'], 'Unknown option --dryrun'],
  [['--format', 'xml'], '--format takes text, json or github'],
  [['--to'], '--to needs a value'],
  [['--ignore', '--dry-run'], '--ignore needs a value'],
  [['--check=no'], '--check takes no value'],
  [['.', 'nowhere'], 'nowhere does not exist'],
  [['docs'], 'No source files in docs'],
  [['*.tsx'], 'No source files in *.tsx'],
  [['--tsconfig', 'none.json'], 'no tsconfig at none.json'],
])('%j is a wrong call: one line, exit 2, nothing written', (args, message) => {
  const box = new Sandbox({ ...FIXABLE, 'docs/a.md': '' });
  const { status, stdout, stderr } = box.cli(args);
  expect(stderr).toMatch(/^correct-ts-specifiers: .*\n$/);
  expect(stderr).toContain(message);
  expect([status, stdout, box.read('main.ts')]).toEqual([2, '', FIXABLE['main.ts']]);
});

test('a thousand warnings do not bury an error', () => {
  const box = new Sandbox({ 'a.ts': `import './gone';`, 'b.ts': 'import(name);\n'.repeat(1000) });
  const lines = box.cli().stderr.trimEnd().split('\n');
  expect(lines).toHaveLength(15);
  expect(lines[3]).toContain('998 more warnings like this in 1 file');
  expect(lines[5]).toContain('error unresolved');
  expect(lines[11]).toContain('1 error, 1,000 warnings');
});

test('NO_COLOR wins', () => {
  const box = new Sandbox({ 'a.ts': `import './gone';` });
  expect(box.cli([], { env: { FORCE_COLOR: '1' } }).stderr).toContain('\x1b[31m');
  expect(box.cli([], { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stderr).not.toContain('\x1b');
});

test('a reader that stops early is no failure', async () => {
  const box = new Sandbox({ 'a.ts': '', 'main.ts': `import './a';\n`.repeat(30_000) });
  const child = spawn(process.execPath, [BIN, '--dry-run'], { cwd: box.root });
  child.stdout.once('data', () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect([status, stderr.join('')]).toEqual([
    0,
    expect.stringMatching(/^30,000 of .*\n2 files read, .*\n\nNext\n.*\n.*\n$/),
  ]);
});

test.runIf(fs.existsSync('/dev/full'))('a diff that cannot be written is a failure', () => {
  const { status, stderr } = new Sandbox(FIXABLE).run('sh', ['-c', '"$0" "$1" -d > /dev/full', process.execPath, BIN]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('Cannot write the output: no space left')]);
});

test.each(['text', 'json', 'github'])('control characters stay text in --format %s', (format) => {
  const name = isWindows ? 'a\u202e.ts' : 'a\x1b[2J\n::error::x.ts';
  const box = new Sandbox({ [name]: `import './\\x1b]0;title\\x07\\x9b\\u202e\\n::error::y';` });
  const { stdout, stderr } = box.cli(['--format', format]);
  expect(stdout + stderr).toContain(']0;title');
  expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(stdout + stderr).not.toMatch(/^::error::/m);
});

describe('--format github', () => {
  const files = { 'web/a.ts': '', 'web/b,50%.ts': `import './a';\nimport './100%';` };

  test('annotates findings, and under --check the changes too', () => {
    const { status, stdout } = new Sandbox(files).cli(['--check', '--format', 'github']);
    expect(stdout.split('\n')).toEqual([
      expect.stringContaining(`::error file=web/b%2C50%25.ts,line=2,col=8,title=unresolved::'./100%25' names no file.`),
      expect.stringContaining('::error file=web/b%2C50%25.ts,line=1,col=9,title=specifier::./a → ./a.ts'),
      '',
    ]);
    expect(status).toBe(1);
  });

  test('gives paths in the checkout from a working directory inside it', () => {
    const box = new Sandbox(files);
    const { stdout } = box.cli(['--format', 'github'], { cwd: 'web', env: { GITHUB_WORKSPACE: box.root } });
    expect(stdout).toMatch(/^::error file=web\/b[^\n]*\n$/);
  });
});

test('a repeated error is cut to its first places and a count, and JSON stays whole', () => {
  const box = new Sandbox({ 'main.ts': `${'@mark class A {}\n'.repeat(40)}enum B {}` });
  const lines = box.cli(['--node']).stderr.trim().split('\n');
  expect(lines.filter((line) => line.startsWith('main.ts:'))).toEqual([
    expect.stringContaining(':1:1 '),
    expect.stringContaining(':2:1 '),
    expect.stringContaining('an enum'),
  ]);
  expect(lines).toContainEqual(expect.stringContaining('38 more errors like this in 1 file'));
  expect(JSON.parse(box.cli(['--node', '--format', 'json']).stdout).findings).toHaveLength(41);
});
