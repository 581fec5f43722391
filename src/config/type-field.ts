import type { Decisions } from '../choose-targets/decisions.ts';
import { packagesLeftAsCommonJs, relianceOf } from '../choose-targets/formats/keep.ts';
import type { LoaderDecision } from '../choose-targets/loaders/decision.ts';
import { propertyNamed, readLiteral } from '../settings-files/literal.ts';
import { withoutEntries } from '../settings-files/set-keys.ts';
import type { ConfigPlans } from './config-plans.ts';

/**
 * Removes `"type": "commonjs"` from a package that has ES modules, and does not add it for a tool whose hook is
 * dropped.
 */
export function settleTypeFields(run: Decisions, plans: ConfigPlans, loaders: LoaderDecision[]): void {
  const { lookup, requests } = plans;
  const leftAsCommonJs = packagesLeftAsCommonJs(run, requests, loaders);
  for (const [key, { need }] of requests.toolNeeds) {
    const manifest = need.kind === 'setting' && need.keys.type ? lookup.manifests.ownerOf(need.file) : undefined;
    if (manifest && (run.switchOf(manifest) || !relianceOf(run, manifest, loaders))) requests.toolNeeds.delete(key);
  }
  for (const [manifest, file] of requests.withModules) {
    const reliance = leftAsCommonJs.get(manifest);
    if (leftAsCommonJs.has(manifest) && !reliance) continue;
    requests.withModules.delete(manifest);
    const text = lookup.textOf(manifest.path);
    const root = readLiteral(manifest.path, text);
    const field = propertyNamed(root, 'type');
    if (reliance) {
      const message = `Node cannot run ES modules such as ${lookup.show(file)} under "type": "commonjs", which is needed because ${reliance.cause}.`;
      plans.report(manifest.path, 'would-break', { message, fixes: reliance.fixes, stopsModules: true }, field?.start);
    } else if (root && field)
      for (const splice of withoutEntries(text, root, [field])) plans.splice(manifest.path, splice);
  }
}
