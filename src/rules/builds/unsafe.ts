import type { Fix } from '../../base/fixes.ts';
import { RERUN } from '../../base/fixes.ts';
import type { Context } from '../../planning/context.ts';
import type { CheckKind } from '../../tools/checks/checks.ts';

/**
 * Offers `--unsafe --verify` if the project has a check of each of these kinds, which would show the harm of an edit.
 * `undefined` stands for a harm that no check can be trusted to show, such as a test that goes on passing without its fake.
 */
export function unsafeIfShown({ lookup, file }: Context, shownBy: readonly (CheckKind | undefined)[]): Fix[] {
  if (shownBy.includes(undefined)) return [];
  const checks = lookup.checks();
  const all = checks.all([file]);
  const has = (kind: CheckKind | undefined): boolean =>
    all.some((check) => (kind === 'types' ? checks.runsTsc(check) : check.kind === kind));
  return shownBy.every(has) ? [RERUN.unsafe] : [];
}
