import { Context } from '../planning/context.ts';
import { FilePlan } from '../planning/file-plan.ts';
import { ConfigRequests } from '../planning/requests.ts';
import { satisfyReaders } from '../rules/builds/satisfy.ts';
import { isTypeScript } from '../text/extensions.ts';
import type { Session } from './session.ts';

/**
 * A configuration under the paths may read files outside them that an earlier run has corrected. It is asked for what
 * those need, as they stand, and nothing is asked of any other.
 */
export function meetOutsideFiles(session: Session, planned: readonly string[]): void {
  const { lookup, sources, requests, settings } = session;
  const [first] = planned;
  if (first === undefined) return;
  const toolchain = lookup.programs.toolchainOf(first);
  if (toolchain.sources.every(lookup.isInRun)) return;
  const configs = toolchain.configs.filter((config) => lookup.isInRun(config.path));
  const outside = new Set(configs.flatMap((config) => [...lookup.programs.filesOf(config)]));
  const asked = new ConfigRequests();
  for (const file of outside) {
    if (lookup.isInRun(file) || !sources.specifiersOf(file).some(isTypeScript)) continue;
    const { source, analysis } = sources.load(file);
    if (!source || analysis.kind !== 'read' || !analysis.facts) continue;
    const context = new Context({ settings, lookup, requests: asked }, new FilePlan(file), source, analysis.facts);
    for (const site of analysis.facts.sites) {
      const isErased = site.kind === 'type' || site.statement?.isType === true;
      context.references.push({ site, text: site.text, resolution: context.resolve(site), isErased });
    }
    satisfyReaders(context);
  }
  for (const [config, need] of asked.options) if (configs.includes(config)) requests.needOption(config, need);
  for (const [key, wanted] of asked.toolNeeds)
    if (lookup.isInRun(wanted.tool.file)) requests.toolNeeds.set(key, wanted);
}
