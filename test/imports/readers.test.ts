import { describe, expect, test } from 'vitest';
import { empty, example, expectRun, link, rewrites, Sandbox } from '../support/project.ts';

const ALLOW = { allowImportingTsExtensions: true };
const REWRITE = { rewriteRelativeImportExtensions: true };
const PATHS = { paths: { '@/*': ['./src/*'] } };
const UPDATE = { updateTsconfig: true };
const config = (compilerOptions, rest = {}) => ({ ...rest, compilerOptions });
const sources = (specifier = './sum') => ({ 'src/sum.ts': '', 'src/app.ts': `import '${specifier}';` });
const corrected = (specifier = './sum.ts') => ({ 'src/app.ts': `import '${specifier}';` });
const scripts = (all, rest = {}) => ({ 'package.json': { scripts: all, ...rest } });
const typescript = (version) => ({ 'node_modules/typescript/package.json': { version } });

describe('which configurations get an option', () => {
  example('a build that extends a check', {
    files: {
      ...sources(),
      'tsconfig.json': config({ noEmit: true }),
      'tsconfig.lib.json': config({ noEmit: false, outDir: 'lib' }, { extends: './tsconfig.json' }),
    },
    options: UPDATE,
    after: {
      ...corrected(),
      'tsconfig.json': config({ noEmit: true, ...REWRITE }),
    },
  });

  example('the only project that extends a base', {
    files: {
      ...sources(),
      'base.json': config({ strict: true }),
      'tsconfig.json': config({}, { extends: './base.json' }),
    },
    after: { ...corrected(), 'tsconfig.json': config(REWRITE, { extends: './base.json' }) },
  });

  example('not one that inherits it', {
    files: {
      ...sources(),
      'tsconfig.json': config({ outDir: 'a' }),
      'tsconfig.b.json': config({ outDir: 'b' }, { extends: './tsconfig.json' }),
    },
    options: UPDATE,
    after: { ...corrected(), 'tsconfig.json': config({ outDir: 'a', ...REWRITE }) },
  });

  example('one that reaches the file by an import, and none that holds nothing', {
    files: {
      ...sources(),
      'cli.ts': `import type {} from './src/app.ts';`,
      'tsconfig.json': { files: [] },
      'tsconfig.cli.json': config({ noEmit: true }, { files: ['cli.ts'] }),
      'tsconfig.sum.json': config({ noEmit: true }, { files: ['src/sum.ts'] }),
    },
    options: UPDATE,
    after: { ...corrected(), 'tsconfig.cli.json': config({ noEmit: true, ...ALLOW }, { files: ['cli.ts'] }) },
  });

  example('one that only a script names', {
    files: {
      ...sources(),
      ...scripts({ build: 'cd conf && cross-env A=1 npx tsc -p ship.json' }),
      'conf/ship.json': config({}, { include: ['../src'] }),
    },
    options: UPDATE,
    after: { ...corrected(), 'conf/ship.json': config(REWRITE, { include: ['../src'] }) },
  });

  for (const [name, text] of [
    ['a.js', `/** @import { Sum } from './sum%' */`],
    ['a.ts', `export {}; declare module './sum%' {}`],
  ]) {
    example(`one that meets ${text}`, {
      files: { 'sum.ts': '', [name]: text.replace('%', ''), 'tsconfig.json': config({ noEmit: true, checkJs: true }) },
      options: UPDATE,
      after: { [name]: text.replace('%', '.ts'), 'tsconfig.json': config({ noEmit: true, checkJs: true, ...ALLOW }) },
    });
  }

  example('one that meets only a type-only import, before TypeScript 5.2', {
    files: {
      ...typescript('5.1.6'),
      'sum.ts': '',
      'a.ts': `import type {} from './sum';`,
      'tsconfig.json': config({ noEmit: true }),
    },
    options: UPDATE,
    after: { 'a.ts': `import type {} from './sum.ts';`, 'tsconfig.json': config({ noEmit: true, ...ALLOW }) },
  });
});

