import type { Tool } from './core/tool.ts';

/** tsx follows every spelling, and needs no setting. */
export const tsx: Tool = {
  usesIn(setup) {
    if (!setup.dependsOn('tsx', 'esno') && setup.calls(/^(tsx|esno)$/).length === 0) return [];
    // In a file that it compiles to CommonJS, earlier versions leave import.meta.dirname undefined.
    const importMeta = setup.versionIn('tsx', '>=4.21.1') ? 'all' : 'url';
    const { manifest, folder } = setup;
    return [{ name: 'tsx', file: manifest.path, output: 'loaded', inputs: [folder], runsScripts: true, importMeta }];
  },
  loaders: [
    {
      packages: ['tsx'],
      programs: /^tsx$/,
      hooks: /^tsx(\/(esm|cjs))?$/,
      watches: 'watch',
      idle: /^--no-cache$/,
      idleWithValue: /^--tsconfig$/,
      tsconfig: /^(--tsconfig|TSX_TSCONFIG_PATH)$/,
      renamed: { '--clear-screen=false': '--watch-preserve-output' },
    },
    { packages: ['esno'], programs: /^esno$/, watches: 'watch' },
  ],
};
