import { describe, expect, test } from 'vitest';
import { correctSource } from '../../src/index.ts';
import { compile } from '../support/compile.ts';
import { example, rewrites, Sandbox, tsconfig } from '../support/project.ts';
import { JSCODESHIFT } from '../support/tools.ts';

const options = { erasable: true };
const under = (compilerOptions) => ({ options, files: { 'tsconfig.json': tsconfig(compilerOptions) } });
const lines = (...all) => `${all.join('\n')}\n`;
const stays = (text, count = 1) => [text, undefined, ...Array(count).fill('node-syntax')];
const union = (name) => `type ${name} = (typeof ${name})[keyof typeof ${name}]`;

describe('assertions', () => {
  rewrites({ options }, [
    ['f(<string>a, <const>[1]);', 'f(a as string, [1] as const);'],
    ['a + <number>b; (<any>c).d; !<B>e;', 'a + (b as number); (c as any).d; !(e as B);'],
    ['<A><B>c;', 'c as B as A;'],
    ['f(() => <A>{ b });', 'f(() => ({ b } as A));'],
    ['function f() { return<A>\n  b; }', 'function f() { return b as A; }'],
    ['function f() { return <A> // why\n  b; }', 'function f() { return (// why\n  b as A); }'],
    ['4 + 2 as number * 10;', '(4 + 2 as number) * 10;'],
    ['// correct-ts-specifiers-ignore-next-line\nf(<A>b);'],
  ]);
  rewrites({}, [['f(<A>b); enum C {}']]);
});

describe('enums', () => {
  rewrites({ options }, [
    [
      lines('export enum Size {', '  // For children.', `  Small = 's',`, `  Large = 'l',`, '}'),
      lines(
        'export const Size = {',
        '  // For children.',
        `  Small: 's',`,
        `  Large: 'l',`,
        '} as const;',
        `export ${union('Size')};`,
      ),
    ],
    [
      lines('import "node:fs"', 'export enum A {', '\tB,', '\tC = B // same', '}'),
      lines(
        'import "node:fs"',
        'export const A = {',
        '\tB: 0,',
        '\tC: 0 /* B */, // same',
        '\t0: "C"',
        '} as const',
        'export type A = Extract<(typeof A)[keyof typeof A], number>',
      ),
      'enum-narrowed',
    ],
    ['enum A { B, C }\nf(A.B);', 'const A = { B: 0, C: 1 } as const;\nf(A.B);', 'enum-narrowed'],
    ['enum A { B }\nf(A[n]);', `const A = { B: 0, [0 as number]: 'B' } as const;\nf(A[n]);`, 'enum-narrowed'],
    [
      'enum A { B = 1, C = 2 }\nlet a: A = A.B | A.C;',
      'const A = { B: 1, C: 2 } as const;\ntype A = number;\nlet a: A = A.B | A.C;',
    ],
    [`f(A.B);\nconst enum A { B = 'b' }\n`, `const A = { B: 'b' } as const;\nf(A.B);\n`],
    [
      `f();\nconst enum A { B = 'b' }\nfunction f() { A.B; }`,
      `const A = { B: 'b' } as const;\nf();\nfunction f() { A.B; }`,
    ],
    ['declare enum A { B }'],
    stays('enum A { B } enum A { C = 1 }', 2),
    stays('enum A { B } namespace A { export const c = 1; }', 2),
    stays(`import { b } from 'absent'; export enum A { B = b }`),
  ]);

  const declarer = `export enum E { A = 'a', B = 'b' }\n`;
  const rewritten = `export const E = { A: 'a', B: 'b' } as const;\nexport ${union('E')};\n`;
  for (const [before, after] of [
    ['type T = E.A | E.B[];', 'type T = typeof E.A | (typeof E.B)[];'],
    ['let a = E.A; const b = E.B;', 'let a: E = E.A; const b = E.B;'],
    ['class C { a = E.A; f(b = E.B) {} }', 'class C { a: E = E.A; f(b: E = E.B) {} }'],
    ['f([E.A].includes(e), new Set([E.A]).has(e));', 'f(([E.A] as E[]).includes(e), new Set<E>([E.A]).has(e));'],
    ['const [a] = useState(E.A);', 'const [a] = useState<E>(E.A);'],
    ['const a = { b: E.A }; a.b = E.B;', 'const a = { b: E.A as E }; a.b = E.B;'],
  ]) {
    const keyword = before.startsWith('type') ? 'import type' : 'import';
    example(`the use ${before}`, {
      options,
      files: {
        'e.ts': declarer,
        'index.ts': `export { E as F } from './e.ts';`,
        'main.ts': `import { F as E } from './index.ts';\n${before}`,
      },
      after: { 'e.ts': rewritten, 'main.ts': `${keyword} { F as E } from './index.ts';\n${after}` },
    });
  }
  example('a member that is a type outside the paths stays one', {
    options: { ...options, paths: ['e.ts'] },
    files: { 'e.ts': declarer, 'main.ts': `import * as all from './e.ts'; type T = all.E.A;` },
    after: { 'e.ts': `${rewritten}export namespace E {\n  export type A = typeof E.A;\n}\n` },
  });
  example('an enum stays if a file outside the paths would need an edit', {
    options: { ...options, paths: ['e.ts'] },
    files: { 'e.ts': declarer, 'main.ts': `import { E } from './e.ts'; let a = E.A;` },
    findings: ['node-syntax'],
  });

  test('numeric enums still type-check, and the warning comes once', async () => {
    const box = new Sandbox({
      'tsconfig.json': tsconfig({ types: [], lib: ['es2022'] }),
      'e.ts': 'export enum E { A, B = 4 }\nexport enum F { A = E.B }',
      'main.ts': `import { E } from './e.ts';
        export const a = (n: number, key: keyof typeof E): [string, E, boolean] => [E[n], E[key], Object.values(E).includes(n)];
        export const b: E = Number('4');`,
    });
    expect((await box.migrate(options)).findings.map(({ code }) => code)).toEqual(['enum-narrowed']);
    expect(compile(box.path('tsconfig.json'), { erasableSyntaxOnly: true })).toEqual([]);
  });
});