describe('a configuration that only checks, and meets an alias', () => {
  const run = (name, files, before, after) =>
    example(name, {
      files: { ...sources('@/sum'), ...files, 'tsconfig.json': config({ ...PATHS, ...before }) },
      options: UPDATE,
      after: { ...corrected('@/sum.ts'), 'tsconfig.json': config({ ...PATHS, ...after }) },
    });
  run('since it says so', {}, { ...REWRITE, noEmit: true }, { ...ALLOW, noEmit: true });
  run('since it has no output', {}, {}, { ...ALLOW, noEmit: true });
  run('since its scripts do', scripts({ check: 'concurrently "tsc --noEmit" vite' }), {}, { ...ALLOW, noEmit: true });
  test.each([
    [{ check: 'tsc --noEmit' }, { outDir: 'o' }],
    [{ check: 'tsc --noEmit', build: 'make' }, {}],
  ])('is not silenced under %j with %j', (all, own) =>
    expectRun({
      files: { ...sources('@/sum'), ...scripts(all), 'tsconfig.json': config({ ...PATHS, ...own }) },
      options: UPDATE,
      findings: ['would-break'],
    }),
  );
  run(
    'since it emits only declarations',
    scripts({ types: 'tsc --emitDeclarationOnly' }),
    { declaration: true },
    { declaration: true, ...ALLOW, emitDeclarationOnly: true },
  );

  example('does not silence one that extends it', {
    files: {
      ...sources('@/sum'),
      'cli/a.ts': '',
      'tsconfig.json': config(PATHS),
      'cli/tsconfig.json': config({ outDir: 'o' }, { extends: '../tsconfig.json' }),
    },
    options: UPDATE,
    after: {
      ...corrected('@/sum.ts'),
      'tsconfig.json': config({ ...PATHS, ...ALLOW, noEmit: true }),
      'cli/tsconfig.json': config(
        { outDir: 'o', noEmit: false, allowImportingTsExtensions: false },
        { extends: '../tsconfig.json' },
      ),
    },
  });

  test.each(['tsc --noEmit false', 'npm run check -- --noEmit false'])('is a build under the script %s', (build) =>
    expectRun({
      files: {
        ...sources('@/sum'),
        ...scripts({ check: 'tsc', build }),
        'tsconfig.json': config({ ...PATHS, noEmit: true }),
      },
      findings: ['would-break'],
    }),
  );
});

