import type { ConfigPlans } from '../../planning/config-plans.ts';
import { describeKeys } from '../../settings-files/set-keys.ts';
import { REWRITE } from './compiler-view.ts';

/** Gives each tool the settings that the new specifiers take. */
export function grantSettings(plans: ConfigPlans): void {
  const told = new Set<string>();
  for (const {
    tool: { name, config },
    need,
    isLasting,
  } of plans.requests.toolNeeds.values()) {
    if (need.ifRewritten && !(config && (plans.option(config, REWRITE) || plans.willRewrite.has(config)))) continue;
    const { file } = need;
    const notEdited = plans.fixesIfNotEdited(file, file === config?.path ? config : undefined);
    if (need.kind === 'key') {
      if (!notEdited) plans.splice(file, need.splice);
      continue;
    }
    const fixes = need.obstacle ? [`add it by hand, since ${need.obstacle}`] : notEdited;
    const message = `${name} needs ${describeKeys(file, need.keys)} in order to ${need.purpose}.`;
    // A second run changes no specifier, and so would not ask for what only a change calls for.
    const isWritten = !plans.settings.dryRun && !plans.settings.check;
    if (!fixes) plans.set(file, need.keys);
    else if (!told.has(file + message))
      plans.report(file, 'tsconfig-option', {
        message,
        cause: message,
        fixes: isWritten && !isLasting ? ['add it by hand'] : fixes,
      });
    told.add(file + message);
  }
}
