import { describe } from 'vitest';
import { options } from '../support/erasable.ts';
import { rewrites } from '../support/project.ts';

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
