import type { Tool } from './core/tool.ts';

/** tsx follows every spelling, and needs no setting. */
export const tsx: Tool = {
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
