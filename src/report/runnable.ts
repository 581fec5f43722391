/** Under `--node`: which sources Node can run, with all that they load. */

import path from 'node:path';
import { indexBy } from '../base/append.ts';
import { weakMemoize } from '../base/memoize.ts';
import type { FilePlan, PlannedFinding } from '../context/file-plan.ts';
import { SEVERITIES } from '../contract/report.ts';
import { isTypeScript } from '../text/extensions.ts';
import type { Outcome } from './outcome.ts';

export interface Runnability {
  /** How many sources are meant for Node. */
  total: number;
  /** Those of them that Node cannot run. */
  failing: Set<string>;
  /** The files with errors of their own that keep the most sources from running, with that number. */
  worst: { plan: FilePlan; stops: number }[];
}

const MOST_WORST = 3;

export function stopsNode({ code }: PlannedFinding): boolean {
  return SEVERITIES[code] === 'error' || code === 'node-asset' || code === 'platform-variants';
}

export const runnabilityOf = weakMemoize(({ plans, lookup, decisions }: Outcome): Runnability => {
  const ownerOf = (plan: FilePlan): string | undefined => lookup.manifests.scopeOf(path.dirname(plan.path))?.path;
  const isOutdated = (plan: FilePlan): boolean =>
    isTypeScript(plan.path) && decisions.targetOf(plan.path).packageFormat?.kind === 'outdated';
  const stopped = new Set<string | undefined>(
    plans.filter(({ findings }) => findings.some((one) => one.stopsModules)).map((plan) => plan.path),
  );
  const fails = (plan: FilePlan): boolean =>
    plan.findings.some(stopsNode) ||
    plan.held.length > 0 ||
    plan.isPostponed ||
    (plan.isEsmBySyntax && stopped.has(ownerOf(plan)));
  const sources = plans.filter(
    (plan) =>
      plan.isCheckedForNode ||
      isOutdated(plan) ||
      (decisions.edited.has(plan.path) && fails(plan) && !lookup.factsOf(plan.path)),
  );
  const importersOf = indexBy(sources, (plan) => plan.loads.keys());
  const withImporters = (files: string[]): Set<string> => {
    const reached = new Set(files);
    for (const file of reached) for (const importer of importersOf(file)) reached.add(importer.path);
    return reached;
  };
  const broken = sources.filter((plan) => !plan.isCheckedForNode || fails(plan));
  const worst = broken
    .filter(({ findings }) => findings.some(stopsNode))
    .map((plan) => ({ plan, stops: withImporters([plan.path]).size }))
    .sort((a, b) => b.stops - a.stops)
    .slice(0, MOST_WORST);
  return { total: sources.length, failing: withImporters(broken.map((plan) => plan.path)), worst };
});
