import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { BIN, isWindows, REPO, Sandbox } from '../support/project.ts';

const MAIN = Buffer.from(`import './a'; // caf\xe9\r\n`, 'latin1');
/** A project whose command `node step.cjs` runs `code` once the run has written. */
const project = (code = '', files = {}) =>
  new Sandbox({
    'a.ts': '',
    'main.ts': MAIN,
    'step.cjs': `const fs = require('node:fs'); const names = process.argv.slice(2);\nif (fs.readFileSync('main.ts', 'latin1').includes('a.ts')) { ${code} }`,
    ...files,
  });
const STEP = 'node step.cjs';
const codesOf = ({ findings }) => findings.map(({ code }) => code);

test('the commands run before and after, with the formatter between, and never on stdout', () => {
  const log = `require('node:fs').appendFileSync('log', process.argv.slice(2) + ';'); console.log('noise');`;
  const box = project('', { 'log.cjs': log });
  const { status, stdout } = box.cli([
    '--verify',
    'node log.cjs a',
    '--verify',
    'node log.cjs b',
    '--format-with',
    'node log.cjs f',
  ]);
  expect([status, stdout, box.read('log').replace('\\', '/')]).toEqual([0, '', 'a;b;f,./main.ts;a;b;']);
});

test.skipIf(isWindows)('programs in node_modules/.bin above are on the path', async () => {
  const box = new Sandbox({ 'node_modules/.bin/fine': '#!/bin/sh\n', 'app/a.ts': '' });
  fs.chmodSync(box.path('node_modules/.bin/fine'), 0o755);
  expect(codesOf(await box.migrate({ cwd: 'app', verify: ['fine'] }))).toEqual([]);
});

test.each([
  [['--verify', 'no-such-program'], 'no-such-program'],
  [['--verify', STEP, '--check'], '--check'],
  [['--format-with', STEP, '--check'], '--check'],
  [['--verify', ' '], 'commands'],
])('%j is a wrong call', (args, words) => {
  const box = project();
  const before = box.snapshot();
  expect(box.cli(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(words) });
  expect(box.snapshot()).toEqual(before);
});

describe.each([
  ['a check', { verify: [STEP] }, ['--verify', STEP], `fs.chmodSync('main.ts', 0o600);`],
  ['a check that deletes a file', { verify: [STEP] }, ['--verify', STEP], `fs.rmSync('main.ts');`],
  ['a formatter, half way', { formatWith: STEP }, ['--format-with', STEP], `fs.writeFileSync(names[0], 'half');`],
])('when %s fails, every byte and mode goes back', (_, options, args, code) => {
  const failing = () => {
    const box = project(`${code} console.log('\\x1b[31mlast\\x07 words'); process.exit(3);`);
    fs.chmodSync(box.path('main.ts'), 0o754);
    const state = () => [box.snapshot(), fs.statSync(box.path('main.ts')).mode];
    return { box, state, before: state() };
  };
  test('in the command', () => {
    const { box, state, before } = failing();
    const { status, stderr } = box.cli(args);
    expect([status, state()]).toEqual([1, before]);
    expect(stderr).toMatch(
      /verify-failed: The command "node step.cjs" exited with 3.*\n +\| last\\x07 words\n[\s\S]*Nothing was changed.*stale/,
    );
  });
  test('in migrate', async () => {
    const { box, state, before } = failing();
    expect(await box.migrate(options)).toMatchObject({
      changes: [],
      findings: [{ code: 'verify-failed', output: 'last\x07 words' }],
    });
    expect(state()).toEqual(before);
  });
});

test('hundreds of megabytes of output leave their last lines', () => {
  const box = project(
    `const line = Buffer.alloc(1 << 20, 'x\\n'); (async () => { for (let i = 0; i < 300; i++) await new Promise((go) => process.stdout.write(line, go)); console.log('[end]'); process.exitCode = 1; })();`,
  );
  const { status, stderr } = box.run(process.execPath, ['--max-old-space-size=100', BIN, '--verify', STEP]);
  expect([status, stderr.length < 2000, stderr]).toEqual([1, true, expect.stringContaining('| [end]')]);
});

