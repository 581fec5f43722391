import { link, REPO } from './project.ts';

export const compilerOptions = {
  target: 'es2020',
  module: 'commonjs',
  types: ['node'],
  skipLibCheck: true,
  resolveJsonModule: true,
  rootDir: 'src',
  outDir: 'dist',
};

/** The files of a CommonJS package that tsc builds from src to dist, with Node's types. */
export const commonJsPackage = (ownOptions = {}) => ({
  'package.json': {},
  'tsconfig.json': { compilerOptions: { ...compilerOptions, ...ownOptions }, include: ['src'] },
  'node_modules/@types/node': link(`${REPO}/node_modules/@types/node`),
});
