/**
 * Sucrase, `bun build --no-bundle`, and the bundlers of declarations.
 * https://github.com/alangpierce/sucrase#usage
 * https://bun.com/docs/bundler
 * https://github.com/TypeStrong/dts-bundle
 */

import { isTypeScript } from '../text/extensions.ts';
import { switchOf } from './commands/words.ts';
import { copying } from './core/needs.ts';
import type { Tool } from './core/tool.ts';
import type { ToolUse } from './core/use.ts';

/** They join tsc's declarations by their text, and look for a.ts.d.ts. */
const DECLARATION_BUNDLERS = ['dts-bundle', 'dts-generator', 'npm-dts'];

/** Small tools that take specifiers as they are, and have no setting for that. */
export const copiers: Tool = {
  programs: /^(sucrase|dts-bundle|dts-generator|npm-dts)$/,
  usesIn(setup) {
    const file = setup.manifest.path;
    const unbundled = setup.calls(/^bun$/).filter((call) => switchOf(call, '--no-bundle'));
    return [
      ...setup.calls(/^sucrase$/).map((call) => copying('Sucrase', file, setup.inputsOf(call))),
      ...unbundled.map((call) => copying('bun build --no-bundle', file, setup.inputsOf(call))),
      ...DECLARATION_BUNDLERS.filter((name) => setup.dependsOn(name)).map(
        (name): ToolUse => ({
          name,
          file,
          output: 'copied',
          inputs: [setup.folder],
          review: ({ before, after }) =>
            before !== after && isTypeScript(after)
              ? [
                  {
                    kind: 'tool-error',
                    file,
                    cause: `tsc leaves .ts in declarations, which ${name} does not follow`,
                    fixes: ['bundle the declarations with rollup-plugin-dts'],
                  },
                ]
              : [],
        }),
      ),
    ];
  },
};
