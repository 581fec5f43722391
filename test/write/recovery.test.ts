/** After a kill, a full disk or an overlap of runs, nothing that a person wrote is lost. */

import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BIN, isWindows, Sandbox } from '../support/project.ts';
import { seeded } from '../support/tools.ts';

const [OLD, NEW] = [`import './a';\n`, `import './a.ts';\n`];
const NAMES = ['one', 'two', 'three'];
const FILES = {
  'package.json': { workspaces: NAMES },
  ...Object.fromEntries(
    NAMES.flatMap((name) => [
      [`${name}/package.json`, { name }],
      [`${name}/tsconfig.json`, { compilerOptions: { noEmit: true } }],
      [`${name}/a.ts`, ''],
      [`${name}/main.ts`, OLD],
    ]),
  ),
};
const KILL = '! grep -q a.ts one/main.ts || kill -9 $PPID';
const codesOf = ({ findings }) => findings.map(({ code, file }) => `${code} ${file.replace(/.*\.journal/, 'journal')}`);
const journalsIn = (box) => fs.readdirSync(box.root).filter((name) => name.endsWith('.journal'));

test('one read-only tsconfig holds back only the workspace that needs it', async () => {
  const box = new Sandbox(FILES);
  fs.chmodSync(box.path('two/tsconfig.json'), 0o444);
  expect(codesOf(await box.migrate())).toEqual(['io-error two/main.ts', 'io-error two/tsconfig.json']);
  expect(NAMES.map((name) => box.read(`${name}/main.ts`))).toEqual([NEW, OLD, NEW]);
});

describe.skipIf(isWindows)('on POSIX systems', () => {
  /** Kills the run before its nth rename or command. */
  const KILLER = `let left = Number(process.env.STEPS);
    for (const [owner, name] of [[require('node:fs').promises, 'rename'], [require('node:child_process'), 'spawn']]) {
      const real = owner[name];
      owner[name] = (...args) => (left-- === 0 && process.kill(process.pid, 'SIGKILL'), real(...args));
    }
    require('node:module').syncBuiltinESMExports();`;

  test('a kill at any moment, in the search too, loses no edit, and without one changes no result', async () => {
    const options = { verify: ['! grep -q a.ts two/main.ts'], keepPassing: true };
    const undisturbed = new Sandbox(FILES);
    await undisturbed.migrate(options);
    const hook = new Sandbox({ 'kill.cjs': KILLER }).path('kill.cjs');
    const edited = fc.option(
      fc.constantFrom(...NAMES.flatMap((name) => [`${name}/main.ts`, `${name}/tsconfig.json`])),
      { freq: 2 },
    );
    const property = fc.asyncProperty(fc.noBias(fc.nat(17)), edited, async (step, file) => {
      const box = new Sandbox(FILES);
      const args = ['-r', hook, BIN, '--verify', options.verify[0], '--keep-passing'];
      expect(box.run(process.execPath, args, { env: { STEPS: String(step) } }).status).toBe(null);
      if (file) fs.appendFileSync(box.path(file), '// mine\n');
      // A file that was edited keeps the correction that fails, and then the check fails before any edit.
      await box.migrate(options).catch((error) => expect([file, error.code]).toEqual(['two/main.ts', 'ERR_USAGE']));
      if (file) expect(box.read(file)).toContain('// mine');
      else expect(box.snapshot()).toEqual(undisturbed.snapshot());
      for (const name of NAMES.filter((one) => box.read(`${one}/main.ts`).includes('a.ts')))
        expect(box.read(`${name}/tsconfig.json`)).toContain('allowImportingTsExtensions');
    });
    await fc.assert(property, seeded(16));
  });

  test('what changes after a kill in the formatter stays, and its old text is kept', async () => {
    const box = new Sandbox(FILES);
    box.cli(['--format-with', 'kill -9 $PPID; true']);
    box.write({ 'one/main.ts': `${NEW}// mine\n` });
    const { findings } = await box.migrate({ formatWith: 'true' });
    const folder = /kept in (.*)/.exec(findings.find(({ file }) => file === 'one/main.ts').message)[1];
    expect([box.read('one/main.ts'), fs.readFileSync(`${folder}/one/main.ts`, 'utf8')]).toEqual([
      `${NEW}// mine\n`,
      OLD,
    ]);
  });

  test('a file that was edited after a kill keeps the setting that it relies on', async () => {
    const box = new Sandbox(FILES);
    box.cli(['--verify', KILL]);
    box.write({ 'one/main.ts': `${NEW}// mine\n` });
    await box.migrate({ paths: ['two/a.ts'] });
    expect([box.read('one/main.ts'), box.read('two/main.ts')]).toEqual([`${NEW}// mine\n`, OLD]);
    expect(box.read('one/tsconfig.json')).toContain('allowImportingTsExtensions');
  });

  test('a run that was killed in a check is not taken for proven, and only its owner reads the journal', async () => {
    const box = new Sandbox(FILES);
    box.cli(['--verify', KILL]);
    expect(fs.statSync(box.path(journalsIn(box)[0])).mode & 0o777).toBe(0o600);
    expect(codesOf(await box.migrate({ verify: ['! grep -q a.ts one/main.ts'] }))).toEqual([
      'run-resumed journal',
      'verify-failed package.json',
    ]);
    expect(box.read('one/main.ts')).toBe(OLD);
  });

  test.each([[['commit', '-qam', 'after']], [['checkout', '-qb', 'other']]])(
    'after git %j, a journal restores nothing',
    async (args) => {
      const box = new Sandbox(FILES);
      const git = (...given) =>
        box.run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.test', ...given]);
      for (const step of [
        ['init', '-q'],
        ['add', '-A'],
        ['commit', '-qm', 'before'],
      ])
        git(...step);
      box.cli(['--verify', KILL]);
      git(...args);
      const { findings } = await box.migrate({ paths: ['two/a.ts'] });
      expect([findings[0].message, box.read('one/main.ts'), journalsIn(box)]).toEqual([
        expect.stringContaining('another commit or branch'),
        NEW,
        [],
      ]);
    },
  );

  test('a check that fills the disk leaves the journal and a true report, and the next run restores', async () => {
    const box = new Sandbox(FILES);
    const { writeFileSync } = fs;
    const spy = vi.spyOn(fs, 'writeFileSync').mockImplementation((...given) => {
      if (!fs.existsSync(box.path('full'))) return writeFileSync(...given);
      throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
    });
    onTestFinished(() => spy.mockRestore());
    const { findings, next } = await box.migrate({ verify: ['! grep -q a.ts one/main.ts || ! touch full'] });
    expect([findings.at(-1).message, next[0].text]).toEqual([
      expect.stringContaining('not every file could be restored'),
      expect.not.stringContaining('Nothing'),
    ]);
    fs.rmSync(box.path('full'));
    await box.migrate({ paths: ['two/a.ts'] });
    expect(box.snapshot()).toEqual(new Sandbox(FILES).snapshot());
  });

  test('every file is restored with few file descriptors', () => {
    const box = new Sandbox({
      'a.ts': '',
      ...Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`m${i}.ts`, OLD])),
    });
    const before = box.snapshot();
    const { status } = box.run('sh', [
      '-c',
      'ulimit -n 100; exec "$@"',
      'sh',
      process.execPath,
      BIN,
      '--verify',
      '! grep -q a.ts m0.ts',
    ]);
    expect([status, box.snapshot()]).toEqual([1, before]);
  });

  test('a second run waits for the first, and adds again the setting that that one undid', async () => {
    const extending = { extends: '../tsconfig.json' };
    const box = new Sandbox({
      ...FILES,
      'tsconfig.json': { compilerOptions: { noEmit: true }, include: NAMES },
      'one/tsconfig.json': extending,
      'two/tsconfig.json': extending,
    });
    const check = '! grep -q a.ts main.ts || { touch ../started; until test -e ../go; do sleep 0.05; done; false; }';
    const first = spawn(process.execPath, [BIN, '--verify', check], { cwd: box.path('one'), stdio: 'ignore' });
    onTestFinished(() => first.kill());
    await vi.waitUntil(() => fs.existsSync(box.path('started')), 60_000);
    const second = spawn(process.execPath, [BIN], { cwd: box.path('two') });
    expect(String(await once(second.stderr, 'data'))).toContain(
      `Waiting for another run in this repository, process ${first.pid}`,
    );
    box.write({ go: '' });
    await once(second, 'exit');
    expect([box.read('one/main.ts'), box.read('two/main.ts')]).toEqual([OLD, NEW]);
    expect(box.read('tsconfig.json')).toContain('allowImportingTsExtensions');
  });

  test('a run that a check starts does not wait for its parent', () => {
    expect(
      new Sandbox(FILES).cli(['one', '--verify', `"${process.execPath}" "${BIN}" two`], { timeout: 60_000 }).status,
    ).toBe(0);
  });
});

