/** The manual's tables and examples, run against the product. */
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { FLAG_GROUPS, FLAGS } from '../src/cli/arguments.ts';
import { SEVERITIES } from '../src/contract/report.ts';
import {
  BIN,
  empty,
  example,
  isWindows,
  link,
  REPO,
  resolves,
  rewrites,
  Sandbox,
  tsconfig,
} from './support/project.ts';
import { node26, TSC } from './support/tools.ts';

const PAGES = ['README.md', ...fs.readdirSync(path.join(REPO, 'docs')).map((name) => `docs/${name}`)];
const read = (page) => fs.readFileSync(path.join(REPO, page), 'utf8');

function some(list) {
  if (list.length === 0) throw new Error('The manual no longer has what this test reads.');
  return list;
}

function blocks(page, language) {
  return some(
    [...read(page).matchAll(new RegExp(`^ *\`\`\`${language}\n([^]*?)^ *\`\`\``, 'gm'))].map(([, code]) => code),
  );
}

/** The first table after a heading: rows of cells, each a list of its code spans. */
function table(page, heading, headerLines = 2) {
  const [text] = /(^\|.*\n)+/m.exec(read(page).split(`${heading}\n`)[1]);
  const spans = (cell) => [...cell.matchAll(/`(.*?)`/g)].map(([, code]) => code.replaceAll('\\|', '|'));
  const rows = text.trim().split('\n').slice(headerLines);
  return some(
    rows.map((row) =>
      row
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map(spans),
    ),
  );
}

