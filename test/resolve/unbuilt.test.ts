import { expect, test } from 'vitest';
import { Sandbox } from '../support/project.ts';

const SOURCES = {
  'package.json': { workspaces: ['kiln', 'shop'] },
  'kiln/src/heat/low.ts': 'export const low = 1;\nexport interface Low {}\n',
  'shop/package.json': { name: 'shop', dependencies: { kiln: '*' } },
  'shop/main.ts': `export { low, Low } from 'kiln/lib/heat/low';\n`,
  'kiln/try.js': `require('./lib/heat/low');\n`,
  '.gitignore': 'lib\n',
};

test.each([
  ['its tsconfig', { outDir: 'lib' }, 'tsc'],
  ['a flag', {}, 'tsc --outDir lib'],
])("a path into a workspace's output, which %s names, is the same built or not", async (_, compilerOptions, build) => {
  const files = {
    ...SOURCES,
    'kiln/package.json': { name: 'kiln', scripts: { build } },
    'kiln/tsconfig.json': { compilerOptions: { rootDir: 'src', ...compilerOptions }, include: ['src'] },
  };
  for (const output of [
    {},
    { 'kiln/lib/heat/low.js': 'exports.low = 1;\n', 'kiln/lib/heat/low.d.ts': SOURCES['kiln/src/heat/low.ts'] },
  ]) {
    const box = new Sandbox({ ...files, ...output });
    await box.migrate();
    expect(box.read('shop/main.ts')).toBe(`export { low, type Low } from 'kiln/lib/heat/low.js';\n`);
    expect(box.read('kiln/try.js')).toBe(SOURCES['kiln/try.js']);
  }
});
