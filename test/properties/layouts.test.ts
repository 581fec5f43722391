/** Repositories with several configurations. tsc says whether each still checks, and Node whether each build still runs. */
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { link, Sandbox } from '../support/project.ts';
import { seeded } from '../support/tools.ts';

const workspace = fc.record({
  main: fc.constantFrom('noEmit', 'outDir', 'plain', 'declarations', 'recommended'),
  sibling: fc.constantFrom('none', 'extends', 'alone', 'narrow'),
  style: fc.constantFrom('relative', 'alias', 'subpath', 'require', 'template', 'folder', 'type'),
  hasBase: fc.boolean(),
});

const layout = fc.record({
  lib: workspace,
  app: workspace,
  bond: fc.constantFrom('none', 'package', 'path', 'reference'),
  aliases: fc.constantFrom('keep', 'relative', 'subpath'),
  order: fc.constantFrom(['app', 'lib'], ['lib', 'app']),
});

const COMMON = { module: 'commonjs', target: 'es2020', lib: ['es5', 'es2015.promise'], types: [], skipLibCheck: true };
const MAIN = {
  noEmit: { noEmit: true },
  outDir: { outDir: 'out' },
  plain: {},
  declarations: { declaration: true, emitDeclarationOnly: true, outDir: 'out' },
  recommended: { noEmit: true, rewriteRelativeImportExtensions: true },
};
const IMPORTS = {
  relative: `import { one } from './parts/one';`,
  folder: `import { one } from './parts';`,
  alias: `import { one } from '@/parts/one';`,
  type: `import { one as One } from '@/parts/one'; const one: typeof One = 1;`,
  subpath: `import { one } from '#parts/one.js';`,
  require: `declare const require: any; const { one } = require('./parts/one');`,
  template: 'const one = 1; import(`./parts/one`);',
};

function workspaceFiles(name, { main, sibling, style, hasBase }, bond) {
  const isReferenced = name === 'lib' && bond === 'reference';
  const own = {
    ...(isReferenced ? { composite: true, outDir: 'built' } : MAIN[main]),
    rootDir: isReferenced ? '.' : '..',
    paths: { '@/*': ['./src/*'] },
  };
  const references = name === 'app' && bond === 'reference' ? [{ path: '../lib' }] : [];
  const build = { noEmit: false, emitDeclarationOnly: false, outDir: 'ship' };
  const siblings = {
    extends: { extends: './tsconfig.json', compilerOptions: build, references },
    narrow: { extends: './tsconfig.json', compilerOptions: build, include: ['src/parts/one.ts'] },
    alone: { compilerOptions: { ...COMMON, ...own, ...build }, include: ['src'], references },
  };
  const other =
    name === 'lib' || bond === 'none' ? '' : `export * from '${bond === 'package' ? 'lib' : '../../lib/src/parts'}';`;
  return {
    [`${name}/package.json`]: { name, types: 'src/parts/index.ts', imports: { '#parts/*': './src/parts/*' } },
    [`${name}/tsconfig.json`]: {
      ...(hasBase && { extends: '../tsconfig.base.json' }),
      compilerOptions: { ...(!hasBase && COMMON), ...own },
      include: ['src'],
      references,
    },
    ...(sibling !== 'none' && { [`${name}/tsconfig.ship.json`]: siblings[sibling] }),
    [`${name}/src/main.ts`]: `${IMPORTS[style]}\n${other}\nexport const total = one + 1;\n`,
    [`${name}/src/parts/index.ts`]: `export { one } from './one';\n`,
    [`${name}/src/parts/one.ts`]: 'export const one = 1;\n',
  };
}

/** The errors of each configuration, and the built programs that run. */
function observe(box) {
  const errors = [];
  // Once another tsconfig extends it, the base is no project, and nobody compiles it.
  const isBase = ['lib', 'app'].some((name) => box.read(`${name}/tsconfig.json`).includes('tsconfig.base.json'));
  for (const name of [
    'lib/tsconfig.json',
    'lib/tsconfig.ship.json',
    'app/tsconfig.json',
    'app/tsconfig.ship.json',
    ...(isBase ? [] : ['tsconfig.base.json']),
  ]) {
    if (!fs.existsSync(box.path(name))) continue;
    errors.push(
      ...compile(box.path(name), { emit: /"outDir"/.test(box.read(name)) }).map((error) => `${name}: ${error}`),
    );
  }
  const built = Object.keys(box.snapshot()).filter((name) => name.endsWith('/main.js'));
  const running = built.filter((name) => box.run(process.execPath, [name]).status === 0);
  for (const name of ['lib', 'app'])
    for (const output of ['out', 'ship', 'built'])
      fs.rmSync(box.path(`${name}/${output}`), { recursive: true, force: true });
  return { errors, running };
}

test('one run, two runs and runs in each workspace give the same sources, and leave tsc and every build working', async () => {
  const seen = { running: 0, held: 0, corrected: 0 };
  await fc.assert(
    fc.asyncProperty(layout, async ({ lib, app, bond, aliases, order }) => {
      const files = {
        'package.json': { workspaces: ['lib', 'app'] },
        'tsconfig.base.json': { compilerOptions: COMMON },
        'node_modules/lib': link('../lib'),
        ...workspaceFiles('lib', lib, bond),
        ...workspaceFiles('app', app, bond),
      };
      const [whole, twice, parts] = [new Sandbox(files), new Sandbox(files), new Sandbox(files)];
      const before = observe(whole);
      const { findings, changes } = await whole.migrate({ aliases });
      await twice.migrate({ aliases, updateTsconfig: false });
      await twice.migrate({ aliases, updateTsconfig: true });
      for (const cwd of order) await parts.migrate({ aliases, cwd });

      const sourcesOf = (box) => Object.entries(box.snapshot()).filter(([name]) => name.endsWith('.ts'));
      // Most ways end with the very same files, which tsc then has to check only once.
      const results = new Map([whole, twice, parts].map((box) => [JSON.stringify(box.snapshot()), box]));
      for (const box of results.values()) {
        expect(sourcesOf(box)).toEqual(sourcesOf(whole));
        expect((await box.migrate({ aliases })).changes).toEqual([]);
        const after = observe(box);
        expect(after.errors.filter((error) => !before.errors.includes(error))).toEqual([]);
        expect(after.running).toEqual(expect.arrayContaining(before.running));
      }
      seen.running += before.running.length;
      seen.held += findings.filter(({ code }) => code === 'would-break').length;
      seen.corrected += changes.length;
    }),
    seeded(20),
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
});
