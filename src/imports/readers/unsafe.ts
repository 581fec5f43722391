import type { BlockerKind } from '../../base/blocker.ts';
import type { Fix } from '../../base/fixes.ts';
import { RERUN } from '../../base/fixes.ts';
import type { Context } from '../../context/context.ts';
import type { CheckKind } from '../../tools/verification/checks.ts';

/** The check that would fail for each kind of blocker. No check can be trusted to show the others. */
const SHOWN_BY: Partial<Record<BlockerKind, CheckKind>> = {
  'type-error': 'types',
  'rejected-extension': 'types',
  'build-error': 'build',
  'test-error': 'test',
};

/** Offers `--unsafe --verify` if the project has a check that would show the harm of each of these kinds. */
export function unsafeIfShown({ lookup, file }: Context, kinds: readonly BlockerKind[]): Fix[] {
  const wanted = kinds.map((kind) => SHOWN_BY[kind]);
  if (wanted.includes(undefined)) return [];
  const checks = lookup.checks();
  const all = lookup.checksFor([file]);
  const has = (kind: CheckKind | undefined): boolean =>
    all.some((check) => (kind === 'types' ? checks.foldersTypedBy(check).length > 0 : check.kind === kind));
  return wanted.every(has) ? [RERUN.unsafe] : [];
}
