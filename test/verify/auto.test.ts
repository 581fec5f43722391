import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Project } from '../../src/project/project.ts';
import { Toolchain } from '../../src/tools/core/toolchain.ts';
import { Checks } from '../../src/tools/verification/checks.ts';
import { isWindows, link, REPO, Sandbox } from '../support/project.ts';

const SOURCES = { 'a.ts': 'export const a = 1;\n', 'main.ts': `import './a';\n` };

function checksOf(scripts, files = {}) {
  const project = new Project(new Sandbox({ 'package.json': { scripts }, ...files }).root, undefined);
  const { checks, leftOut } = new Checks(project, new Toolchain(project, project.cwd)).in(
    project.manifests.in(project.cwd),
  );
  return { checks: checks.map(({ command }) => command), reasons: leftOut.map(({ reason }) => reason) };
}

describe('which scripts run', () => {
  test('those that build, test, check types, lint and check formatting, and no others', () => {
    const names = ['start', 'format:check', 'lint', 'docs', 'typecheck', 'test', 'test:e2e', 'build', 'format', 'seed'];
    expect(checksOf(Object.fromEntries(names.map((name) => [name, 'node x.js']))).checks).toEqual([
      'npm run build',
      'npm test',
      'npm run typecheck',
      'npm run lint',
      'npm run format:check',
    ]);
  });

  const HARMFUL = [
    [
      'starts a server',
      ['vite', 'next dev', 'http-server dist', 'node scripts/serve.js', 'start-server-and-test a b c'],
    ],
    ['watches files', ['jest --watch', 'tsc -b -w', 'nodemon x.js', 'ng test', 'vitest watch', 'node --watch x.js']],
    ['publishes or deploys', ['npm publish', 'semantic-release', 'wrangler deploy', 'gh-pages -d dist', 'git push']],
    [
      'fixes files',
      ['eslint . --fix', 'prettier -w .', 'biome check --write', 'dprint fmt', 'oxfmt', 'jest -u', 'gts fix'],
    ],
    ['downloads', ['npx absent', 'pnpm dlx a', 'npm install', 'cd test && yarn', 'curl -O a']],
  ];
  test.each(HARMFUL.flatMap(([effect, lines]) => lines.map((line) => [line, effect])))(
    'never %s, which %s',
    (line, effect) => {
      const ways = [
        [{ test: line }],
        [{ test: 'node x.js && npm run other', other: `cross-env A=1 sh -c "${line}"` }],
        [{ test: 'node x.js', pretest: line }],
        [{ test: 'node x.js', posttest: line }],
        [{ test: 'sh ci.sh' }, { 'ci.sh': `set -e\n${line}\n` }],
      ];
      for (const way of ways)
        expect(checksOf(...way)).toEqual({
          checks: way[0].test.startsWith('node x.js') ? ['node x.js'] : [],
          reasons: [expect.stringContaining(effect)],
        });
    },
  );

  test.each([
    'vitest run --watch=false',
    'jest -w 2 server',
    'eslint --fix-dry-run src/dev',
    'prettier --check .',
    'biome format .',
    'dprint check',
    'oxfmt --check',
    'vite build --mode dev',
    'node --test test/release.test.js',
    'rimraf dev && tsc',
    'yarn other',
  ])('%s is a check', (line) => {
    expect(checksOf({ test: line, other: 'jest' }).checks).toEqual(['npm test']);
  });

  test('of many scripts that differ only in a word for every workspace, the later ones are not followed, nor run', () => {
    const names = ['a', 'b', 'c', 'd', 'e'];
    const scripts = Object.fromEntries(names.map((name) => [`test:${name}`, `npm test --workspaces -- -t ${name}`]));
    const member = { scripts: { test: 'node x.js' } };
    const files = {
      'package.json': { scripts, workspaces: ['p', 'q'] },
      'p/package.json': member,
      'q/package.json': member,
    };
    const { checks, reasons } = checksOf(scripts, files);
    expect(checks.filter((command) => command.includes('test:'))).toEqual(
      names.slice(0, 4).map((name) => `npm run test:${name}`),
    );
    expect(reasons).toHaveLength(1);
  });

  test('a part that stands in for a missing script is named if it is left out, unless its name says why', () => {
    expect(checksOf({ 'test:unit': 'jest', 'test:sql': 'psql -f a.sql', 'test:watch': 'jest --watch' })).toEqual({
      checks: ['npm run test:unit'],
      reasons: [expect.stringContaining('psql -f a.sql')],
    });
  });

  test('a flag that a caller adds counts, and the safe parts of such a script still run', () => {
    const scripts = {
      lint: 'npm run lint:types && npm run lint:js -- --fix',
      'lint:types': 'tsc',
      'lint:js': 'eslint .',
    };
    expect(checksOf(scripts)).toMatchObject({
      checks: ['npm run lint:types', 'npm run lint:js'],
      reasons: ['it fixes files (npm run lint:js -- --fix)'],
    });
  });

  test("a task of Turborepo runs each workspace's script, and the tasks that it depends on", () => {
    const files = {
      'package.json': { workspaces: ['a'], scripts: { test: 'turbo run test', build: 'turbo build' } },
      'turbo.json': { tasks: { test: { dependsOn: ['^tidy'] } } },
      'a/package.json': { scripts: { build: 'tsc', test: 'jest', tidy: 'eslint --fix' } },
    };
    expect(checksOf({}, files)).toEqual({ checks: ['npm run build'], reasons: ['it fixes files (eslint --fix)'] });
  });
});

