import { angular } from '../angular.ts';
import { ava } from '../ava.ts';
import { babel } from '../babel.ts';
import { biome } from '../biome.ts';
import { cdk } from '../cdk.ts';
import type { Launcher } from '../commands/command.ts';
import { copiers } from '../copiers.ts';
import { esbuild } from '../esbuild.ts';
import { eslint } from '../eslint.ts';
import { frameworks } from '../frameworks.ts';
import { hosts } from '../hosts.ts';
import { innerWebpack } from '../inner-webpack.ts';
import { jest } from '../jest.ts';
import { metro } from '../metro.ts';
import { mocha } from '../mocha.ts';
import { ncc } from '../ncc.ts';
import { nest } from '../nest.ts';
import { next } from '../next.ts';
import { nodeFlags } from '../node-flags.ts';
import { nodemon } from '../nodemon.ts';
import { nx } from '../nx.ts';
import { nyc } from '../nyc.ts';
import { ownTypeScript } from '../own-typescript.ts';
import { packageManagers } from '../package-managers.ts';
import { playwright } from '../playwright.ts';
import { pm2 } from '../pm2.ts';
import { prisma } from '../prisma.ts';
import { quotedImports } from '../quoted-imports.ts';
import { requireHooks } from '../require-hooks.ts';
import { rollup } from '../rollup.ts';
import { sveltePackage } from '../svelte-package.ts';
import { swc } from '../swc.ts';
import { tsNode } from '../ts-node.ts';
import { tsc } from '../tsc.ts';
import { tscAlias } from '../tsc-alias.ts';
import { tsdown, tsup } from '../tsup.ts';
import { tsx } from '../tsx.ts';
import { unbuild } from '../unbuild.ts';
import { vercel } from '../vercel.ts';
import { vite } from '../vite.ts';
import { vitest } from '../vitest.ts';
import { webpack } from '../webpack.ts';
import { wrappers } from '../wrappers.ts';
import type { Tool } from './tool.ts';

export const TOOLS: readonly Tool[] = [
  tsc,
  tscAlias,
  angular,
  nx,
  nest,
  tsNode,
  tsx,
  requireHooks,
  mocha,
  jest,
  vitest,
  playwright,
  vite,
  webpack,
  ncc,
  rollup,
  babel,
  swc,
  esbuild,
  tsup,
  tsdown,
  unbuild,
  sveltePackage,
  hosts,
  copiers,
  vercel,
  next,
  metro,
  frameworks,
  innerWebpack,
  ownTypeScript,
  quotedImports,
  eslint,
  biome,
  ava,
  nyc,
  nodemon,
  pm2,
  cdk,
  prisma,
  nodeFlags,
  packageManagers,
  wrappers,
];

export const LOADERS = TOOLS.flatMap(({ loaders = [] }) => loaders);
export const RUNNERS = TOOLS.flatMap(({ runners = [] }) => runners);
const LAUNCHERS = TOOLS.flatMap(({ launchers = [] }) => launchers);

export function launcherOf(program: string): Launcher | undefined {
  return LAUNCHERS.find(({ programs }) => programs.test(program));
}

const KNOWN_PROGRAMS = new RegExp(
  [/^node$/, ...[...TOOLS, ...LOADERS, ...RUNNERS, ...LAUNCHERS].flatMap(({ programs = [] }) => programs)]
    .map(({ source }) => source)
    .join('|'),
);

export function isKnownProgram(program: string): boolean {
  return KNOWN_PROGRAMS.test(program);
}
