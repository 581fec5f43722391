import { describe, expect, test } from 'vitest';
import { expectRun, isWindows, Sandbox } from '../support/project.ts';

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();
const SAVED_AS = {
  'UTF-8': (text) => text,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'mixed line ends': (text) => text.replace(/\n(?=\n|$)/g, '\r\n'),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'no final newline': (text) => text.trimEnd(),
  'UTF-16 LE': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16 BE': (text) => utf16be(`\ufeff${text}`),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'UTF-8 with a stray byte': (text) => Buffer.from(Buffer.from(text).toString('latin1').replace('~', '\xa9'), 'latin1'),
};

const BEFORE = {
  'main.ts': `import A, { b } from '@lib/a'; // café ~\n\nlet a: A = b;\nexport * from './lib/a';\n`,
  'tsconfig.json': `{\n  // café ~\n\n  "compilerOptions": {\n    "paths": { "@lib/*": ["./lib/*"] }\n  }\n}\n`,
  'package.json': `{\n  "description": "café ~",\n  "type": "module"\n}\n`,
};
const AFTER = {
  'main.ts': `import type A from '#lib/a.ts';\nimport { b } from '#lib/a.ts'; // café ~\n\nlet a: A = b;\nexport * from './lib/a.ts';\n`,
  'tsconfig.json': BEFORE['tsconfig.json'].replace(
    '] }\n',
    '] },\n    "allowImportingTsExtensions": true,\n    "noEmit": true\n',
  ),
  'package.json': BEFORE['package.json'].replace('"module"', '"module",\n  "imports": {\n    "#lib/*": "./lib/*"\n  }'),
};
const OTHERS = { 'lib/a.ts': 'export default interface A {}\nexport const b = {};' };

function expectDiffApplies(files, args = []) {
  const [previewed, real] = [new Sandbox(files), new Sandbox(files)];
  const before = previewed.snapshot();
  const { bytes } = previewed.cli([...args, '--dry-run']);
  expect(previewed.snapshot()).toEqual(before);
  expect(previewed.run('git', ['-c', 'core.autocrlf=false', 'apply'], { input: bytes }).status).toBe(0);
  real.cli(args);
  expect(previewed.snapshot()).toEqual(real.snapshot());
}

describe.each(Object.keys(SAVED_AS))('%s', (form) => {
  const saved = (files) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, SAVED_AS[form](text)]));
  const files = { ...OTHERS, ...saved(BEFORE) };

  test('a source, a tsconfig and a package.json get the same edits and keep their form', async () => {
    const after = saved(AFTER);
    // The new line takes the end of the line that it is split from.
    if (form === 'mixed line ends') after['main.ts'] = after['main.ts'].replace('\n', '\r\n');
    await expectRun({ files, options: { aliases: 'subpath', updateTsconfig: true }, after });
  });

  test('git apply turns the diff into the bytes of a real run', () => {
    expectDiffApplies(files, ['--aliases', 'subpath', '--update-tsconfig']);
  });
});

test('git apply takes unusual names, and edits at every distance from each other', () => {
  const spaced = Array.from({ length: 10 }, (_, gap) => `import './a';\n${'//\n'.repeat(gap)}`).join('');
  const names = [
    'with space.ts',
    'é/ü.ts',
    '-dash.ts',
    ...(isWindows ? [] : ['quo"te.ts', 'ta\tb.ts', 'new\nline.ts']),
  ];
  expectDiffApplies({ 'a.ts': '', 'é/a.ts': '', ...Object.fromEntries(names.map((name) => [name, spaced])) });
});

test('a name outside Latin-1 is escaped in a Latin-1 file', async () => {
  await expectRun({
    files: {
      'lib/package.json': { main: 'ж.ts' },
      'lib/ж.ts': '',
      'main.ts': Buffer.from(`import './lib'; // é`, 'latin1'),
    },
    after: { 'main.ts': Buffer.from(`import './lib/\\u0436.ts'; // é`, 'latin1') },
  });
});

test('positions do not count a byte-order mark, and any line end ends a line', async () => {
  const box = new Sandbox({ 'main.ts': `\ufeffimport './x';\r\n\rimport './y';\n` });
  expect((await box.migrate()).findings).toMatchObject([
    { line: 1, column: 8 },
    { line: 3, column: 8 },
  ]);
});
