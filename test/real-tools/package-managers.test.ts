/** The commands for package managers in the next steps, run as printed by each real one, with no registry. */
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { installed } from '../support/installed.ts';
import { isWindows, link, REPO, Sandbox } from '../support/project.ts';

const BUN = `@oven/bun-${process.platform}-${process.arch === 'arm64' ? 'aarch64' : process.arch}`;
const inTools = (file) =>
  path.join(installed(`yarn@1.22.22 @yarnpkg/cli-dist@4.18.1 ${BUN}@1.5.0`), 'node_modules', file);

/** Each manager's program, and the files by which a project shows that it uses it. */
const MANAGERS = [
  ['npm', () => ({}), {}],
  ['pnpm', () => ({ pnpm: path.join(REPO, 'node_modules/.bin/pnpm') }), { 'pnpm-workspace.yaml': 'packages: [p/*]\n' }],
  ['Yarn 1', () => ({ yarn: inTools('yarn/bin/yarn.js') }), { '.yarnrc': 'disable-self-update-check true\n' }],
  [
    'Yarn 4',
    () => ({ yarn: inTools('@yarnpkg/cli-dist/bin/yarn.js') }),
    { '.yarnrc.yml': 'nodeLinker: node-modules\n', 'yarn.lock': '' },
  ],
  ['Bun', () => ({ bun: inTools(`${BUN}/bin/bun`) }), {}],
];

const OFFLINE = {
  npm_config_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
  npm_config_frozen_lockfile: 'false',
  YARN_ENABLE_TELEMETRY: '0',
  YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
  CI: undefined,
};

describe.skipIf(isWindows).each(MANAGERS)('%s', (_, programs, files) => {
  test('removes a loader at the root, from inside a workspace, and from many workspaces in one step', async () => {
    const tsx = `file:${new Sandbox({ 'package.json': { name: 'tsx', version: '4.21.1' } }).root}`;
    const member = (name, rest) => ({
      name,
      version: '1.0.0',
      private: true,
      type: 'module',
      devDependencies: { tsx },
      ...rest,
    });
    const folders = ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => `p/${name}`);
    const box = new Sandbox({
      ...files,
      ...Object.fromEntries(
        folders.flatMap((folder) => [
          [`${folder}/package.json`, member(path.basename(folder))],
          [`${folder}/main.ts`, ''],
        ]),
      ),
      'package.json': member('root', { workspaces: ['p/*'] }),
      'main.ts': '',
      '.gitignore': 'node_modules\n',
    });
    box.run('git', ['init', '-q']);
    const bin = new Sandbox(Object.fromEntries(Object.entries(programs()).map(([name, file]) => [name, link(file)])));
    const env = { ...OFFLINE, PATH: bin.root + path.delimiter + process.env.PATH };
    const shell = (command, cwd) => {
      const { status, stdout, stderr } = box.run(command, [], { shell: true, env, cwd });
      expect(status, `${command}\n${stdout}${stderr}`).toBe(0);
    };
    const users = () => ['.', ...folders].filter((folder) => box.read(`${folder}/package.json`).includes('"tsx"'));
    const removeAfter = async (options) => {
      const { command } = (await box.migrate({ ...options, scripts: true })).next.find(({ text }) =>
        /Remove/.test(text),
      );
      shell(command, options.cwd);
      return command;
    };

    shell(`${Object.keys(programs())[0] ?? 'npm'} install`);
    await removeAfter({ cwd: 'p/a' });
    await removeAfter({ cwd: 'p/a', paths: ['../b'] });
    expect(users()).toEqual(['.', ...folders.slice(2)]);
    await removeAfter({ cwd: 'p/a', paths: ['../../main.ts'] });
    expect(users()).toEqual(folders.slice(2));

    box.write({ 'package.json': member('root', { workspaces: ['p/*'] }) });
    shell(`${Object.keys(programs())[0] ?? 'npm'} install`);
    expect((await removeAfter({})).split('&&').length).toBeLessThanOrEqual(3);
    expect([users(), fs.existsSync(box.path('node_modules/tsx'))]).toEqual([[], false]);
  });
});
