import { namesEntry } from '../context/node-target.ts';
import { literalAt, partsOf, readLiteral } from '../settings-files/literal.ts';
import type { ConfigPlans } from './config-plans.ts';

/** Gives the entry points of private workspaces their real names, which until now only a loader found. */
export function renameEntryPoints(plans: ConfigPlans): void {
  for (const [wanted, manifest] of plans.requests.entryPoints) {
    const root = readLiteral(manifest.path, plans.lookup.textOf(manifest.path));
    for (const { value, end } of ['exports', 'main'].flatMap((field) => partsOf(literalAt(root, [field]))))
      if (typeof value === 'string' && namesEntry(manifest, value, wanted))
        plans.splice(manifest.path, { start: end - 'js"'.length, end: end - 1, text: 'ts' });
  }
}
