/** `--node`: what Node loads when it runs a file. */

import type { RuleContext } from '../../planning/context.ts';
import { isImported, isResolvedByNode, misnamedEntry, nodeLookupOf, nodeTargetOf } from '../../planning/node-target.ts';
import { isInNodeModules } from '../../project/paths.ts';

/** Notes the files and the missing packages that a file loads, from which the run decides about loaders. */
export function noteLoads(context: RuleContext): void {
  if (!context.target.isForNode) return;
  const { plan } = context;
  for (const reference of context.references.filter(isResolvedByNode)) {
    const { site } = reference;
    const found = nodeTargetOf(context, reference);
    const mark = { offset: site.start - 1, specifier: site.text };
    if (found.kind === 'file' && !isInNodeModules(found.path) && site.kind !== 'require-resolve')
      plan.loads.set(found.path, mark);
    const isAbsent =
      found.kind === 'missing' ? found.isUnknownPackage : found.kind === 'unknown' && !site.text.startsWith('data:');
    if (isAbsent) plan.absent.push({ ...mark, isRequired: !isImported(context, site) });
  }
}

/** Asks for the real name in the `exports` or `main` of a workspace that says `.js` for a `.ts` file. */
export function requestEntryPoints(context: RuleContext): void {
  if (!context.target.isForNode || !context.target.mayRenameEntryPoints) return;
  for (const reference of context.references.filter(isResolvedByNode)) {
    const found = nodeLookupOf(context, reference);
    if (found.kind !== 'missing' || !found.manifest || !found.wanted || !misnamedEntry(context, found)) continue;
    context.requests.entryPoints.set(found.wanted, found.manifest);
    context.plan.reliesOn.add(found.manifest.path);
  }
}
