/** Generated code with imports of each kind is built by the real compilers, and runs the same before a run and after it. */
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DECLARATIONS, EXPRESSIONS, STATEMENTS } from '../support/import-shapes.ts';
import { installed } from '../support/installed.ts';
import { isWindows, Sandbox } from '../support/project.ts';
import { node26, seeded } from '../support/tools.ts';

const TARGETS = ['es5', 'es2015', 'es2016', 'es2017', 'es2018', 'es2019', 'es2020', 'es2021', 'es2022', 'esnext'];
const FILES_PER_PROJECT = 120;
const HEADS = [
  `import { heat } from './oven.js';\nexport const first = heat;`,
  `import * as oven from './oven.js';\nexport const first = oven.heat;`,
  `import './oven.js';\nexport const first = 0;`,
  `export { heat as first } from './oven.js';`,
  `export * from './oven.js';\nimport { Oven } from './oven.js';\nexport const first: Oven = 1;`,
];
/** `module`, and `type` in package.json. The quickest run has one of each list, since 5.7 rewrites calls only in the first. */
const FORMATS = [
  [['commonjs', 'commonjs']],
  [
    ['esnext', 'module'],
    ['nodenext', 'module'],
    ['node16', 'commonjs'],
  ],
];
const CALLS = [`import('./oven.js')`, `import('./oven.js')`, `import('./oven.js')`, `import(same('./oven.js'))`];

const statement = fc.record({
  shape: fc.constantFrom(...Object.keys(STATEMENTS)),
  layers: fc.array(fc.constantFrom(...Object.keys(EXPRESSIONS)), { maxLength: 3 }),
  call: fc.constantFrom(...CALLS),
});
const file = fc.record({
  head: fc.constantFrom(...HEADS),
  statements: fc.uniqueArray(statement, {
    minLength: 1,
    maxLength: 3,
    selector: ({ shape }) => shape.replace(/^default.*/, 'default'),
  }),
});

function textOf({ head, statements }) {
  const code = statements.map(({ shape, layers, call }, i) =>
    STATEMENTS[shape](
      layers.reduce((inner, layer) => EXPRESSIONS[layer](inner), call),
      `r${i}`,
    ),
  );
  return `${head}\n${DECLARATIONS}${code.join('\n')}\nexport const all = [${statements.map((_, i) => `r${i}`)}];\n`;
}

/** Prints what each built file gives. Node cannot run every syntax that a new target keeps, and then says so both times. */
const RUN = `process.on('unhandledRejection', () => {});
for (let i = 0; i < ${FILES_PER_PROJECT}; i++) {
  const heats = async ({ first, all }) => [first, ...(await Promise.all(all)).map(({ heat }) => heat)].join();
  console.log(i, await import(\`./dist/m\${i}.js\`).then((found) => heats(found.all ? found : found.default)).catch((error) => error.code ?? error.name));
}`;

/** A whole project is too long to print, and the error has the files that broke. */
function reporter({ errorInstance }) {
  if (errorInstance) throw errorInstance;
}

test.skipIf(isWindows).each(['5.7.3', '5.9.3', '6.0.3', '7.1.2'])(
  'what TypeScript %s builds runs as before',
  async (version) => {
    const tsc = path.join(installed(`typescript@${version}`), 'node_modules/.bin/tsc');
    const project = (formats) =>
      fc.record({
        files: fc.array(file, { minLength: FILES_PER_PROJECT, maxLength: FILES_PER_PROJECT }),
        format: fc.constantFrom(...formats),
        target: fc.constantFrom(...TARGETS.slice(version < '6' ? 0 : 1)),
        experimentalDecorators: fc.boolean(),
        useDefineForClassFields: fc.option(fc.boolean(), { nil: undefined }),
      });
    const totals = { corrected: 0, held: 0, ran: 0 };
    const runsAsBefore = async ({ files, format: [module, type], ...options }) => {
      const compilerOptions = {
        ...options,
        module,
        jsx: 'react',
        jsxFactory: 'h',
        noCheck: true,
        rootDir: 'src',
        outDir: 'dist',
      };
      const box = new Sandbox({
        'package.json': { type, scripts: { build: 'tsc' }, devDependencies: { typescript: version } },
        'tsconfig.json': { compilerOptions, include: ['src'] },
        'run.mjs': RUN,
        'src/oven.ts': 'export const heat = 180;\nexport type Oven = number;\n',
        ...Object.fromEntries(files.map((one, i) => [`src/m${i}.tsx`, textOf(one)])),
      });
      const buildAndRun = () => [box.run(tsc, []).stdout, box.run(node26(), ['run.mjs']).stdout.split('\n')];
      const [errors, before] = buildAndRun();
      const { changes, summary } = await box.migrate({ paths: ['src'] });
      const [newErrors, after] = buildAndRun();
      const broken = files.filter((_, i) => before[i] !== after[i]).map(textOf);
      expect([broken.slice(0, 2), newErrors === ''], JSON.stringify(compilerOptions)).toEqual([[], errors === '']);
      totals.corrected += changes.filter(({ kind, line }) => kind === 'specifier' && line > 3).length;
      totals.held += summary.heldBackImports;
      totals.ran += before.filter((line) => line.includes(',180')).length;
      if (version >= '7') expect(summary.heldBackImports).toBe(0);
    };
    for (const [i, formats] of FORMATS.entries()) {
      const { seed, numRuns } = seeded(1);
      const property = fc.asyncProperty(fc.noShrink(fc.noBias(project(formats))), runsAsBefore);
      await fc.assert(property, { seed: seed + i, numRuns, reporter });
    }
    if (process.env.RUNS) console.log(version, totals);
    expect([totals.corrected > 0, totals.ran > FILES_PER_PROJECT]).toEqual([true, true]);
  },
);
