/** What tsc's output ran, and Node does not or runs differently. */
import { describe, expect, test } from 'vitest';
import { empty, example, link, rewrites, Sandbox, tsconfig } from '../support/project.ts';

const options = { node: true };
const preserve = { 'tsconfig.json': tsconfig({ module: 'preserve' }) };
const installed = (name, script, declarations, fields = {}) => ({
  [`node_modules/${name}/package.json`]: { name, ...fields },
  ...(script !== undefined && { [`node_modules/${name}/index.js`]: script }),
  ...(declarations !== undefined && { [`node_modules/${name}/index.d.ts`]: declarations }),
});
const reports = (setting, code, rows) =>
  rewrites(
    { options, ...setting },
    rows.map((row) => [row, undefined, ...(code ? [code] : [])]),
  );

describe('CommonJS', () => {
  const files = {
    ...preserve,
    ...installed('made', 'module.exports = (() => ({ pick() {} }))();', 'export function pick(): void;'),
    ...installed('plain', `module.exports = require('./all');`, 'export function pick(): void;'),
    'node_modules/plain/all.js': 'exports.pick = () => 1;',
    ...installed('marked', `Object.defineProperty(exports, '__esModule', { value: true }); exports.default = () => 1;`),
    ...installed(
      'both',
      'function f() {}\nmodule.exports = f;\nmodule.exports.__esModule = true;\nmodule.exports.default = f;',
    ),
    ...installed('modern', 'export const calc = 1;', 'export const enum Round { Up }\nexport const calc: 1;', {
      type: 'module',
    }),
    'own.cjs': 'module.exports = Object.freeze({ a: 1 });',
  };
  reports({ files }, 'node-interop', [
    `import { pick } from 'made'; pick();`,
    `export { pick } from 'made';`,
    `export * from 'made';`,
    `import * as made from 'made'; made.pick();`,
    `import * as made from 'made'; const { pick } = made;`,
    `const { pick } = await import('made'); export {};`,
    `import('made').then((made) => made.pick());`,
    `import * as plain from 'plain'; plain();`,
    `import * as plain from 'plain'; plain.pick = () => {};`,
    `import * as assert from 'node:assert'; assert(true);`,
    `import * as process from 'node:process'; process.on('exit', () => {});`,
    `import make from 'marked'; make();`,
    `import { Round } from 'modern'; Round.Up;`,
    `import modern from 'modern'; modern.calc;`,
    `import { a } from './own.cjs'; a;`,
    'declare const enum Local { A } Local.A; export {};',
  ]);
  reports({ files }, undefined, [
    `import plain, { pick } from 'plain'; pick(); plain.pick();`,
    `import * as plain from 'plain'; plain.pick();`,
    `export * from 'plain';`,
    `import made from 'made'; made.pick();`,
    `import type { pick } from 'made'; let a: typeof pick;`,
    `import make from 'marked'; make.default();`,
    `import both from 'both'; both();`,
    `import * as fs from 'node:fs'; fs.readFileSync('a');`,
    `// correct-ts-specifiers-ignore-next-line\nimport { pick } from 'made'; pick();`,
  ]);
  reports({ files, options: {} }, undefined, [`import { pick } from 'made'; pick();`]);
});

