import type { Tool } from './core/tool.ts';

/** tsx and the small loaders follow every spelling, and need no setting. */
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
    { packages: ['esbuild-register'], hooks: /^esbuild-register(\/loader)?$/ },
    { packages: ['@swc-node/register'], hooks: /^@swc-node\/register(\/esm(-register)?)?$/ },
    { packages: ['tsconfig-paths'], hooks: /^tsconfig-paths\/register(\.js)?$/ },
  ],
};
