/** The built files of a workspace that a command loads. The run does not edit them, so Node must take them as they are. */

import path from 'node:path';
import { blocker } from '../../base/blocker.ts';
import { wasModule } from '../../context/module-format.ts';
import { isInNodeModules } from '../../project/paths.ts';
import type { NodeResolution } from '../../resolve/as-node.ts';
import { isRelative } from '../../resolve/resolution.ts';
import { isJavaScript } from '../../text/extensions.ts';
import type { Decisions } from '../decisions.ts';
import type { LoaderBlocker } from './decision.ts';

/** What esbuild and Rolldown write for a `require` in a bundle of ES modules. It throws when it is called. */
const REQUIRE_SHIM = /Dynamic require of|environment that doesn't expose the `require` function/;

/** The file that Node finds, or the one that it looks for in vain. */
function pathOf(found: NodeResolution): string | undefined {
  if (found.kind === 'file') return found.path;
  return found.kind === 'missing' ? found.wanted : undefined;
}

/** Why Node cannot load a built ES module, or one that it imports. */
function faultIn({ lookup }: Decisions, entry: string, wasRequired: boolean): string | undefined {
  const reached = new Set([entry]);
  for (const file of reached) {
    const facts = lookup.factsOf(file);
    if (!facts?.isModule) continue;
    const text = lookup.textOf(file);
    const needsRequire =
      facts.commonJsGlobals.length > 0 || (REQUIRE_SHIM.test(text) && !text.includes('createRequire'));
    if (wasRequired && needsRequire) return `${lookup.show(file)} is an ES module that needs the globals of CommonJS`;
    for (const site of facts.sites.filter(({ kind, text: own }) => kind === 'static' && isRelative(own))) {
      const found = lookup.runtime.resolve(site.text, path.dirname(file), 'import');
      if (found.kind !== 'file') return `Node cannot find '${site.text}' from ${lookup.show(file)}`;
      if (isJavaScript(found.path)) reached.add(found.path);
    }
  }
  return undefined;
}

/**
 * A loader that compiled a file to CommonJS took the `require` entry of each package. Node will take its `import`
 * entry.
 */
export function blockersInBuiltFiles(
  run: Decisions,
  file: string,
  isBuilt: (file: string) => boolean,
): LoaderBlocker[] {
  const { lookup } = run;
  const folder = path.dirname(file);
  const wasCommonJs = !wasModule({ file, lookup, place: lookup.resolver.placeOf(file) });
  const sites = lookup.factsOf(file)?.sites ?? [];
  return sites.flatMap((site): LoaderBlocker | LoaderBlocker[] => {
    if (site.kind !== 'static' || site.statement?.isType || run.targetOf(file).format === 'commonjs') return [];
    const place = { file, offset: site.start - 1, code: 'node-unresolved' } as const;
    const imported = lookup.runtime.resolve(site.text, folder, 'import');
    const built = pathOf(imported);
    if (!built || isInNodeModules(built) || !isBuilt(built)) return [];
    if (imported.kind === 'file') {
      const fault = faultIn(run, built, wasCommonJs);
      return fault ? { ...place, ...blocker('node-error', fault, 'correct that build and run again') } : [];
    }
    const before = wasCommonJs ? pathOf(lookup.runtime.resolve(site.text, folder, 'require')) : built;
    const cause = `Node would load ${lookup.show(built)} in place of the CommonJS build, and that has not been built yet`;
    return before === built ? [] : { ...place, ...blocker('doubt', cause, 'build it and run again') };
  });
}
