import { spawn } from 'node:child_process';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { isWindows, Sandbox, TOOLCHAINS, tsconfig } from '../support/project.ts';
import { node26 } from '../support/tools.ts';

const options = { native: true, scripts: true };
const codesOf = ({ findings }) => findings.map(({ code }) => code);
const scriptOf = (box, name) => JSON.parse(box.read('package.json')).scripts[name];
const project = (line, files = {}, fields = {}) =>
  new Sandbox({
    'package.json': { type: 'module', scripts: { go: line }, ...fields },
    'tsconfig.json': tsconfig({ module: 'nodenext' }),
    'src/main.ts': '',
    'src/setup.ts': '',
    'test/a.test.ts': '',
    ...files,
  });

test.each([
  ['npx tsx src/main', 'node src/main.ts'],
  ['pnpm exec tsx --no-cache --tsconfig a.json --inspect src/main.js -T', 'node --inspect src/main.ts -T'],
  [
    'tsx watch --clear-screen=false --env-file .env "src/main.ts"',
    'node --watch --watch-preserve-output --env-file .env "src/main.ts"',
  ],
  [
    'ts-node -T -r tsconfig-paths/register -r ./src/setup -r dotenv/config src/main.ts',
    'node -r ./src/setup.ts -r dotenv/config src/main.ts',
  ],
  ['tsnd --respawn --transpile-only src/main.ts', 'node --watch src/main.ts'],
  ['node --import=tsx --watch src/main.ts', 'node --watch src/main.ts'],
  ['cd src && tsx main.ts > log', 'cd src && node main.ts > log'],
  [`NODE_OPTIONS='--import tsx' node src/main.ts`, 'node src/main.ts'],
  [
    'cross-env NODE_OPTIONS="--loader ts-node/esm --no-warnings" mocha test/*.ts',
    'cross-env NODE_OPTIONS="--no-warnings" mocha test/*.ts',
  ],
  ['mocha -r ts-node/register -t 5000 "test/**/*.ts"', 'mocha -t 5000 "test/**/*.ts"'],
  ['tsx --test test/*.test.ts', 'node --test test/*.test.ts'],
  ['nodemon --watch src --exec "ts-node src/main.ts"', 'nodemon --watch src --exec "node src/main.ts"'],
  ['nodemon --exec ts-node src/main.ts', 'nodemon --exec node src/main.ts'],
  ['nodemon src/main.ts', 'nodemon --exec node src/main.ts'],
  ['concurrently "tsx watch src/main.ts" "tsc -w"', 'concurrently "node --watch src/main.ts" "tsc -w"'],
  ['dotenv -e .env -- tsx src/main.ts', 'dotenv -e .env -- node src/main.ts'],
  ['npx -y tsx@4 src/main.ts', 'node src/main.ts'],
  ['yarn tsx src/main.ts', 'node src/main.ts'],
  ['yarn node --import tsx src/main.ts', 'yarn node src/main.ts'],
  ['c8 -r lcov --all npx tsx src/main.ts', 'c8 -r lcov --all node src/main.ts'],
  ['env-cmd -f .env tsx src/main.ts', 'env-cmd -f .env node src/main.ts'],
  ['nodemon -q -r tsconfig-paths/register --files src/main.ts', 'nodemon --exec node -q src/main.ts'],
  ['nodemon src/main.ts -x ts-node', 'nodemon src/main.ts -x node'],
  ['nodemon --exec "tsc && tsx" src/main', 'nodemon --exec "tsc && node" src/main.ts'],
  ['echo tsx && eslint --ext tsx', 'echo tsx && eslint --ext tsx'],
])('%s becomes %s', async (before, after) => {
  const box = project(before);
  expect(codesOf(await box.migrate(options))).toEqual([]);
  expect(scriptOf(box, 'go')).toBe(after);
  expect((await box.migrate(options)).changes).toEqual([]);
});