test('every link leads to a page and a heading', () => {
  const anchors = (page) =>
    read(page)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  for (const page of PAGES) {
    for (const [, file, anchor] of read(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? path.posix.join(path.posix.dirname(page), file) : page;
      expect(PAGES).toContain(target);
      if (anchor) expect(anchors(target), page).toContain(anchor);
    }
  }
  for (const page of PAGES.slice(1)) expect(read('README.md')).toContain(`](${page})`);
});

test('the options are those of the command', () => {
  const real = Object.entries(FLAGS).map(([name, { short, takes = [] }]) => [
    ...(short ? [`-${short}`] : []),
    `--${name} ${[takes].flat().join('|')}`.trim(),
  ]);
  const documented = Object.keys(FLAG_GROUPS).flatMap((title) => table('docs/options.md', `| ${title} | Effect |`, 1));
  expect(documented.map(([names]) => names)).toEqual(real);
});

test('the options are those of the API', async () => {
  const { message } = await new Sandbox().migrate({ unknown: true }).catch((error) => error);
  const documented = table('docs/api.md', '## `migrate(options?)`').map(([[name]]) => name);
  expect(documented.sort()).toEqual(/are (.*)\./.exec(message)[1].split(', ').sort());
});

test('the findings are those of the report', () => {
  const codes = (heading, severity) => table('docs/findings.md', heading).map(([[code]]) => [code, severity]);
  const all = [
    ...codes('## Errors', 'error'),
    ...codes('## Errors under `--node`', 'error'),
    ...codes('## Warnings', 'warning'),
  ];
  expect(Object.fromEntries(all)).toEqual(SEVERITIES);
});

const commandsOf = (page) =>
  some(
    blocks(page, 'sh')
      .join('')
      .match(/(?<=^ *correct-ts-specifiers )[^#>\n]*/gm),
  );
const side = (diff, dropped) => diff.replace(dropped, '').replace(/^./gm, '');

test.each([
  [0, {}],
  [1, { native: true }],
])("the README's diff %i is what %j does", async (i, options) => {
  const diff = blocks('README.md', 'diff')[i];
  const box = new Sandbox({
    'package.json': {},
    'lib.ts': blocks('docs/types.md', 'ts')[0],
    'main.ts': side(diff, /^\+.*\n/gm),
  });
  await box.migrate(options);
  expect(box.read('main.ts')).toBe(side(diff, /^-.*\n/gm));
});

const endOf = (box) => box.run(node26(), [BIN, '--native', '--scripts']).stderr;

test("the README's output is that of a run with no option", () => {
  expect(Sandbox.copyOf('fixtures/ts-jest').cli().stderr).toBe(blocks('README.md', 'text')[0]);
});

test('the output in the page on loaders is that of the server', () => {
  expect(endOf(Sandbox.copyOf('fixtures/server'))).toContain(blocks('docs/scripts.md', 'text')[0]);
});

test('the finding in the options is that of a library', () => {
  const box = new Sandbox({
    'package.json': { main: 'lib/paths.js', scripts: { hello: 'tsx src/hello.ts', seed: 'tsx src/paths.ts' } },
    'tsconfig.json': { compilerOptions: { module: 'commonjs', rootDir: 'src', outDir: 'lib' }, include: ['src'] },
    '.eslintrc.js': 'module.exports = {};',
    'src/hello.ts': 'export {};',
    'src/paths.ts': 'export const root = __dirname;',
  });
  expect(endOf(box)).toContain(blocks('docs/options.md', 'text')[0]);
});

test.skipIf(isWindows).each(['README.md', 'docs/guide.md'])('the commands of %s run in turn', (page) => {
  const box = Sandbox.copyOf('fixtures/example/before');
  const check = `"${process.execPath}" "${path.join(REPO, 'node_modules', TSC)}" --noEmit --noCheck`;
  box.write({
    'package.json': { ...JSON.parse(box.read('package.json')), scripts: { build: check, test: 'node -v' } },
  });
  for (const line of commandsOf(page)) {
    const args = (line.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ''));
    expect(box.cli(args), line).toMatchObject({ status: 0 });
  }
  if (page === 'README.md') expect(box.run(node26(), ['src/main.ts']).stdout).toContain('That is');
  else expect(box.read('src/main.ts')).toBe(read('fixtures/example/after/src/main.ts'));
});

describe('resolution', () => {
  for (const [files, [written], [corrected], findings] of table('docs/resolution.md', '## Relative specifiers')) {
    describe(files.join(' '), () => resolves({ files: empty(...files) }, [[written, corrected, ...findings]]));
  }
});

describe('spellings', () => {
  for (const [[file], ...forms] of table('docs/options.md', '## Spellings')) {
    ['ts', 'js', 'none'].forEach((to, i) => {
      example(`${file} --to ${to}`, {
        files: { ...empty(file), 'main.ts': `import type {} from './${file}';` },
        options: { to },
        after: { 'main.ts': `import type {} from '${forms[i]}';` },
      });
    });
  }
});

test.each(table('docs/options.md', '## Aliases'))('the alias %s', async ([written], ...forms) => {
  for (const [i, aliases] of ['keep', 'relative', 'subpath'].entries()) {
    const paths = { '@app/*': ['./src/*'], '@/*': ['./src/*'] };
    const box = new Sandbox({
      'tsconfig.json': tsconfig({ paths }),
      'src/db.ts': '',
      'src/main.ts': `import '${written}';`,
    });
    await box.migrate({ aliases });
    expect(box.read('src/main.ts')).toBe(`import '${forms[i]}';`);
  }
});

describe('types', () => {
  rewrites(
    { files: { 'lib.ts': blocks('docs/types.md', 'ts')[0] } },
    blocks('docs/types.md', 'diff').map((diff) => [side(diff, /^\+.*\n/gm), side(diff, /^-.*\n/gm)]),
  );
});

test.each(blocks('docs/api.md', 'js').map((code, i) => [i, code]))('API example %i prints what it says', (_, code) => {
  const box = Sandbox.copyOf('fixtures/example/before');
  box.write({ 'node_modules/correct-ts-specifiers': link(REPO), 'use.js': code });
  expect(box.run(process.execPath, ['use.js']).stdout).toBe(/^\/\/ (.*\n)/m.exec(code)[1]);
});

test('the report is the one shown', () => {
  const box = new Sandbox({ 'a.ts': '', 'main.ts': `import './a';\nimport './gone';\n` });
  const { stdout } = box.cli(['--dry-run', '--format', 'json']);
  expect(JSON.parse(stdout)).toEqual(JSON.parse(blocks('docs/api.md', 'json')[0]));
});

test('the architecture page names everything in src', () => {
  const named = table('docs/architecture.md', '## The source').flatMap(([names]) => names);
  expect(named.map((name) => name.replace('/', '')).sort()).toEqual(fs.readdirSync(path.join(REPO, 'src')).sort());
});
