import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { lines, options, stays, union } from '../support/erasable.ts';
import { example, rewrites, Sandbox, tsconfig } from '../support/project.ts';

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
      'enum-narrowed',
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
      'enum-narrowed',
    ],
    [`f(A.B);\nconst enum A { B = 'b' }\n`, `const A = { B: 'b' } as const;\nf(A.B);\n`, 'enum-narrowed'],
    [
      `f();\nconst enum A { B = 'b' }\nfunction f() { A.B; }`,
      `const A = { B: 'b' } as const;\nf();\nfunction f() { A.B; }`,
      'enum-narrowed',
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
    ['f(E.A as const);', 'f(E.A as typeof E.A);'],
    ['const a = E.A; let b = a;', 'const a = E.A; let b: E = a;'],
    ['function f() { return E.A; }', 'function f() { return E.A as E; }'],
    ['function f() { return { a: React.useRef(E.A) }; }', 'function f() { return { a: React.useRef<E>(E.A) }; }'],
    ['const a = reactive({ b: E.A });', 'const a = reactive({ b: E.A as E });'],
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
      findings: ['enum-narrowed'],
    });
  }
  example('a member that is a type outside the paths stays one', {
    options: { ...options, paths: ['e.ts'] },
    files: { 'e.ts': declarer, 'main.ts': `import * as all from './e.ts'; type T = all.E.A;` },
    after: { 'e.ts': `${rewritten}export namespace E {\n  export type A = typeof E.A;\n}\n` },
    findings: ['enum-narrowed'],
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
