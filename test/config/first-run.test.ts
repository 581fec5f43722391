/** The command with no option: its settings, imports of build output, and the readers that it knows. */
import { describe, expect, test } from 'vitest';
import { empty, example, link, rewrites, Sandbox } from '../support/project.ts';

const CHECKS = { compilerOptions: { noEmit: true } };
const ALLOWS = { compilerOptions: { noEmit: true, allowImportingTsExtensions: true } };
const BUILDS = { compilerOptions: { module: 'commonjs', outDir: 'dist' } };
const SOURCES = { 'a.ts': '', 'main.ts': `import './a';` };
const CORRECTED = { 'main.ts': `import './a.ts';` };

describe('settings', () => {
  example('a run adds what its own edits need', {
    files: { ...SOURCES, 'tsconfig.json': CHECKS },
    after: { ...CORRECTED, 'tsconfig.json': ALLOWS },
  });

  example('updateTsconfig: false edits only sources', {
    files: { ...SOURCES, 'tsconfig.json': CHECKS },
    options: { updateTsconfig: false },
    after: CORRECTED,
    findings: ['tsconfig-option'],
  });

  example('a tsconfig that reads no changed file stays, though it lacks the option', {
    files: { ...SOURCES, 'old/tsconfig.json': CHECKS, 'old/b.ts': '', 'old/c.ts': `import './b.ts';` },
    after: CORRECTED,
    findings: ['tsconfig-option'],
  });

  test('--check passes where no import needs correcting, and --update-tsconfig --check does not', () => {
    const box = new Sandbox({ ...SOURCES, ...CORRECTED, 'tsconfig.json': CHECKS });
    expect([box.cli(['--check']).status, box.cli(['--check', '--update-tsconfig']).status]).toEqual([0, 1]);
  });

  test('a next step keeps --no-update-tsconfig, unless it is the step that adds the settings', () => {
    const box = new Sandbox({ ...SOURCES, 'tsconfig.json': CHECKS });
    expect(box.cli(['--no-update-tsconfig', '-d']).stderr).toContain('correct-ts-specifiers --update-tsconfig\n');
    box.write({ 'tsconfig.json': ALLOWS });
    expect(box.cli(['--no-update-tsconfig', '-d']).stderr).toContain('correct-ts-specifiers --no-update-tsconfig\n');
    expect(box.cli(['--no-update-tsconfig', '--native']).status).toBe(2);
  });

  test.each([
    ['ts-jest', {}, { jest: { preset: 'ts-jest' }, devDependencies: { 'ts-jest': '^29.4.5' } }],
    ['Jest', { to: 'js' }, { scripts: { test: 'jest' } }],
    ['Mocha', {}, { scripts: { test: 'mocha -r ts-node/register' }, devDependencies: { mocha: '10.8.2' } }],
  ])('%s gets the same settings from two runs as from one', async (_, options, manifest) => {
    const files = { ...SOURCES, 'package.json': manifest, 'tsconfig.json': BUILDS };
    const [once, twice] = [new Sandbox(files), new Sandbox(files)];
    expect((await once.migrate(options)).changes.map(({ file }) => file)).toContain('package.json');
    await twice.migrate({ ...options, updateTsconfig: false });
    await twice.migrate({ ...options, updateTsconfig: true });
    expect(twice.snapshot()).toEqual(once.snapshot());
  });

  test('a workspace that inherits the rewrite option from this run gets what its ts-jest then needs', async () => {
    const box = new Sandbox({
      'package.json': { workspaces: ['one', 'two'] },
      'tsconfig.json': { ...BUILDS, include: ['one'] },
      'one/package.json': {},
      'one/a.ts': '',
      'one/main.ts': `import './a';`,
      'two/package.json': { jest: { preset: 'ts-jest' } },
      'two/tsconfig.json': { extends: '../tsconfig.json', ...ALLOWS, include: ['.'] },
      'two/a.ts': '',
      'two/main.ts': `import './a.ts';`,
    });
    expect((await box.migrate({ cwd: 'one' })).findings).toEqual([]);
    expect(box.read('two/package.json')).toContain('moduleNameMapper');
  });
});

describe('output beside its source', () => {
  const files = {
    'package.json': { scripts: { build: 'tsc' } },
    '.gitignore': 'a.js\n',
    'tsconfig.json': { compilerOptions: { module: 'commonjs', rewriteRelativeImportExtensions: true } },
    'a.ts': '',
  };
  const built = { ...files, 'a.js': '' };
  rewrites({ files: built }, [
    [`import './a';`, `import './a.ts';`],
    [`import './a.js';`, `import './a.ts';`],
  ]);
  describe('that git does not ignore', () =>
    rewrites({ files: { ...built, '.gitignore': '' } }, [[`import './a';`, undefined, 'ambiguous']]));
  describe('that tsc does not write', () =>
    rewrites({ files: { ...built, 'tsconfig.json': ALLOWS } }, [[`import './a';`, undefined, 'ambiguous']]));
  describe.each([built, files])('is what a launcher in JavaScript loads', (given) =>
    rewrites({ files: given, main: 'launch.js' }, [[`require('./a');`]]),
  );

  example('is what another workspace loads by the name of the package', {
    files: {
      'package.json': { workspaces: ['kit'] },
      ...Object.fromEntries(Object.entries(built).map(([name, text]) => [`kit/${name}`, text])),
      'node_modules/kit': link('../kit'),
      'main.ts': `import 'kit/a';`,
    },
  });
});

