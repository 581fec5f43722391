// Node loads a bundle much sooner than it loads our modules one by one. Dependencies are required at run time.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { build } from 'rolldown';

const ES_DEPENDENCIES = ['execa', 'string-width'];
const input = { cwd: path.dirname(import.meta.dirname), platform: 'node', external: ES_DEPENDENCIES };
// One character outside Latin-1 would make V8 hold and scan the whole bundle at two bytes a character.
const output = { comments: false, charset: 'ascii' };

await build({
  ...input,
  input: { index: 'src/index.ts', jscodeshift: 'src/jscodeshift.ts', transform: 'src/transform.ts' },
  output: {
    ...output,
    dir: 'dist',
    cleanDir: true,
    chunkFileNames: '[name].js',
    codeSplitting: { groups: [{ name: 'core', minShareCount: 2 }] },
  },
});

// The command is one script, which bin/load-command.js runs. That also gives it `importModule`.
const importCall = new RegExp(`\\bimport(?=\\("(${ES_DEPENDENCIES.join('|')})"\\))`, 'g');
await build({
  ...input,
  input: 'src/cli/main.ts',
  plugins: [{ name: 'import-module', renderChunk: (code) => code.replace(importCall, 'importModule') }],
  output: { ...output, file: 'dist/cli.cjs', format: 'cjs', strict: true },
});

execFileSync(process.execPath, [path.join(import.meta.dirname, 'store-bytecode.js')], { stdio: 'pipe' });
