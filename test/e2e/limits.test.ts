import { expect, test } from 'vitest';
import { BIN, Sandbox } from '../support/project.ts';

const MIB = 1024 * 1024;

function runIn1Gb(files) {
  const box = new Sandbox({ 'a.ts': 'export interface A {}', ...files });
  const { stdout, stderr } = box.run(process.execPath, ['--max-old-space-size=1024', BIN, '--format', 'json']);
  expect(stderr).toBe('');
  return { box, ...JSON.parse(stdout) };
}

test.each([
  ['over 10 MiB', `// ${'x'.repeat(10 * MIB)}`, 'larger than 10 MiB'],
  ['nested too deep', `x = ${'['.repeat(100_000)}${']'.repeat(100_000)};`, 'nested more deeply'],
  ['nested too deep in types', `type T = ${'A<'.repeat(50_000)}1${'>'.repeat(50_000)};`, 'nested more deeply'],
  ['too dense for the heap', `x = [${'1,'.repeat(4.9 * MIB)}];`, 'would not fit in memory'],
])('a file that is %s is refused, and the run goes on', (_, code, cause) => {
  const { changes, findings } = runIn1Gb({ 'big.ts': `import './a';\n${code}`, 'main.ts': `import './a';` });
  expect(findings).toMatchObject([{ code: 'too-large', file: 'big.ts', message: expect.stringContaining(cause) }]);
  expect(changes).toMatchObject([{ file: 'main.ts' }]);
});

test('a huge file with an error in every statement is reported, and the run goes on', () => {
  const files = { 'big.ts': 'export const x = 1;\n'.repeat(500_000), 'main.ts': `import './a';` };
  expect(runIn1Gb(files)).toMatchObject({
    findings: [{ code: 'parse-error', file: 'big.ts', line: 2 }],
    changes: [{ file: 'main.ts' }],
  });
});

test.each([
  ['2,000 operators', `x = 1${' + 1'.repeat(2000)};`],
  ['a chain of 20,000 calls', `x${'.y()'.repeat(20_000)};`],
  ['9 MiB of text', `x = '${'x'.repeat(9 * MIB)}';`],
])('%s work', (_, code) => {
  const { changes, findings } = runIn1Gb({ 'main.ts': `${code}\nimport('./a');` });
  expect(findings).toEqual([]);
  expect(changes).toMatchObject([{ line: 2, to: './a.ts' }]);
});

test('a type is found behind a chain of 5,000 barrels', () => {
  const barrel = (i) => `export ${i % 2 ? '*' : '{ A }'} from './${i === 4999 ? 'a' : `b${i + 1}`}.ts';`;
  const files = Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [`b${i}.ts`, barrel(i)]));
  const { box, summary } = runIn1Gb(files);
  expect(summary).toMatchObject({ edits: 2500, errors: 0, warnings: 0 });
  expect(box.read('b0.ts')).toBe(`export type { A } from './b1.ts';`);
});
