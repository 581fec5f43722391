import path from 'node:path';
import { readText } from '../project/read.ts';
import { readLiteral } from '../settings-files/literal.ts';
import type { Keys } from '../settings-files/set-keys.ts';
import { pathOptions, type Reader, settingIn, type Tool } from './tool.ts';

/** Packages write `./a.js` too, and may ship a.ts beside it, so `.js` comes first. */
export const EXTENSION_ALIAS: Keys = { '.js': ['.js', '.ts', '.tsx'] };

export function hasExtensionAlias(text: string): boolean {
  return /extensionAlias[^}]*\.ts\b/.test(text);
}

const USUAL_NAME = /^webpack([.-].+)?\.[cm]?[jt]s$/;

/** Where configurations are merged, the file that names the loader gets the setting. */
export const webpack: Tool = (evidence) => {
  const named = evidence.settingsFiles(USUAL_NAME, evidence.calls(/^webpack(-cli|-dev-server)?$/));
  const files = new Set([...named, ...named.flatMap((file) => evidence.named(USUAL_NAME, path.dirname(file)))]);
  return [...files].flatMap((file) => {
    const text = readText(file);
    const isTsLoader = text.includes('ts-loader');
    if (!isTsLoader && !/(babel|swc|esbuild)-loader/.test(text)) return [];
    const root = readLiteral(file, text);
    const keyPaths = root?.kind === 'list' ? root.properties.map(({ key = '' }) => [key]) : [[]];
    const given = pathOptions(text, 'configFile').flatMap(
      (name) => evidence.config(evidence.folder, name) ?? evidence.config(path.dirname(file), name) ?? [],
    );
    const configs = !isTsLoader ? [undefined] : given.length > 0 ? given : [evidence.config(evidence.folder)];
    return keyPaths.flatMap((keyPath) =>
      configs.map(
        (config): Reader => ({
          name: isTsLoader ? 'webpack with ts-loader' : 'webpack',
          file,
          config,
          output: 'loaded',
          inputs: config ? [] : [evidence.folder],
          needsEmit: isTsLoader,
          setting: hasExtensionAlias(text)
            ? undefined
            : settingIn(file, root, [...keyPath, 'resolve', 'extensionAlias'], EXTENSION_ALIAS),
        }),
      ),
    );
  });
};