test.each([
  ['tsx watch --exclude a src/main.ts', {}, '--exclude'],
  ['tsx -e "f()"', {}, '-e'],
  ['xvfb-run tsx src/main.ts', {}, 'xvfb-run'],
  ['npx -p other tsx src/main.ts', {}, 'npx -p'],
  ['pnpm --filter a exec tsx src/main.ts', {}, 'pnpm --filter'],
  ['dotenv -e .env tsx src/main.ts', {}, 'Write --'],
  ['ts-node -C ttypescript src/main.ts', {}, '-C'],
  ['nyc tsx src/main.ts', {}, 'nyc would measure nothing'],
  ['mocha -w -r tsx test/*.ts', {}, 'watch mode'],
  ['NODE_OPTIONS="--import tsx" npm run other', {}, 'npm'],
  ['tsx src/main.ts', { 'src/main.ts': `import 'tsx/deep';` }, 'may need an extension'],
  [
    'tsx src/main.ts',
    { 'src/main.ts': `import { Worker } from 'node:worker_threads';\nconst job = './src/setup';\nnew Worker(job);` },
    'src/main.ts:3. This starts src/setup.ts',
  ],
  [
    'tsx --tsconfig other.json src/main.ts',
    {
      'src/main.ts': `import 'it';`,
      'other.json': { compilerOptions: { paths: { it: ['./src/setup.ts'] } }, files: [] },
    },
    'an alias in the tsconfig',
  ],
  ['tsx $SCRIPT', {}, '$SCRIPT'],
  ['ts-node', {}, 'which file this command runs'],
  ['NODE_OPTIONS="--import tsx" knex migrate', {}, 'knex'],
  [
    'tsx src/main.ts',
    { 'src/main.ts': `import './setup.ts';`, 'src/setup.ts': 'await import(process.argv[2]); export {};' },
    'src/setup.ts',
  ],
])('%s keeps its loader', async (line, files, words) => {
  const box = project(line, files, { devDependencies: { tsx: '4' } });
  const { findings } = await box.migrate(options);
  expect(findings.find(({ code }) => code === 'loader-kept').message).toContain(words);
  expect(scriptOf(box, 'go')).toBe(line);
});

test.each([
  ['.mocharc.yml', 'require:\n  - ts-node/register\nspec: test/*.ts\n', 'spec: test/*.ts\n'],
  [
    '.mocharc.json',
    '{ "spec": "test", "require": ["tsx", "./src/setup.ts"] }',
    '{ "spec": "test", "require": ["./src/setup.ts"] }',
  ],
  ['.mocharc.json', '{ "spec": "test", "node-option": ["import=tsx"] }', '{ "spec": "test" }'],
  ['nodemon.json', '{ "exec": "tsx \\"src/main\\"" }', '{ "exec": "node \\"src/main.ts\\"" }'],
  ['src/cli.ts', '#!/usr/bin/env -S tsx --no-warnings\n', '#!/usr/bin/env -S node --no-warnings\n'],
])('%s loses its loader', async (name, before, after) => {
  const box = project('true', { [name]: before });
  expect(codesOf(await box.migrate(options))).toEqual([]);
  expect(box.read(name)).toBe(after);
});

test.each([
  [
    'an exact worker',
    `import { Worker } from 'node:worker_threads';\nnew Worker(new URL('./setup.ts', import.meta.url));`,
  ],
  ['a package that is missing', `import 'absent';`],
  [
    'JSON at a computed path',
    `import { createRequire } from 'node:module';\ncreateRequire(import.meta.url)(process.cwd() + '/a.json');`,
  ],
])('%s does not keep the loader', async (_, text) => {
  const box = project('tsx src/main.ts', { 'src/main.ts': text });
  await box.migrate(options);
  expect(scriptOf(box, 'go')).toBe('node src/main.ts');
});

test.each([
  [{ go: 'mocha -r tsx test/*.ts', cover: 'nyc npm run go' }, {}],
  [{ go: 'mocha -r tsx test/*.ts', watch: 'npm run go -- --watch' }, {}],
  [{ go: 'mocha', cover: 'nyc mocha' }, { '.mocharc.json': { require: 'tsx' } }],
])('the scripts %j keep the loader that one of them needs', async (scripts, files) => {
  const { findings, changes } = await project('', files, { scripts }).migrate(options);
  expect([codesOf({ findings }), changes]).toEqual([['loader-kept', 'loader-kept'], []]);
});

test('nodemon uses ts-node without naming it', async () => {
  const files = { 'src/main.ts': 'await import(process.argv[2]); export {};' };
  const box = project('nodemon src/main.ts', files, { devDependencies: { 'ts-node': '10.9.2' } });
  expect(codesOf(await box.migrate(options))).toEqual(['loader-kept', 'computed-specifier']);
});

