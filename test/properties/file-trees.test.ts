/** Generated file trees, with TypeScript's resolver as the oracle. */
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/project.ts';
import { seeded } from '../support/tools.ts';

const FOLDERS = ['', 'a/', 'b/', 'a/b/', 'a.b/'];
const STEMS = ['a', 'b', 'index', 'a.b'];
const EXTENSIONS = ['.ts', '.ts', '.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.d.ts', '.json'];
const ENDINGS = ['', '', '', '.js', '.js', '.jsx', '.mjs', '.cjs', '.ts', '.tsx', '/', '/index', '/index.js'];
const OPTIONS = {
  module: 'esnext',
  moduleResolution: 'bundler',
  allowJs: true,
  jsx: 'react-jsx',
  noEmit: true,
  allowImportingTsExtensions: true,
  paths: { '@/*': ['./src/*'], '~/*': ['./src/a/*', './src/b/*'] },
};

const one = (values) => fc.constantFrom(...values);
const trees = fc.record({
  files: fc.array(fc.tuple(one(FOLDERS), one(STEMS), one(EXTENSIONS)), { minLength: 2, maxLength: 12, size: 'max' }),
  home: one(FOLDERS),
  imports: fc.array(fc.tuple(fc.nat(), one(['.', '.', '@/', '~/', '#/']), fc.boolean(), one(ENDINGS), fc.boolean()), {
    minLength: 12,
    maxLength: 12,
  }),
});

function build({ files, home, imports }) {
  const lines = imports.map(([pick, prefix, isFolder, ending, isType]) => {
    const [folder, stem] = files[pick % files.length];
    const target = (isFolder && folder ? folder.slice(0, -1) : folder + stem) + ending;
    const relative = path.posix.relative(`/${home}`, `/${target}`) + (target.endsWith('/') ? '/' : '');
    const specifier = {
      '.': relative === '' || relative === '/' ? `.${relative}` : relative.replace(/^(?!\.\.)/, './'),
      '@/': `@/${target}`,
      '~/': `~/${target.replace(/^[ab]\//, '')}`,
      '#/': `#src/${target}`,
    }[prefix];
    return isType ? `import type {} from '${specifier}';` : `import '${specifier}';`;
  });
  const box = new Sandbox({
    'package.json': { type: 'module', imports: { '#src/*': './src/*' } },
    'tsconfig.json': { compilerOptions: OPTIONS },
    ...Object.fromEntries(files.map((parts) => [`src/${parts.join('')}`, '{}'])),
    [`src/${home}main.ts`]: lines.join('\n'),
  });
  const main = box.path(`src/${home}main.ts`);
  const { options } = ts.parseJsonConfigFileContent({ compilerOptions: OPTIONS }, ts.sys, box.root);
  const read = () =>
    [...fs.readFileSync(main, 'utf8').matchAll(/'(.*)'/g)].map(([, text]) => ({
      text,
      target: ts.resolveModuleName(text, main, options, ts.sys).resolvedModule?.resolvedFileName,
    }));
  return { box, read };
}

/** What tsc could not resolve, such as `./a` for a.mts, has no target to keep. */
function expectSameTargets(before, after) {
  before.forEach(({ text, target }, i) => {
    if (target) expect(after[i].target, `${text} became ${after[i].text}`).toBe(target);
  });
}

test('a rewritten specifier reaches the module that it reached before, and a second run changes nothing', async () => {
  let compared = 0;
  const property = fc.asyncProperty(trees, one(['keep', 'relative', 'subpath']), async (tree, aliases) => {
    const { box, read } = build(tree);
    const before = read();
    const { findings } = await box.migrate({ aliases });
    const after = read();
    expectSameTargets(before, after);
    after.forEach(({ text, target }, i) => {
      const isChanged = text !== before[i].text;
      if (isChanged && before[i].target) compared++;
      if (isChanged) expect(target, text).toBeDefined();
      if (!target || findings.some(({ line, file }) => line === i + 1 && file.endsWith('main.ts'))) return;
      // tsc reads a.d.ts for a script that has one.
      const stem = (name) => path.basename(name).replace(/\.(d\.ts|jsx?)$/, '');
      expect(stem(text), `${text} is neither exact nor reported`).toBe(stem(target));
    });
    expect((await box.migrate({ aliases })).changes).toEqual([]);
  });
  await fc.assert(property, seeded(150));
  expect(compared).toBeGreaterThan(200);
});

test('any sequence of --to values keeps every target', async () => {
  let edits = 0;
  const styles = fc.array(one(['ts', 'js', 'none']), { minLength: 2, maxLength: 5 });
  const property = fc.asyncProperty(trees, styles, async (tree, sequence) => {
    const { box, read } = build(tree);
    let before = read();
    for (const to of sequence) {
      edits += (await box.migrate({ to })).changes.length;
      const after = read();
      expectSameTargets(before, after);
      expect((await box.migrate({ to })).changes).toEqual([]);
      before = after;
    }
  });
  await fc.assert(property, seeded(60));
  expect(edits).toBeGreaterThan(200);
});
