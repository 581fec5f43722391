/** https://github.com/vercel/ncc#with-typescript */

import { flagsOf } from './commands/words.ts';
import { evidenceOf } from './core/evidence.ts';
import { externalEntry, keepMatching } from './core/keyed.ts';
import { followsType } from './core/needs.ts';
import type { Tool } from './core/tool.ts';

/** ncc has ts-loader inside, which finds its tsconfig from the input. It follows `./a.js` to a.ts itself. */
export const ncc: Tool = {
  programs: /^ncc$/,
  needsCommonJs: (setup) => (setup.calls(/^ncc$/).length > 0 ? followsType('ncc') : undefined),
  usesIn(setup) {
    const { path: file } = setup.manifest;
    const calls = setup.calls(/^ncc$/);
    const entries = calls.flatMap((call) => flagsOf(call, '--external', '-e')).map((key) => externalEntry(file, key));
    return (
      calls.length > 0 || (setup.dependsOn('@vercel/ncc') && evidenceOf(setup, /\bncc\b/)) ? setup.configsBelow() : []
    ).map((config) => ({
      name: 'ncc',
      file,
      config,
      output: 'loaded',
      inputs: [],
      needsEmit: true,
      review: (edit) => keepMatching('ncc', entries, edit),
    }));
  },
  outputsIn: (setup) => setup.calls(/^ncc$/).flatMap((call) => setup.outputsOf([call], ['--out', '-o'], [], 'dist')),
};
