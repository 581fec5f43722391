/** Adds the option for `.ts` specifiers to each tsconfig, without breaking those that extend it. */

import path from 'node:path';
import { RERUN, upgradeTypeScript } from '../base/fixes.ts';
import { ALLOW, REWRITE } from '../imports/readers/compiler-view.ts';
import type { OptionNeed } from '../planning/requests.ts';
import { isBefore } from '../project/compiler.ts';
import { type Config, optionIn, writtenOption } from '../project/tsconfig.ts';
import { describeKeys } from '../settings-files/set-keys.ts';
import type { Role } from '../tools/core/configs-in-use.ts';
import { refusesRewriting } from '../tools/core/configs-in-use.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { ConfigPlans } from './config-plans.ts';

const SILENCERS = ['noEmit', 'emitDeclarationOnly'] as const;

function silencerFor({ declares }: Role): (typeof SILENCERS)[number] {
  return declares ? 'emitDeclarationOnly' : 'noEmit';
}

/** Whether the rewrite option would break what works now, without any new specifier. */
function breaksUnderRewriting({ lookup }: ConfigPlans, config: Config, toolchain: Toolchain): boolean {
  return refusesRewriting(config, toolchain.usesOf(config)) || lookup.emitLimits.againstRewriting(config) !== undefined;
}

/** The options to set. Rewriting is preferred where the configuration may emit, since it then stays a working build. */
function wantedBy(
  plans: ConfigPlans,
  config: Config,
  { toolchain, isNeeded, isRejected, isForEdit }: OptionNeed,
): [string, boolean][] {
  const role = toolchain.roleOf(config);
  const has = (option: string): boolean => Boolean(plans.option(config, option));
  if (!isNeeded && !(isRejected && has(REWRITE))) return [];
  if (!role.onlyChecks)
    return has(REWRITE) || (!isForEdit && breaksUnderRewriting(plans, config, toolchain)) ? [] : [[REWRITE, true]];
  const isSilent = SILENCERS.some(has);
  const canRewrite =
    !isRejected && !isBefore(role.version, '5.7') && !refusesRewriting(config, toolchain.usesOf(config));
  // A script's own --noEmit may be what makes the option valid.
  if (has(REWRITE) ? canRewrite : has(ALLOW) && (isSilent || writtenOption(config.layers, ALLOW))) return [];
  if (canRewrite && !isSilent) return [[REWRITE, true]];
  const wanted: [string, boolean][] = has(REWRITE) ? [[REWRITE, false]] : [];
  if (!has(ALLOW)) wanted.push([ALLOW, true]);
  if (!isSilent) wanted.push([silencerFor(role), true]);
  // Such a script may also say `--composite false`.
  if (!isSilent && role.declares && !has('declaration') && (role.isCheckedByFlag || !has('composite')))
    wanted.push(['declaration', true]);
  return wanted;
}

function grant(plans: ConfigPlans, config: Config, need: OptionNeed): void {
  const wanted = new Map(wantedBy(plans, config, need));
  if (wanted.size === 0) return;
  const { version } = need.toolchain.roleOf(config);
  const since = wanted.get(REWRITE) ? '5.7' : '5.0';
  const fixes = isBefore(version, since)
    ? [upgradeTypeScript(path.dirname(config.path), since), RERUN.toJs]
    : plans.fixesIfNotEdited(config.path, config, need.isForEdit || plans.gains(config, REWRITE));
  if (fixes) {
    const keys = describeKeys(config.path, Object.fromEntries(wanted));
    const message = `tsc needs ${keys} (TypeScript ${since} or later) for specifiers that end in .ts.`;
    plans.report(config.path, 'tsconfig-option', { message, fixes });
    if (wanted.get(REWRITE)) plans.willRewrite.add(config);
    return;
  }
  const [own, ...bases] = config.layers;
  const isInherited = plans.option({ ...config, layers: bases, options: {} }, REWRITE);
  if (wanted.get(REWRITE) === false && wanted.has(ALLOW) && !isInherited && own && optionIn(own, ALLOW) === undefined) {
    plans.renameOption(config, REWRITE, ALLOW);
    wanted.delete(REWRITE);
    wanted.delete(ALLOW);
  }
  for (const [option, value] of wanted) plans.setOption(config, option, value);
}

/** Turns off the options that a tsconfig would inherit from an edited base, if they would break it. */
function overrideInheritedOptions(
  plans: ConfigPlans,
  config: Config,
  toolchain: Toolchain,
  need: OptionNeed | undefined,
): void {
  const { options } = config;
  const role = toolchain.roleOf(config);
  const override = (option: string, value: boolean): void => {
    plans.setOption(config, option, value);
    plans.tie(config, config.path);
  };
  for (const option of SILENCERS) {
    if (
      plans.gains(config, option) &&
      !options.noEmit &&
      (!role.onlyChecks || silencerFor(role) !== option || options.emitDeclarationOnly)
    )
      override(option, false);
  }
  if (options.rewriteRelativeImportExtensions && !plans.option(config, REWRITE) && !role.onlyChecks)
    override(REWRITE, true);
  if (plans.gains(config, REWRITE) && !need?.isForEdit && breaksUnderRewriting(plans, config, toolchain))
    override(REWRITE, false);
  if (need?.isNeeded) return;
  // It may have aliases that end in .ts already, in files outside the run.
  if (plans.gains(config, REWRITE) && writtenOption(config.layers, ALLOW) && config.paths.length > 0)
    override(REWRITE, false);
  const emits = !role.onlyChecks || !SILENCERS.some((option) => plans.option(config, option));
  if (plans.gains(config, ALLOW) && emits && !plans.option(config, REWRITE)) override(ALLOW, false);
}

export function grantOptions(plans: ConfigPlans): void {
  const { requests } = plans;
  const done = new Set<Config>();
  for (const toolchain of new Set([...requests.options.values()].map((need) => need.toolchain))) {
    for (const config of toolchain.configs.filter((one) => !done.has(one))) {
      const need = requests.options.get(config);
      done.add(config);
      overrideInheritedOptions(plans, config, toolchain, need);
      if (need) grant(plans, config, need);
    }
  }
}
