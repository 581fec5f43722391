import { describe, expect, test } from 'vitest';
import { empty, example, link, resolves, rewrites, Sandbox, tsconfig } from '../support/project.ts';

describe('extensions', () => {
  const files = empty(
    'cart.ts',
    'view.tsx',
    'esm.mts',
    'cjs.cts',
    'old.js',
    'tag.jsx',
    'user.model.ts',
    'skin.css.ts',
    'a.css',
    'n.node',
  );
  resolves({ files: { ...files, 'rates.json': '{}' } }, [
    ['./cart', './cart.ts'],
    ['./cart.js', './cart.ts'],
    ['./cart.jsx', './cart.ts'],
    ['./cart.tsx', './cart.ts'],
    ['./cart.ts'],
    ['./view.js', './view.tsx'],
    ['./view.ts', './view.tsx'],
    ['./esm', './esm.mts'],
    ['./esm.mjs', './esm.mts'],
    ['./cjs.cjs', './cjs.cts'],
    ['./old', './old.js'],
    ['./old.ts', './old.js'],
    ['./tag.js', './tag.jsx'],
    ['./user.model', './user.model.ts'],
    ['./skin.css', './skin.css.ts'],
    ['./rates', './rates.json'],
    ['./n', './n.node'],
    ['./a.css'],
    ['././x/../cart', '././x/../cart.ts'],
    ['./cart?worker&inline', './cart.ts?worker&inline'],
    ['./cart.js#top', './cart.ts#top'],
    ['./esm.js', null, 'unresolved'],
    ['./a', null, 'unresolved'],
    ['./cart/', null, 'unresolved'],
    ['.\\\\cart', null, 'unresolved'],
    ['/cart'],
    ['cart'],
    ['jsr:@std/path'],
  ]);
});

describe('folders', () => {
  const files = {
    ...empty(
      'index.ts',
      'app/index.tsx',
      'both.ts',
      'both/index.ts',
      'kit/src/start.ts',
      'built/out.js',
      'typed/run.js',
      'typed/types/all.d.ts',
    ),
    'kit/package.json': { main: './src/start.js' },
    'proxy/package.json': { main: '../built/out' },
    'typed/package.json': { main: 'run.js', types: 'types/all.d.ts' },
  };
  resolves({ main: 'app/main.ts', files }, [
    ['.', './index.tsx'],
    ['..', '../index.ts'],
    ['../', '../index.ts'],
    ['../app/.', '../app/./index.tsx'],
    ['../both', '../both.ts'],
    ['../both/', '../both/index.ts'],
    ['../kit', '../kit/src/start.ts'],
    ['../proxy', '../built/out.js'],
    // Naming run.js would lose the types that tsc finds through package.json.
    ['../typed', null],
    ['../built', null, 'unresolved'],
  ]);
});

describe('rivals', () => {
  const files = {
    ...empty(
      'pair.ts',
      'pair.js',
      'two.ts',
      'two.tsx',
      'mod.mts',
      'mod/index.ts',
      'conf/index.ts',
      'run',
      'run.ts',
      'lib.js',
      'lib.d.ts',
    ),
    'conf.json': '{}',
  };
  resolves({ files }, [
    ['./pair', null, 'ambiguous'],
    ['./pair.js', null, 'ambiguous'],
    ['./pair.ts'],
    ['./two.js', null, 'ambiguous'],
    // In these three, tsc and a bundler disagree.
    ['./mod', null, 'ambiguous'],
    ['./conf', null, 'ambiguous'],
    ['./run', null, 'ambiguous'],
    ['./lib', './lib.js'],
  ]);
  describe('--prefer ts', () =>
    resolves({ files, options: { prefer: 'ts' } }, [
      ['./pair.js', './pair.ts'],
      ['./two', null, 'ambiguous'],
    ]));
  describe('--prefer js', () =>
    resolves({ files, options: { prefer: 'js' } }, [['./pair', './pair.js'], ['./pair.js'], ['./pair.ts']]));

  test('a finding has its position, candidates and remedy', async () => {
    const { findings } = await new Sandbox({ ...files, 'main.ts': "\n  import './pair';" }).migrate();
    expect(findings).toEqual([
      {
        code: 'ambiguous',
        severity: 'error',
        file: 'main.ts',
        line: 2,
        column: 10,
        specifier: './pair',
        message: expect.stringContaining('--prefer ts'),
        candidates: ['pair.ts', 'pair.js'],
      },
    ]);
  });
});

