import { describe } from 'vitest';
import { rewrites } from '../support/project.ts';

const files = { 'x.ts': 'export const v = 1; export type T = 1; export default 1;' };
/** `§` stands where `.ts` is to be added. */
const rows = (...texts) => texts.map((text) => [text.replaceAll('§', ''), text.replaceAll('§', '.ts')]);

describe('places that hold a specifier', () => {
  rewrites(
    { files },
    rows(
      'export * as all from "./x§";',
      'import(`./x§`, { with: {} });',
      "let a: import('./x§').T, b: typeof import('./x§'), c: `${import('./x§').T}`;",
      "import x = require('./x§'); x.v;",
      "export import x = require('./x§');",
      "export {}; declare module './x§' { import type { T } from './x§'; }",
      "require('./x§'); require.resolve('./x§'); require?.('./x§'); import.meta.resolve('./x§');",
      "declare const require: any; require('./x§');",
      "import { createRequire as make } from 'module'; const load = make(import.meta.url); load('./x§'); load.resolve('./x§');",
      "import m from 'node:module'; m.createRequire(__filename)('./x§');",
      "const { createRequire } = await import('node:module'); const r = createRequire(import.meta.url); r('./x§');",
      "import { vi as v } from 'vitest'; v.doMock('./x§'); v.mock(import('./x§'));",
      "jest.mock('./x§').unmock('./x§'); jest.unstable_mockModule('./x§');",
      "const { jest } = require('@jest/globals'); jest.requireActual('./x§');",
      "import { mock, test } from 'node:test'; mock.module('./x§'); test('', (t) => t.mock.module('./x§'));",
      "/**\n * @import {\n *   T } from './x§'\n * @param {Map<string, import('./x§').T>} a see import('./x')\n */",
    ),
  );
});

describe('look-alikes', () => {
  rewrites(
    { files },
    rows(
      "const s = \"import './x'\"; /* @type {import('./x')} */ // require('./x')",
      "/**\n * @example\n * const x = await import('./x');\n * ```js\n * @import { T } from './x'\n * ```\n */",
      "function f() { require('./x'); var require; }",
      "import require from 'other'; require('./x');",
      "loader.require('./x'); path.resolve('./x'); mock.module('./x'); new URL('./x', import.meta.url);",
      "const jest = fake(); jest.mock('./x');",
      "import { createRequire } from 'node:module'; const require = createRequire(process.cwd()); require('./x');",
      "require.resolve('./x', { paths: ['..'] });",
      "import.meta.resolve('./'); import.meta.resolve('..');",
      "jest.mock('./made-up', () => 1, { virtual: true });",
    ),
  );
  rewrites({ files }, [
    ['import(`./${name}`);', null, 'computed-specifier'],
    ["require('./' + name);", null, 'computed-specifier'],
  ]);
});

describe('dialects', () => {
  const dialects = {
    'cast.ts': 'const a = <number>b, f = <const T,>(t: T) => t satisfies unknown;',
    'generic.tsx': 'const f = <T,>(t: T) => <a.b c={t}><>x</></a.b>;',
    'legacy.ts': '@A() export class B { constructor(@C() private d) {} @E().f!.g h }',
    'standard.ts': 'export @a class B { @c accessor d = 1; static { } }',
    'modern.mts': "import defer * as n from 'n'; import j from 'j' with { type: 'json' }; await using r = j(n);",
    'assert.ts': "import j from 'j' assert { type: 'json' }; j;",
    'merged.ts': "import type { A } from 'a'; const A = 1; function B() {} namespace B {} enum C {} enum C { D = 1 }",
    'ambient.d.ts':
      'export const a: number; export function b(): void; export as namespace c; declare global { var d: 1 }',
    'markup.js': "const a = <b>it's</b>;",
    'flow.js': "// @flow\nimport typeof T from 't'; opaque type A = {| b: ?T |}; f<A>((c: any));",
    'unmarked-flow.js': 'function f(a: number): %checks { return !!a; }',
    'sloppy.cjs': 'with (a) { var await = 010, yield, let; } return;',
    'sloppy.js': 'var package = 1, await = 2;\n<!-- a comment\n',
  };
  for (const [main, code] of Object.entries(dialects)) {
    describe(main, () => rewrites({ main, files }, rows(`${code}\nrequire('./x§');`)));
  }
  describe('text that does not parse', () =>
    rewrites({ files }, [
      ["import './x'; let = = 1;", null, 'parse-error'],
      ["import './x'; one two three", null, 'parse-error'],
      ["import './x';\n<<<<<<< HEAD\n", null, 'parse-error'],
    ]));
});

describe('ignore comments', () => {
  const next = '// correct-ts-specifiers-ignore-next-line';
  rewrites(
    { files },
    rows(
      `${next}\nimport {\n  T,\n} from './x';\nimport './x§';`,
      `${next} -- a reason\r\nconst a = [\r\n  require('./gone'),\r\n];\r\nrequire('./x§');`,
      `function f() {\n  ${next}\n  require('./x');\n  require('./x§');\n}`,
      `${next}\n\nimport './x§';`,
      "import './x';\n/* correct-ts-specifiers-ignore-file */",
      '// correct-ts-specifiers-ignore-file\nnot valid ( code',
      "// correct-ts-specifiers-ignore-file\nimport './x';\nnamespace export {}",
      "const s = '// correct-ts-specifiers-ignore-file';\nimport './x§';",
    ),
  );
});
