import { describe } from 'vitest';
import { lines, stays, under } from '../support/erasable.ts';
import { rewrites } from '../support/project.ts';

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