describe('classes', () => {
  rewrites(under({ target: 'es2022' }), [
    [
      lines(
        'class A {',
        '  constructor(',
        '    /** Its size. */',
        '    private readonly b: B,',
        `    @c() public d = 'e',`,
        '  ) {}',
        '}',
      ),
      lines(
        'class A {',
        '  /** Its size. */',
        '  private readonly b: B;',
        '  public d: string;',
        '',
        '  constructor(',
        '    b: B,',
        `    @c() d = 'e',`,
        '  ) {',
        '    this.b = b;',
        '    this.d = d;',
        '  }',
        '}',
      ),
    ],
    [
      'class A { b = this.f(); constructor(public c?: C) {} }',
      'class A { public c?: C; b = this.f(); constructor(c?: C) { this.c = c; } }',
    ],
    [
      lines('f()', 'f()', 'class A {', '  constructor(public b: B) {', '    [b].map(f)', '  }', '}'),
      lines(
        'f()',
        'f()',
        'class A {',
        '  public b: B',
        '',
        '  constructor(b: B) {',
        '    this.b = b;',
        '    [b].map(f)',
        '  }',
        '}',
      ),
    ],
    stays('class A extends B { constructor(public c: C) { if (c) super(); else super(1); } }'),
  ]);
  rewrites(under({ target: 'es2020' }), [
    [
      'class A { a = 1; b = this.d; c = 2; constructor(public d: D) {} }',
      'class A { public d: D; a = 1; b; c: number; constructor(d: D) { this.d = d; this.b = this.d; this.c = 2; } }',
    ],
    [
      'class A { b = this.f.bind(this); f() {} constructor(public c: C) {} }',
      'class A { public c: C; b = this.f.bind(this); f() {} constructor(c: C) { this.c = c; } }',
    ],
    [
      'class A extends B { public override c!: C; static d: D; }',
      'class A extends B { declare public c: C; declare static d: D; }',
    ],
    stays('class A { b = this.c + c; constructor(public c: C) {} }'),
  ]);
  rewrites(under({ target: 'es2020', useDefineForClassFields: true }), [
    ['class A { b?: B; static c: C; }', 'class A { b?: B; declare static c: C; }'],
  ]);
  rewrites(under({ exactOptionalPropertyTypes: true }), [
    [
      'class A { constructor(public b?: () => void) {} }',
      'class A { public b?: (() => void) | undefined; constructor(b?: () => void) { this.b = b; } }',
    ],
  ]);
});

