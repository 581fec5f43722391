import path from 'node:path';
import { readText } from '../project/read.ts';
import { readLiteral } from '../settings-files/literal.ts';
import type { Keys } from '../settings-files/set-keys.ts';
import { pathOptions, settingIn, type Tool, type ToolUse } from './tool.ts';

/** Packages write `./a.js` too, and may ship a.ts beside it, so `.js` comes first. */
export const EXTENSION_ALIAS: Keys = { '.js': ['.js', '.ts', '.tsx'] };

export function hasExtensionAlias(text: string): boolean {
  return /extensionAlias[^}]*\.ts\b/.test(text);
}

const USUAL_NAME = /^webpack([.-].+)?\.[cm]?[jt]s$/;

/** Where configurations are merged, the file that names the loader gets the setting. */
export const webpack: Tool = (setup) => {
  const named = setup.settingsFiles(USUAL_NAME, setup.calls(/^webpack(-cli|-dev-server)?$/));
  const files = new Set([...named, ...named.flatMap((file) => setup.named(USUAL_NAME, path.dirname(file)))]);
  return [...files].flatMap((file) => {
    const text = readText(file);
    const isTsLoader = text.includes('ts-loader');
    if (!isTsLoader && !/(babel|swc|esbuild)-loader/.test(text)) return [];
    const root = readLiteral(file, text);
    const keyPaths = root?.kind === 'list' ? root.properties.map(({ key = '' }) => [key]) : [[]];
    const given = pathOptions(text, 'configFile').flatMap(
      (name) => setup.config(setup.folder, name) ?? setup.config(path.dirname(file), name) ?? [],
    );
    const configs = !isTsLoader ? [undefined] : given.length > 0 ? given : [setup.config(setup.folder)];
    return keyPaths.flatMap((keyPath) =>
      configs.map(
        (config): ToolUse => ({
          name: isTsLoader ? 'webpack with ts-loader' : 'webpack',
          file,
          config,
          output: 'loaded',
          inputs: config ? [] : [setup.folder],
          needsEmit: isTsLoader,
          setting: hasExtensionAlias(text)
            ? undefined
            : settingIn(file, root, [...keyPath, 'resolve', 'extensionAlias'], EXTENSION_ALIAS),
        }),
      ),
    );
  });
};
