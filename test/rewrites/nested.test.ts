import { describe, expect, test } from 'vitest';
import { correctSource } from '../../src/index.ts';
import { lines, options } from '../support/erasable.ts';
import { Sandbox, tsconfig } from '../support/project.ts';
import { JSCODESHIFT } from '../support/tools.ts';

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
