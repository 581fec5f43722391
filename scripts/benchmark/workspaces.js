// A monorepo of many small workspaces, with project references and four ordinary toolchains.
import fs from 'node:fs';
import path from 'node:path';

const KINDS = [
  { scripts: { build: 'tsc -b', test: 'jest' }, jest: { preset: 'ts-jest' } },
  { type: 'module', scripts: { build: 'tsc -b', test: 'vitest run' } },
  { type: 'module', scripts: { build: 'tsup src/index.ts --format esm', test: 'vitest run' } },
  { private: true, scripts: { build: 'tsc -b', test: 'mocha -r ts-node/register test/*.ts' } },
];

/** Each workspace but the first depends on an earlier one, so that they form a tree. */
function filesOf(i) {
  const { scripts, ...fields } = KINDS[i % KINDS.length];
  const parent = i > 0 ? `w${(i - 1) >> 1}` : undefined;
  return {
    'package.json': {
      name: `w${i}`,
      main: 'dist/index.js',
      ...fields,
      scripts: {
        ...scripts,
        build: `pnpm --filter "w${i}^..." build && ${scripts.build}`,
        demo: 'tsx scripts/demo.ts',
      },
      dependencies: parent && { [parent]: '*' },
      devDependencies: { typescript: '^5.9.3', tsx: '^4.21.1' },
    },
    'tsconfig.json': {
      extends: '../../tsconfig.base.json',
      compilerOptions: { rootDir: 'src', outDir: 'dist', module: fields.type ? 'preserve' : 'commonjs' },
      include: ['src'],
      references: parent && [{ path: `../${parent}` }],
    },
    'src/unit.ts': "export enum Unit { Gram = 'g', Litre = 'l' }\n",
    'src/amount.ts': "import { Unit } from './unit';\nexport interface Amount { unit: Unit }\nexport const one = 1;\n",
    'src/twice.ts': "import { Amount, one } from './amount';\nexport const twice = (_: Amount) => one * 2;\n",
    'src/index.ts': `export * from './twice';\n${parent ? `export { twice as inherited } from '${parent}';\n` : ''}`,
    'test/twice.test.ts': "import { twice } from '../src/twice';\nit('exists', () => twice.name);\n",
    'scripts/demo.ts': "import { Unit } from '../src/unit';\nconsole.log(Unit.Gram);\n",
  };
}

/** Returns the folder of one workspace's sources. */
export function layOutWorkspaces(root, count) {
  const write = (name, content) => {
    const file = path.join(root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  };
  const numbers = Array.from({ length: count }, (_, i) => i);
  for (const i of numbers)
    for (const [name, content] of Object.entries(filesOf(i))) write(`packages/w${i}/${name}`, content);
  write('package.json', { private: true, workspaces: ['packages/*'], scripts: { build: 'tsc -b' } });
  write('tsconfig.base.json', { compilerOptions: { target: 'es2022', composite: true } });
  write('tsconfig.json', { files: [], references: numbers.map((i) => ({ path: `packages/w${i}` })) });
  return 'packages/w1/src';
}
