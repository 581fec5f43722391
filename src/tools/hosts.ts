/**
 * Build tools that run TypeScript through its API.
 * https://github.com/microsoft/TypeScript/wiki/Using-the-Compiler-API
 */

import { evidenceOf } from './core/evidence.ts';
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
    HOSTS.filter((name) => setup.dependsOn(name)).flatMap((name) => {
      // Karma and Grunt may load each of their plugins that is installed, and dts-cli's program is `dts`.
      const file = evidenceOf(setup, new RegExp(`(?<![\\w-])${name.replace(/^(karma|dts|grunt)-.*/, '$1')}\\b`));
      const configs = file ? setup.project.configs.in(setup.folder).map((config) => config.withoutBase ?? config) : [];
      return configs
        .filter(({ error }) => !error)
        .map((config) => ({ name, file: file ?? '', config, output: 'built', inputs: [], needsEmit: true }));
    }),
};
