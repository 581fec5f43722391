import { describe, expect, test } from 'vitest';
import { BIN, Sandbox, tsconfig } from '../support/project.ts';
import { node26 } from '../support/tools.ts';

const many = (amount, entry) => Object.assign({}, ...Array.from({ length: amount }, (_, i) => entry(i)));
const linesOf = (files, args) => new Sandbox(files).cli(args).stderr.trimEnd().split('\n');

describe('an error shows its line', () => {
  const frameOf = (content) => linesOf({ 'a.ts': content }).slice(1, 3);

  test.each([
    ['plain text', `import './gone';`, `import './gone';`, 7],
    ['tabs', `\timport\t'./gone';`, `import  './gone';`, 8],
    ['wide characters', `/* 漢字😀 */ import './gone';`, `/* 漢字😀 */ import './gone';`, 20],
    ['combining marks', `/* e\u0301 */ import './gone';`, `/* e\u0301 */ import './gone';`, 15],
    ['CRLF', `import './gone';\r\nlet a;\r\n`, `import './gone';`, 7],
    ['UTF-16', Buffer.from(`\ufeff/* 字 */ import './gone';\r\n`, 'utf16le'), `/* 字 */ import './gone';`, 16],
    ['control characters', `/*\x1b[2J*/import './gone';`, `/*\\x1b[2J*/import './gone';`, 18],
  ])('with %s', (_, content, shown, column) => {
    expect(frameOf(content)).toEqual([`  1 │ ${shown}`, `    │ ${' '.repeat(column)}^^^^^^^^`]);
  });

  test('clipped, if it has 100 KB', () => {
    const [line, mark] = frameOf(`${'a();'.repeat(12_500)}import './gone';${'b();'.repeat(12_500)}`);
    expect(line).toMatch(/^ {2}1 │ ….*import '.\/gone';.*…$/);
    expect(line.length).toBeLessThanOrEqual(120);
    expect(mark.indexOf('^')).toBe(line.indexOf(`'./gone'`));
  });
});

describe('one cause is told once', () => {
  test('in an application of 300 JSX files, with 60 aliases that Jest holds back', () => {
    const jest = { moduleNameMapper: { '^@/(lib\\d+)$': '<rootDir>/fakes/$1', '^@/(.*)$': '<rootDir>/src/$1' } };
    const files = {
      'package.json': { type: 'module', scripts: { test: 'jest', seed: 'tsx src/seed.ts' }, jest },
      'tsconfig.json': tsconfig({ module: 'preserve', jsx: 'react-jsx', paths: { '@/*': ['./src/*'] } }),
      'src/seed.ts': '',
      ...many(300, (i) => ({ [`src/View${i}.tsx`]: `import './view.css';\nexport const View = <p />;` })),
      ...many(60, (i) => ({
        [`src/lib${i}.ts`]: '',
        [`src/lib${i}.test.ts`]: `import '@/lib${i}';`,
      })),
      'src/view.css': '',
    };
    const box = new Sandbox(files);
    const { findings, next } = JSON.parse(box.cli(['--native', '--dry-run', '--format', 'json']).stdout);
    expect(findings.filter(({ code }) => code === 'would-break').length).toBeGreaterThanOrEqual(60);
    expect(next[0].command).toContain('--follow');
    expect(box.cli(['--native']).stderr.trimEnd().split('\n').length).toBeLessThanOrEqual(50);
  });

  test('in 40 workspaces with an unknown build tool and a missing base tsconfig', () => {
    const lines = linesOf({
      'package.json': { workspaces: ['packages/*'] },
      ...many(40, (i) => ({
        [`packages/p${i}/package.json`]: { name: `p${i}`, type: 'module', scripts: { build: 'forge src/main.ts' } },
        [`packages/p${i}/tsconfig.json`]: { extends: '@acme/tsconfig/base.json' },
        [`packages/p${i}/src/main.ts`]: `import './a';`,
        [`packages/p${i}/src/a.ts`]: '',
      })),
    });
    expect(lines.join('\n')).toMatch(/unknown-build.*38 more warnings.*config-error.*38 more errors/s);
    // From the root, "npm run build" would not run a workspace's script.
    expect(lines.join(' ')).not.toContain('"npm run build"');
    expect(lines.length).toBeLessThanOrEqual(40);
  });

  test('for a pin of Node that keeps three commands', () => {
    const scripts = { a: 'tsx a.ts', b: 'tsx a.ts', c: 'tsx a.ts' };
    const lines = linesOf({ 'package.json': { type: 'module', scripts }, '.nvmrc': '20\n', 'a.ts': '' }, ['--scripts']);
    expect(lines.filter((line) => line.includes('node-version'))).toHaveLength(1);
    expect(lines.filter((line) => line.endsWith('keeps tsx because of .nvmrc:1'))).toHaveLength(3);
  });
});

test('the summary names only the workspaces that have errors', () => {
  const member = (name, text) => ({ [`${name}/package.json`]: { name }, [`${name}/a.ts`]: text });
  const files = {
    'package.json': { workspaces: ['*'] },
    ...member('a', `import './x';`),
    ...member('b', ''),
    ...member('c', `import './x'; import './y';`),
  };
  expect(linesOf(files)).toContain('The errors are in c (2), a (1).');
});

