/** What a run under `--verify auto` proves, and what it says about that. */
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { excerptOf } from '../../src/verify/excerpt.ts';
import { problemsIn, worseningOf } from '../../src/verify/problems.ts';
import { isWindows, link, Sandbox } from '../support/project.ts';

const SOURCES = { 'a.ts': 'export const a = 1;\n', 'main.ts': `import './a';\n` };
const inFolder = (folder, manifest) => ({
  [`${folder}/package.json`]: { name: folder, ...manifest },
  [`${folder}/a.ts`]: SOURCES['a.ts'],
  [`${folder}/main.ts`]: SOURCES['main.ts'],
});
const commandsIn = (list) => list.map(({ command, folder }) => `${folder}: ${command}`);
const auto = (box, options) => box.migrate({ verify: ['auto'], ...options });
const withScripts = (scripts, files) => new Sandbox({ ...SOURCES, 'package.json': { scripts }, ...files });

test.each([
  ['tsc', (n) => "a.ts(1,1): error TS2322: Type 'a'.\n".repeat(n)],
  ['tsc --pretty', (n) => `${'a.ts:1:1 - error TS2322: No.\n'.repeat(n)}Found ${n} errors in 1 file.`],
  ['ESLint', (n) => `✖ ${n + 9} problems (${n} errors, 9 warnings)`],
  ['ESLint --max-warnings', (n) => `✖ ${n} problems (0 errors, ${n} warnings)\n\nESLint found too many warnings`],
  ['Biome', (n) => `Checked 3 files in 2ms.\nFound ${n} errors.\n`],
  ['oxlint', (n) => `Found 7 warnings and ${n} errors.\nFinished in 9ms`],
  ['Prettier', (n) => `${'[warn] src/a.ts\n'.repeat(n)}[warn] Code style issues found in ${n} files.`],
  ['Jest', (n) => `Test Suites: 1 failed, 1 total\nTests:       ${n} failed, 4 passed, 9 total`],
  ['Vitest', (n) => ` Test Files  1 failed (1)\n      Tests  ${n} failed | 4 passed (9)`],
  ['Mocha', (n) => `  4 passing (9ms)\n  ${n} failing\n`],
  ['node --test', (n) => `# pass 4\n# fail ${n}\n# cancelled 0`],
])('the problems of %s are counted', (_, print) => {
  const [two, three] = [problemsIn(print(2)), problemsIn(print(3))];
  expect([two.total, worseningOf(three, two), worseningOf(two, two)]).toEqual([2, undefined, undefined]);
  expect(worseningOf(two, three)).toContain('from 2 to 3');
});

test('a suite that crashes, or that loses passing tests, has become worse', () => {
  const before = problemsIn('# pass 4\n# fail 2');
  expect(worseningOf(before, problemsIn('# pass 0\n# fail 1'))).toBe('went from 4 to 0 passed tests');
  expect(worseningOf(before, problemsIn('Cannot find module'))).toBe('failed in another way than before');
});

test('a runner that could not start has nothing to compare', () => {
  expect(problemsIn(' Test Files   (9)\n      Tests  no tests\n     Errors  1 error')).toBeUndefined();
});

test.each([
  'error TS18003: No inputs were found in config file.',
  "error TS2688: Cannot find type definition file for 'node'.",
  "tsconfig.json(1,40): error TS5107: Option 'moduleResolution=node10' is deprecated.",
  "lib/tsconfig.json:1:40 - error TS5107: Option 'moduleResolution=node10' is deprecated.",
  'b.ts(1,7): error TS1109: Expression expected.',
])('a tsc that stopped before it checked types has nothing to compare: %s', (line) => {
  expect(problemsIn(`> tsc\n${line}\n`)).toBeUndefined();
});

test('an excerpt starts at the failure, or else at what is new', () => {
  const noise = Array.from({ length: 50 }, (_, i) => `fine ${i}\n`).join('');
  expect(excerptOf(`${noise}TypeError: no\n${noise}`).split('\n')[2]).toBe('TypeError: no');
  expect(excerptOf(`old error\n${noise}text differs\n${noise}`, `old error\n${noise}`).split('\n')[2]).toBe(
    'text differs',
  );
});

