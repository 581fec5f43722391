import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { empty, REPO, Sandbox } from '../support/project.ts';
import { rxjs } from '../support/rxjs.ts';
import { JSCODESHIFT } from '../support/tools.ts';

// The runner starts one worker fewer than there are cores, whatever --cpus says.
const FIVE_CORES = `const os = require('node:os'); os.cpus = () => Array(5).fill({}); os.availableParallelism = () => 5;`;

/** jscodeshift takes a switch that it does not know only when another option follows it. */
function shift(box, folder, ...args) {
  const preload = new Sandbox({ 'cores.cjs': FIVE_CORES }).path('cores.cjs');
  const runner = path.join(REPO, 'node_modules', JSCODESHIFT);
  const transform = ['-t', path.join(REPO, 'dist/transform.js'), '--extensions', 'ts,tsx,mts,cts,js,jsx,mjs,cjs,vue'];
  return box.run(process.execPath, ['-r', preload, runner, ...args, ...transform, '--fail-on-error', folder], {
    env: { NO_COLOR: '1' },
  });
}

test('four workers give rxjs the bytes that the command does', () => {
  const [ours, theirs] = [rxjs(), rxjs()];
  // jscodeshift edits no config file.
  ours.cli(['--no-update-tsconfig']);
  const { status, stdout } = shift(theirs, 'src');
  expect(stdout).toContain('Spawning 4 workers');
  expect(status).toBe(0);
  expect(theirs.snapshot()).toEqual(ours.snapshot());
});

test.each([
  [['--prefer', 'ts']],
  [['--no-types']],
  [['--to', 'js']],
  [['--aliases', 'relative']],
  [['--node']],
  [['--erasable']],
  [['--components']],
  [['--type-style', 'separate']],
  [['--ignore', 'other.ts']],
  [['--tsconfig', 'strict.json']],
])('%j means what it means to the command', (args) => {
  const files = {
    ...empty('both.ts', 'both.js'),
    'data.json': {},
    'tsconfig.json': { compilerOptions: { module: 'esnext', paths: { '@/*': ['./*'] } } },
    'strict.json': { compilerOptions: { verbatimModuleSyntax: true } },
    'a.ts': 'export class A {}',
    'other.ts': `import './a';`,
    'mixed.ts': 'enum E { a }\ntype T = 1;\nexport { E, T };',
    'Page.vue': `<script>import './a';</script>`,
    'main.ts': `import './both';\nimport './data.json';\nimport { A } from '@/a';\nlet a: A;`,
  };
  const [plain, ours, theirs] = [new Sandbox(files), new Sandbox(files), new Sandbox(files)];
  plain.cli(['--no-update-tsconfig']);
  ours.cli([...args, '--no-update-tsconfig']);
  shift(theirs, '.', ...args, '--cpus', '1');
  expect(theirs.snapshot()).toEqual(ours.snapshot());
  expect(theirs.snapshot()).not.toEqual(plain.snapshot());
});

test('--dry writes nothing, and findings go to report and stats', () => {
  const box = new Sandbox({ 'a.ts': '', 'main.ts': `import './a';\nimport './gone';` });
  const before = box.snapshot();
  const { stdout } = shift(box, '.', '--dry');
  expect(box.snapshot()).toEqual(before);
  expect(stdout).toContain(`main.ts:2:8 error unresolved: './gone' names no file.`);
  expect(stdout).toMatch(/^unresolved: 1$/m);
  expect(stdout).toMatch(/^specifier edits: 1$/m);
});

test.each([
  ['--dry-run', 'preview with --dry'],
  ['--check', 'preview with --dry'],
  ['--update-tsconfig', 'edit JSON files'],
  ['--aliases=subpath', 'edit JSON files'],
  ['--to=jsx', 'takes ts, js or none'],
])('%s is refused, and nothing is written', (flag, message) => {
  const box = new Sandbox({ 'a.ts': '', 'main.ts': `import './a';` });
  const { status, stdout } = shift(box, '.', flag);
  expect(stdout).toContain(message);
  expect(status).toBe(1);
  expect(box.read('main.ts')).toBe(`import './a';`);
});

test('encodings survive, and ignored or read-only files stay', () => {
  const files = {
    'a.ts': '',
    '.gitignore': 'ignored.ts',
    'ignored.ts': `import './a';`,
    'locked.ts': `import './a';`,
    'bom.ts': `\ufeffimport './a';\r\n`,
    'latin.ts': Buffer.from(`import './a'; // café`, 'latin1'),
    'wide.ts': Buffer.from(`\ufeffimport './a'; // café`, 'utf16le'),
  };
  const [ours, theirs] = [new Sandbox(files), new Sandbox(files)];
  for (const box of [ours, theirs]) fs.chmodSync(box.path('locked.ts'), 0o444);
  expect(ours.cli().stderr).toContain('3 changed');
  expect(shift(theirs, '.').stdout).toContain('io-error');
  expect(theirs.snapshot()).toEqual(ours.snapshot());
});
