// Published sources, laid out as projects in a cache outside the checkout.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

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

/** A fresh project with this many copies of a package's sources. A CommonJS one has a script to keep beside each. */
export function freshCopy(name, copies, isCommonJs = false) {
  const home = install(name);
  const root = path.join(home, 'project');
  fs.rmSync(root, { recursive: true, force: true });
  for (let i = 0; i < copies; i++) {
    const folder = path.join(root, 'src', copies > 1 ? String(i) : '');
    fs.cpSync(path.join(home, 'sources'), folder, { recursive: true });
    if (isCommonJs) fs.writeFileSync(path.join(folder, `tool${i}.js`), "module.exports = require('node:os');\n");
  }
  const format = isCommonJs ? { module: 'commonjs' } : { module: 'esnext', moduleResolution: 'bundler' };
  const compilerOptions = { ...format, noEmit: true, paths: CORPORA[name].paths };
  writeJson(path.join(root, 'tsconfig.json'), { compilerOptions, include: ['src'] });
  writeJson(path.join(root, 'package.json'), { private: true, type: isCommonJs ? undefined : 'module' });
  writeJson(path.join(root, 'biome.json'), BIOME_CONFIG);
  // Otherwise the run would pay for flushing the copy.
  if (process.platform !== 'win32') execSync('sync');
  return root;
}
