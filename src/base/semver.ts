import type Satisfies from 'semver/functions/satisfies.js';
import { dependency } from './dependency.ts';
import { memoize } from './memoize.ts';

const semverSatisfies = dependency<typeof Satisfies>('semver/functions/satisfies.js');

const answers = memoize((range: string) =>
  memoize((version: string) => semverSatisfies()(version, range, { includePrerelease: true })),
);

/** Whether a version, which may be a prerelease, is in a range. */
export function satisfies(version: string, range: string): boolean {
  return answers(range)(version);
}
