import { expect, test } from 'vitest';
import { Sandbox, tsconfig } from '../support/project.ts';

const TABLE = `export { toll } from './toll';\n`;
const FILES = {
  'tsconfig.json': tsconfig({ module: 'preserve', noEmit: true }, { include: ['src'] }),
  'src/toll.ts': 'export const toll = 3;\n',
  'src/main.ts': `export { toll } from './table';\n`,
};
const MARKED = [
  ['a comment', { 'src/table.ts': `// This file was automatically generated. Do not edit.\n${TABLE}` }],
  ['.gitattributes', { 'src/table.ts': TABLE, '.gitattributes': 'src/table.ts linguist-generated\n' }],
];

function repository(files) {
  const box = new Sandbox({ ...FILES, ...files });
  box.run('git', ['init', '-q']);
  return box;
}

test.each(MARKED)(
  'a file that %s calls generated is corrected, with a warning that offers a way out',
  async (_, files) => {
    const box = repository(files);
    const { findings, next } = await box.migrate();
    expect(box.read('src/table.ts')).toContain('./toll.ts');
    expect(findings).toMatchObject([{ code: 'generated-file', file: 'src/table.ts' }]);
    expect(JSON.stringify([findings, next])).toContain('--skip-generated');
  },
);

test.each(MARKED)('--skip-generated leaves a file that %s calls generated, and then --check passes', (_, files) => {
  const box = repository(files);
  expect(box.cli(['--skip-generated']).status).toBe(0);
  expect(box.read('src/table.ts')).toBe(files['src/table.ts']);
  expect(box.read('src/main.ts')).toContain('./table.ts');
  expect(box.cli(['--check', '--skip-generated']).status).toBe(0);
  expect(box.cli(['--check']).status).toBe(1);
});

test('changed fixtures that no tsconfig includes get one warning for their folder', async () => {
  const box = repository({
    'src/table.ts': TABLE,
    'test/fixtures/a.ts': `import './c';\n`,
    'test/fixtures/b.ts': `import './c';\n`,
    'test/fixtures/c.ts': '',
  });
  const { findings } = await box.migrate();
  expect(findings.map(({ code }) => code)).toEqual(['fixture-changed']);
  expect(findings[0].message).toContain('--ignore test/fixtures');
});

test('a published package with a name like that of fixtures is none, though it may hold some', async () => {
  const pair = (folder) => ({ [`${folder}/a.ts`]: `import './b';\n`, [`${folder}/b.ts`]: '' });
  const box = repository({
    'src/table.ts': TABLE,
    'fs-snapshot/package.json': { name: 'fs-snapshot', main: 'a.ts' },
    ...pair('fs-snapshot'),
    ...pair('fs-snapshot/__fixtures__'),
  });
  const { findings } = await box.migrate();
  expect(findings).toMatchObject([{ code: 'fixture-changed', file: 'fs-snapshot/__fixtures__/a.ts' }]);
});

test('a later line of .gitattributes can say that a file is not generated', async () => {
  const attributes = '*.ts linguist-generated\nsrc/table.ts linguist-generated=false\n';
  const box = repository({ 'src/table.ts': TABLE, '.gitattributes': attributes });
  await box.migrate({ skipGenerated: true });
  expect([box.read('src/table.ts').includes('./toll.ts'), box.read('src/main.ts')]).toEqual([
    true,
    FILES['src/main.ts'],
  ]);
});
