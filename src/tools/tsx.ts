import type { Tool } from './core/tool.ts';

/** tsx follows every spelling, and needs no setting. */
export const tsx: Tool = {
  usesIn: () => [],
  loaders: [
    {
      packages: ['tsx'],
      programs: /^tsx$/,
      hooks: /^tsx(\/(esm|cjs))?$/,
      watches: 'watch',
      idle: /^--no-cache$/,
      idleWithValue: /^--tsconfig$/,
      renamed: { '--clear-screen=false': '--watch-preserve-output' },
    },
    { packages: ['esno'], programs: /^esno$/, watches: 'watch' },
  ],
};