describe('what only tsc finds', () => {
  const files = {
    ...preserve,
    'package.json': { type: 'module', dependencies: { later: '1' } },
    'ambient.d.ts': `declare module '$settings' { export const port: number; }`,
    ...empty('c#/a.ts', '100%.ts', 'job.ts', 'node_modules/raw/index.ts'),
    'node_modules/raw/package.json': { exports: './index.ts' },
  };
  reports({ files }, 'node-unresolved', [
    `import { port } from '$settings'; port;`,
    `import './c#/a.ts';`,
    `import './100%.ts';`,
    `import 'raw';`,
    `new Worker(new URL('./job.js', import.meta.url));`,
  ]);
  reports({ files }, undefined, [
    `import 'later';`,
    `import './c%23/a.ts';`,
    `try { await import('optional'); } catch {} export {};`,
    `new URL('./data.txt', import.meta.url);`,
  ]);
  example('a workspace that is not built', {
    options,
    files: {
      'package.json': { type: 'module', workspaces: ['core'] },
      'tsconfig.json': tsconfig({ paths: { core: ['./core/src/index.ts'] } }),
      'core/package.json': { name: 'core', type: 'module', exports: './dist/index.js' },
      'core/src/index.ts': 'export const a = 1;',
      'node_modules/core': link('../core'),
      'main.ts': `import { a } from 'core'; a;`,
    },
    findings: ['node-unresolved'],
  });
  example('rootDirs', {
    options,
    files: {
      'tsconfig.json': tsconfig({ rootDirs: ['a', 'b'] }),
      'a/main.ts': `import './other';`,
      'b/other.ts': '',
    },
    findings: ['node-unresolved'],
  });
  for (const [specifier, findings] of [
    ['./inner.js', ['node-unresolved']],
    ['./inner.ts', []],
  ]) {
    example(`a file that is passed over, and imports ${specifier}`, {
      options,
      files: {
        ...preserve,
        '.gitignore': 'generated',
        'main.ts': `import './generated/client.ts';`,
        'generated/client.ts': `import '${specifier}';`,
        'generated/inner.ts': '',
      },
      findings,
    });
  }
});

describe('fields with no initializer', () => {
  const files = { 'tsconfig.json': tsconfig({ target: 'es2020' }) };
  const exposed = [
    'class A extends Object { id!: number; }',
    'class A { id?: number; }',
    'class A { static id: number; }',
    'class A { id?: number; constructor(b) { if (b) this.id = 1; } }',
    'class A extends B { id: number; constructor() { super(); this.go(); this.id = 1; } }',
  ];
  reports({ files }, 'node-field', [
    ...exposed,
    'class A extends B { id = 1; }',
    'class A extends Error { message = "a"; }',
  ]);
  reports({ files }, undefined, [
    'class A { id: number; constructor() { this.id = 1; } }',
    'class B {} class A extends B { id: number; constructor() { super(); this.id = 1; } }',
    'class A extends Error { name = "A"; }',
    'abstract class A extends B { declare id: number; abstract other: string; #own?: string; }',
    'declare class A { id: number; }',
  ]);
  reports({ files: { 'tsconfig.json': tsconfig({ target: 'es2022' }) } }, undefined, exposed);
});

describe('syntax', () => {
  reports({}, 'node-syntax', ['4 + 2 as number * 10;', 'declare const a: 1; export { a };']);
  reports({}, undefined, ['4 * 2 as number + 10;', '(4 + 2 as number) * 10;']);
  reports({ main: 'main.js', files: { 'shape.ts': 'export interface Shape {}' } }, 'missing-export', [
    `import { Shape } from './shape.ts';`,
  ]);
});

describe('further edits', () => {
  const files = {
    'tsconfig.json': tsconfig({ module: 'preserve', verbatimModuleSyntax: true }),
    ...installed('ids', undefined, undefined, { main: 'index.json' }),
    ...installed('kit', undefined, undefined, { exports: { './table': './table.json', './*': './lib/*' } }),
    ...installed('shapes', undefined, 'export interface Shape {}'),
    'node_modules/ids/index.json': [],
    'node_modules/kit/table.json': [],
    'node_modules/kit/lib/deep.js': '',
  };
  rewrites({ files, options }, [
    [`import ids from 'ids'; ids;`, `import ids from 'ids' with { type: 'json' }; ids;`],
    [`import a from 'kit/table'; a;`, `import a from 'kit/table' with { type: 'json' }; a;`],
    [`import 'kit/deep';`, `import 'kit/deep.js';`],
    [`export { type Shape } from 'shapes';`, `export type { Shape } from 'shapes';`],
    [`export * from 'shapes';`, `export type * from 'shapes';`],
  ]);
});

test('--node --check fails on an asset, which is only a warning', () => {
  const box = new Sandbox({ 'main.ts': `import './a.css';`, 'a.css': '' });
  expect([box.cli(['--node']).status, box.cli(['--node', '--check']).status]).toEqual([0, 1]);
});
