import { describe, expect, test } from 'vitest';
import { example, expectRun, rewrites, Sandbox } from '../support/project.ts';

const SOURCES = { 'a.ts': '', 'b.ts': `import './a.ts';`, 'c.ts': `import './a.ts';` };
const ALLOW = '"allowImportingTsExtensions": true';
const REWRITE = '"rewriteRelativeImportExtensions": true';

describe('tsconfig-option', () => {
  test.each([
    [{ noEmit: true }, ALLOW],
    [{ emitDeclarationOnly: true }, ALLOW],
    [{}, REWRITE],
    [{ allowImportingTsExtensions: true, outDir: 'dist' }, REWRITE],
    [{ rewriteRelativeImportExtensions: true }, undefined],
    [{ noEmit: true, allowImportingTsExtensions: true }, undefined],
  ])('%j asks once for %s', async (compilerOptions, option) => {
    const { findings } = await new Sandbox({ ...SOURCES, 'tsconfig.json': { compilerOptions } }).migrate();
    const advice = { code: 'tsconfig-option', file: 'tsconfig.json', message: expect.stringContaining(option ?? '') };
    expect(findings).toMatchObject(option ? [advice] : []);
  });

  example('type-only imports need no option', {
    files: { 'tsconfig.json': {}, 'a.ts': 'export type A = 1;', 'b.ts': `export { A } from './a';` },
    after: { 'b.ts': `export type { A } from './a.ts';` },
  });

  test('an option that the installed compiler would refuse is not added', async () => {
    const { findings } = await expectRun({
      files: {
        ...SOURCES,
        'tsconfig.json': { compilerOptions: { outDir: 'dist' } },
        'node_modules/typescript/package.json': { version: '5.4.5' },
      },
      options: { updateTsconfig: true },
      findings: ['tsconfig-option'],
    });
    expect(findings[0].message).toContain('Upgrade TypeScript to 5.7');
  });
});

describe('--update-tsconfig keeps comments and layout', () => {
  const section = (inside) => `{\n  "compilerOptions": {${inside}}\n}\n`;
  rewrites({ main: 'tsconfig.json', files: SOURCES, options: { updateTsconfig: true } }, [
    [section('\n    "strict": true\n  '), section(`\n    "strict": true,\n    ${REWRITE}\n  `)],
    [section('\n    "noEmit": true // why\n  '), section(`\n    "noEmit": true, // why\n    ${ALLOW}\n  `)],
    [section('\n\t\t"strict": true, /* a */\n\t'), section(`\n\t\t"strict": true, /* a */\n\t\t${REWRITE},\n\t`)],
    [section(' "strict": true '), section(` "strict": true, ${REWRITE} `)],
    [section(''), section(`\n    ${REWRITE}\n  `)],
    [section('\n    // none yet\n  '), section(`\n    ${REWRITE}\n    // none yet\n  `)],
    [section(` ${REWRITE.replace('true', 'false')} `), section(` ${REWRITE} `)],
    ['{\n\t"include": ["."]\n}', `{\n\t"include": ["."],\n\t"compilerOptions": {\n\t\t${REWRITE}\n\t}\n}`],
    ['{}', `{ "compilerOptions": { ${REWRITE} } }`],
    ['// empty', `// empty\n${section(`\n    ${REWRITE}\n  `)}`],
  ]);

  example('a published base stays as it is', {
    files: {
      ...SOURCES,
      'package.json': { name: 'presets', files: ['base.json'] },
      'base.json': { compilerOptions: { noEmit: true } },
      'tsconfig.json': '{ "extends": "./base" }',
    },
    options: { updateTsconfig: true },
    after: { 'tsconfig.json': `{ "extends": "./base", "compilerOptions": { ${ALLOW} } }` },
  });
});

describe('what tsc does not rewrite', () => {
  const compilerOptions = { outDir: 'dist', rewriteRelativeImportExtensions: true, paths: { '@/*': ['./*'] } };
  const files = {
    'a.ts': 'export type A = 1;',
    'package.json': { imports: { '#own/*': './*' } },
    'tsconfig.json': { compilerOptions },
  };
  const KEPT = [
    `import '@/a%';`,
    `import '#own/a%';`,
    `import type { A } from '@/a%';`,
    `require('./a%');`,
    `require.resolve('./a%');`,
    `import.meta.resolve('./a%');`,
    'export {}; import(`./a%`);',
    `import('./a%');`,
    `jest.mock('./a%');`,
  ];
  describe('is held back', () =>
    rewrites(
      { files },
      KEPT.map((text) => [text.replace('%', ''), undefined, 'would-break']),
    ));
  describe('is corrected under --unsafe', () =>
    rewrites(
      { files, options: { unsafe: true } },
      KEPT.map((text) => [text.replace('%', ''), text.replace('%', '.ts'), 'not-rewritten-on-emit']),
    ));
  describe('is only mentioned if it ends in .ts already', () =>
    rewrites(
      { files },
      KEPT.map((text) => [text.replace('%', '.ts'), undefined, 'not-rewritten-on-emit']),
    ));
  rewrites({ files }, [
    [`import './a'; import('./a');`, `import './a.ts'; import('./a.ts');`],
    [`let a: import('@/a').A;`, `let a: import('@/a.ts').A;`],
    [`import '@/a'; import './a';`, `import '@/a'; import './a.ts';`, 'would-break'],
  ]);
  rewrites({ files, options: { to: 'js' } }, [[`import '@/a';`, `import '@/a.js';`]]);
});
