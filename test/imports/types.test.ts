import { describe, expect, test } from 'vitest';
import { example, rewrites, Sandbox, tsconfig } from '../support/project.ts';

const files = {
  'm.ts':
    'export interface I {}\nexport interface Response {}\nexport class C {}\nexport class D {}\nexport const v = 1;\nexport default class {}',
  'd.json': '{}',
};
/** `§` stands where `type ` is to be added. */
const row = (text, ...findings) => [text.replaceAll('§', ''), text.replaceAll('§', 'type '), ...findings];
const under = (compilerOptions) => ({ ...files, 'tsconfig.json': tsconfig(compilerOptions) });

describe('uses that are types', () => {
  const uses = [
    'let a: C;',
    'let a: typeof C.name;',
    'class A implements C {}',
    'declare class A extends C {}',
    'export type { C };',
    'let a: C; ({ C: 1 }).C; C: for (;;) break C;',
    'let a: C; function f(C) { C; }',
    'let a: C; function f() { C; if (1) { var C; } }',
    'let a: C; { C; function C() {} }',
    'let a: C; (class C { m() { C; } }); (function C() { C; });',
    'let a: C; try {} catch ({ C }) { C; } for (const [C] of []) C;',
    'let a: C; enum E { C, F = C } namespace N { const C = 1; C; }',
    'let a: (C: C) => C is C, b: [C: C], c: { C: 1; C(): 1; [C: string]: 1 };',
  ];
  rewrites(
    { files },
    uses.map((use) => row(`import §{ C } from './m.ts'; ${use}`)),
  );
});

describe('uses that are values', () => {
  const uses = [
    'class A extends C {}',
    '({ C });',
    '({ [C]: 1 });',
    '({ a = C } = {});',
    'export { C };',
    'export default C;',
    'C<string>;',
    'tag`${C}`;',
    'enum E { A = C.a }',
    'interface A { [C.key]: 1 }',
    'function f(a = C) { var C; }',
    'function f<C>() { C; }',
    '{ let C; } C;',
    '{ interface C {} C; }',
    'switch (C) { case 1: let C; }',
    'class A { constructor(@Inject(C) C) {} }',
    'class A { @Column(C) declare a; }',
    'class A { static { var C; } b = C; }',
    'import A = C.B;',
  ];
  rewrites(
    { files },
    uses.map((use) => row(`import { C } from './m.ts'; let z: C; ${use}`)),
  );
});

describe('form', () => {
  rewrites({ files }, [
    row("import {\r\n\t/* a */ §I as J, // b\r\n\tv,\r\n} from './m.ts'\r\nv as J"),
    row("import X, { §I } from './m.ts'; new X() as I;"),
    row("import §x = require('./m.ts'); let a: x.I;"),
    row("import §{} from './m.ts'; export §{} from './m.ts'; export {};"),
    row("import §{ I } from './m.ts'; export §{ I };"),
    row("import type { C } from './m.ts'; const w = 1; export { §C, w };"),
    row("import §{ I } from './m.ts'; const I: I = {}; export { I };"),
    row("import { §Response, v } from './m.ts'; new Response(v);"),
    row("import type from './m.ts'; type;"),
    row('interface L {} export { type L };'),
    ["import{I}from'./m.ts'", "import type{I}from'./m.ts'"],
    ["import { type I, C } from './m.ts'; let a: C;", "import type { I, C } from './m.ts'; let a: C;"],
    ["export { type I } from './m.ts';", "export type { I } from './m.ts';"],
    ['interface L {}\nexport default L;', 'interface L {}\nexport type { L as default };'],
    [
      "  import X, /* c */ { v, I } from './m' // d\r\n;[v] as X & I",
      "  import type X from './m.ts'\r\n  import /* c */ { v, type I } from './m.ts' // d\r\n;[v] as X & I",
    ],
    ['import X, * as m from "./m"; X as m.I;', 'import X from "./m.ts";\nimport type * as m from "./m.ts"; X as m.I;'],
    [
      "import X, { type I } from './m.ts'; let a: X;",
      "import type X from './m.ts';\nimport type { I } from './m.ts'; let a: X;",
    ],
    row("import d from './d.json' with { type: 'json' }; let a: typeof d;", 'now-loaded'),
  ]);
});

describe('names that are never mentioned', () => {
  rewrites({ files }, [
    row("import { C, D } from './m.ts';", 'now-loaded'),
    row("import §{ C, I } from './m.ts';"),
    row("import §{ C, D } from './m.ts'; let a: D;"),
    row("import { C, §I, v } from './m.ts'; v;"),
  ]);
});

