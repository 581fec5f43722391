// Published sources, laid out as projects in a cache outside the checkout.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { layOutWorkspaces } from './workspaces.js';

export const CACHE = process.env.BENCH_CACHE ?? path.join(os.tmpdir(), 'correct-ts-specifiers-bench');

export const CORPORA = {
  rxjs: { version: '7.8.2', source: 'src', without: ['internal/umd.ts', 'Rx.global.js'] },
  viem: { version: '2.38.0', source: '.', without: ['_cjs', '_esm', '_types', 'node_modules'] },
  effect: { version: '3.18.4', source: 'src', without: [], paths: { 'effect/*': ['./src/*'] } },
};

const BIOME_CONFIG = {
  formatter: { enabled: false },
  assist: { enabled: false },
  linter: {
    rules: {
      recommended: false,
      correctness: { useImportExtensions: 'error' },
      style: { useImportType: 'error', useExportType: 'error' },
    },
  },
};

const writeJson = (file, value) => fs.writeFileSync(file, JSON.stringify(value, null, 2));

/** Installs a package with its dependencies, once, and returns the folder that holds them and its sources. */
function install(name) {
  const { version, source, without } = CORPORA[name];
  const home = path.join(CACHE, `${name}-${version}`);
  if (fs.existsSync(path.join(home, 'sources'))) return home;
  fs.rmSync(home, { recursive: true, force: true });
  fs.mkdirSync(home, { recursive: true });
  writeJson(path.join(home, 'package.json'), { private: true });
  execSync(`npm install --ignore-scripts --legacy-peer-deps ${name}@${version} @types/node@22.7.5`, {
    cwd: home,
    stdio: ['ignore', 2, 2],
  });
  const installed = path.join(home, 'node_modules', name);
  const from = path.join(installed, source);
  const isWanted = (file) =>
    !/^(package|tsconfig.*)\.json$/.test(path.basename(file)) &&
    !without.some((entry) => path.join(from, entry) === file);
  fs.cpSync(from, path.join(home, 'partial'), { recursive: true, filter: isWanted });
  fs.rmSync(installed, { recursive: true });
  fs.renameSync(path.join(home, 'partial'), path.join(home, 'sources'));
  return home;
}

const BUILT = { module: 'commonjs', target: 'es2022', rootDir: 'src', outDir: 'lib' };
const BUNDLED = { module: 'esnext', moduleResolution: 'bundler', noEmit: true };

/** The kinds of package in a monorepo: ES modules, a private CommonJS application, and a published CommonJS library. */
const MEMBERS = [
  { options: BUNDLED, manifest: { private: true, type: 'module', scripts: { start: 'tsx src/index.ts' } } },
  { options: BUILT, manifest: { private: true, scripts: { build: 'tsc', start: 'ts-node src/index.ts' } } },
  {
    options: BUILT,
    manifest: {
      main: 'lib/index.js',
      scripts: { build: 'tsc', test: 'jest', demo: 'tsx src/index.ts' },
      jest: { preset: 'ts-jest' },
    },
  },
];

function layOutMonorepo(root, sources, copies) {
  for (let i = 0; i < copies; i++) {
    const [folder, { options, manifest }] = [path.join(root, 'packages', String(i)), MEMBERS[i % MEMBERS.length]];
    fs.cpSync(sources, path.join(folder, 'src'), { recursive: true });
    writeJson(path.join(folder, 'tsconfig.json'), { compilerOptions: options, include: ['src'] });
    writeJson(path.join(folder, 'package.json'), { name: `member${i}`, ...manifest });
  }
  writeJson(path.join(root, 'package.json'), { private: true, workspaces: ['packages/*'] });
  return 'packages/0/src';
}

/** A CommonJS package has a script to keep beside each copy. */
function layOutPackage(root, sources, copies, isCommonJs, paths) {
  const folderOf = (i) => path.join('src', copies > 1 ? String(i) : '');
  for (let i = 0; i < copies; i++) {
    const folder = path.join(root, folderOf(i));
    fs.cpSync(sources, folder, { recursive: true });
    if (isCommonJs) fs.writeFileSync(path.join(folder, `tool${i}.js`), "module.exports = require('node:os');\n");
  }
  const compilerOptions = { ...(isCommonJs ? { module: 'commonjs', noEmit: true } : BUNDLED), paths };
  const scripts = { start: `tsx ${folderOf(0).replaceAll(path.sep, '/')}/index.ts` };
  writeJson(path.join(root, 'tsconfig.json'), { compilerOptions, include: ['src'] });
  writeJson(path.join(root, 'package.json'), { private: true, type: isCommonJs ? undefined : 'module', scripts });
  return folderOf(0);
}

/** Adds 100 MB of binary files, and ten enums with a user each for every hundred sources. */
function addEnumsAndBinaries(root) {
  fs.mkdirSync(path.join(root, 'assets'));
  for (let i = 0; i < 50; i++)
    fs.writeFileSync(path.join(root, `assets/${i}.bin`), Buffer.alloc(2e6, Buffer.of(0, 200, i)));
  for (let i = 0; i < 125; i++) {
    fs.writeFileSync(path.join(root, `src/level${i}.ts`), `export enum Level${i} { Low, High }\n`);
    fs.writeFileSync(
      path.join(root, `src/user${i}.ts`),
      `import { Level${i} } from './level${i}';\nexport const low = Level${i}.Low;\n`,
    );
  }
}

/** A fresh project: some copies of a package's sources, or generated workspaces. `first` is the folder of one of them. */
export function freshCopy({ corpus, copies = 1, isCommonJs, isMonorepo, workspaces, hasEnumsAndBinaries }) {
  const home = corpus ? install(corpus) : path.join(CACHE, 'workspaces');
  const [root, sources] = [path.join(home, 'project'), path.join(home, 'sources')];
  fs.rmSync(root, { recursive: true, force: true });
  let first;
  if (workspaces) first = layOutWorkspaces(root, workspaces);
  else if (isMonorepo) first = layOutMonorepo(root, sources, copies);
  else first = layOutPackage(root, sources, copies, isCommonJs, CORPORA[corpus].paths);
  if (hasEnumsAndBinaries) addEnumsAndBinaries(root);
  writeJson(path.join(root, 'biome.json'), BIOME_CONFIG);
  // Otherwise the run would pay for flushing the copy.
  if (process.platform !== 'win32') execSync('sync');
  return { root, first };
}
