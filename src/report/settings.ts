/** What each config file got, and for which tool. */

import type { AddedSetting } from '../contract/report.ts';
import { areKeys, type Keys } from '../settings-files/set-keys.ts';
import type { Outcome } from './outcome.ts';

/** The keys of these are patterns and paths, which the diff shows. */
const LISTS = /^(moduleNameMapper|extensionAlias|imports)$/;

function namesIn(keys: Keys): string[] {
  return Object.entries(keys).flatMap(([key, value]) => {
    if (areKeys(value) && !LISTS.test(key)) return namesIn(value);
    return value === false || typeof value === 'string' ? `${key}: ${value}` : key;
  });
}

export function settingsOf({ project, plans }: Outcome): AddedSetting[] {
  return plans
    .filter(({ isChanged }) => isChanged)
    .flatMap(({ path, settings }) =>
      [...settings].map(([tool, keys]) => ({ file: project.show(path), tool, keys: namesIn(keys) })),
    );
}
