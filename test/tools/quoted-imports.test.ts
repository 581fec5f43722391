import { expect, test } from 'vitest';
import { Sandbox } from '../support/project.ts';

const ENTRY = `export {\n  list,\n} from './list';\nexport { sum } from './sum';\n`;

test.each([
  ['a string', `"} from './list'"`],
  ['a template of several lines', "[`export {\n  list,\n} from './list'`]"],
])('an import that a config file quotes in %s stays, and its neighbour is corrected', async (_, key) => {
  const box = new Sandbox({
    'strip.config.js': `export default {\n  ${key}: 0,\n};\n`,
    'src/entry.ts': ENTRY,
    'src/list.ts': 'export const list = [];\n',
    'src/sum.ts': 'export const sum = 0;\n',
  });
  const { findings } = await box.migrate();
  expect(box.read('src/entry.ts')).toBe(ENTRY.replace('./sum', './sum.ts'));
  expect(findings).toMatchObject([{ code: 'would-break', specifier: './list' }]);
});
