import fc from 'fast-check';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { correctSource } from '../../src/index.ts';
import { rewrites, Sandbox, tsconfig } from '../support/project.ts';
import { seeded } from '../support/tools.ts';

const options = { typeStyle: 'separate' };
const LONG = 'AnInterfaceWhoseNameIsSoLongThatNoOtherFitsOnItsLine';
const files = {
  'lib.ts': `export interface A {} export type B = 1; export type ${LONG} = 1; export const v = 1, w = 2; export default class D {}`,
};

rewrites({ files, options }, [
  [`import { v, A } from './lib';\nv;`, `import type { A } from './lib.ts';\nimport { v } from './lib.ts';\nv;`],
  [`import {A, v, type B} from "./lib"\r\nv`, `import type {A, B} from "./lib.ts"\r\nimport {v} from "./lib.ts"\r\nv`],
  [`export { A as X, v } from './lib';`, `export type { A as X } from './lib.ts';\nexport { v } from './lib.ts';`],
  [`type T = 1; let a;\nexport { T, a };`, `type T = 1; let a;\nexport type { T };\nexport { a };`],
  [`import D, { A } from './lib';\nD;`, `import type { A } from './lib.ts';\nimport D from './lib.ts';\nD;`],
  [
    `import D, * as all from './lib';\nD as all.A;`,
    `import type * as all from './lib.ts';\nimport D from './lib.ts';\nD as all.A;`,
  ],
  [
    `import D, { A, v } from './lib';\nv as D;`,
    `import type { A } from './lib.ts';\nimport type D from './lib.ts';\nimport { v } from './lib.ts';\nv as D;`,
  ],
  [`import { A, B } from './lib';`, `import type { A, B } from './lib.ts';`],
  [`import { type A, v } from './lib';\nv;`, `import { type A, v } from './lib.ts';\nv;`],
  [
    `export {\n  A,\n  v,\n  B\n} from './lib';`,
    `export type { A, B } from './lib.ts';\nexport {\n  v\n} from './lib.ts';`,
  ],
  [
    `export {\n\tA,\n\tv,\n\t${LONG},\n} from './lib';`,
    `export type {\n\tA,\n\t${LONG},\n} from './lib.ts';\nexport {\n\tv,\n} from './lib.ts';`,
  ],
  [
    `export {\n  v, // value\n  // shape\n  A, // type\n} from './lib';`,
    `export type {\n  // shape\n  A, // type\n} from './lib.ts';\nexport {\n  v, // value\n} from './lib.ts';`,
  ],
  [`// @ts-expect-error\nexport { A, v } from './lib';`, `// @ts-expect-error\nexport { type A, v } from './lib.ts';`],
  [
    `// eslint-disable-next-line\nexport { A, v } from './lib';`,
    `// eslint-disable-next-line\nexport type { A } from './lib.ts';\n// eslint-disable-next-line\nexport { v } from './lib.ts';`,
  ],
]);

describe('a statement that must still load its module', () =>
  rewrites({ files: { ...files, 'tsconfig.json': tsconfig({ importsNotUsedAsValues: 'preserve' }) }, options }, [
    [`import { A } from './lib';`, `import type { A } from './lib.ts';\nimport {} from './lib.ts';`],
  ]));

test('in any layout, every name and every comment survives once, and no type is inline', async () => {
  const cwd = new Sandbox(files).root;
  const gaps = fc.infiniteStream(fc.constantFrom(' ', ' ', '', '\n  ', ' /* # */ ', ' // #\n'));
  const names = fc.shuffledSubarray(['A', 'B', 'v', 'w'], { minLength: 1 });
  const property = fc.asyncProperty(
    names,
    gaps,
    fc.boolean(),
    fc.boolean(),
    async (list, stream, hasDefault, hasComma) => {
      const tokens = [
        ...(hasDefault ? ['D', ','] : []),
        '{',
        ...list.flatMap((name) => [name, ',']).slice(0, hasComma ? undefined : -1),
        '}',
      ];
      const before = `import ${tokens.map((token) => token + stream.next().value).join('')}from './lib';\n[D, v, w];`;
      const { text } = await correctSource('main.ts', before, { cwd, ...options });
      const source = ts.createSourceFile('main.ts', text, ts.ScriptTarget.Latest);
      expect(source.parseDiagnostics, text).toEqual([]);
      const imported = source.statements
        .filter(ts.isImportDeclaration)
        .flatMap(({ importClause }) => [
          ...(importClause.name ? ['D'] : []),
          ...(importClause.namedBindings?.elements ?? []).map(
            ({ name }) => (importClause.isTypeOnly ? 'type ' : '') + name.text,
          ),
        ]);
      const wanted = [...(hasDefault ? ['D'] : []), ...list.map((name) => (/[AB]/.test(name) ? `type ${name}` : name))];
      expect(imported.sort(), text).toEqual(wanted.sort());
      expect(text.split('#').length, text).toBe(before.split('#').length);
    },
  );
  await fc.assert(property, seeded(500));
});
