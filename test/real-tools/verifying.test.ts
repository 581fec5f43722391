/** `--verify auto` with real package managers and task runners. */
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { installed } from '../support/installed.ts';
import { isWindows, link, Sandbox } from '../support/project.ts';
import { node26 } from '../support/tools.ts';

const SOURCES = { 'one/a.ts': '', 'one/main.ts': `import './a';\n` };

describe.skipIf(isWindows)('--verify auto', () => {
  test.each(['10.34.10', '11.29.1'])(
    'runs the checks with pnpm %s, which neither installs nor switches its version',
    (version) => {
      const box = new Sandbox({
        ...SOURCES,
        'package.json': {
          packageManager: 'pnpm@10.0.1',
          scripts: { test: 'pnpm --version >> versions' },
          dependencies: { absent: 'file:absent' },
        },
        'pnpm-workspace.yaml': 'verifyDepsBeforeRun: install\nmanagePackageManagerVersions: true\n',
      });
      const folders = [
        path.dirname(node26()),
        path.join(installed(`pnpm@${version}`), 'node_modules/.bin'),
        process.env.PATH,
      ];
      // Nothing listens there, so an attempt to download would fail the check.
      const env = {
        PATH: folders.join(path.delimiter),
        npm_config_registry: 'http://127.0.0.1:9/',
        NPM_CONFIG_REGISTRY: 'http://127.0.0.1:9/',
      };
      const { status, stderr } = box.cli(['--verify', 'auto'], { env });
      expect([status, fs.existsSync(box.path('pnpm-lock.yaml'))], stderr).toEqual([0, false]);
      expect(box.read('versions')).toBe(`${version}\n${version}\n`);
    },
  );

  test('does not let Turborepo answer from its cache', () => {
    const box = new Sandbox({
      ...SOURCES,
      'package.json': {
        name: 'top',
        packageManager: 'npm@10.9.0',
        workspaces: ['one', 'two'],
        scripts: { test: 'turbo run test' },
      },
      'turbo.json': { tasks: { test: {} } },
      '.gitignore': '.turbo\nnode_modules\n',
      'one/package.json': { name: 'one' },
      'two/package.json': { name: 'two', scripts: { test: '! grep -q a.ts ../one/main.ts' } },
      node_modules: link(path.join(installed('turbo@2.5.8'), 'node_modules')),
    });
    const env = { TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1', TURBO_DAEMON: 'false' };
    expect(box.cli(['--verify', 'auto'], { env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('verify-failed'),
    });
  });
});
