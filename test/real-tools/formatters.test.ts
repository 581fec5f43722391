/** `--format-with auto` with each real formatter and import sorter. */
import { expect, test } from 'vitest';
import { installed } from '../support/installed.ts';
import { isWindows, link, Sandbox } from '../support/project.ts';

const TOOLS =
  'prettier@3.6.2 @biomejs/biome@2.6.11 oxfmt@0.83.0 oxlint@1.99.0 eslint@9.37.0 dprint@0.65.0 @dprint/typescript@0.101.0';
/** 80 columns, so that an extension makes it too long. */
const FULL_LINE = 'export { aVeryLongNameForTheFirstOne, aVeryLongNameForTheSecondOne } from "./a";';
const DPRINT_PLUGIN = './node_modules/@dprint/typescript/plugin.wasm';
const SOURCES = {
  'a.ts': 'export const aVeryLongNameForTheFirstOne = 1;\nexport const aVeryLongNameForTheSecondOne = 2;\n',
  'tidy.ts': `${FULL_LINE}\n`,
  'messy.ts': `import   "./a"\n`,
};

function project(files) {
  const box = new Sandbox({ ...files, node_modules: link(`${installed(TOOLS)}/node_modules`) });
  box.run('git', ['init', '-q']);
  return box;
}

test.skipIf(isWindows).each([
  ['prettier', { '.prettierrc': '{}' }],
  [
    'prettier',
    {
      'package.json': { scripts: { lint: 'prettier --check --print-width 80 .' } },
      '.editorconfig': '[*]\nmax_line_length = 200\n',
    },
  ],
  ['biome', { 'biome.json': {} }],
  ['oxfmt', { '.oxfmtrc.json': { printWidth: 80 } }],
  ['dprint', { 'dprint.json': { lineWidth: 80, plugins: [DPRINT_PLUGIN] } }],
])('%s wraps a line that has grown, and is not given a file that it never formatted', async (name, files) => {
  const box = project({ ...SOURCES, ...files });
  const { verification } = await box.migrate({ formatWith: 'auto' });
  expect(verification).toMatchObject({ formatted: [{ command: expect.stringContaining(name) }], leftOut: [] });
  expect(box.read('tidy.ts')).toMatch(/^export \{\n.*\} from "\.\/a\.ts";\n$/s);
  expect(box.read('messy.ts')).toBe(`import   "./a.ts"\n`);
});

/** Wants a comment after each import that ends in .ts, and fixes double quotes. */
const ESLINT_CONFIG = `const mark = {
  meta: { fixable: 'code' },
  create: ({ report, sourceCode }) => ({
    ImportDeclaration(node) {
      if (node.source.value.endsWith('.ts') && sourceCode.getCommentsAfter(node).length === 0)
        report({ node, message: 'mark it', fix: (fixer) => fixer.insertTextAfter(node, ' // marked') });
    },
  }),
};
export default [{ files: ['*.ts'], plugins: { own: { rules: { mark } } }, rules: { 'own/mark': 2, 'no-var': 2 } }];`;

test.skipIf(isWindows)("ESLint's fixes reach only the files in which it had nothing to fix", async () => {
  const sources = { 'a.ts': '', 'tidy.ts': `import './a';\n`, 'messy.ts': `import './a';\nvar b = 1;\n` };
  const box = project({ ...sources, 'eslint.config.js': ESLINT_CONFIG });
  await box.migrate({ formatWith: 'auto' });
  expect([box.read('tidy.ts'), box.read('messy.ts')]).toEqual([
    `import './a.ts'; // marked\n`,
    `import './a.ts';\nvar b = 1;\n`,
  ]);
});

test.skipIf(isWindows)("oxlint's fixes reach only the files in which it found nothing", async () => {
  const statement = `import { B, a } from './a';`;
  const box = project({
    '.oxlintrc.json': {
      plugins: ['import'],
      rules: { 'import/consistent-type-specifier-style': ['error', 'prefer-top-level'] },
    },
    'a.ts': 'export const a = 1;\nexport type B = number;\n',
    'tidy.ts': `${statement}\nexport const b: B = a;\n`,
    'messy.ts': `${statement}\nexport const b: B = a;\ndebugger;\n`,
  });
  await box.migrate({ formatWith: 'auto' });
  expect([box.read('tidy.ts'), box.read('messy.ts')].map((text) => text.includes('import type'))).toEqual([
    true,
    false,
  ]);
});

test.skipIf(isWindows)(
  'a formatter that cannot start is left out, and --format-with overrides the others',
  async () => {
    const broken = await project({ ...SOURCES, '.prettierrc': '{' }).migrate({ formatWith: 'auto' });
    expect(broken.verification).toMatchObject({
      formatted: [],
      leftOut: [{ command: 'prettier --write', reason: 'it exited with 2 before any edit' }],
    });
    const box = project({ ...SOURCES, 'package.json': { prettier: {}, scripts: { test: 'exit 0' } } });
    const { verification } = await box.migrate({ verify: ['auto'], formatWith: 'true' });
    expect(verification.formatted).toEqual([{ command: 'true', folder: '.' }]);
  },
);

test.skipIf(isWindows)('after a run without it, the next step formats the changed files', async () => {
  const box = project({ ...SOURCES, '.prettierrc': '{}' });
  const { next } = await box.migrate();
  expect(next[0]).toEqual({
    text: expect.stringContaining('Prettier'),
    command: 'npx prettier --write messy.ts tidy.ts',
  });
  expect(box.run(next[0].command, [], { shell: true }).status).toBe(0);
  expect(box.read('tidy.ts')).toMatch(/^export \{\n/);
});

test.skipIf(isWindows)('Prettier by name succeeds where the run edits a Dockerfile', () => {
  const files = {
    'package.json': { private: true, scripts: { build: 'tsc', test: 'node dist/main.js' } },
    'tsconfig.json': {
      compilerOptions: { module: 'commonjs', types: ['node'], rootDir: 'src', outDir: 'dist' },
      include: ['src'],
    },
    Dockerfile: 'FROM node:24\nRUN node seed.js\n',
    'seed.js': 'module.exports = 1;\n',
    'src/a.ts': 'export const a = __dirname;\n',
    'src/main.ts': `import {a} from './a'\nconsole.log(a)\n`,
  };
  const box = new Sandbox(files, installed(TOOLS));
  const checks = ['--verify', 'npm run build', '--verify', 'npm test'];
  const { status, stderr } = box.cli(['--native', '--update-tsconfig', '--format-with', 'prettier --write', ...checks]);
  expect(status, stderr).toBe(0);
  expect(box.read('Dockerfile')).toBe('FROM node:24\nRUN node seed.cjs\n');
  expect(box.read('src/main.ts')).toBe('import { a } from "./a.ts";\nconsole.log(a);\n');
});
