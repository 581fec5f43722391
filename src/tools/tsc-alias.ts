/**
 * tsc-alias replaces the aliases in tsc's output with relative paths.
 * https://github.com/justkey007/tsc-alias#readme
 */

import { RERUN } from '../base/fixes.ts';
import type { Config } from '../project/tsconfig.ts';
import { isTypeScript } from '../text/extensions.ts';
import { flagOf } from './commands/words.ts';
import { isRelativeText } from './core/needs.ts';
import type { Tool } from './core/tool.ts';
import type { Need, SpecifierEdit } from './core/use.ts';

const PROGRAMS = /^(tsc-alias|tscpaths|resolve-tspaths)$/;

/** A tool that replaces the aliases in tsc's output looks for the file that each one names, and there is no a.ts there. */
export function inDeclarations(name: string, config: Config, { before, after, isErased }: SpecifierEdit): Need[] {
  if (!isErased || before === after || isRelativeText(after) || !isTypeScript(after) || !config.options.declaration)
    return [];
  return [
    {
      kind: 'tool-error',
      cause: `${name} would leave it in the built declarations`,
      fixes: [RERUN.relative, RERUN.toJs],
    },
  ];
}

export const tscAlias: Tool = {
  programs: PROGRAMS,
  usesIn: (setup) =>
    setup.calls(PROGRAMS).flatMap((call) =>
      setup.configsAt(call.cwd, flagOf(call, '--project', '-p')).map((config) => ({
        name: 'tsc-alias',
        file: setup.manifest.path,
        config,
        output: 'declarations',
        inputs: [],
        review: (edit) => inDeclarations('tsc-alias', config, edit),
      })),
    ),
};
