/** Each step's command is run by a shell, exactly as the report gives it. */

import path from 'node:path';
import { expect, test } from 'vitest';
import { installed } from '../support/installed.ts';
import { BIN, isWindows, link, REPO, Sandbox, TOOLCHAINS, tsconfig } from '../support/project.ts';
import { node26 } from '../support/tools.ts';

const INEXACT = { 'src/a.ts': `export const a = 'ran';`, 'src/main.ts': `import { a } from './a';\nconsole.log(a);` };
const CHECKED = { 'tsconfig.json': tsconfig({ module: 'preserve', types: [] }), ...INEXACT };
const BUILT = { compilerOptions: { module: 'commonjs', rootDir: 'src', outDir: 'lib', types: [] }, include: ['src'] };

/** Runs the codemod, and then the step whose text or command matches. */
function afterStep(files, args, wanted) {
  const box = new Sandbox(files);
  const tools = new Sandbox({
    'correct-ts-specifiers': `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`,
    'correct-ts-specifiers.cmd': `@"${process.execPath}" "${BIN}" %*\r\n`,
  });
  if (!isWindows) tools.run('chmod', ['+x', 'correct-ts-specifiers']);
  const PATH = [
    tools.root,
    path.dirname(node26()),
    path.join(REPO, 'node_modules/.bin'),
    path.join(TOOLCHAINS, '.bin'),
    process.env.PATH,
  ].join(path.delimiter);
  const env = { PATH, npm_config_offline: 'true', npm_config_audit: 'false' };
  const shell = (command) => box.run(command, [], { shell: true, env });
  const report = (...more) => JSON.parse(box.cli([...more, '--format', 'json'], { env }).stdout);
  const first = report(...args);
  const step = first.next.find(({ text, command }) => command && wanted.test(`${text} ${command}`));
  expect(step, JSON.stringify(first.next)).toBeDefined();
  const runsOnNode = (file = 'src/main.ts') => box.run(node26(), [file]).stdout === 'ran\n';
  const before = { box: box.snapshot(), runs: runsOnNode(), first };
  return { box, step, before, result: shell(step.command), shell, report, runsOnNode };
}

test('--update-tsconfig makes the type check pass, and keeps the other options', () => {
  const files = { ...INEXACT, 'tsconfig.json': { compilerOptions: { module: 'preserve', noEmit: true, types: [] } } };
  const { step, result, shell, report } = afterStep(
    files,
    ['src', '--ignore', 'old files/**', '--no-update-tsconfig'],
    /--update-tsconfig/,
  );
  expect(step.command).toBe('correct-ts-specifiers src --ignore "old files/**" --update-tsconfig');
  expect([result.status, shell('tsc').status, report().findings]).toEqual([0, 0, []]);
});

test.each([
  [/Make these changes/, ['--dry-run'], {}],
  [/Make these changes/, ['--check'], {}],
  [/--erasable/, ['--node'], { 'src/a.ts': `enum A { B = 'ran' }\nexport const a = A.B;` }],
  [/--native/, ['--node'], { 'src/a.ts': `export const a = __dirname && 'ran';` }],
  [
    /--aliases relative/,
    ['--node'],
    {
      'tsconfig.json': tsconfig({ module: 'preserve', paths: { '@/*': ['./src/*'] } }),
      'src/main.ts': `import { a } from '@/a';\nconsole.log(a);`,
    },
  ],
])('the step %s after %j lets Node run the program', (wanted, args, files) => {
  const { before, result, runsOnNode } = afterStep({ ...CHECKED, ...files }, args, wanted);
  expect([before.runs, result.status, runsOnNode()]).toEqual([false, 0, true]);
});

test('--components corrects the components', () => {
  const { box } = afterStep(
    { ...CHECKED, 'src/A.vue': `<script lang="ts">import './a';</script>` },
    [],
    /--components/,
  );
  expect(box.read('src/A.vue')).toContain('./a.ts');
});

test("the check runs the package's own scripts, and fails if one does", () => {
  const scripts = { test: 'node -p 42', build: 'tsc' };
  const { box, step, result, shell } = afterStep(
    { ...CHECKED, 'package.json': { type: 'module', scripts } },
    [],
    /Check/,
  );
  expect(result).toMatchObject({ status: 0, stdout: expect.stringMatching(/> tsc.*\n42\n/s) });
  box.write({ 'src/a.ts': '' });
  expect(shell(step.command).status).not.toBe(0);
});

test('--scripts takes the loader out', () => {
  const files = { ...CHECKED, 'package.json': { type: 'module', scripts: { start: 'tsx src/main.ts' } } };
  expect(afterStep(files, ['--native'], /--scripts/).box.read('package.json')).toContain('"node src/main.ts"');
});

