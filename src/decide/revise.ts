/** Takes back the decisions that the plans have shown to be too hopeful. */

import type { FilePlan } from '../planning/file-plan.ts';
import type { Manifest } from '../project/manifests.ts';
import type { Decisions } from './decisions.ts';
import type { Candidate } from './formats/choose.ts';
import { revertBlockedSwitches } from './formats/choose.ts';
import type { LoaderDecision } from './loaders/decision.ts';
import { packagesKeepingHooks } from './loaders/hooks.ts';

export interface Revision {
  decisions: Decisions;
  /** The packages whose files must be planned again. If there are none, the decisions stand. */
  packages: Set<Manifest | undefined>;
}

/** Some packages, and those whose files import from them. */
function withImporters(
  { edited, lookup }: Decisions,
  planOf: (file: string) => FilePlan,
  packages: ReadonlySet<Manifest | undefined>,
): Set<Manifest | undefined> {
  const { ownerOf } = lookup.manifests;
  const isImporter = (file: string): boolean =>
    [...lookup.imports.edgesOf(file).map(({ target }) => target), ...planOf(file).loads.keys()].some((target) =>
      packages.has(ownerOf(target)),
    );
  return new Set(packages.size > 0 ? [...packages, ...[...edited].filter(isImporter).map(ownerOf)] : []);
}

/** A format only moves from "switch" to "keep", and a hook from "dropped" to "kept", so the revisions come to an end. */
export function revise(
  run: Decisions,
  candidates: Candidate[],
  planOf: (file: string) => FilePlan,
  loaders: LoaderDecision[],
): Revision {
  const hooked = new Set<Manifest | undefined>(packagesKeepingHooks(run, loaders));
  const decisions = run.with({
    formats: revertBlockedSwitches(run, candidates, planOf, loaders),
    withoutHooks: new Set([...run.withoutHooks].filter((manifest) => !hooked.has(manifest))),
  });
  const reverted = [...run.formats.keys()].filter((one) => run.switchOf(one) && !decisions.switchOf(one));
  return { decisions, packages: withImporters(run, planOf, new Set([...reverted, ...hooked])) };
}