describe('a pinned Node', () => {
  const pinned = [
    [{ '.node-version': 'v22.17.1' }, {}],
    [{ '.nvmrc': 'lts/iron' }, {}],
    [{ '.tool-versions': 'nodejs 23.5.0' }, {}],
    [{ Dockerfile: 'FROM node:20-alpine AS build' }, {}],
    [{ '.github/workflows/ci.yml': 'matrix:\n  node-version: [20.x, 24.x]' }, {}],
    [{ '.circleci/config.yml': 'docker:\n  - image: cimg/node:20.11' }, {}],
    [{ '.config/mise/config.toml': '[tools]\nnode = { version = "20.19" }' }, {}],
    [{ '.npmrc': 'use-node-version=20.19.0' }, {}],
    [{ 'flake.nix': 'packages = [ pkgs.nodejs_20 ];' }, {}],
    [{ '.travis.yml': 'node_js:\n- 20\n- 24' }, {}],
    [{ 'deploy/compose.yaml': 'services:\n  app:\n    image: node:iron-slim' }, {}],
    [{ 'api.Dockerfile': 'ARG NODE_VERSION=20\nFROM node:${NODE_VERSION}' }, {}],
    [{ Dockerfile: 'FROM gcr.io/distroless/nodejs20-debian12' }, {}],
    [{ 'ci/setup.sh': 'nvm install 20' }, {}],
    [{ '.devcontainer/devcontainer.json': { image: 'devcontainers/typescript-node:1-20-bookworm' } }, {}],
    [{ '.github/actions/setup/action.yml': 'env:\n  RUNTIME: 20\nwith:\n  node-version: ${{ env.RUNTIME }}' }, {}],
    [{}, { devEngines: { runtime: [{ name: 'node', version: '^20' }] } }],
    [{}, { volta: { node: '18.20.0' } }],
    [{}, { engines: { node: '^20' } }],
  ];
  test.each(pinned)('keeps the commands for %j %j, but for --unsafe', async (files, fields) => {
    const box = project('tsx src/main.ts', files, fields);
    expect([codesOf(await box.migrate(options)), scriptOf(box, 'go')]).toEqual([['node-version'], 'tsx src/main.ts']);
    expect([codesOf(await box.migrate({ ...options, unsafe: true })), scriptOf(box, 'go')]).toEqual([
      [],
      'node src/main.ts',
    ]);
  });

  test('does not where it strips types', async () => {
    const files = {
      '.nvmrc': '22',
      Dockerfile: '# FROM node:18\nFROM node:lts',
      'examples/old/Dockerfile': 'FROM node:18',
      'compose.yml': 'services:\n  node:\n    image: postgres:16\n    ports:\n      - 20:20',
      '.github/workflows/a.yml': 'node-version: ${{ matrix.node }}',
    };
    expect(codesOf(await project('tsx src/main.ts', files, { engines: { node: '>=18' } }).migrate(options))).toEqual(
      [],
    );
  });
});

test.each([
  ['nodemon', 'nodemon --exec node src/main.ts'],
  ['nodemon --watch src -r dotenv/config', 'nodemon --exec node --watch src -r dotenv/config src/main.ts'],
])("%j goes on starting the package's main", async (line, wanted) => {
  const box = project(line, {}, { main: 'src/main.ts' });
  await box.migrate(options);
  expect(scriptOf(box, 'go')).toBe(wanted);
});

