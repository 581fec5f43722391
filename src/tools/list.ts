import { babel } from './babel.ts';
import { esbuild } from './esbuild.ts';
import { jest } from './jest.ts';
import { nest } from './nest.ts';
import { rollup } from './rollup.ts';
import { sveltePackage } from './svelte-package.ts';
import { swc } from './swc.ts';
import type { Tool } from './tool.ts';
import { tsNode } from './ts-node.ts';
import { tsc, vueTsc } from './tsc.ts';
import { tscAlias } from './tsc-alias.ts';
import { tsup } from './tsup.ts';
import { vitest } from './vitest.ts';
import { webpack } from './webpack.ts';

export const TOOLS: readonly Tool[] = [
  tsc,
  vueTsc,
  tscAlias,
  nest,
  tsNode,
  jest,
  vitest,
  webpack,
  rollup,
  babel,
  swc,
  esbuild,
  tsup,
  sveltePackage,
];