describe.skipIf(isWindows)('a run', () => {
  /** A script that notes that it ran, and then exits with a code. */
  const noting = (name, code = 0) => `echo ${name} $CI >> $INIT_CWD/ran.log && exit ${code}`;
  const commandsIn = (list) => list.map(({ command, folder }) => `${folder}: ${command}`);

  test('leaves out a check that fails already, and names those that proved it', () => {
    const scripts = { build: noting('build'), lint: noting('lint', 1), test: noting('test'), deploy: noting('deploy') };
    const box = new Sandbox({ ...SOURCES, 'package.json': { scripts } });
    const { status, stderr } = box.cli(['--verify', 'auto'], { env: { CI: '' } });
    expect([status, box.read('main.ts')]).toEqual([0, `import './a.ts';\n`]);
    expect(box.read('ran.log')).toBe('build true\ntest true\nlint true\nbuild true\ntest true\n');
    expect(stderr).toContain('Passed before and after\n  ✓ npm run build\n  ✓ npm test\n');
    expect(stderr).toContain('Left out\n  - npm run lint, because it exited with 1 before any edit\n');
  });

  test.each([
    [{ test: 'exit 1' }, 'no check that passes'],
    [{}, 'no script that builds'],
  ])('with the scripts %j writes nothing, and exits with 2', (scripts, message) => {
    const box = new Sandbox({ ...SOURCES, 'package.json': { scripts } });
    expect(box.cli(['--verify', 'auto'])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(box.read('main.ts')).toBe(SOURCES['main.ts']);
  });

  test('restores the files if a check fails afterwards', async () => {
    const box = new Sandbox({ ...SOURCES, 'package.json': { scripts: { test: '! grep -q a.ts main.ts' } } });
    const { findings, verification } = await box.migrate({ verify: ['auto'] });
    expect([findings[0].code, verification.passed, box.read('main.ts')]).toEqual([
      'verify-failed',
      [],
      SOURCES['main.ts'],
    ]);
  });

  test('adds tsc if no script runs it', async () => {
    const compilerOptions = { module: 'preserve', lib: ['es5'], types: [], incremental: true };
    const box = new Sandbox({
      ...SOURCES,
      'tsconfig.json': { compilerOptions },
      node_modules: link(`${REPO}/node_modules`),
    });
    const { verification } = await box.migrate({ verify: ['auto'] });
    expect(commandsIn(verification.passed)).toEqual(['.: tsc --noEmit --incremental false']);
    expect(Object.keys(box.snapshot()).sort()).toEqual(['a.ts', 'main.ts', 'package.json', 'tsconfig.json']);
  });

  test("in a monorepo whose root has no checks, uses the changed workspaces', dependencies first", async () => {
    const member = (name, dependencies) => ({ name, scripts: { build: 'exit 0' }, dependencies });
    const box = new Sandbox({
      'package.json': { workspaces: ['*'] },
      'app/package.json': member('app', { lib: '*' }),
      'app/main.ts': `import '../lib/a';`,
      'lib/package.json': member('lib'),
      'lib/a.ts': `import './a';`,
      'idle/package.json': member('idle'),
    });
    const { verification } = await box.migrate({ verify: ['auto'] });
    expect(commandsIn(verification.passed)).toEqual(['lib: npm run build', 'app: npm run build']);
  });

  test('without the option runs none of the scripts, and offers it after a preview', async () => {
    const box = new Sandbox({ ...SOURCES, 'package.json': { scripts: { test: noting('test') } } });
    expect((await box.migrate({ dryRun: true })).next[0].command).toBe('correct-ts-specifiers --verify auto');
    expect((await box.migrate()).next).toEqual([{ text: 'Check the result.', command: 'npm test' }]);
    expect(fs.existsSync(box.path('ran.log'))).toBe(false);
  });
});
