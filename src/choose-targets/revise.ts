/** Reverts the decisions that the finished plans contradict. */

import type { FilePlan } from '../context/file-plan.ts';
import type { Manifest } from '../project/manifests.ts';
import type { NodeCommand } from '../tools/core/node-commands.ts';
import type { Decisions } from './decisions.ts';
import type { Candidate } from './formats/choose.ts';
import { revertBlockedSwitches } from './formats/choose.ts';
import type { LoaderDecision } from './loaders/decision.ts';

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

/** Whether any file may have been planned on the promise that a command's loader would go. */
function wasReliedOn({ lookup }: Decisions, { file, loaders }: NodeCommand): boolean {
  return lookup.programs.toolchainOf(file).uses.some((use) => loaders.some(({ name }) => name === use.loader));
}

/** A format only moves from "switch" to "keep", and a loader from "drop" to "keep", so the revisions come to an end. */
export function revise(
  run: Decisions,
  candidates: Candidate[],
  planOf: (file: string) => FilePlan,
  loaders: LoaderDecision[],
): Revision {
  const kept = new Set(
    loaders.flatMap(({ command, blockers }) => (blockers.length > 0 && run.freed.has(command) ? command : [])),
  );
  const decisions = run.with({
    formats: revertBlockedSwitches(run, candidates, planOf, loaders),
    freed: new Set([...run.freed].filter((command) => !kept.has(command))),
  });
  // A loader of the root may read the files of any workspace.
  if ([...kept].some((command) => wasReliedOn(run, command)))
    return { decisions, packages: new Set([...run.edited, ...run.enumUsers].map(run.lookup.manifests.ownerOf)) };
  const reverted = [...run.formats.keys()].filter((one) => run.switchOf(one) && !decisions.switchOf(one));
  return { decisions, packages: withImporters(run, planOf, new Set(reverted)) };
}