describe('would-break', () => {
  const held = (name, files, words, options = {}) =>
    test(name, async () => {
      const { findings } = await expectRun({ files, options: { ...UPDATE, ...options }, findings: ['would-break'] });
      expect(findings[0].message).toContain(words);
    });
  const two = { ...sources(), 'src/other.ts': `import './sum';` };

  held('TypeScript 4', { ...two, ...typescript('4.9.5'), 'tsconfig.json': config({ noEmit: true }) }, '4.9.5');
  held('a build before 5.7', { ...two, ...typescript('5.6.3'), 'tsconfig.json': config({ outDir: 'o' }) }, '5.7');
  held(
    'a declared version that is not installed',
    { ...two, ...scripts({}, { devDependencies: { typescript: '~4.8.0' } }), 'tsconfig.json': {} },
    '4.8.0',
  );
  held(
    'a generated configuration',
    {
      ...two,
      '.gitignore': '.kit',
      '.kit/tsconfig.json': { include: ['../src'] },
      'tsconfig.json': { files: [], references: [{ path: './.kit' }] },
    },
    'git ignores',
  );
  held('Babel', { ...two, ...scripts({ b: 'babel src -d lib -x .ts' }) }, 'rewriteImportExtensions');
  held('swc', { ...two, ...scripts({ b: 'swc src -d lib' }) }, '.swcrc');
  held('esbuild', { ...two, ...scripts({ b: "esbuild 'src/**/*.ts' --outdir=lib" }) }, '--bundle');
  held('tsup', { ...two, ...scripts({ b: 'tsup --no-bundle' }) }, 'tsup');
  held('Nest with swc', { ...two, ...scripts({ b: 'nest build -b swc' }) }, '.swcrc');
  held('tsc with files', { ...two, ...scripts({ b: 'tsc src/app.ts src/other.ts' }) }, 'list of files');
  held(
    'a resolution that reads no imports',
    {
      ...sources('@/sum'),
      ...typescript('5.9.3'),
      'tsconfig.json': config({ ...PATHS, module: 'commonjs', noEmit: true }),
    },
    'node10',
    { aliases: 'subpath' },
  );
  held(
    'an alias with two meanings',
    {
      ...sources('@/sum'),
      'mock/sum.ts': '',
      'tsconfig.json': config(PATHS),
      'tsconfig.test.json': config({ paths: { '@/*': ['./mock/*'] } }),
    },
    'tsconfig.test.json',
    { aliases: 'relative' },
  );
  held(
    'a project that builds elsewhere',
    {
      'src/sum.ts': '',
      'spec/a.ts': `import '../src/sum';`,
      'src/tsconfig.json': config({ composite: true, outDir: '../lib' }),
      'spec/tsconfig.json': config({ outDir: '../tmp' }, { references: [{ path: '../src' }] }),
    },
    'builds elsewhere',
  );
  held(
    'marks that TypeScript cannot read',
    { ...typescript('4.4.4'), 'tsconfig.json': {}, 'a.ts': 'type A = 1; const b = 1; export { A, b };' },
    '4.4.4',
  );
  for (const text of [
    'module.exports = make({ preset: "ts-jest" });',
    'module.exports = { ...base, preset: "ts-jest" };',
    'const c = { preset: "ts-jest" }; tweak(c); module.exports = c;',
  ])
    held(text, { ...two, 'jest.config.cjs': text, 'tsconfig.json': config({ outDir: 'o' }) }, 'moduleNameMapper');

  test.each([
    [
      'babel src -d lib -x .ts',
      { '.babelrc': { presets: [['@babel/preset-typescript', { rewriteImportExtensions: true }]] } },
    ],
    ['babel legacy -d lib -x .ts', { 'legacy/a.js': '' }],
    ['esbuild src/app.ts --bundle', {}],
    ['swc src -d lib', { '.swcrc': { jsc: REWRITE } }],
    ['echo swc src', {}],
  ])('nothing stands against %s', (build, files) =>
    expectRun({ files: { ...sources(), ...scripts({ build }), ...files }, after: corrected() }),
  );

  example('a package that declares a newer TypeScript than is installed above it', {
    files: {
      ...sources(),
      ...typescript('4.0.0'),
      ...scripts({}, { devDependencies: { typescript: '^5.8.0' } }),
      'tsconfig.json': {},
    },
    options: UPDATE,
    after: { ...corrected(), 'tsconfig.json': `{ "compilerOptions": { "rewriteRelativeImportExtensions": true } }\n` },
  });
});

describe("a tool's settings", () => {
  const built = {
    'src/sum.ts': '',
    'src/app.ts': `import './sum.ts';`,
    'tsconfig.json': config({ outDir: 'o', ...REWRITE }),
  };
  const MAPPER = String.raw`'^(\\.{1,2}/.*)\\.js$': '$1'`;
  rewrites({ main: 'jest.config.ts', files: built, options: UPDATE }, [
    [`export default { preset: 'ts-jest' };`, `export default { preset: 'ts-jest', moduleNameMapper: { ${MAPPER} } };`],
    [
      `import { A } from './src/sum';\nconst all: A = {\n\tpreset: 'ts-jest', // why\n};\nexport default all;`,
      `import type { A } from './src/sum.ts';\nconst all: A = {\n\tpreset: 'ts-jest', // why\n\tmoduleNameMapper: {\n\t\t${MAPPER},\n\t},\n};\nexport default all;`,
    ],
    [
      `export default { ...base, preset: 'ts-jest', moduleNameMapper: { ...paths } };`,
      `export default { ...base, preset: 'ts-jest', moduleNameMapper: { ...paths, ${MAPPER} } };`,
    ],
    [
      `export default { projects: [{ preset: 'ts-jest' }] };`,
      `export default { projects: [{ preset: 'ts-jest', moduleNameMapper: { ${MAPPER} } }] };`,
    ],
    [`export default make({ preset: 'ts-jest', moduleNameMapper: { ${MAPPER} } });`],
  ]);

  example('are only mentioned without --update-tsconfig', {
    files: { ...built, 'jest.config.json': { preset: 'ts-jest' } },
    findings: ['tsconfig-option'],
  });

  example('are not needed where nothing is rewritten', {
    files: { ...built, 'tsconfig.json': config({ noEmit: true, ...ALLOW }), 'jest.config.json': { preset: 'ts-jest' } },
    options: UPDATE,
  });

  example('are needed for --to js', {
    files: { ...sources(), 'tsconfig.json': {}, ...scripts({ dev: 'ts-node src/app.ts' }) },
    options: { ...UPDATE, to: 'js' },
    after: { ...corrected('./sum.js'), 'tsconfig.json': '{ "ts-node": { "experimentalResolver": true } }\n' },
  });
});

