/**
 * https://tsx.is/node-enhancement
 * https://tsx.is/watch-mode
 */

import type { Tool } from './core/tool.ts';

/** tsx follows every spelling, and needs no setting. */
export const tsx: Tool = {
  usesIn(setup) {
    if (!setup.dependsOn('tsx', 'esno') && setup.calls(/^(tsx|esno)$/).length === 0) return [];
    // In a file that it compiles to CommonJS, earlier versions leave import.meta.dirname undefined.
    const importMeta = setup.versionIn('tsx', '>=4.21.1') ? 'all' : 'url';
    const { manifest, folder } = setup;
    const use = { name: 'tsx', file: manifest.path, inputs: [folder], runsScripts: true };
    return [{ ...use, output: 'loaded', importMeta, importMetaInModules: 'all' }];
  },
  loaders: [
    {
      name: 'tsx',
      programs: /^tsx$/,
      hooks: /^tsx(\/(esm|cjs))?$/,
      loadedBy: ['@oclif/core', '@mikro-orm/cli'],
      watches: 'watch',
      idle: /^--no-cache$/,
      idleWithValue: /^--tsconfig$/,
      tsconfig: /^(--tsconfig|TSX_TSCONFIG_PATH)$/,
      renamed: { '--clear-screen=false': '--watch-preserve-output' },
    },
    { name: 'esno', programs: /^esno$/, watches: 'watch' },
  ],
};