describe('declaration files', () => {
  const files = {
    'api.d.ts': 'export interface Reply {}\nexport declare class Client {}',
    'units.d.mts': 'export type Unit = 1;',
    'card.d.css.ts': 'export declare const card: string;',
  };
  rewrites({ files }, [
    ["import { Client } from './api'; let c: Client;", "import type { Client } from './api.d.ts'; let c: Client;"],
    ["import { type Reply } from './api.js';", "import type { Reply } from './api.d.ts';"],
    ["import * as api from './api'; let r: api.Reply;", "import type * as api from './api.d.ts'; let r: api.Reply;"],
    ["export * as units from './units.mjs';", "export type * as units from './units.d.mts';"],
    ["let r: import('./api').Reply;", "let r: import('./api.d.ts').Reply;"],
    ["import { card } from './card.css'; card;"],
    ["import { Client } from './api'; new Client();", null, 'declaration-only'],
    ["export { Client } from './api';", null, 'declaration-only'],
    ["export * from './api';", null, 'declaration-only'],
    ["import './units';", null, 'declaration-only'],
    ["await import('./units');", null, 'declaration-only'],
  ]);
  describe('--no-types still adds the type that they demand', () =>
    rewrites({ files, options: { types: false } }, [
      ["export { Reply } from './api';", "export type { Reply } from './api.d.ts';"],
    ]));
  describe('from JavaScript', () =>
    rewrites({ main: 'main.js', files }, [["import { Reply } from './api';", null, 'declaration-only']]));
});

describe('platform variants', () => {
  const files = {
    ...empty('map.ts', 'map.web.ts', 'gps/index.native.ts', 'db.ts', 'db.server.ts'),
    'tsconfig.json': tsconfig({ moduleSuffixes: ['.server', ''] }),
  };
  resolves({ files }, [
    ['./map', null, 'platform-variants'],
    ['./map.js', null, 'platform-variants'],
    ['./gps', null, 'platform-variants'],
    ['./db', null, 'platform-variants'],
    ['./map.ts'],
    ['./map.web', './map.web.ts'],
  ]);
});

describe('letter case', () => {
  resolves({ files: empty('Pages/home.ts', 'nav/Index.ts', 'Logo.svg', 'Shop/index.ts') }, [
    ['./pages/Home.js', './Pages/home.ts', 'case-corrected'],
    ['./nav', './nav/Index.ts', 'case-corrected'],
    ['./shop', './Shop/index.ts', 'case-corrected'],
    ['./logo.svg', './Logo.svg', 'case-corrected'],
  ]);
  describe.runIf(process.platform === 'linux')('with two matches', () =>
    resolves({ files: empty('Ab.ts', 'aB.ts') }, [['./ab', null, 'ambiguous']]),
  );
});

describe('odd names', () => {
  resolves({ files: empty('[id]/(group)/pägé one.ts', 'c#/tool.ts', "$'$&.ts") }, [
    ['./[id]/(group)/pägé one', './[id]/(group)/pägé one.ts'],
    ['./[id]/(group)/pägé%20one.js', './[id]/(group)/pägé%20one.ts'],
    ['./c#/tool', './c#/tool.ts'],
    ["./$\\'$&", "./$\\'$&.ts"],
    ['./\\x63\\u{23}/too\\u006c.js', './\\x63\\u{23}/too\\u006c.ts'],
  ]);
});

describe('node_modules', () => {
  resolves({ files: empty('node_modules/a/x.ts', 'node_modules/a/y.ts', 'node_modules/a/y.js') }, [
    ['./node_modules/a/x'],
    ['./node_modules/a/y', './node_modules/a/y.js'],
  ]);
});

example('a target that only rootDirs finds stays', {
  files: {
    'tsconfig.json': tsconfig({ rootDirs: ['src', 'gen'] }),
    'src/a/main.ts': "import './text';",
    'gen/a/text.ts': '',
  },
});

example('a linked folder is a target, and keeps its name in the specifier', {
  files: { 'real/tool.ts': '', 'app/shared': link('../real'), 'app/main.ts': "import './shared/tool';" },
  after: { 'app/main.ts': "import './shared/tool.ts';" },
});
