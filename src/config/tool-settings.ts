import { REWRITE } from '../imports/readers/compiler-view.ts';
import { describeKeys } from '../settings-files/set-keys.ts';
import type { ConfigPlans } from './config-plans.ts';

/** Adds the settings that each tool needs for the new specifiers. */
export function grantSettings(plans: ConfigPlans): void {
  const told = new Set<string>();
  for (const { tool, need, isForEdit } of plans.requests.toolNeeds.values()) {
    const { name, config } = tool;
    if (need.ifRewritten && !(config && (plans.option(config, REWRITE) || plans.willRewrite.has(config)))) continue;
    const { file } = need;
    // Once TypeScript starts to rewrite, it also rewrites the imports that were corrected earlier.
    const isCaused = isForEdit || Boolean(need.ifRewritten && config && plans.gains(config, REWRITE));
    const notEdited = plans.fixesIfNotEdited(file, file === config?.path ? config : undefined, isCaused);
    if (isCaused && !isForEdit && config) plans.tie(config, file);
    if (need.kind === 'key') {
      if (!notEdited) plans.splice(file, need.splice);
      continue;
    }
    const fixes = need.whyNotEditable ? [`add it by hand, since ${need.whyNotEditable}`] : notEdited;
    const message = `${name} needs ${describeKeys(file, need.keys)} in order to ${need.purpose}.`;
    if (!fixes) plans.set(file, need.keys);
    else if (!told.has(file + message)) plans.report(file, 'tsconfig-option', { message, cause: message, fixes });
    told.add(file + message);
  }
}
