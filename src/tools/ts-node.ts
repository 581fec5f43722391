import { isBefore, versionOf } from '../project/compiler.ts';
import { isObject } from '../project/json.ts';
import type { Config } from '../project/tsconfig.ts';
import { flagOf } from './commands.ts';
import type { PackageSetup, Setting, Tool } from './tool.ts';

const PROGRAM = /^(ts-node(-dev|-esm|-script|-transpile-only)?|tsnd)$/;

function settingFor(setup: PackageSetup, config: Config): Setting | undefined {
  const sections = config.layers.map(({ json }) => json['ts-node']).filter(isObject);
  if (sections.find((section) => 'experimentalResolver' in section)?.experimentalResolver) return undefined;
  const version = versionOf(setup.project.packages, 'ts-node', setup.folder);
  // A bare major version, as in "10", installs the last of its line.
  const isTooOld = version !== undefined && version !== '10.0.0' && isBefore(version, '10.8');
  const obstacle = isTooOld ? `it takes ts-node 10.8, and this is ${version}` : undefined;
  return { file: config.path, keys: { 'ts-node': { experimentalResolver: true } }, obstacle };
}

/** Other tools load ts-node, as mocha and nodemon do, so the dependency alone counts. */
export const tsNode: Tool = (setup) => {
  const { commands, folder, manifest } = setup;
  const calls = setup.calls(PROGRAM);
  const isRegistered = commands.some(({ words }) => words.some((word) => /\bts-node\//.test(word)));
  const configs = [
    ...calls.map((call) => setup.config(call.cwd, flagOf(call, '--project'))),
    ...calls.flatMap((call) => (call.words.includes('-P') ? setup.config(call.cwd, flagOf(call, '-P')) : [])),
    ...commands.flatMap((command) => {
      const given = flagOf(command, 'TS_NODE_PROJECT');
      return given ? setup.config(command.cwd, given) : [];
    }),
  ];
  if (isRegistered || (calls.length === 0 && ['ts-node', 'ts-node-dev'].some((name) => setup.dependsOn(name))))
    configs.push(setup.config(folder));
  return [...new Set(configs)].flatMap((config) =>
    config
      ? {
          name: 'ts-node',
          file: manifest.path,
          config,
          output: 'loaded',
          inputs: [folder],
          setting: settingFor(setup, config),
        }
      : [],
  );
};
