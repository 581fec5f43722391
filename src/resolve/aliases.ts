import path from 'node:path';
import { indexBy } from '../base/append.ts';
import { weakMemoize } from '../base/memoize.ts';
import type { AliasPattern } from '../project/alias-patterns.ts';
import type { Config } from '../project/tsconfig.ts';
import type { AliasMatch } from './resolution.ts';

/** The text that a pattern's `*` stands for in a specifier, if the pattern matches. */
export function matchStar(pattern: string, specifier: string): string | undefined {
  const [prefix = '', suffix] = pattern.split('*');
  if (suffix === undefined) return pattern === specifier ? '' : undefined;
  const fits =
    specifier.length >= prefix.length + suffix.length && specifier.startsWith(prefix) && specifier.endsWith(suffix);
  return fits ? specifier.slice(prefix.length, specifier.length - suffix.length) : undefined;
}

/** The keys without a `*`, and the others by what comes before it. */
const indexOf = weakMemoize((patterns: readonly AliasPattern[]) =>
  indexBy(patterns, ({ key }) => [key.replace(/\*.*/s, '*')]),
);

/** tsc's choice among patterns: the exact key, else the longest prefix. */
export function bestPattern(patterns: readonly AliasPattern[], specifier: string): AliasPattern | undefined {
  if (patterns.length === 0) return undefined;
  const patternsAt = indexOf(patterns);
  let best = patternsAt(specifier).find(({ key }) => key === specifier);
  for (let length = specifier.length; !best && length >= 0; length--)
    best = patternsAt(`${specifier.slice(0, length)}*`).find(({ key }) => matchStar(key, specifier) !== undefined);
  return best;
}

/** A function as the replacement keeps `$&` in a file's name literal. */
export function fillStar(target: string, star: string): string {
  return target.replace('*', () => star);
}

/** The paths that `paths`, or else `baseUrl`, turns a specifier into, in the order that tsc tries them. */
export function aliasTargets(config: Config | undefined, specifier: string): { base: string; alias: AliasMatch }[] {
  const fallback = config?.baseUrl === undefined ? undefined : { key: '*', targets: [path.join(config.baseUrl, '*')] };
  const pattern = bestPattern(config?.paths ?? [], specifier) ?? fallback;
  if (!pattern) return [];
  const star = matchStar(pattern.key, specifier) ?? '';
  return pattern.targets.map((target, index) => ({
    base: path.resolve(fillStar(target, star)),
    alias: { key: pattern.key, target, isFirst: index === 0 },
  }));
}