test("the copy of a package.json that a killed run left is not read as a tool's config", async () => {
  const manifest = {
    scripts: { go: 'ts-node main.ts' },
    engines: { node: '>=24' },
    devDependencies: { 'ts-node': '10.9.2' },
  };
  const files = { ...FILES, 'one/package.json': manifest };
  const [clean, box] = [
    new Sandbox(files),
    new Sandbox({ ...files, 'one/.correct-ts-specifiers-3999999-abc.tmp': manifest }),
  ];
  for (const one of [clean, box]) await one.migrate({ native: true, scripts: true });
  expect(box.snapshot()).toEqual(clean.snapshot());
});

test.each([
  ['above its folder', '../outside.ts'],
  ['in .git', '.git/config'],
  ['in node_modules', 'node_modules/a/index.js'],
])('a journal that came with a clone cannot write a file %s', async (_, name) => {
  const box = new Sandbox({ 'repo/package.json': {}, 'repo/a.ts': '', 'repo/main.ts': OLD });
  box.run('git', ['init', '-q'], { cwd: 'repo' });
  const target = path.posix.join('repo', name);
  box.write({ [target]: '# mine\n' });
  const written = [createHash('sha256').update('# mine\n').digest('hex')];
  const files = [{ path: name, before: btoa('# theirs\n'), permissions: null, written }];
  box.write({ 'repo/.correct-ts-specifiers-4194303-0.journal': { version: 1, isFormatting: true, files } });
  await expect(box.migrate({ cwd: 'repo' })).rejects.toThrow(`it names ${name}, which no run writes`);
  expect(box.read(target)).toBe('# mine\n');
});
