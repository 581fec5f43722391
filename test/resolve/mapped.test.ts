import { describe } from 'vitest';
import { empty, example, link, resolves, tsconfig } from '../support/project.ts';

describe('paths', () => {
  const paths = {
    '@/*': ['./gen/*', './src/*'],
    '@/deep/*': ['./src/ui/*'],
    '@env': ['./src/env.ts'],
    '@ui': ['./src/ui'],
    '@libs/*': ['./libs/*/src'],
    '@out/*': ['./out/*'],
    '@acme/*': ['./libs/*'],
    untyped: ['./typings/untyped'],
  };
  const files = {
    ...empty(
      'src/env.ts',
      'src/ui/index.ts',
      'src/ui/tab.tsx',
      'src/$&.ts',
      'gen/api.ts',
      'gen/skipped.mts',
      'src/skipped.ts',
      'gen/alone.mts',
      'src/api.tsx',
      'libs/pay/src/index.ts',
      'typings/untyped.d.ts',
    ),
    'package.json': { type: 'module', dependencies: { '@acme/remote': '1', untyped: '1' } },
    'tsconfig.json': tsconfig({ paths, outDir: 'out' }),
  };
  resolves({ files }, [
    ['@/env.js', '@/env.ts'],
    ['@/ui', '@/ui/index.ts'],
    ['@/api', '@/api.ts'],
    ['@/skipped', null, 'ambiguous'],
    ['@/alone', '@/alone.mts'],
    ['@/deep/tab', '@/deep/tab.tsx'],
    ['@/$&', '@/$&.ts'],
    ['@/UI/tab', '@/ui/tab.tsx', 'case-corrected'],
    ['@env'],
    ['@ui'],
    ['@libs/pay'],
    ['@out/unbuilt'],
    ['@acme/remote'],
    ['untyped'],
    ['@/gone', null, 'unresolved'],
  ]);
});

describe('baseUrl', () => {
  const files = {
    ...empty(
      'src/store/index.ts',
      'src/constants.ts',
      'src/redis/pool.ts',
      'src/React.tsx',
      'src/axios.ts',
      'node_modules/redis/index.js',
    ),
    'package.json': { type: 'module', dependencies: { axios: '1' } },
    'tsconfig.json': tsconfig({ baseUrl: 'src' }),
  };
  resolves({ files }, [
    ['store', 'store/index.ts'],
    ['constants', null, 'ambiguous'],
    ['redis/pool', null, 'ambiguous'],
    ['axios', null, 'ambiguous'],
    ['redis'],
    ['react'],
    ['node:constants'],
    ['absent/deep'],
  ]);
});

describe('# imports', () => {
  const imports = {
    '#src/*': './src/*',
    '#done/*': './src/*.ts',
    '#js/*': './src/*.js',
    '#one': './src/log',
    '#dep': 'left-pad',
    '#dist/*': './dist/*.js',
    '#dev/*': { development: './src/*', default: './dist/*' },
    '#host/*': { node: './node/*', default: './web/*' },
    '#typed/*': { types: './src/*.ts', default: './lib/*.js' },
  };
  const files = {
    ...empty('src/log.ts', 'src/db/index.ts', 'node/io.ts', 'web/io.ts', 'node/ui.ts', 'web/ui.tsx'),
    'package.json': { type: 'module', imports },
    'tsconfig.json': tsconfig({ outDir: 'dist' }),
    'virtual.d.ts': "declare module '#virtual';",
  };
  resolves({ files }, [
    ['#src/log', '#src/log.ts'],
    ['#src/log.js', '#src/log.ts'],
    ['#src/db', '#src/db/index.ts'],
    ['#host/io', '#host/io.ts'],
    ['#host/ui', null, 'ambiguous'],
    ['#done/log'],
    ['#dep'],
    ['#dist/log'],
    ['#dev/log.js'],
    ['#typed/log'],
    ['#virtual'],
    ['#js/log', null, 'stale-mapping'],
    ['#one', null, 'stale-mapping'],
    ['#src/gone', null, 'unresolved'],
    ['#unknown', null, 'unresolved'],
  ]);
});

describe('workspaces', () => {
  const members = {
    ...empty(
      'packages/open/src/util.ts',
      'packages/shut/src/util.ts',
      'packages/shut/src/index.ts',
      'packages/wide/src/util.ts',
    ),
    'package.json': { workspaces: ['packages/*'] },
    'packages/open/package.json': { name: '@x/open', version: '2.0.0' },
    'packages/shut/package.json': { name: '@x/shut', exports: { '.': './src/index.ts', './util': './src/util.ts' } },
    'packages/wide/package.json': { name: '@x/wide', exports: { './*': './src/*' } },
  };
  const links = Object.fromEntries(
    ['open', 'shut', 'wide'].map((name) => [`node_modules/@x/${name}`, link(`../../packages/${name}`)]),
  );
  const rows = [
    ['@x/open/src/util', '@x/open/src/util.ts'],
    ['@x/wide/util.js', '@x/wide/util.ts'],
    ['@x/shut/util'],
    ['@x/shut'],
    ['@x/open/gone'],
  ];
  describe('linked', () => resolves({ files: { ...members, ...links } }, rows));
  describe('before they are installed', () => resolves({ files: members }, rows));

  describe('with paths that repeat their exports', () => {
    const paths = { '@x/shut': ['./packages/shut/src'], '@x/shut/*': ['./packages/shut/src/*'] };
    resolves({ files: { ...members, 'tsconfig.json': tsconfig({ paths }) } }, [['@x/shut'], ['@x/shut/util']]);
  });

  example('a range that the workspace does not meet means the published package', {
    files: {
      ...members,
      'packages/app/package.json': { dependencies: { '@x/open': '^1.0.0' } },
      'packages/app/a.ts': "import '@x/open/src/util';",
    },
  });
});
