import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { rxjs } from '../support/rxjs.ts';
import { node26, TSC } from '../support/tools.ts';

const ENTRIES = ['', '/operators', '/ajax', '/fetch', '/testing', '/webSocket'];

const runOnNode = (box, script) => {
  box.write({ 'script.mjs': script });
  return box.run(node26(), ['script.mjs']);
};

test('plain Node 26 runs a pipeline from the migrated sources, which export what the published build does', async () => {
  const box = rxjs();
  const errors = box.tool(TSC).stdout;
  expect((await box.migrate({ native: true })).summary.errors).toBe(0);
  expect(box.tool(TSC, ['--erasableSyntaxOnly']).stdout).toBe(errors);
  const { stdout, stderr } = runOnNode(
    box,
    `import { filter, lastValueFrom, mergeMap, range, scan, timer, map, toArray } from './src/index.ts';
     const sums = range(1, 6).pipe(filter((n) => n % 2 === 0), mergeMap((n) => timer(0).pipe(map(() => n * n)), 1), scan((a, b) => a + b), toArray());
     const names = [];
     for (const entry of ${JSON.stringify(ENTRIES)}) names.push(Object.keys(await import('./src' + entry + '/index.ts')));
     console.log(JSON.stringify({ sums: await lastValueFrom(sums), names }));`,
  );
  expect(stderr).toBe('');
  const published = ENTRIES.map((entry) => Object.keys(createRequire(import.meta.url)(`rxjs${entry}`)).sort());
  expect(JSON.parse(stdout)).toEqual({ sums: [4, 20, 56], names: published });
});

test('correct extensions alone do not make it load', async () => {
  const box = rxjs();
  await box.migrate({ types: false, erasable: true });
  expect(runOnNode(box, `import './src/index.ts';`).stderr).toContain('does not provide an export named');
});

test('node-syntax names the places that erasableSyntaxOnly does', async () => {
  const box = rxjs();
  const { findings } = await box.migrate({ node: true });
  const ours = findings.filter(({ code }) => code === 'node-syntax').map((at) => `${at.file}(${at.line},${at.column})`);
  const compilers = box.tool(TSC, ['--erasableSyntaxOnly']).stdout.match(/^.*(?=: error TS1294)/gm);
  expect(ours.length).toBeGreaterThan(20);
  expect(ours.sort()).toEqual(compilers.sort());
});