describe('options under which imports load today', () => {
  for (const options of [{ verbatimModuleSyntax: true }, { preserveValueImports: true }]) {
    describe(JSON.stringify(options), () =>
      rewrites({ files: under(options) }, [
        row("import { C, D } from './m.ts'; let a: C;"),
        row("import { type I } from './m.ts'; import {} from './m.ts';"),
        row("import §{ I } from './m.ts'; let a: I;"),
      ]),
    );
  }
  describe('importsNotUsedAsValues', () =>
    rewrites({ files: under({ importsNotUsedAsValues: 'preserve' }) }, [
      row("import { §I } from './m.ts'; import { C } from './m.ts'; let a: I & C;"),
    ]));
});

describe('decorator metadata', () => {
  const setting = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const kept = (code) => row(`import { C } from './m.ts'; ${code}`);
  const marked = (code) => row(`import §{ C } from './m.ts'; ${code}`);
  rewrites({ files: under(setting) }, [
    kept('@S class A { constructor(private a: C = b) {} }'),
    kept('class A { constructor(@P() a, b?: C) {} }'),
    kept('class A { @P a: C; }'),
    kept('class A { @P a: C | null; }'),
    kept('class A { @P m(): C {} }'),
    kept('class A { m(@P a, ...b: C[]) {} }'),
    kept('class A { @P get a() {} set a(b: C) {} }'),
    marked('class A { @P a: C[]; @P m(): Promise<C> {} @P b: C | string; }'),
    marked('@S class A { a: C; m(b: C) {} }'),
    marked('class A { constructor(a: C) {} @P b; }'),
    row("import * as m from './m.ts'; class A { @P a: m.C; }"),
    row("import §{ I } from './m.ts'; class A { @P a: I; }"),
    row("import { X } from 'absent'; class A { @P a: X; }", 'kind-unknown'),
  ]);
  describe('with strictNullChecks', () =>
    rewrites({ files: under({ ...setting, strict: true }) }, [marked('class A { @P a: C | null; }')]));
  describe('turned off', () => rewrites({ files }, [marked('class A { @P a: C; }')]));
});

describe('JSX', () => {
  const jsx = (options, rows) =>
    describe(JSON.stringify(options), () => rewrites({ main: 'main.tsx', files: under(options) }, rows));
  jsx({ jsx: 'preserve' }, [
    row("import * as React from 'react'; let a: React.FC = <p />;"),
    row("import §React from 'react'; let a: React.FC;"),
    row("import { C, v, §D } from './m.ts'; let a: C & D & typeof v = <C><v.x D='' /></C>;"),
    row("import §{ v } from './m.ts'; let a: typeof v = <v />;"),
    row("/** @jsx h */ import { h, §VNode } from 'preact'; let a: VNode = <p />;"),
  ]);
  jsx({ jsx: 'react', jsxFactory: 'p.h', jsxFragmentFactory: 'F' }, [
    row("import { p, §N } from 'a'; import { F } from 'b'; let a: N & F = <></>;"),
  ]);
  jsx({ jsx: 'react-jsx' }, [
    row("import §React from 'react'; let a: React.FC = <p />;"),
    row("/** @jsxRuntime classic */ import React from 'react'; let a: React.FC = <p />;"),
  ]);
});

example('JavaScript and declaration files get no marks', {
  files: { ...files, 'a.js': "import { C } from './m.ts';", 'b.d.ts': "import { I } from './m.ts'; export { I };" },
});

example('--no-types leaves types, and their findings, alone', {
  files: { ...files, 'a.ts': "export { I, nope } from './m'; import { C } from './m';" },
  options: { types: false },
  after: { 'a.ts': "export { I, nope } from './m.ts'; import { C } from './m.ts';" },
});

test.each([
  ['drops it too', {}, `import type { Kiln } from './kiln.ts';`],
  ['keeps it', { verbatimModuleSyntax: true }, `import { Kiln } from './kiln.ts';`],
])('a class that is used only as a type, where the tsconfig of the build %s', async (_, compilerOptions, line) => {
  const box = new Sandbox({
    'tsconfig.json': { compilerOptions: { module: 'nodenext' } },
    'tsconfig.build.json': { extends: './tsconfig.json', compilerOptions },
    'kiln.ts': 'export class Kiln {}',
    'main.ts': `import { Kiln } from './kiln';\nexport let one: Kiln;`,
  });
  await box.migrate();
  expect(box.read('main.ts').split('\n')[0]).toBe(line);
});
