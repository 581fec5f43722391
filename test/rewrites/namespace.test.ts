import { describe } from 'vitest';
import { lines, options, stays } from '../support/erasable.ts';
import { rewrites } from '../support/project.ts';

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
      'enum-narrowed',
    ],
    [
      lines('namespace A {', '  const b = 1;', '  export const c = b;', '}'),
      lines('const A = (() => {', '  const b = 1;', '  const c = b;', '', '  return { c } as const;', '})();'),
      'enum-narrowed',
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
      lines('export function a() {}', '// Why.', 'a.b = 1 as const;', 'a.c = function c() {', '  return a.b;', '};'),
      'enum-narrowed',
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