describe('under --scripts', () => {
  const files = {
    'package.json': { type: 'module', scripts: { good: 'tsx good.ts', seed: 'tsx seed.ts' } },
    'good.ts': '',
    'seed.ts': `import './model.ts';`,
    'model.ts': '\n@entity class A {}',
  };

  test('each command is listed, and one that keeps its loader names the line that keeps it', async () => {
    expect((await new Sandbox(files).migrate({ scripts: true })).commands).toEqual([
      { file: 'package.json', name: 'good', loader: 'dropped', causes: [] },
      {
        file: 'package.json',
        name: 'seed',
        loader: 'kept',
        causes: [{ file: 'model.ts', line: 2, code: 'node-syntax' }],
      },
    ]);
    expect(linesOf(files, ['--scripts'])).toEqual(
      expect.arrayContaining(['  ✓ good  node good.ts', '  ✗ seed  keeps tsx because of model.ts:2']),
    );
  });

  test('the verdict says so if this Node is too old for the new commands', () => {
    const verdictUnder = (version) => {
      const box = new Sandbox({
        ...files,
        '.old.cjs': `Object.defineProperty(process.versions, 'node', { value: '${version}' });`,
      });
      const { stderr } = box.run(node26(), ['-r', './.old.cjs', BIN, '--scripts', '--ignore', '.old.cjs']);
      return /^Node .*/m.exec(stderr)[0];
    };
    expect(verdictUnder('22.18.0')).toBe('Node 22.18 or later can run 1 of 3 sources.');
    expect(verdictUnder('22.17.1')).toMatch(/^Node 22.18 .* The new commands require it, and this is Node 22.17.1.$/);
  });

  test('--format github has the verdict and the steps too', () => {
    const { stderr } = new Sandbox(files).cli(['--scripts', '--format', 'github']);
    expect(stderr).toMatch(/can run 1 of 3 sources.*\nNext\n {2}1\. Fix the error/s);
  });
});

describe('the summary and the next steps', () => {
  const SOURCES = { 'a.ts': 'export type A = 1;\nexport const a = 1;', 'main.ts': `export { A, a } from './a';` };

  test('count imports, with type marks and config files apart', () => {
    const box = new Sandbox({
      ...SOURCES,
      'tsconfig.json': { compilerOptions: { module: 'commonjs', outDir: 'dist' } },
      'lazy.ts': `require('./a');\nimport './gone';`,
    });
    expect(JSON.parse(box.cli(['-d', '--format', 'json']).stdout).summary).toMatchObject({
      correctedImports: 1,
      heldBackImports: 1,
      unresolvedImports: 1,
      typeMarks: 1,
      configFiles: 1,
    });
    const { stderr } = box.cli();
    expect(stderr).toContain('1 of 3 imports corrected, 1 held back, 1 unresolved. 1 "type" mark added.\n');
    expect(stderr).not.toMatch(/Node|workspace|errors are in/);
  });

  test('start with an upgrade of TypeScript or of a pinned Node', async () => {
    const old = {
      'package.json': { devDependencies: { typescript: '5.4.5' } },
      'tsconfig.json': { compilerOptions: { outDir: 'dist' } },
    };
    expect((await new Sandbox({ ...SOURCES, ...old }).migrate()).next[0].command).toBe('npm install -D typescript@5.7');
    const pinned = { 'package.json': { type: 'module', scripts: { go: 'tsx main.ts' } }, '.nvmrc': '20\n' };
    const { next } = await new Sandbox({ ...SOURCES, ...pinned }).migrate({ scripts: true });
    expect(next[0].text).toContain('Upgrade to Node 22.18 or later in .nvmrc');
  });

  test('do not offer --unsafe where the tests would go on passing with another module', async () => {
    const { findings, next } = await new Sandbox({
      ...SOURCES,
      'package.json': { scripts: { test: 'vitest run' } },
      'vitest.config.js': String.raw`export default { resolve: { alias: [{ find: /^\.\/(a)$/, replacement: '/dist/$1.js' }] } };`,
    }).migrate();
    expect(findings).toMatchObject([{ code: 'would-break' }]);
    expect(JSON.stringify([findings, next])).not.toContain('--unsafe');
  });

  test('offer an ignore comment for a computed import, and that frees the command', async () => {
    const manifest = { type: 'module', scripts: { go: 'tsx main.ts' } };
    const box = new Sandbox({ 'package.json': manifest, 'main.ts': 'await import(process.argv[2]);' });
    const { message } = (await box.migrate({ scripts: true })).findings.find(({ code }) => code === 'loader-kept');
    const [comment] = /\/\/ \S+/.exec(message);
    expect(message).not.toContain('--unsafe');
    box.write({ 'main.ts': `${comment}\n${box.read('main.ts')}` });
    expect((await box.migrate({ scripts: true })).commands).toMatchObject([{ loader: 'dropped' }]);
  });

  test('under --node, put the error that stops the most sources first, and list those sources', async () => {
    const { next, notRunnable } = await new Sandbox({
      'few.ts': 'export const few = __dirname;',
      'many.ts': '\nexport const many = __dirname;',
      'one.ts': `import './few.ts';\nimport './many.ts';`,
      'two.ts': `import './many.ts';`,
      'fine.ts': 'export {};',
    }).migrate({ node: true });
    expect(next.slice(0, 2).map(({ text }) => text)).toEqual([
      'Fix the error at many.ts:2, which keeps 3 sources from running.',
      'Fix the error at few.ts:1, which keeps 2 sources from running.',
    ]);
    expect(notRunnable).toEqual(['few.ts', 'many.ts', 'one.ts', 'two.ts']);
  });
});
