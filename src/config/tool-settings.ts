import { memoize } from '../base/memoize.ts';
import { REWRITE } from '../imports/readers/compiler-view.ts';
import type { Config } from '../project/tsconfig.ts';
import { describeKeys } from '../settings-files/set-keys.ts';
import type { ConfigPlans } from './config-plans.ts';
import { isOwnBase } from './placement.ts';

/** A setting that the rewrite option makes necessary goes in the base that has that option, if all can inherit it. */
function canShare(plans: ConfigPlans, file: string): boolean {
  const toolchain = plans.lookup.programs.toolchainOf(file);
  const base = toolchain.tsconfigs.all.find(({ path }) => path === file);
  const rewrites = (other: Config): boolean => Boolean(plans.option(other, REWRITE) || plans.option(other, 'noEmit'));
  return base !== undefined && isOwnBase(plans, base, toolchain) && toolchain.extendersOf(base).every(rewrites);
}

/** Adds the settings that each tool needs for the new specifiers. */
export function grantSettings(plans: ConfigPlans): void {
  const told = new Set<string>();
  const isShared = memoize((file: string) => canShare(plans, file));
  const sharedHomeOf = (config: Config): string =>
    [plans.homeOf(config, REWRITE) ?? []].flat().find(isShared) ?? config.path;
  // A base comes before those that extend it.
  const needs = [...plans.requests.toolNeeds.values()].sort(
    (a, b) => (a.tool.config?.layers.length ?? 0) - (b.tool.config?.layers.length ?? 0),
  );
  for (const { tool, need, isForEdit } of needs) {
    const { name, config } = tool;
    if (need.ifRewritten && !(config && (plans.option(config, REWRITE) || plans.willRewrite.has(config)))) continue;
    const { file } = need;
    // Once TypeScript starts to rewrite, it also rewrites the imports that were corrected earlier.
    const isCaused = isForEdit || Boolean(need.ifRewritten && config && plans.gains(config, REWRITE));
    const notEdited = plans.fixesIfNotEdited(file, file === config?.path ? config : undefined, isCaused);
    if (need.kind === 'key') {
      if (!notEdited) plans.splice(file, need.splice, name);
    } else if (notEdited || need.whyNotEditable) {
      const fixes = need.whyNotEditable ? [`add it by hand, since ${need.whyNotEditable}`] : notEdited;
      const message = `${name} needs ${describeKeys(file, need.keys)} in order to ${need.purpose}.`;
      if (!told.has(file + message)) plans.report(file, 'tsconfig-option', { message, cause: message, fixes });
      told.add(file + message);
    } else if (!need.isInherited || !config) plans.set(file, need.keys, name);
    else if (!config.layers.some((layer) => plans.sets(layer.path, need.keys)))
      plans.setForExtenders(sharedHomeOf(config), need.keys, name);
    if (isCaused && !isForEdit && config) plans.tie(config, file);
  }
}
