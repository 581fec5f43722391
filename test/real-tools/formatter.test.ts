import { expect, test } from 'vitest';
import { installed } from '../support/installed.ts';
import { isWindows, Sandbox } from '../support/project.ts';

test.skipIf(isWindows)("the README's command, with Prettier, succeeds where the run edits a Dockerfile", () => {
  const files = {
    'package.json': { private: true, scripts: { build: 'tsc', test: 'node dist/main.js' } },
    'tsconfig.json': {
      compilerOptions: { module: 'commonjs', types: ['node'], rootDir: 'src', outDir: 'dist' },
      include: ['src'],
    },
    Dockerfile: 'FROM node:24\nRUN node seed.js\n',
    'seed.js': 'module.exports = 1;\n',
    'src/a.ts': 'export const a = __dirname;\n',
    'src/main.ts': `import {a} from './a'\nconsole.log(a)\n`,
  };
  const box = new Sandbox(files, installed('prettier@3.6.2'));
  const checks = ['--verify', 'npm run build', '--verify', 'npm test'];
  const { status, stderr } = box.cli(['--native', '--update-tsconfig', '--format-with', 'prettier --write', ...checks]);
  expect(status, stderr).toBe(0);
  expect(box.read('Dockerfile')).toBe('FROM node:24\nRUN node seed.cjs\n');
  expect(box.read('src/main.ts')).toBe('import { a } from "./a.ts";\nconsole.log(a);\n');
});
