/** Says what the checks of a run leave open. */

import type { Session } from '../context/session.ts';
import type { Manifest } from '../project/manifests.ts';
import { isWithin } from '../project/paths.ts';
import { count, listed } from '../text/words.ts';
import type { Check, CheckKind, LeftOut } from '../tools/verification/checks.ts';
import type { Coverage } from '../tools/verification/coverage.ts';

const UNPROVEN: [kind: CheckKind, none: string, some: string][] = [
  ['build', 'No build was run', 'The build was not run as a whole.'],
  ['test', 'The tests were not run', 'The tests were not run as a whole.'],
];
const MOST_NAMED = 3;

function inPackages({ project }: Session, packages: readonly Manifest[]): string {
  const names = packages.map(({ folder }) => (folder === project.cwd ? 'the root' : project.show(folder)));
  return listed(names.length > MOST_NAMED ? [...names.slice(0, 2), count(names.length - 2, 'more package')] : names);
}

/** For each kind of check, the changed packages that none has covered. */
export function notProvenBy(
  session: Session,
  checks: readonly Check[],
  leftOut: readonly LeftOut[],
  coverage: Coverage,
): string[] {
  const known = session.lookup.checks();
  const { packages, uninstalled } = coverage;
  const sentence = (start: string, missed: readonly Manifest[]): string[] =>
    missed.length === 0
      ? []
      : [`${start}${missed.length < packages.length ? ` for ${inPackages(session, missed)}` : ''}.`];
  const lacking = ([kind, start, some]: (typeof UNPROVEN)[number]): string[] => {
    const folders = new Set(checks.flatMap((check) => known.foldersCheckedBy(check, kind)));
    // A script at the root may check a package, unless that has a script of its own which was not run.
    const isCovered = (one: Manifest): boolean =>
      folders.has(one.folder) || (!known.has(one, kind) && [...folders].some((folder) => isWithin(folder, one.folder)));
    const isRootOfOthers = (one: Manifest): boolean =>
      !known.has(one, kind) && [...folders].some((folder) => isWithin(one.folder, folder));
    const missed = packages.filter((one) => !isCovered(one) && !isRootOfOthers(one));
    return missed.length === 0 && leftOut.some((one) => one.kind === kind) ? [some] : sentence(start, missed);
  };
  const isTyped = checks.some((check) => known.foldersTypedBy(check).length > 0);
  return [
    ...UNPROVEN.flatMap(lacking),
    ...(isTyped ? [] : ['No check is known to run tsc.']),
    ...(uninstalled.length > 0
      ? [`The checks of ${inPackages(session, uninstalled)} were not run, since nothing is installed there.`]
      : []),
  ];
}
