/** `--keep-passing` and `--keep-broken`. */
import { describe, expect, test } from 'vitest';
import { MOST_TRIES } from '../../src/verify/search.ts';
import { isWindows, Sandbox } from '../support/project.ts';

const [OLD, NEW] = [`import './a';\n`, `import './a.ts';\n`];
const CONFIG = { compilerOptions: { noEmit: true } };

function monorepo(count, files = {}) {
  const members = Array.from({ length: count }, (_, i) => [
    [`w${i}/package.json`, { name: `w${i}` }],
    [`w${i}/tsconfig.json`, CONFIG],
    [`w${i}/a.ts`, ''],
    [`w${i}/main.ts`, OLD],
    [`w${i}/other.ts`, OLD],
  ]);
  return new Sandbox({ 'package.json': { workspaces: ['*'] }, ...Object.fromEntries(members.flat()), ...files });
}

/** A check that fails while one of some files is corrected, and notes each of its runs. */
const failsOn = (files, flags = '-q') => `printf x >> runs; ! grep ${flags} a.ts ${files}`;
/** Not counting the run before the edits, and the one that failed. */
const repeatsIn = (box) => box.read('runs').length - 2;
const keepPassing = (box, ...verify) => box.migrate({ verify, keepPassing: true });

describe.skipIf(isWindows)('--keep-passing', () => {
  test.each([0, 37, 63])('keeps 63 of 64 workspaces when w%i fails, and undoes its setting too', async (i) => {
    const box = monorepo(64);
    const { verification, summary, findings } = await keepPassing(box, 'printf x >> other', failsOn(`w${i}/main.ts`));
    expect(verification.undone).toEqual(['main.ts', 'other.ts', 'tsconfig.json'].map((name) => `w${i}/${name}`));
    expect([summary.correctedImports, summary.configFiles, JSON.parse(box.read(`w${i}/tsconfig.json`))]).toEqual([
      126,
      63,
      CONFIG,
    ]);
    expect(findings).toMatchObject([{ code: 'verify-failed', message: expect.stringContaining(`w${i}/`) }]);
    expect(repeatsIn(box)).toBeLessThanOrEqual(10);
    // The search does not repeat the check that passes.
    expect([box.read('other'), verification.passed.length]).toEqual(['xxx', 2]);
  });

  test('needs two more runs where the failure names the file', async () => {
    const box = monorepo(64);
    const { verification } = await keepPassing(box, failsOn('w9/main.ts', '-l'));
    expect([verification.undone, repeatsIn(box), box.read('w9/other.ts')]).toEqual([['w9/main.ts'], 2, NEW]);
  });

  test('finds several causes, of one check and of another', async () => {
    const { verification } = await keepPassing(monorepo(8), failsOn('w1/main.ts w6/main.ts'), failsOn('w3/main.ts'));
    expect([...new Set(verification.undone.map((file) => file.slice(0, 2)))]).toEqual(['w1', 'w3', 'w6']);
  });

  test('suspects fixtures before their workspace', async () => {
    const fixtures = { 'w2/fixtures/a.ts': '', 'w2/fixtures/one.ts': OLD, 'w2/fixtures/two.ts': OLD };
    const { verification } = await keepPassing(monorepo(4, fixtures), failsOn('w2/fixtures/two.ts'));
    expect(verification.undone).toEqual(['w2/fixtures/two.ts']);
  });

  test('suspects the edits that only --unsafe makes before their workspace', async () => {
    const box = monorepo(4, {
      'w2/tsconfig.json': { compilerOptions: { outDir: 'lib', paths: { '@/*': ['./*'] } } },
      'w2/main.ts': `import '@/a';\n`,
    });
    const { verification } = await box.migrate({ verify: [failsOn('w2/main.ts')], keepPassing: true, unsafe: true });
    expect([verification.undone, box.read('w2/other.ts')]).toEqual([['w2/main.ts'], NEW]);
  });

  test('keeps a shared setting that the others need, and what the formatter wrote', async () => {
    const extending = { extends: '../tsconfig.json' };
    const box = monorepo(2, { 'tsconfig.json': CONFIG, 'w0/tsconfig.json': extending, 'w1/tsconfig.json': extending });
    const formatWith = `sh -c 'for file; do echo >> $file; done' sh`;
    await box.migrate({ verify: [failsOn('w0/main.ts')], keepPassing: true, formatWith });
    expect([box.read('w0/main.ts'), box.read('w1/main.ts')]).toEqual([OLD, `${NEW}\n`]);
    expect(box.read('tsconfig.json')).toContain('allowImportingTsExtensions');
  });

  test('gives up on a check that fails whatever is undone, and restores every file', async () => {
    const box = monorepo(64);
    const before = box.snapshot();
    const { verification } = await keepPassing(box, 'printf x >> runs; test $(cat runs) = x');
    const { runs, ...files } = box.snapshot();
    expect([verification.tries, verification.passed, files]).toEqual([MOST_TRIES, [], before]);
  });
});

test.skipIf(isWindows)('with neither option every file is restored, and both are offered', async () => {
  const box = monorepo(2);
  const { next } = await box.migrate({ verify: [failsOn('w0/main.ts')] });
  expect([box.read('w1/main.ts'), next.map(({ command }) => /--keep-\w+/.exec(command)?.[0])]).toEqual([
    OLD,
    [undefined, '--keep-passing', '--keep-broken'],
  ]);
});

test.skipIf(isWindows)('--keep-broken leaves the edits, and no journal', () => {
  const box = monorepo(1);
  const { status, stdout } = box.cli(['--verify', failsOn('w0/main.ts'), '--keep-broken', '--format', 'json']);
  expect([status, box.read('w0/main.ts'), JSON.parse(stdout).verification]).toMatchObject([
    1,
    NEW,
    { isBroken: true, passed: [] },
  ]);
  expect(Object.keys(box.snapshot()).join()).not.toContain('journal');
});

test.each([[{ keepPassing: true }], [{ keepBroken: true }], [{ verify: ['a'], keepPassing: true, keepBroken: true }]])(
  '%j is a wrong call',
  async (options) => {
    await expect(monorepo(1).migrate(options)).rejects.toMatchObject({ code: 'ERR_USAGE' });
  },
);
