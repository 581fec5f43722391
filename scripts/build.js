// Node loads a bundle much sooner than it loads our modules one by one. Dependencies are required at run time.
import path from 'node:path';
import { build } from 'rolldown';

await build({
  cwd: path.dirname(import.meta.dirname),
  input: {
    cli: 'src/cli/main.ts',
    index: 'src/index.ts',
    jscodeshift: 'src/jscodeshift.ts',
    transform: 'src/transform.ts',
  },
  platform: 'node',
  external: ['execa', 'string-width'],
  output: {
    dir: 'dist',
    cleanDir: true,
    comments: false,
    // One character outside Latin-1 would make V8 hold and scan the whole bundle at two bytes a character.
    charset: 'ascii',
    chunkFileNames: '[name].js',
    codeSplitting: { groups: [{ name: 'core', minShareCount: 2 }] },
  },
});
