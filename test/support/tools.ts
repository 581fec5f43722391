import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { isWindows, REPO } from './project.ts';

/** A Node that strips types: this one if it can, else the one that `npm test` installs. */
export function node26() {
  if (Number.parseInt(process.versions.node, 10) >= 26) return process.execPath;
  const store = path.join(REPO, 'test/node26/node_modules');
  const name = fs.readdirSync(store).find((entry) => entry.startsWith('node-'));
  if (!name) throw new Error('npm has no Node 26 for this platform. Run the tests with Node 26 or later.');
  return path.join(store, name, 'bin', isWindows ? 'node.exe' : 'node');
}

export const TSC = 'typescript/bin/tsc';
export const JSCODESHIFT = 'jscodeshift/bin/jscodeshift.js';

export const COMPILER_OPTIONS = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  types: [],
};

/** Set SEED to explore; the default keeps a run repeatable. */
export const seeded = (numRuns) => ({
  seed: Number(process.env.SEED ?? 20261221),
  numRuns: numRuns * Number(process.env.RUNS ?? 1),
});