test('the unused loader is uninstalled, in its own workspace', () => {
  const app = {
    name: 'app',
    type: 'module',
    scripts: { start: 'tsx main.ts' },
    devDependencies: { tsx: '4.20.6' },
  };
  const files = {
    'package.json': { workspaces: ['app'] },
    'app/package.json': app,
    'app/main.ts': '',
  };
  const { box, result } = afterStep(files, ['--scripts'], /Remove the loader/);
  expect([result.status, box.read('app/package.json').includes('tsx')]).toEqual([0, false]);
});

test('installing the dependencies brings the base tsconfig', () => {
  const files = {
    ...INEXACT,
    'package.json': { type: 'module', devDependencies: { base: 'file:./shared' } },
    'shared/package.json': { name: 'base', version: '1.0.0' },
    'shared/tsconfig.json': tsconfig({ module: 'preserve' }),
    'tsconfig.json': { extends: 'base/tsconfig.json' },
  };
  const { before, report } = afterStep(files, [], /Install/);
  expect([before.first.summary.errors, report().summary.errors]).toEqual([1, 0]);
});

test('--build esm lets Node run the rest of a library', () => {
  const files = {
    ...INEXACT,
    'package.json': { name: 'library', main: 'lib/main.js' },
    '.eslintrc.js': 'module.exports = {};',
    'tsconfig.json': BUILT,
    'src/node.d.ts': 'declare const __dirname: string;\ninterface ImportMeta { dirname: string }',
    'src/a.ts': `export const a = __dirname && 'ran';`,
  };
  const { before, result, shell, runsOnNode } = afterStep(files, ['--native'], /--build esm/);
  expect([before.runs, result.status, runsOnNode()]).toEqual([false, 0, true]);
  expect([shell('tsc').status, runsOnNode('lib/main.js')]).toEqual([0, true]);
});

test('--follow frees the scripts of an application, and leaves its views alone', () => {
  const views = Object.fromEntries(
    Array.from({ length: 6 }, (_, i) => [`src/V${i}.tsx`, `import './a';\nexport default <p />;`]),
  );
  const files = { ...CHECKED, ...views, 'package.json': { type: 'module', scripts: { seed: 'tsx src/main.ts' } } };
  const { box, step, before, result, runsOnNode } = afterStep(files, ['--native', '--dry-run'], /--follow/);
  expect([before.first.next[0], result.status, before.first.summary.errors]).toEqual([step, 0, 6]);
  box.cli(
    step.command
      .split(' ')
      .slice(1)
      .filter((word) => word !== '--dry-run'),
  );
  expect([runsOnNode(), box.snapshot()]).toMatchObject([true, views]);
});

test.skipIf(isWindows)('--format-with gets the edits past a check of the formatting', () => {
  const [a, b] = ['a'.repeat(27), 'b'.repeat(28)];
  const files = {
    'b.ts': `export { ${a}, ${b} } from "./c";\n`,
    'c.ts': `export const ${a} = 1;\nexport const ${b} = 1;\n`,
    '.prettierrc': '{}',
    'node_modules/.bin': link(path.join(installed('prettier@3.6.2'), 'node_modules/.bin')),
  };
  const { before, result, box } = afterStep(files, ['--verify', 'prettier --check b.ts'], /--format-with/);
  expect(before.first.findings).toMatchObject([{ code: 'verify-failed' }]);
  expect([result.status, box.read('b.ts')]).toEqual([0, expect.stringContaining('\n} from "./c.ts"')]);
});

/** TypeScript 5.4 cannot rewrite `.ts` in the files that it emits. */
const OLD_BUILD = {
  ...INEXACT,
  'package.json': { type: 'module', scripts: { build: 'tsc' }, devDependencies: { typescript: '5.4.5' } },
  'tsconfig.json': { ...BUILT, compilerOptions: { ...BUILT.compilerOptions, module: 'nodenext' } },
};

test('--to js repairs a build that cannot take .ts', () => {
  const { result, shell, runsOnNode } = afterStep(OLD_BUILD, ['--update-tsconfig'], /--to js/);
  expect([result.status, shell('tsc').status, runsOnNode('lib/main.js')]).toEqual([0, 0, true]);
});

test('--unsafe comes with --verify, which undoes the edits if a check then fails', () => {
  const { step, result, box, before } = afterStep(
    {
      ...INEXACT,
      'package.json': { scripts: { build: 'node check.js', bundle: 'webpack' }, devDependencies: { webpack: '5' } },
      'webpack.config.js': `module.exports = Object.assign({}, require('./base.json'));`,
      'base.json': {},
      'check.js': `process.exit(Number(require('fs').readFileSync('src/main.ts').includes('a.js')));`,
    },
    ['--to', 'js'],
    /--unsafe/,
  );
  expect([step.command, result.status, box.snapshot()]).toEqual([
    'correct-ts-specifiers --to js --unsafe --verify auto',
    1,
    before.box,
  ]);
  expect(result.stderr).toContain('verify-failed');
});