describe.skipIf(isWindows)('a run', () => {
  test("covers each changed workspace for each kind, and repeats nothing that the root's script runs", async () => {
    const box = new Sandbox({
      'package.json': { workspaces: ['*'], scripts: { lint: 'true', test: 'npm test -w one' } },
      ...inFolder('one', { scripts: { build: 'true', test: 'true' } }),
      ...inFolder('two', { scripts: { prepack: 'node -v', test: 'true' } }),
      'idle/package.json': { name: 'idle', scripts: { build: 'false' } },
    });
    expect(commandsIn((await auto(box)).verification.passed)).toEqual([
      'one: npm run build',
      'two: npm run prepack',
      '.: npm test',
      'two: npm test',
      '.: npm run lint',
    ]);
  });

  test("in a workspace that only builds, runs the root's tests and not its build", async () => {
    const box = new Sandbox({
      'package.json': { workspaces: ['*'], scripts: { build: 'true', test: 'true' } },
      ...inFolder('one', { scripts: { build: 'true' } }),
    });
    expect(commandsIn((await auto(box, { cwd: 'one' })).verification.passed)).toEqual([
      '.: npm run build',
      '..: npm test',
    ]);
  });

  test('says what is not proven, why a check failed, and where the whole output is', () => {
    const box = withScripts({
      lint: 'true',
      test: 'echo $(seq 500) | tr " " "\\n"; echo Error: no database; exit 1',
      build: 'skiff deploy',
    });
    const { verification } = JSON.parse(box.cli(['--verify', 'auto', '--format', 'json']).stdout);
    expect(verification.notProven).toEqual([
      'No build was run.',
      'The tests were not run.',
      'No check is known to run tsc.',
    ]);
    const [build, failed] = verification.leftOut;
    expect([build.runWith, path.dirname(failed.log)]).toEqual(['--verify "npm run build"', verification.logs]);
    expect(fs.readFileSync(failed.log, 'utf8')).toContain('\n1\n2\n');
    box.write(SOURCES);
    const { stderr } = box.cli(['--verify', 'auto']);
    for (const words of [
      'Running: npm test\nFailed after',
      '| Error: no database',
      'The tests were not run.',
      'No built output',
    ])
      expect(stderr).toContain(words);
  });

  test.each([
    [1, undefined],
    [2, 'verify-failed'],
  ])('compares a check with one failure before, and %i after', async (after, code) => {
    const count = `grep -q a.ts main.ts && echo '${after} failing' || echo '1 failing'; exit 1`;
    const { findings, verification } = await auto(withScripts({ lint: 'true', test: count }));
    expect([findings[0]?.code, verification.noWorse.length]).toEqual([code, code ? 0 : 1]);
  });

  test('compares failing tests that a pretest script comes before', async () => {
    const files = { 'suite.sh': `grep -q a.ts main.ts && echo '2 failing' || echo '1 failing'; exit 1` };
    const box = withScripts({ lint: 'true', pretest: 'node -v', test: 'sh suite.sh' }, files);
    expect((await auto(box)).findings[0].message).toContain('went from 1 to 2 failed tests');
  });

  test('does not compare a failing script of two programs, since the second never ran', async () => {
    const files = { 'suite.cjs': `console.log('1 failing'); process.exitCode = 1;`, 'other.cjs': '' };
    const box = withScripts({ test: 'node suite.cjs && node other.cjs' }, files);
    const { verification } = await auto(box);
    expect(commandsIn(verification.leftOut)).toEqual(['.: npm test']);
    expect(commandsIn(verification.passed)).toContain('.: node other.cjs');
  });

  test('tries the parts of a failing check, and none that wraps it', async () => {
    const scripts = {
      test: 'npm run test:a && npm run test:b',
      'test:a': 'false',
      'test:b': 'true',
      check: 'npm run test:a -- x; touch ran',
    };
    const box = withScripts(scripts);
    expect([commandsIn((await auto(box)).verification.passed), fs.existsSync(box.path('ran'))]).toEqual([
      ['.: npm run test:b'],
      false,
    ]);
  });

  test('keeps the warning about an unknown build unless that was run', async () => {
    const codes = async (verify) => {
      const box = withScripts({ build: 'node make.cjs', test: 'true' }, { 'make.cjs': '' });
      return (await box.migrate({ verify })).findings.map(({ code }) => code);
    };
    expect([await codes(['npm test']), await codes(['npm run build']), await codes(['auto'])]).toEqual([
      ['unknown-build'],
      [],
      [],
    ]);
  });

  test("turns off the caches of task runners, gives npm none of pnpm's settings, and starts the user's own npm", async () => {
    const test = 'test "$TURBO_FORCE$NX_SKIP_NX_CACHE$NPM_CONFIG_MANAGE_PACKAGE_MANAGER_VERSIONS" = truetrue';
    const box = withScripts({ test }, { 'node_modules/.bin/npm': link('/bin/false') });
    expect(commandsIn((await auto(box)).verification.passed)).toEqual(['.: npm test']);
  });

  test('as a preview lists its commands, and runs none', async () => {
    const box = withScripts({ build: 'touch ran', test: 'jest --watch' });
    const before = box.snapshot();
    const { diff, verification } = await auto(box, { dryRun: true });
    expect([commandsIn(verification.planned), commandsIn(verification.leftOut)]).toEqual([
      ['.: npm run build'],
      ['.: npm test'],
    ]);
    expect([diff.includes('./a.ts'), box.snapshot()]).toEqual([true, before]);
  });

  test('does not count a correction that a generator or a formatter takes back', async () => {
    const generate = `echo "import './a';" > index.ts`;
    const files = { 'index.ts': SOURCES['main.ts'] };
    const built = await auto(withScripts({ build: generate }, files));
    const formatted = await withScripts({}, files).migrate({ formatWith: `${generate}; true` });
    expect(
      [built, formatted].map(({ summary, findings }) => [summary.correctedImports, findings[0].code, findings[0].file]),
    ).toEqual([
      [1, 'generated-file', 'index.ts'],
      [1, 'edit-reverted', 'index.ts'],
    ]);
  });

  test('plans again if the build has generated a file that was missing', async () => {
    const box = withScripts({ build: 'touch table.ts' }, { 'main.ts': `import './a';\nimport './table';\n` });
    expect([(await auto(box)).findings, box.read('main.ts')]).toEqual([[], `import './a.ts';\nimport './table.ts';\n`]);
  });

  test('formats the other files when a formatter refuses one', async () => {
    const prettier = `#!/bin/sh\ncase "$*" in *tsconfig*) echo '[error] tsconfig.json: SyntaxError' >&2; exit 2;; --write*) echo "$@" > formatted;; esac\n`;
    const box = withScripts({}, { '.prettierrc': '{}', 'tsconfig.json': {}, 'node_modules/.bin/prettier': prettier });
    fs.chmodSync(box.path('node_modules/.bin/prettier'), 0o755);
    const { verification } = await box.migrate({ formatWith: 'auto' });
    expect([box.read('formatted'), verification.leftOut[0].reason]).toEqual([
      '--write ./main.ts\n',
      'it refuses tsconfig.json. It gets the other files',
    ]);
  });
});

test('a new option keeps sorted keys in order, and each comment with its key', async () => {
  const config = (added) =>
    `{\n  "compilerOptions": {\n    "module": "nodenext",\n    "outDir": "lib", // built\n${added}    // On.\n    "strict": true\n  }\n}\n`;
  const box = new Sandbox({ ...SOURCES, 'tsconfig.json': config('') });
  await box.migrate();
  expect(box.read('tsconfig.json')).toBe(config('    "rewriteRelativeImportExtensions": true,\n'));
});
