import { flagOf } from './commands.ts';
import type { Tool } from './tool.ts';

export const tscAlias: Tool = (evidence) =>
  evidence.calls(/^(tsc-alias|tscpaths|resolve-tspaths)$/).map((call) => ({
    name: 'tsc-alias',
    file: evidence.manifest.path,
    config: evidence.config(call.cwd, flagOf(call, '--project', '-p')),
    output: 'declarations',
    inputs: [],
    replacesAliases: true,
  }));