test('a file that is saved while the tests run is kept as a copy', async () => {
  const box = project(`fs.writeFileSync('main.ts', 'mine'); fs.writeFileSync('a.ts', 'mine too'); process.exit(1);`);
  const report = await box.migrate({ verify: [STEP] });
  expect(report.findings[0]).toMatchObject({
    code: 'io-error',
    file: 'main.ts',
    message: expect.stringContaining('main.ts.saved'),
  });
  expect([fs.readFileSync(box.path('main.ts')), box.read('main.ts.saved'), box.read('a.ts')]).toEqual([
    MAIN,
    'mine',
    'mine too',
  ]);
});

test('what a passing command rewrites stays', async () => {
  const box = project(`fs.appendFileSync('main.ts', '// fixed');`);
  expect(codesOf(await box.migrate({ verify: [STEP] }))).toEqual([]);
  expect(box.read('main.ts')).toMatch(/a\.ts.*fixed/s);
});

test('names are never flags or shell text, and 12,000 of them all arrive', async () => {
  const odd = ['-w.ts', '$(x).ts', 'a b&c%PATH%.ts', "it's.ts"];
  const names = [...odd, ...Array.from({ length: 12_000 }, (_, i) => `a-rather-long-name-${i}.ts`)];
  const box = project(
    `fs.appendFileSync('log', names.join('\\n') + '\\n');`,
    Object.fromEntries(names.map((name) => [name, `import './a';`])),
  );
  expect(codesOf(await box.migrate({ formatWith: STEP }))).toEqual([]);
  expect(box.read('log').replaceAll('\\', '/').trim().split('\n').sort()).toEqual(
    [...names, 'main.ts'].map((name) => `./${name}`).sort(),
  );
});

test.skipIf(isWindows).each([
  ['SIGINT', [BIN, '--verify', STEP], [130, null]],
  ['SIGTERM', [BIN, '--verify', STEP], [143, null]],
  [
    'SIGINT',
    ['-e', `import('${REPO}/dist/index.js').then(({ migrate }) => migrate({ verify: ['${STEP}'] }))`],
    [null, 'SIGINT'],
  ],
])('%s stops a command that hangs, with what it started, and puts the files back', async (signal, args, ending) => {
  const stubborn = `process.on('SIGTERM', () => {}); require('node:net').createServer().listen('alive'); setTimeout(process.exit, 60000);`;
  const box = project(
    `require('node:child_process').spawn(process.execPath, ['stubborn.cjs'], { stdio: 'inherit' });`,
    { 'stubborn.cjs': stubborn },
  );
  const before = box.snapshot();
  const child = spawn(process.execPath, args, { cwd: box.root, stdio: 'ignore' });
  await vi.waitUntil(() => fs.existsSync(box.path('alive')), 60_000);
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual(ending);
  expect(box.snapshot()).toEqual(before);
  const { connect } = await import('node:net');
  await expect(once(connect(box.path('alive')), 'data')).rejects.toThrow(/ECONN/);
});

test.skipIf(isWindows)('what a command leaves running is stopped before the next one starts', async () => {
  const server = `process.on('SIGTERM', () => {}); require('node:net').createServer().listen('alive'); setTimeout(process.exit, 60000);`;
  const probe = `require('node:net').connect('alive').on('connect', () => process.exit(1)).on('error', () => require('node:fs').rmSync('alive'));`;
  const box = project('', { 'server.cjs': server, 'probe.cjs': probe });
  const verify = ['node server.cjs & until test -e alive; do sleep 0.1; done', 'node probe.cjs'];
  expect(await box.migrate({ verify })).toMatchObject({ findings: [], summary: { changedFiles: 1 } });
});

test("without --verify, the summary ends with the package's own checks", () => {
  const box = project('', {
    'package.json': { scripts: { test: 'jest', build: 'tsc', dev: 'vite' } },
    'pnpm-lock.yaml': '',
  });
  expect(box.cli().stderr).toMatch(/ Check the result.\n +pnpm run build && pnpm test\n$/);
  expect(box.cli().stderr).not.toContain('Check');
});
