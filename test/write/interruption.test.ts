/** However a run is stopped, the next one ends with the bytes of a run that was not. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.ts';
import { BIN, isWindows, Sandbox } from '../support/project.ts';

const compilerOptions = { module: 'commonjs', target: 'es2020', rootDir: 'src', outDir: 'lib' };
const WITH_ENUM = {
  'tsconfig.json': { compilerOptions, include: ['src'] },
  'src/kind.ts': `export enum Kind { A = 'a', B = 'b' }\n`,
  'src/main.ts': `import { Kind } from './kind';\nexport const first: Kind.A = Kind.A;\n`,
};

const RUNS = [
  [
    'a plain run',
    [],
    { ...WITH_ENUM, 'package.json': { jest: { preset: 'ts-jest' } }, 'src/all.ts': `import './main';` },
  ],
  ['--erasable', ['--erasable'], WITH_ENUM],
  [
    'a package that keeps its format',
    ['--native', '--scripts'],
    { ...WITH_ENUM, 'package.json': { main: 'lib/main.js', scripts: { go: 'tsx src/main.ts' } } },
  ],
  [
    'a package that switches',
    ['--native', '--build', 'esm'],
    {
      'package.json': { scripts: { seed: 'node seed.js' } },
      'tsconfig.json': WITH_ENUM['tsconfig.json'],
      'seed.js': `require('./scripts/rows');`,
      'scripts/rows.js': 'module.exports = [];',
      'src/main.ts': 'export const here = __dirname;\n',
    },
  ],
];

/** Sends the signal before the nth step that changes the disk. */
const STOPPER = `const fs = require('node:fs');
  let left = Number(process.env.STEPS);
  for (const [owner, name] of [[fs, 'fsync'], [fs.promises, 'rename'], [fs.promises, 'unlink'], [fs, 'unlinkSync']]) {
    const real = owner[name];
    owner[name] = (...args) => {
      if (left-- === 0) process.kill(process.pid, process.env.SIGNAL), console.log('stopped');
      return real(...args);
    };
  }`;

function stopAt(box, args, step, signal) {
  const hook = new Sandbox({ 'stop.cjs': STOPPER }).path('stop.cjs');
  const env = { STEPS: String(step), SIGNAL: signal };
  const { status, stdout } = box.run(process.execPath, ['-r', hook, BIN, ...args], { env });
  return status === null || stdout.includes('stopped');
}

const journalsIn = (box) => fs.readdirSync(box.root).filter((name) => name.endsWith('.journal'));

describe.each(RUNS)('%s', (_, args, files) => {
  const { options } = parseArguments(args);
  const undisturbed = async () => {
    const box = new Sandbox(files);
    const { changes } = await box.migrate(options);
    const changed = [...new Set(changes.map(({ file }) => file))];
    expect(changed.length).toBeGreaterThan(2);
    return { wanted: box.snapshot(), changed };
  };

  test.skipIf(isWindows).each(['SIGINT', 'SIGKILL'])('%s at each write', async (signal) => {
    const { wanted, changed } = await undisturbed();
    let step = 0;
    for (let box = new Sandbox(files); stopAt(box, args, step, signal); box = new Sandbox(files), step++) {
      if (signal === 'SIGINT') expect([new Sandbox(files).snapshot(), wanted]).toContainEqual(box.snapshot());
      await box.migrate(options);
      expect(box.snapshot(), `stopped at step ${step}`).toEqual(wanted);
    }
    expect(step).toBeGreaterThanOrEqual(changed.length * 2);
  });

  test('each file read-only', async () => {
    const { wanted, changed } = await undisturbed();
    for (const name of changed.filter((one) => one in files)) {
      const box = new Sandbox(files);
      fs.chmodSync(box.path(name), 0o444);
      expect((await box.migrate(options)).findings).toContainEqual(
        expect.objectContaining({ code: 'io-error', file: name }),
      );
      fs.chmodSync(box.path(name), 0o644);
      await box.migrate(options);
      expect(box.snapshot(), name).toEqual(wanted);
    }
  });

  test('a disk that fills up at each write', async () => {
    const { wanted, changed } = await undisturbed();
    const { writeFileSync } = fs;
    let room = Infinity;
    const spy = vi.spyOn(fs, 'writeFileSync').mockImplementation((...given) => {
      if (room-- > 0) return writeFileSync(...given);
      throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
    });
    onTestFinished(() => spy.mockRestore());
    // The journal is one more write.
    for (let writes = 0; writes <= changed.length; writes++) {
      const box = new Sandbox(files);
      room = writes;
      expect((await box.migrate(options)).findings.map(({ code }) => code)).toContain('io-error');
      room = Infinity;
      await box.migrate(options);
      expect(box.snapshot(), `full after ${writes} writes`).toEqual(wanted);
    }
  });
});

