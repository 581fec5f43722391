import { describeKeys } from '../../settings-files/set-keys.ts';
import type { ConfigPlans } from '../config-plans.ts';
import { REWRITE } from './compiler-view.ts';

/** Teaches each tool that will meet `./a.js` to find a.ts. */
export function grantSettings(plans: ConfigPlans): void {
  const told = new Set<string>();
  for (const [{ name, config, setting }, met] of plans.requests.settings) {
    const isRewritten = config && (plans.option(config, REWRITE) || plans.willRewrite.has(config));
    if (!setting || (met === 'ts' && !isRewritten)) continue;
    const { file, keys, obstacle } = setting;
    const remedy = obstacle
      ? `Add it by hand, since ${obstacle}`
      : plans.whyNotEdited(file, file === config?.path ? config : undefined);
    const message = `${name} needs ${describeKeys(file, keys)} in order to follow ./a.js to a.ts. ${remedy}.`;
    if (!remedy) plans.set(file, keys);
    else if (!told.has(file + message)) plans.report(file, 'tsconfig-option', message);
    told.add(file + message);
  }
}