describe("the package's own build output", () => {
  const files = { 'package.json': { scripts: { build: 'unbuild' } }, '.gitignore': 'dist\n' };
  describe('built', () =>
    rewrites({ files: { ...files, ...empty('dist/a.mjs', 'dist/a.cjs') } }, [[`import './dist/a';`]]));
  describe('not built', () =>
    rewrites({ files }, [
      [`import './dist/a';`, undefined, 'not-built'],
      [`import './dist';`, undefined, 'not-built'],
      [`import './dust/a';`, undefined, 'unresolved'],
    ]));
});

describe('an alias in a list', () => {
  const config = (...aliases) => `export default { resolve: { alias: [${aliases.join(', ')}] } };`;
  const run = (alias) => ({ ...SOURCES, 'vite.config.js': config(alias) });
  for (const find of [`'./a'`, String.raw`/^\.\/a$/`]) {
    const alias = `{ find: ${find}, replacement: '/fake.js' }`;
    example(`is repeated for ${find}`, {
      files: run(alias),
      after: { ...CORRECTED, 'vite.config.js': config(`{ find: './a.ts', replacement: '/fake.js' }`, alias) },
    });
  }
  example('holds the import back if its replacement uses a group', {
    files: run(String.raw`{ find: /^\.\/(a)$/, replacement: '/fakes/$1.js' }`),
    findings: ['would-break'],
  });
});

describe('readers', () => {
  test.each([
    ['vercel.json', {}, 'rewriteRelativeImportExtensions'],
    ['other.json', {}, 'allowImportingTsExtensions'],
  ])('a folder of functions beside %s', async (name, content, option) => {
    const files = { [name]: content, 'tsconfig.json': CHECKS, 'a.ts': '', 'api/hello.ts': `import '../a';` };
    const box = new Sandbox(files);
    await box.migrate();
    expect(Object.keys(JSON.parse(box.read('tsconfig.json')).compilerOptions)).toEqual(['noEmit', option]);
  });

  for (const manifest of [{ scripts: { build: 'next build' } }, { dependencies: { expo: '54.0.0' } }])
    example(`--to js is held back for ${JSON.stringify(manifest)}`, {
      files: { ...SOURCES, 'package.json': manifest },
      options: { to: 'js' },
      findings: ['would-break'],
    });

  example("a twin for one of Metro's configured platforms leaves the import alone", {
    files: {
      ...SOURCES,
      ...empty('a.toaster.ts'),
      'package.json': { dependencies: { 'react-native': '0.81.0' } },
      'metro.config.js': `module.exports = { resolver: { platforms: ['toaster'] } };`,
    },
    findings: ['platform-variants'],
  });

  example('without Metro, a.windows.ts is a file like any other', {
    files: { ...SOURCES, ...empty('a.windows.ts') },
    after: CORRECTED,
  });

  test.each([
    [{ executor: '@nx/esbuild:esbuild', options: { bundle: false } }, 0, ['would-break']],
    [{ executor: '@nx/esbuild:esbuild', configurations: { dev: { bundle: false } } }, 0, ['would-break']],
    [{ executor: '@nx/esbuild:esbuild', options: { main: 'app/main.ts' } }, 1, []],
    [{ executor: '@acme/tools:pack' }, 1, ['unknown-build']],
    [{ command: 'esbuild {projectRoot}/main.ts --outdir=dist' }, 0, ['would-break']],
    [{ executor: 'nx:run-commands', options: { cwd: 'app', commands: ['swc . -d ../dist'] } }, 0, ['would-break']],
  ])('the Nx target %j', async (build, edits, codes) => {
    const sources = { 'app/a.ts': '', 'app/main.ts': `import './a';` };
    const box = new Sandbox({ ...sources, 'nx.json': {}, 'app/project.json': { targets: { build } } });
    const { findings, changes } = await box.migrate();
    expect([changes.length, findings.map(({ code }) => code)]).toEqual([edits, codes]);
  });

  const biome = (rule) => ({ linter: { rules: { correctness: { useImportExtensions: rule } } } });
  test.each([
    ['biome.json', biome({ level: 'error', options: { extensionMappings: { ts: 'js' } } }), ['lint-conflict']],
    ['biome.json', biome({ level: 'off', options: { forceJsExtensions: true } }), []],
    ['biome.json', biome('error'), []],
    ['.oxlintrc.json', { rules: { 'import/extensions': ['error', 'never'] } }, ['lint-conflict']],
    ['.oxlintrc.json', { rules: { 'import/extensions': 'error' } }, []],
  ])('%s with %j', async (name, content, codes) => {
    const { findings, changes } = await new Sandbox({ ...SOURCES, [name]: content }).migrate();
    expect([changes.length, findings.map(({ code }) => code)]).toEqual([1, codes]);
  });
});
