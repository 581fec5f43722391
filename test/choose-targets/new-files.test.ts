import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Sandbox } from '../support/project.ts';
import { node26 } from '../support/tools.ts';

const options = { native: true, build: 'esm' };
const application = () =>
  new Sandbox({
    'package.json': { private: true, scripts: { seed: 'node seed' } },
    'seed.js': `console.log(require('./rows'));\n`,
    'rows.js': 'module.exports = 3;\n',
    'tools/a b.js': 'exports.a = 1;\n',
    'src/zone.ts': 'console.log(process.env.ZONE);\n',
    'src/main.ts': `process.env.ZONE = typeof __dirname;\nimport './zone';\n`,
  });

test('new and renamed files are in the report, and keep their modes', async () => {
  const box = application();
  fs.chmodSync(box.path('seed.js'), 0o755);
  const { mode } = fs.statSync(box.path('seed.js'));
  const { changes } = await box.migrate(options);
  expect(
    changes.filter(({ kind }) => /create|rename/.test(kind)).map(({ kind, file, to }) => [kind, file, to]),
  ).toEqual([
    ['rename', 'rows.js', 'rows.cjs'],
    ['rename', 'seed.js', 'seed.cjs'],
    ['create', 'src/main.setup.ts', 'process.env.ZONE = typeof import.meta.dirname;\n\nexport {};\n'],
    ['create', 'tools/package.json', '{\n  "type": "commonjs"\n}\n'],
  ]);
  expect(fs.statSync(box.path('seed.cjs')).mode).toBe(mode);
  expect(JSON.parse(box.read('package.json')).scripts.seed).toBe('node seed.cjs');
  expect(['seed.cjs', 'src/main.ts'].map((entry) => box.run(node26(), [entry]).stdout)).toEqual(['3\n', 'string\n']);
});

test.each(['.', 'app'])('git apply takes the diff in %s', async (cwd) => {
  const files = Object.fromEntries(
    Object.entries(application().snapshot()).map(([name, text]) => [`${cwd}/${name}`, text]),
  );
  const [real, preview] = [new Sandbox(files), new Sandbox(files)];
  for (const box of [real, preview]) box.run('git', ['init', '-q']);
  await real.migrate({ ...options, cwd });
  const input = preview.cli(['--native', '--build', 'esm', '--dry-run'], { cwd }).bytes;
  expect(preview.run('git', ['apply'], { cwd, input })).toMatchObject({ status: 0, stderr: '' });
  expect(preview.snapshot()).toEqual(real.snapshot());
});

test('--verify takes them back', async () => {
  const box = application();
  const before = box.snapshot();
  const { changes } = await box.migrate({ ...options, verify: ['node seed.js'] });
  expect([changes, box.snapshot()]).toEqual([[], before]);
});

test.each([
  ['a name is taken during the run', (box) => box.write({ 'seed.cjs': 'mine' }), { 'seed.cjs': 'mine' }],
  ['the last write fails', (box, to) => to === box.path('tools/package.json') && Promise.reject(new Error('EIO')), {}],
])('when %s, all goes back', async (_, act, added) => {
  const box = application();
  const before = box.snapshot();
  const { rename } = fs.promises;
  const spy = vi.spyOn(fs.promises, 'rename').mockImplementation(async (from, to) => {
    await act(box, to);
    return rename(from, to);
  });
  onTestFinished(() => spy.mockRestore());
  expect((await box.migrate(options)).changes).toEqual([]);
  expect(box.snapshot()).toEqual({ ...before, ...added });
});