test('when edits are not written, the findings and steps about them go too', async () => {
  const box = new Sandbox({
    ...WITH_ENUM,
    'package.json': { scripts: { go: 'tsx src/main.ts' }, devDependencies: { tsx: '4' } },
  });
  const options = { native: true, scripts: true };
  const codesOf = ({ findings }) => findings.map(({ code }) => code).sort();
  expect(codesOf(await box.migrate({ ...options, dryRun: true }))).toEqual([
    'enum-narrowed',
    'format-changed',
    'loader-unused',
  ]);
  fs.chmodSync(box.path('src/main.ts'), 0o444);
  const report = await box.migrate(options);
  expect([codesOf(report), report.changes, report.commands[0].loader]).toEqual([['io-error'], [], 'kept']);
  expect(report.next.filter(({ command }) => command)).toEqual([]);
});

describe('a journal of version 1', () => {
  const NAME = '.correct-ts-specifiers-4194304-a1.journal';
  /** A run had turned a.txt from "old" into "new", and had not yet come to b.txt. */
  const entry = (name) => ({
    path: name,
    before: 'b2xk',
    permissions: { mode: 0o100644 },
    written: ['11507a0e2f5e69d5dfa40a62a1bd7b6ee57e6bcd85c67c9b8431b36fff21c437'],
  });
  const journal = { version: 1, isFormatting: false, files: [entry('a.txt'), entry('b.txt')] };
  const killed = (files) => new Sandbox({ [NAME]: journal, 'a.txt': 'new', 'b.txt': 'old', 'main.ts': '', ...files });

  test('is undone by the next run, and only reported by a preview', async () => {
    const box = killed();
    expect((await box.migrate({ check: true })).findings).toMatchObject([{ code: 'io-error', file: NAME }]);
    expect(box.read('a.txt')).toBe('new');
    expect((await box.migrate()).findings).toMatchObject([{ code: 'run-resumed' }]);
    expect([box.read('a.txt'), journalsIn(box)]).toEqual(['old', []]);
  });

  test('loses no edit that was made since', async () => {
    const box = killed({ [NAME]: { ...journal, files: [...journal.files, entry('c.txt')] }, 'c.txt': 'mine' });
    expect((await box.migrate()).findings).toMatchObject([
      { code: 'run-resumed' },
      { code: 'io-error', file: 'c.txt' },
    ]);
    expect([box.read('a.txt'), box.read('c.txt')]).toEqual(['old', 'mine']);
  });

  test('is dropped once git has restored the files', async () => {
    const box = killed({ 'a.txt': 'old' });
    expect([(await box.migrate()).findings, journalsIn(box)]).toEqual([[], []]);
  });

  test.each([
    [{ ...journal, version: 3 }, 'a later release'],
    [{ ...journal, files: [entry('../a.txt')] }, 'which no run writes'],
    ['{', 'cannot be used'],
  ])('that cannot be used stops the run', async (content, message) => {
    const box = killed({ [NAME]: content });
    await expect(box.migrate()).rejects.toThrow(message);
    expect([box.read('a.txt'), journalsIn(box)]).toEqual(['new', [NAME]]);
  });
});

describe.skipIf(isWindows)('on POSIX systems', () => {
  test('after a kill while the formatter runs, the next run formats the files that it had not come to', async () => {
    const formatter = `const [first, ...others] = process.argv.slice(2);
      const format = (file) => require('fs').appendFileSync(file, '\\n');
      format(first);
      if (process.env.KILL) process.kill(Number(process.env.KILL_PID), 'SIGKILL');
      else others.forEach(format);`;
    const files = { 'a.ts': '', 'b.ts': `import './a';`, 'c.ts': `import './a';`, 'format.cjs': formatter };
    const args = ['--format-with', 'KILL_PID=$PPID node format.cjs'];
    const [whole, box] = [new Sandbox(files), new Sandbox(files)];
    expect(whole.cli(args).status).toBe(0);
    expect(box.cli(args, { env: { KILL: '1' } }).status).toBe(null);
    expect(box.cli(args).status).toBe(0);
    expect(box.snapshot()).toEqual(whole.snapshot());
  });

  test.each(['SIGINT', 'SIGTERM'])(
    '%s ends a run whose planning never pauses, and nothing is written',
    async (signal) => {
      const endless = `const fs = require('node:fs');
      const { openSync } = fs;
      fs.openSync = (file, ...rest) => {
        if (String(file).endsWith('main.ts')) for (fs.writeSync(1, 'planning'); ; );
        return openSync(file, ...rest);
      };`;
      const box = new Sandbox(WITH_ENUM);
      const hook = new Sandbox({ 'endless.cjs': endless }).path('endless.cjs');
      const child = spawn(process.execPath, ['-r', hook, BIN], { cwd: box.root });
      onTestFinished(() => child.kill('SIGKILL'));
      await once(child.stdout, 'data');
      child.kill(signal);
      expect(await once(child, 'exit')).toEqual([null, signal]);
      expect(box.snapshot()).toEqual(new Sandbox(WITH_ENUM).snapshot());
    },
  );
});
