/** https://svelte.dev/docs/kit/packaging#Caveats */

import path from 'node:path';
import { foldersBelow } from '../project/globs.ts';
import { flagOf } from './commands/words.ts';
import { copying } from './core/needs.ts';
import type { Tool } from './core/tool.ts';
import type { ToolUse } from './core/use.ts';

const NAME = 'svelte-package';

/**
 * svelte-package compiles each file alone. Since 2.5.7 it follows tsc's rewrite option in TypeScript and in components.
 * It copies the specifiers of JavaScript in any case.
 */
export const sveltePackage: Tool = {
  programs: /^svelte-package$/,
  usesIn: (setup) =>
    setup.calls(/^svelte-package$/).flatMap((call): ToolUse[] => {
      const file = setup.manifest.path;
      const input = path.resolve(call.cwd, flagOf(call, '--input', '-i') || 'src/lib');
      const config = setup.config(call.cwd, flagOf(call, '--tsconfig'));
      if (!config?.options.rewriteRelativeImportExtensions || !setup.versionIn('@sveltejs/package', '>=2.5.7'))
        return [
          copying(
            NAME,
            file,
            [input],
            'set "rewriteRelativeImportExtensions": true with svelte-package 2.5.7 or later',
          ),
        ];
      const scripts = foldersBelow(setup.project.files, input).flatMap((folder) => setup.named(/\.js$/, folder));
      return [
        { name: NAME, file, config, output: 'loaded', inputs: [], needsEmit: true },
        copying(NAME, file, scripts),
      ];
    }),
};
