import path from 'node:path';
import { readText } from '../project/read.ts';
import { isTypeScript } from '../text/extensions.ts';
import { flagOf } from './commands.ts';
import type { Tool } from './tool.ts';

/** Babel's command compiles TypeScript only if `--extensions` says so. */
export const babel: Tool = (evidence) =>
  evidence.calls(/^babel$/).flatMap((call) => {
    const { manifest } = evidence;
    const given = flagOf(call, '--config-file');
    const files = given
      ? [path.resolve(call.cwd, given)]
      : [manifest.folder, evidence.project.topOf(manifest.folder)].flatMap((folder) =>
          evidence.named(/^(\.babelrc|babel\.config)/, folder),
        );
    const settings = [JSON.stringify(manifest.fields.babel), ...files.map(readText)].join();
    const takesTypeScript = /ts/.test(flagOf(call, '--extensions', '-x') ?? '') || call.words.some(isTypeScript);
    if (!takesTypeScript || /rewriteImportExtensions['"]?\s*:\s*true/.test(settings)) return [];
    const remedy = 'Set "rewriteImportExtensions": true for @babel/preset-typescript';
    return { name: 'Babel', file: manifest.path, output: 'copied', inputs: evidence.inputsOf(call), remedy };
  });
