import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BIN, isWindows, Sandbox } from '../support/project.ts';

const OLD = `import './a';\n`;
const NEW = `import './a.ts';\n`;
const NAMES = Array.from({ length: 400 }, (_, i) => `m${i}.ts`);
const many = () => new Sandbox({ 'a.ts': '', ...Object.fromEntries(NAMES.map((name) => [name, OLD])) });
const temporaries = (box) => fs.readdirSync(box.root).filter((name) => name.endsWith('.tmp'));

/** Runs the command, and this code on the nth time that it syncs a new copy to the disk. */
function runWith(box, nth, code, args = []) {
  const hook = `const fs = require('node:fs');
    const { fsync } = fs;
    let calls = 0;
    fs.fsync = (descriptor, done) => { if (++calls === ${nth}) { ${code} } fsync(descriptor, done); };`;
  return box.run(process.execPath, ['-r', new Sandbox({ 'hook.cjs': hook }).path('hook.cjs'), BIN, ...args]);
}

function expectFinishedByNextRun(box, texts) {
  expect(new Set(NAMES.map((name) => box.read(name)))).toEqual(new Set(texts));
  expect(box.cli().status).toBe(0);
  expect(new Set(NAMES.map((name) => box.read(name)))).toEqual(new Set([NEW]));
  expect(temporaries(box)).toEqual([]);
}

test('a file with nothing to change is not touched', async () => {
  const box = new Sandbox({ 'a.ts': '', 'main.ts': NEW });
  const { ino, mtimeMs } = fs.statSync(box.path('main.ts'));
  await box.migrate();
  expect(fs.statSync(box.path('main.ts'))).toMatchObject({ ino, mtimeMs });
});

test.skipIf(isWindows)('a file keeps its mode and owner', async () => {
  const box = new Sandbox({ 'a.ts': '', 'main.ts': OLD });
  if (process.getuid() === 0) fs.chownSync(box.path('main.ts'), 1234, 2345);
  fs.chmodSync(box.path('main.ts'), 0o777);
  const { mode, uid, gid } = fs.statSync(box.path('main.ts'));
  await box.migrate();
  expect(box.read('main.ts')).toBe(NEW);
  expect(fs.statSync(box.path('main.ts'))).toMatchObject({ mode, uid, gid });
});

test('a read-only file is reported, in a preview too, and the others are written', async () => {
  const box = new Sandbox({ 'a.ts': '', 'locked.ts': OLD, 'main.ts': OLD });
  fs.chmodSync(box.path('locked.ts'), 0o444);
  for (const dryRun of [true, false]) {
    expect(await box.migrate({ dryRun })).toMatchObject({
      changes: [{ file: 'main.ts' }],
      findings: [{ code: 'io-error', file: 'locked.ts', message: expect.stringContaining('read-only') }],
    });
  }
  expect([box.read('locked.ts'), box.read('main.ts')]).toEqual([OLD, NEW]);
});

test('sources that need new "imports" stay if package.json cannot be written', async () => {
  const paths = { '@/*': ['./src/*'] };
  const box = new Sandbox({ 'tsconfig.json': { compilerOptions: { paths } }, 'src/a.ts': '', 'b.ts': `import '@/a';` });
  fs.chmodSync(box.path('package.json'), 0o444);
  const { changes, findings } = await box.migrate({ aliases: 'subpath' });
  expect(changes).toEqual([]);
  expect(findings.filter(({ code }) => code === 'io-error').map(({ file }) => file)).toEqual(['b.ts', 'package.json']);
  expect(box.read('b.ts')).toBe(`import '@/a';`);
});

test('a file that is saved during the run keeps what was saved', () => {
  const box = new Sandbox({ 'a.ts': '', 'main.ts': OLD });
  const { status, stderr } = runWith(box, 1, `fs.writeFileSync('main.ts', "import './b';\\n");`);
  expect(stderr).toContain('main.ts:1:1 error io-error: This file was not changed, because it changed during the run');
  expect([status, box.read('main.ts'), temporaries(box)]).toEqual([1, `import './b';\n`, []]);
});

test('a full disk leaves the file old and names it', () => {
  const box = many();
  const full = `return done(Object.assign(new Error('ENOSPC: no space left on device, fsync'), { code: 'ENOSPC' }));`;
  const { status, stderr } = runWith(box, 1, full);
  expect(stderr).toMatch(
    /m\d+\.ts:1:1 error io-error: This file was not changed, because writing it failed: no space left/,
  );
  expect(stderr).toContain('Free some space');
  expect([status, temporaries(box)]).toEqual([1, []]);
  expectFinishedByNextRun(box, [OLD, NEW]);
});

describe.skipIf(isWindows)('on POSIX systems', () => {
  test('a write that the system cuts short leaves the file old', () => {
    const box = many();
    const long = OLD + '// padding\n'.repeat(2000);
    box.write({ 'long.ts': long });
    const { stderr } = box.run('sh', ['-c', 'ulimit -f 8; trap "" XFSZ; exec "$0" "$1"', process.execPath, BIN]);
    expect(stderr).toContain(
      'long.ts:1:1 error io-error: This file was not changed, because writing it failed: file too large',
    );
    expect([box.read('long.ts'), box.read('m0.ts'), temporaries(box)]).toEqual([long, NEW, []]);
  });

  test('a low limit on open files stops no write', () => {
    const box = many();
    expect(box.run('sh', ['-c', 'ulimit -n 40; exec "$0" "$1"', process.execPath, BIN]).status).toBe(0);
    expect(new Set(NAMES.map((name) => box.read(name)))).toEqual(new Set([NEW]));
  });

  test('after a kill among the copies, the next run finishes and tidies up', () => {
    const box = many();
    expect(runWith(box, 200, `process.kill(process.pid, 'SIGKILL');`).status).toBe(null);
    expect(temporaries(box)).not.toEqual([]);
    expectFinishedByNextRun(box, [OLD]);
  });

  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s leaves no temporary file', (signal, code) => {
    const box = many();
    const { status, stderr } = runWith(box, 1, `process.kill(process.pid, '${signal}');`);
    expect([status, temporaries(box)]).toEqual([code, []]);
    expect(stderr).toContain('Interrupted');
    expectFinishedByNextRun(box, [OLD]);
  });
});