test.each([
  ['package.json', { type: 'module', prisma: { seed: 'ts-node --esm src/setup.ts' } }],
  ['prisma.config.ts', `export default defineConfig({ migrations: { seed: 'tsx src/setup.ts' } });`],
])("Prisma's command in %s loses its loader", async (name, content) => {
  const box = project('', { [name]: content });
  await box.migrate(options);
  expect(box.read(name)).toMatch(/seed"?: .node src\/setup\.ts/);
});

test.each([
  ['kept', `import knex from 'knex';\nknex({ migrations: { directory: './steps' } });`],
  ['kept', `import { Umzug } from 'umzug';\nconst glob = 'src/steps/*.ts';\nnew Umzug({ migrations: { glob } });`],
  ['kept', `import { run } from 'node:test';\nrun({ globPatterns: ['src/steps/*.ts'] });`],
  ['dropped', `import express from 'express';\nexpress().use('/steps', () => import.meta.dirname);`],
  ['dropped', `import archiver from 'archiver';\narchiver('zip').glob('**/*', { cwd: 'dist' });`],
  ['dropped', `import { glob } from 'glob';\nglob('src/steps/*.ts');`],
])('the loader is %s for %j', async (loader, text) => {
  const dependencies = { knex: '3', umzug: '3', express: '5', glob: '11', archiver: '7' };
  const box = project('tsx src/main.ts', { 'src/main.ts': text, 'src/steps/one.ts': '' }, { dependencies });
  expect((await box.migrate(options)).commands).toMatchObject([{ loader }]);
});

test.each([
  ['dropped', `export * from './part.js';`],
  ['kept', `export * from './part';`],
])("the loader is %s for a workspace's build that says %j", async (loader, built) => {
  const files = {
    '.gitignore': 'dist',
    'src/main.ts': `import 'lib';`,
    'lib/package.json': { name: 'lib', type: 'module', exports: './dist/index.js' },
    'lib/dist/index.js': built,
    'lib/dist/part.js': 'export {};',
  };
  const box = project('tsx src/main.ts', files, { workspaces: ['lib'], dependencies: { lib: '*' } });
  expect((await box.migrate(options)).commands).toMatchObject([{ loader }]);
});

test('a script loses __dirname although another command keeps ts-node, and a source of that command does not', async () => {
  const box = new Sandbox({
    'package.json': { scripts: { start: 'ts-node --emit src/main.ts', seed: 'ts-node scripts/seed.ts' } },
    'tsconfig.json': { compilerOptions: { module: 'commonjs', outDir: 'lib' }, include: ['src'] },
    'src/main.ts': 'export const home = __dirname;',
    'scripts/seed.ts': 'export const home = __dirname;',
  });
  const { commands } = await box.migrate(options);
  expect(commands.map(({ loader }) => loader)).toEqual(['kept', 'dropped']);
  expect([box.read('src/main.ts'), box.read('scripts/seed.ts')]).toEqual([
    'export const home = __dirname;',
    'export const home = import.meta.dirname;',
  ]);
});

const STILL_STARTED = 'This still starts tsx, in a file whose commands the codemod does not edit. Change it by hand.';

test.each([
  [{ 'bun.lock': '{ "packages": { "tsx": [] } }' }, ['Nothing uses tsx now. Uninstall it.']],
  [{ 'src/setup.ts': '// This once needed tsx to run.' }, ['Nothing uses tsx now. Uninstall it.']],
  [{ Procfile: 'web: npx tsx src/main.ts' }, [STILL_STARTED]],
  [{ 'seed.sh': './node_modules/.bin/tsx "$1"' }, [STILL_STARTED]],
  [{ '.github/workflows/a.yml': 'steps:\n  - run: node --import tsx src/main.ts' }, [STILL_STARTED]],
  [{ Dockerfile: 'RUN npm install tsx --global' }, []],
  [{ 'unknown.config.ts': '' }, []],
])('beside %j, an unused loader gets %j', async (files, messages) => {
  const { findings } = await project('tsx src/main.ts', files, { devDependencies: { tsx: '4' } }).migrate(options);
  expect(findings.map(({ message }) => message)).toEqual(messages);
});

describe.skipIf(isWindows)('the commands do what they did', () => {
  const envWith = (node) => ({
    ...process.env,
    PORT: '0',
    PATH: [path.dirname(node), `${TOOLCHAINS}/.bin`, process.env.PATH].join(':'),
  });

  /** Starts a script, and gives a way to wait for what it prints. */
  function start(box, name, node) {
    const child = spawn('sh', ['-c', scriptOf(box, name)], {
      cwd: box.root,
      env: envWith(node),
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    let printed = '';
    child.stdout.on('data', (chunk) => {
      printed += chunk;
    });
    const stop = () => child.exitCode === null && !child.killed && process.kill(-child.pid, 'SIGKILL') && child.kill();
    onTestFinished(stop);
    return {
      stop,
      until: (pattern, nudge = () => {}) =>
        vi.waitUntil(() => pattern.exec(printed)?.[0] ?? nudge(), { timeout: 60_000, interval: 1000 }),
    };
  }

  test('a watcher restarts, with its arguments, environment and preloads', async () => {
    const box = project('MODE=dev tsx watch --import ./src/setup.ts src/main one', {
      'src/setup.ts': `process.env.READY = 'ready';`,
      'src/main.ts': `import { word } from './word';\nconsole.log(word, process.argv[2], process.env.MODE, process.env.READY);`,
    }).withToolchains();
    const watch = async (node) => {
      const save = (word) => box.write({ 'src/word.ts': `export const word: string = '${word}';` });
      save('first');
      const { until, stop } = start(box, 'go', node);
      await until(/first one dev ready/);
      await until(/second one dev ready/, () => save('second'));
      stop();
    };
    await watch(process.execPath);
    expect(codesOf(await box.migrate(options))).toEqual([]);
    expect(scriptOf(box, 'go')).toBe('MODE=dev node --watch --import ./src/setup.ts src/main.ts one');
    await watch(node26());
  });

  test("the README's server goes from ts-node to node in one command", async () => {
    const box = Sandbox.copyOf('fixtures/server').withToolchains();
    const exercise = async (node) => {
      const { until, stop } = start(box, 'start', node);
      const answer = await fetch(`${await until(/http:.*\//)}Node`).then((response) => response.text());
      stop();
      return [
        answer,
        /\d+ passing/.exec(box.run('sh', ['-c', scriptOf(box, 'test')], { env: envWith(node) }).stdout)?.[0],
      ];
    };
    expect(await exercise(process.execPath)).toEqual(['Hello, Node!', '1 passing']);
    expect(box.cli(['--native', '--scripts'])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('npm uninstall ts-node'),
    });
    expect([scriptOf(box, 'start'), box.read('.mocharc.cjs')]).toEqual([
      'node src/main.ts',
      `module.exports = {\n  spec: 'test/*.ts',\n};\n`,
    ]);
    expect(await exercise(node26())).toEqual(['Hello, Node!', '1 passing']);
  });
});
