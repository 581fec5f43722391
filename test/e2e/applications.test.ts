import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/project.ts';
import { node26, TSC } from '../support/tools.ts';

const PASSES = { status: 0, stdout: '' };
const REPORT = 'Orders\n3 5\n8\n400\n';
const bundlerApp = () => Sandbox.copyOf('fixtures/bundler-app').install('lodash', '@types/lodash');

test('NestJS still injects after a migration and a build', () => {
  const box = Sandbox.copyOf('fixtures/nest-app');
  box.install('@nestjs/core', '@nestjs/common', 'reflect-metadata', '@types/node');
  expect(box.cli(['--update-tsconfig']).status).toBe(0);
  expect(box.read('src/greeter.service.ts').split('\n').slice(0, 3)).toEqual([
    `import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';`,
    `import { SETTINGS, type Settings } from './support/index.ts';`,
    `import { Clock } from './support/clock.service.ts';`,
  ]);
  expect(box.tool(TSC, ['--isolatedModules'])).toMatchObject(PASSES);
  expect(box.run(process.execPath, ['dist/main.js']).stdout).toBe('Good morning!\n');
});

test('one run takes an application from a bundler to Node 26', () => {
  const box = bundlerApp();
  expect(box.tool(TSC)).toMatchObject(PASSES);
  expect(box.cli(['--node', '--aliases', 'subpath', '--update-tsconfig'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('0 errors, 0 warnings'),
  });
  expect(box.run(node26(), ['src/main.ts'])).toMatchObject({ stdout: REPORT, stderr: '' });
  expect(box.tool(TSC)).toMatchObject(PASSES);
});

test('with --aliases relative, it also runs from what tsc builds', () => {
  const box = bundlerApp();
  box.write({
    'tsconfig.json': box.read('tsconfig.json').replace(/"noEmit".*/, '"rootDir": "src",\n    "outDir": "dist"'),
  });
  expect(box.cli(['--node', '--aliases', 'relative', '--update-tsconfig']).stderr).toContain('0 errors, 0 warnings');
  expect(box.run(node26(), ['src/main.ts']).stdout).toBe(REPORT);
  expect(box.tool(TSC)).toMatchObject(PASSES);
  fs.rmSync(box.path('src'), { recursive: true });
  expect(box.run(node26(), ['dist/main.js']).stdout).toBe(REPORT);
});
