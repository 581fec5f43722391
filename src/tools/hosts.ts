/**
 * Build tools that run TypeScript through its API.
 * https://github.com/microsoft/TypeScript/wiki/Using-the-Compiler-API
 */

import { followsType } from './core/needs.ts';
import type { Tool } from './core/tool.ts';

const HOSTS = [
  'gulp-typescript',
  'grunt-ts',
  'karma-typescript',
  'tsify',
  'tsdx',
  'dts-cli',
  'microbundle',
  'tshy',
  'serverless-plugin-typescript',
  '@parcel/transformer-typescript-tsc',
];

/** Tools that host TypeScript, and have it emit under a configuration that the codemod cannot see them choose. */
export const hosts: Tool = {
  needsCommonJs: (setup) => HOSTS.filter((name) => setup.dependsOn(name)).map(followsType)[0],
  usesIn: (setup) =>
    HOSTS.filter((name) => setup.dependsOn(name)).flatMap((name) =>
      setup.project.configs
        .in(setup.folder)
        .filter(({ error }) => !error)
        .map((config) => ({ name, file: setup.manifest.path, config, output: 'built', inputs: [], needsEmit: true })),
    ),
};
