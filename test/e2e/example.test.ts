import path from 'node:path';
import { expect, test } from 'vitest';
import { BIN, REPO, Sandbox, snapshot, spawn } from '../support/project.ts';
import { node26, TSC } from '../support/tools.ts';

test('the bundled example becomes its expected result, which tsc accepts', () => {
  const box = Sandbox.copyOf('fixtures/example/before');
  expect(box.cli().status).toBe(0);
  expect(box.snapshot()).toEqual(snapshot(path.join(REPO, 'fixtures/example/after')));
  expect(box.tool(TSC, ['--verbatimModuleSyntax'])).toMatchObject({ status: 0, stdout: '' });
});

test('Node 26 runs the example only once it is migrated', () => {
  const box = Sandbox.copyOf('fixtures/example/before');
  expect(box.run(node26(), ['src/main.ts']).stderr).toContain('ERR_MODULE_NOT_FOUND');
  expect(box.cli(['--node', '--aliases', 'subpath']).status).toBe(0);
  expect(box.run(node26(), ['src/main.ts']).stdout).toBe('Welcome, guest. That is 8.00 EUR.\n');
});

test('our own source passes --check', () => {
  const { status, stderr } = spawn(process.execPath, [BIN, '--check', 'src'], { cwd: REPO });
  expect(stderr).toMatch(/^\d+ files read, nothing to change, 0 errors/m);
  expect(status).toBe(0);
});
