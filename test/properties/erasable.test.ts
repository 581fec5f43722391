import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { declarations } from '../support/programs.ts';
import { Sandbox } from '../support/project.ts';
import { node26, seeded } from '../support/tools.ts';

const PROBE = `const [folder, extension] = process.argv.slice(2);
const { log } = console;
const printed = {};
for (let i = 0; i < 60; i++) {
  const lines = (printed['src/part' + i + '.ts'] = []);
  console.log = (line) => lines.push(line);
  await import('./' + folder + '/part' + i + extension).catch((error) => lines.push(error.code ?? error.message));
}
log(JSON.stringify(printed));`;

test.each([
  ['es2020', false],
  ['es2022', false],
  ['es2020', true],
  ['es2022', true],
])(
  "migrated sources print what tsc's output did, for %s with useDefineForClassFields %s",
  async (target, useDefineForClassFields) => {
    let rewritten = 0;
    const check = async (files) => {
      const compilerOptions = {
        target,
        useDefineForClassFields,
        module: 'commonjs',
        lib: ['es2022'],
        types: [],
        rootDir: 'src',
        outDir: 'dist',
      };
      const box = new Sandbox({
        ...files,
        'package.json': {},
        'tsconfig.json': { compilerOptions },
        'probe.mjs': PROBE,
      });
      const printed = (...args) => JSON.parse(box.run(node26(), ['probe.mjs', ...args]).stdout);
      const errors = compile(box.path('tsconfig.json'));
      const before = printed('dist', '.js');
      const { findings } = await box.migrate({ native: true });
      const newErrors = compile(box.path('tsconfig.json')).filter((error) => !errors.includes(error));
      const [fromSources, fromBuild] = [printed('src', '.ts'), printed('dist', '.js')];
      for (const [file, lines] of Object.entries(before)) {
        if (errors.some((error) => error.includes(file))) continue;
        const story = `${files[file]}\n${box.read(file)}`;
        expect(
          newErrors.filter((error) => error.includes(file)),
          story,
        ).toEqual([]);
        expect(fromBuild[file], story).toEqual(lines);
        expect(
          box
            .read(file)
            .match(/note|last|doc/g)
            ?.sort(),
          story,
        ).toEqual(files[file].match(/note|last|doc/g)?.sort());
        const stays = findings.some((finding) => finding.file === file && finding.severity === 'error');
        // Only a namespace may stay.
        expect(stays && !files[file].includes('namespace'), story).toBe(false);
        if (!stays) expect(fromSources[file], story).toEqual(lines);
        rewritten += Number(!stays);
      }
      expect((await box.migrate({ native: true })).changes).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(declarations, check), { ...seeded(3), endOnFailure: true });
    expect(rewritten).toBeGreaterThan(100);
  },
);
