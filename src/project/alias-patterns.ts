/** The `paths` of a tsconfig. https://www.typescriptlang.org/tsconfig/#paths */

import path from 'node:path';
import { memoize, weakMemoize } from '../base/memoize.ts';
import type { JsonObject } from './json.ts';

/** One key of `paths`. Its targets are absolute, and may hold a `*`. */
export interface AliasPattern {
  key: string;
  targets: string[];
}

const CONFIG_DIR = '${configDir}';

function patternsOf(paths: JsonObject, folder: string, hasBaseUrl: boolean, configDir: string): AliasPattern[] {
  return Object.entries(paths).map(([key, written]) => {
    if (!Array.isArray(written) || written.some((target) => typeof target !== 'string')) throw new TypeError();
    const targets = (written as string[]).map((target) => target.replace(CONFIG_DIR, () => configDir));
    const starred = [key, ...targets].find((text) => text.split('*').length > 2);
    if (starred) throw new Error(`'${starred}' in its "paths" has more than one *`);
    if (!hasBaseUrl && targets.some((target) => !/^\.\.?([\\/]|$)/.test(target) && !path.isAbsolute(target)))
      throw new Error('its "paths" must start with ./ or ../, since it has no "baseUrl"');
    return { key, targets: targets.map((target) => path.resolve(folder, target)) };
  });
}

const usesConfigDir = weakMemoize((paths: JsonObject): boolean => JSON.stringify(paths).includes(CONFIG_DIR));
const known = weakMemoize((paths: JsonObject) =>
  memoize((key: string) => patternsOf(paths, ...(JSON.parse(key) as [string, boolean, string]))),
);

/**
 * `home` is the file that has the paths, and `file` the one that may inherit them. A base may list an alias for each of a
 * thousand workspaces, so all that inherit it get the same list.
 */
export function aliasPatterns(
  paths: JsonObject,
  home: string,
  file: string,
  baseUrl: string | undefined,
): AliasPattern[] {
  const configDir = usesConfigDir(paths) ? path.dirname(file) : '';
  return known(paths)(JSON.stringify([baseUrl ?? path.dirname(home), baseUrl !== undefined, configDir]));
}
