/** `--node`: what Node loads when it runs a file. */

import type { Context, Reference } from '../../context/context.ts';
import { isImported, isResolvedByNode, misnamedEntry, nodeLookupOf, nodeTargetOf } from '../../context/node-target.ts';
import { type Additions, combined, type RuleResult } from '../../context/rule.ts';
import { isInNodeModules } from '../../project/paths.ts';

function loadOf(context: Context, reference: Reference): Additions {
  const { site } = reference;
  const found = nodeTargetOf(context, reference);
  const mark = { offset: site.start - 1, specifier: site.text };
  if (found.kind === 'file')
    return isInNodeModules(found.path) || site.kind === 'require-resolve' ? {} : { loads: [[found.path, mark]] };
  const isAbsent =
    found.kind === 'missing' ? found.isUnknownPackage : found.kind === 'unknown' && !site.text.startsWith('data:');
  return isAbsent ? { absent: [{ ...mark, isRequired: !isImported(context, site) }] } : {};
}

/** Lists the files and the missing packages that a file loads, from which the run decides about loaders. */
export function listLoads(context: Context): RuleResult {
  if (!context.target.isForNode) return {};
  return combined(context.references.filter(isResolvedByNode).map((reference) => loadOf(context, reference)));
}

function entryPointOf(context: Context, reference: Reference): Additions {
  const found = nodeLookupOf(context, reference);
  if (found.kind !== 'missing' || !found.manifest || !found.wanted || !misnamedEntry(context, found)) return {};
  const { manifest, wanted: file } = found;
  return { requests: [{ kind: 'entry-point', manifest, file }], reliesOn: [manifest.path] };
}

/** Asks for the real name in the `exports` or `main` of a workspace that says `.js` for a `.ts` file. */
export function requestEntryPoints(context: Context): RuleResult {
  if (!context.target.isForNode || !context.target.mayRenameEntryPoints) return {};
  return combined(context.references.filter(isResolvedByNode).map((reference) => entryPointOf(context, reference)));
}
