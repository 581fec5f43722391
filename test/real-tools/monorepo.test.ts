import { describe, expect, test } from 'vitest';
import { Sandbox } from '../support/project.ts';
import { node26 } from '../support/tools.ts';

const WORKSPACES = ['packages/core', 'packages/ui', 'apps/site'];

function monorepo(manager) {
  const range = manager === 'npm' ? '*' : 'workspace:*';
  const member = (name, needs, rest) => ({
    name: `@shop/${name}`,
    version: '1.0.0',
    type: 'module',
    dependencies: Object.fromEntries(['config', ...needs].map((other) => [`@shop/${other}`, range])),
    ...rest,
  });
  const config = { extends: '@shop/config/base.json' };
  return new Sandbox({
    ...(manager === 'pnpm'
      ? { 'package.json': { private: true }, 'pnpm-workspace.yaml': 'packages:\n  - packages/*\n  - "apps/*"\n' }
      : { 'package.json': { private: true, workspaces: ['packages/*', 'apps/*'] } }),
    'packages/config/package.json': { name: '@shop/config', version: '1.0.0' },
    'packages/config/base.json': {
      compilerOptions: { noEmit: true, allowImportingTsExtensions: true, paths: { '~/*': ['${configDir}/src/*'] } },
    },
    'packages/core/package.json': member('core', [], { exports: './src/index.ts' }),
    'packages/core/tsconfig.json': config,
    'packages/core/src/index.ts': `export { price, Price } from '~/price';\n`,
    'packages/core/src/price.ts': `export type Price = number;\nexport const price: Price = 7;\n`,
    'packages/ui/package.json': member('ui', ['core']),
    'packages/ui/tsconfig.json': config,
    'packages/ui/src/price.ts': `export { Price } from '@shop/core';\nexport const label = (n: number) => n + ' EUR';\n`,
    'apps/site/package.json': member('site', ['core', 'ui']),
    'apps/site/tsconfig.json': config,
    'apps/site/src/price.ts': `export { price } from '@shop/core';\nexport { label, Price } from '@shop/ui/src/price';\n`,
    'apps/site/src/main.ts': `import { label, price } from '~/price';\nconsole.log(label(price));\n`,
  });
}

function installed(manager) {
  const box = monorepo(manager);
  if (manager === 'npm') box.npm(['install', '--offline', '--no-audit', '--no-fund']);
  else {
    const { status, stdout } = box.tool('pnpm/bin/pnpm.cjs', ['install', '--offline', '--store-dir', '.cache']);
    expect(status, stdout).toBe(0);
  }
  return box;
}

const sourcesOf = (box) => Object.entries(box.snapshot()).filter(([name]) => name.endsWith('.ts'));
const ARGS = ['--aliases', 'relative'];

describe.each(['npm', 'pnpm'])('%s workspaces', (manager) => {
  test('a run from the root makes the site run, and sums up each workspace', () => {
    const box = installed(manager);
    const { summary } = JSON.parse(box.cli([...ARGS, '--format', 'json']).stdout);
    expect(summary).toMatchObject({ files: 5, changedFiles: 4, edits: 6, errors: 0, warnings: 0 });
    expect(summary.workspaces).toMatchObject([
      { path: 'apps/site', name: '@shop/site', files: 2, changedFiles: 2, edits: 3 },
      { path: 'packages/core', name: '@shop/core', files: 2, changedFiles: 1, edits: 2 },
      { path: 'packages/ui', name: '@shop/ui', files: 1, changedFiles: 1, edits: 1 },
    ]);
    expect(box.run(node26(), ['apps/site/src/main.ts'])).toMatchObject({ stdout: '7 EUR\n', stderr: '' });
  });

  test('runs in each workspace, in either order, and a run before the install all give those bytes', () => {
    const whole = installed(manager);
    whole.cli(ARGS);
    for (const order of [WORKSPACES, WORKSPACES.toReversed()]) {
      const box = installed(manager);
      for (const cwd of order) expect(box.cli(ARGS, { cwd }).status).toBe(0);
      expect(sourcesOf(box)).toEqual(sourcesOf(whole));
    }
    const bare = monorepo(manager);
    expect(bare.cli(ARGS).status).toBe(0);
    expect(sourcesOf(bare)).toEqual(sourcesOf(whole));
  });
});

test("Yarn's object form of workspaces is read, with nothing installed", async () => {
  const box = monorepo('yarn');
  box.write({ 'package.json': { workspaces: { packages: ['packages/*', 'apps/*'], nohoist: [] } } });
  expect((await box.migrate()).findings).toEqual([]);
  expect(box.read('apps/site/src/price.ts')).toContain(`{ label, type Price } from '@shop/ui/src/price.ts'`);
});
