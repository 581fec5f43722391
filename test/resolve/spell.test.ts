import { describe } from 'vitest';
import { empty, resolves, rewrites, tsconfig } from '../support/project.ts';

const files = empty('a.ts', 'view.tsx', 'm.mts', 'c.cts', 'plain.js', 'lib/index.ts', 'both.ts', 'both/index.ts');

describe('--to js', () => {
  const options = { to: 'js' };
  resolves({ files: { ...files, ...empty('twin.ts', 'twin.js') }, options }, [
    ['./a.ts', './a.js'],
    ['./view', './view.js'],
    ['./m.mts', './m.mjs'],
    ['./c.cts', './c.cjs'],
    ['./plain', './plain.js'],
    ['./lib', './lib/index.js'],
    ['./twin.ts', null, 'ambiguous'],
  ]);
  resolves({ files: { ...files, 'tsconfig.json': tsconfig({ jsx: 'preserve' }) }, options }, [
    ['./view', './view.jsx'],
  ]);
  rewrites({ files: { 'd.d.ts': 'export type D = 1;' }, options }, [
    [`import type { D } from './d.d.ts';`, `import type { D } from './d.js';`],
  ]);
});

describe('--to none', () => {
  const options = { to: 'none' };
  resolves({ files, options }, [
    ['./a.ts', './a'],
    ['./view.js', './view'],
    ['./lib/index.ts', './lib'],
    ['./both/index.ts', './both/index'],
    ['./m.mts', './m.mjs'],
  ]);
  const nodenext = tsconfig({ module: 'nodenext', moduleResolution: 'nodenext' });
  resolves({ files: { ...files, 'tsconfig.json': nodenext }, options }, [['./a.ts', './a.js']]);
});
