import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { interopPrograms, PROBE } from '../support/interop.ts';
import { Sandbox } from '../support/project.ts';
import { node26, seeded } from '../support/tools.ts';

const compilerOptions = {
  target: 'es2022',
  lib: ['es2022'],
  types: [],
  resolveJsonModule: true,
  rootDir: 'src',
  outDir: 'dist',
};

/** Builds a program as CommonJS. `printed` gives what each use shows, from the output or from the sources. */
function built({ files, count }) {
  const box = new Sandbox({
    ...files,
    'probe.mjs': PROBE,
    'tsconfig.json': { compilerOptions: { ...compilerOptions, module: 'commonjs' } },
  });
  const errors = compile(box.path('tsconfig.json'));
  const printed = (folder, extension) => JSON.parse(box.run(node26(), ['probe.mjs', folder, extension, count]).stdout);
  return { box, errors, printed, before: printed('dist', '.js') };
}

test("wherever --node reports nothing, Node prints what tsc's output printed", async () => {
  const totals = { passed: 0, reported: 0 };
  const check = async (program) => {
    const { box, printed, before } = built(program);
    box.write({
      'package.json': { type: 'module' },
      'tsconfig.json': { compilerOptions: { ...compilerOptions, module: 'preserve' } },
    });
    const { findings } = await box.migrate({ node: true, updateTsconfig: true });
    for (const [i, after] of printed('src', '.ts').entries()) {
      if (before[i] === null) continue;
      const isReported = findings.some(({ file }) => file === `src/use${i}.ts` || file === `src/barrel${i}.ts`);
      const story = `${box.read(`src/use${i}.ts`)}${box.read(`node_modules/kit${i}/inner.js`)}`;
      expect(after !== before[i], story).toBe(isReported);
      totals[isReported ? 'reported' : 'passed']++;
    }
  };
  await fc.assert(fc.asyncProperty(interopPrograms, check), { ...seeded(8), endOnFailure: true });
  expect(Math.min(totals.passed, totals.reported)).toBeGreaterThan(40);
});

test("after --native, the sources and the build print what tsc's output printed", async () => {
  const check = async (program) => {
    const { box, errors, printed, before } = built(program);
    const failing = before.flatMap((line, i) =>
      line === null || errors.some((error) => new RegExp(`(use|barrel)${i}.ts`).test(error)) ? i : [],
    );
    for (const i of failing) box.write({ [`src/use${i}.ts`]: 'export {};', [`src/barrel${i}.ts`]: null });
    const expected = before.map((line, i) => (failing.includes(i) ? '[]' : line));
    const { findings } = await box.migrate({ native: true });
    expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
    expect(compile(box.path('tsconfig.json'))).toEqual([]);
    expect([printed('src', '.ts'), printed('dist', '.js')]).toEqual([expected, expected]);
    expect((await box.migrate({ native: true })).changes).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(interopPrograms, check), { ...seeded(6), endOnFailure: true });
});