test('a run in one workspace gives the setting to a reader in another, and edits none of its sources', async () => {
  const files = {
    ...empty('kit/sum.ts'),
    'package.json': { workspaces: ['kit', 'web'] },
    'kit/package.json': { name: 'kit', exports: './index.ts' },
    'kit/index.ts': `import './sum';`,
    'web/package.json': { name: 'web' },
    'web/tsconfig.json': config({ noEmit: true }),
    'web/app.ts': `import 'kit';`,
    'node_modules/kit': link('../kit'),
  };
  const [whole, parts] = [new Sandbox(files), new Sandbox(files)];
  expect((await whole.migrate(UPDATE)).findings).toEqual([]);
  expect(await parts.migrate({ cwd: 'kit' })).toMatchObject({
    findings: [],
    changes: [{ file: 'index.ts' }, { file: '../web/tsconfig.json' }],
  });
  expect(parts.snapshot()).toEqual(whole.snapshot());
  expect(whole.read('web/tsconfig.json')).toContain('allowImportingTsExtensions');
});

test.each([
  ['5.2.2', [], { noEmit: true }],
  ['5.2.2', ['root.ts'], undefined],
  ['5.9.3', ['root.ts'], { emitDeclarationOnly: true, declaration: true }],
])(
  'under TypeScript %s, a project that is checked with --noEmit and referred to by one of %j',
  async (typescript, files, gained) => {
    const box = new Sandbox({
      'package.json': {
        scripts: { check: 'tsc --noEmit -p tsconfig.app.json --composite false' },
        devDependencies: { typescript },
      },
      'tsconfig.json': { files, references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': { compilerOptions: { composite: true, paths: { '@/*': ['./src/*'] } }, include: ['src'] },
      'root.ts': '',
      'src/a.ts': '',
      'src/main.ts': `import '@/a';`,
    });
    const { compilerOptions } = JSON.parse(box.read('tsconfig.app.json'));
    const { findings } = await box.migrate(UPDATE);
    expect(findings.map(({ code }) => code)).toEqual(gained ? [] : ['would-break']);
    expect(JSON.parse(box.read('tsconfig.app.json')).compilerOptions).toEqual({
      ...compilerOptions,
      ...(gained && ALLOW),
      ...gained,
    });
  },
);

describe('a project that only a root with no files refers to', () => {
  const app = (gained = {}) => config({ composite: true, ...PATHS, ...gained }, { include: ['src'] });
  const files = (version, all) => ({
    ...sources('@/sum'),
    ...scripts(all, { devDependencies: { typescript: '~5.2.2', 'vue-tsc': version } }),
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': app(),
  });

  test.each([
    ['vue-tsc --noEmit', '1.8.27', 'emitDeclarationOnly'],
    ['vue-tsc --noEmit', '^1.2.0', 'emitDeclarationOnly'],
    ['vue-tsc --noEmit', '2.0.29', 'noEmit'],
    ['vue-tsc --build --noEmit', '1.8.27', 'noEmit'],
    ['tsc --noEmit', '1.8.27', 'noEmit'],
  ])('under %s with vue-tsc %s gets %s', (check, version, silencer) =>
    expectRun({
      files: files(version, { check }),
      options: UPDATE,
      after: { ...corrected('@/sum.ts'), 'tsconfig.app.json': app({ ...ALLOW, [silencer]: true }) },
    }),
  );

  example('is held back if vue-tsc 1 rules out noEmit, and a flag rules out emitDeclarationOnly', {
    files: files('1.8.1', { build: 'vue-tsc --noEmit', check: 'vue-tsc --noEmit -p tsconfig.app.json' }),
    options: UPDATE,
    findings: ['would-break'],
  });
});

example('an import of output that is not built yet stays, with no finding', {
  files: {
    'tsconfig.json': config({ rootDir: 'src', outDir: 'lib' }, { include: ['src'] }),
    'src/sum.ts': '',
    'test/sum.js': `import '../lib/sum';`,
  },
});
