/** https://docs.nestjs.com/cli/monorepo#global-compiler-options */

import { RERUN } from '../base/fixes.ts';
import { isJavaScript } from '../text/extensions.ts';
import { flagOf, switchOf } from './commands/words.ts';
import { isRelativeText } from './core/needs.ts';
import type { Tool } from './core/tool.ts';
import type { Need, SpecifierEdit, ToolUse } from './core/use.ts';
import { swcUse } from './swc.ts';
import { inDeclarations } from './tsc-alias.ts';
import { webpackReview } from './webpack.ts';

const NAME = 'nest build';

/** Nest makes an alias relative only if it finds a file under the very name, and there is no a.js among the sources. */
function ofAlias({ before, after, isErased, target }: SpecifierEdit): Need[] {
  if (isErased || before === after || isRelativeText(after) || !isJavaScript(after) || isJavaScript(target)) return [];
  return [
    {
      kind: 'tool-error',
      cause: `${NAME} would leave an alias that ends in .js in its output`,
      fixes: [RERUN.relative],
    },
  ];
}

/** Nest's command builds with tsc, unless it is told to use swc or webpack. */
export const nest: Tool = {
  programs: /^nest$/,
  usesIn: (setup) =>
    setup.calls(/^nest$/).flatMap((call): ToolUse[] => {
      if (!/^(build|start)$/.test(call.words[0] ?? '')) return [];
      const [settings] = setup.settings(/^\.?nest(-cli)?\.json$/, [call]);
      const file = settings?.file ?? setup.manifest.path;
      const paths = [flagOf(call, '--path', '-p') ?? [], settings?.paths('tsConfigPath') ?? []].flat();
      const configs = (paths.length > 0 ? paths : ['tsconfig.build.json']).flatMap(
        (given) => setup.config(call.cwd, given) ?? setup.config(call.cwd) ?? [],
      );
      const builder =
        flagOf(call, '--builder', '-b') ??
        settings?.paths('builder', 'type').find((one) => /^(swc|webpack)$/.test(one));
      const use = { name: NAME, file, inputs: [] };
      if (builder === 'swc') return [swcUse(setup, `${NAME} with swc`, [setup.folder])];
      if (builder !== 'webpack' && !switchOf(call, '--webpack') && !settings?.isOn('webpack'))
        return configs.map((config) => ({
          ...use,
          config,
          output: 'built',
          review: (edit) => [...inDeclarations(NAME, config, edit), ...ofAlias(edit)],
        }));
      const [own = file] = setup.named(/^webpack\.config\./);
      return configs.map((config) => ({
        ...use,
        config,
        output: 'loaded',
        needsEmit: true,
        review: webpackReview(setup, setup.read(own), config, 'Nest creates the webpack config itself'),
      }));
    }),
};
