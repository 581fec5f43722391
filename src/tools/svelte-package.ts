import path from 'node:path';
import { versionOf } from '../project/compiler.ts';
import { foldersBelow } from '../project/globs.ts';
import { satisfies } from '../project/packages.ts';
import { flagOf } from './commands.ts';
import type { Tool, ToolUse } from './tool.ts';

/**
 * svelte-package compiles each file alone. Since 2.5.7 it follows tsc's rewrite option in TypeScript and in components.
 * It copies the specifiers of JavaScript in any case.
 */
export const sveltePackage: Tool = (setup) =>
  setup.calls(/^svelte-package$/).flatMap((call): ToolUse[] => {
    const { files, packages } = setup.project;
    const reader = { name: 'svelte-package', file: setup.manifest.path };
    const input = path.resolve(call.cwd, flagOf(call, '--input', '-i') || 'src/lib');
    const config = setup.config(call.cwd, flagOf(call, '--tsconfig'));
    const version = versionOf(packages, '@sveltejs/package', setup.folder) ?? '0.0.0';
    if (!config?.options.rewriteRelativeImportExtensions || !satisfies()(version, '>=2.5.7')) {
      const remedy = 'Set "rewriteRelativeImportExtensions": true with svelte-package 2.5.7 or later';
      return [{ ...reader, output: 'copied', inputs: [input], remedy }];
    }
    const scripts = foldersBelow(files, input).flatMap((folder) => setup.named(/\.js$/, folder));
    return [
      { ...reader, config, output: 'loaded', inputs: [], needsEmit: true },
      { ...reader, output: 'copied', inputs: scripts },
    ];
  });