describe('namespaces and aliases', () => {
  rewrites({ options }, [
    [
      lines(
        'export namespace A {',
        '  /** Choices. */',
        '  export interface B {}',
        '',
        '  export const c = 1;',
        '  export function d(b: B) {',
        '    return c;',
        '  }',
        '}',
      ),
      lines(
        'export const A = {',
        '  c: 1,',
        '  d(b: A.B) {',
        '    return A.c;',
        '  },',
        '} as const;',
        'export namespace A {',
        '  /** Choices. */',
        '  export interface B {}',
        '}',
      ),
    ],
    [
      lines('namespace A {', '  const b = 1;', '  export const c = b;', '}'),
      lines('const A = (() => {', '  const b = 1;', '  const c = b;', '', '  return { c } as const;', '})();'),
    ],
    [
      lines(
        'export function a() {}',
        'export namespace a {',
        '  // Why.',
        '  export const b = 1;',
        '  export function c() {',
        '    return b;',
        '  }',
        '}',
      ),
      lines('export function a() {}', '// Why.', 'a.b = 1;', 'a.c = function c() {', '  return a.b;', '};'),
    ],
    ['declare module A.B {} module C {}', 'declare namespace A.B {} namespace C {}'],
    ['import a = B.c; import D = B.D; let e: D = a;', 'const a = B.c; type D = B.D; let e: D = a;'],
    ['import A = B.A;\nlet c: A<1> | A.D;', 'let c: B.A<1> | B.A.D;'],
    [
      'declare namespace B { class A {} }\nexport import A = B.A;\n',
      'declare namespace B { class A {} }\nexport const A = B.A;\nexport type A = B.A;\n',
    ],
    stays('namespace A { export let b = 1; }'),
    stays('namespace A { export class B {} }'),
    stays('namespace A { export const b = 1; } namespace A { export const c = 1; }', 2),
    stays('class A {} namespace A { export const b = 1; }'),
    stays('namespace A { export function b(c): asserts c {} }'),
    stays('const f = () => A.b; namespace A { export const b = 1, c = f(); }'),
  ]);
});

describe('nested edits', () => {
  const files = {
    'tsconfig.json': tsconfig({ target: 'es2020' }),
    'b.ts': 'export type B = 1;',
    'main.ts': lines(
      `import { B } from './b';`,
      'class A {',
      `  c = [this.b, <B>1, import('./b'), import('./gone')];`,
      '  constructor(public b: B) {}',
      '}',
    ),
  };

  test('the diff and the changes of the report give the bytes of a run', async () => {
    const [box, patched] = [new Sandbox(files), new Sandbox(files)];
    const { diff, changes, findings } = await patched.migrate({ ...options, dryRun: true });
    await box.migrate(options);
    expect(box.read('main.ts')).toContain(`this.c = [this.b, 1 as B, import('./b.ts'), import('./gone')];`);
    expect(patched.run('git', ['apply'], { input: diff }).status).toBe(0);
    expect(patched.snapshot()).toEqual(box.snapshot());

    let text = files['main.ts'];
    for (const { line, column, from, to } of changes.toReversed()) {
      const at = text.split('\n', line - 1).join('\n').length + Number(line > 1) + column - 1;
      expect(text.slice(at, at + from.length)).toBe(from);
      text = text.slice(0, at) + to + text.slice(at + from.length);
    }
    expect(text).toBe(box.read('main.ts'));
    expect(new Set(changes.map(({ kind }) => kind))).toEqual(new Set(['type', 'specifier', 'syntax']));
    expect(findings.map(({ code }) => code)).toEqual(['unresolved']);
  });

  test('the transform and correctSource give the same', async () => {
    const [box, other] = [new Sandbox(files), new Sandbox(files)];
    const { text } = await correctSource('main.ts', files['main.ts'], { ...options, cwd: box.root });
    await box.migrate(options);
    other.tool(JSCODESHIFT, [
      '--erasable',
      '-t',
      `${import.meta.dirname}/../../dist/transform.js`,
      '--extensions',
      'ts',
      '.',
    ]);
    expect([text, other.read('main.ts')]).toEqual([box.read('main.ts'), box.read('main.ts')]);
  });
});
