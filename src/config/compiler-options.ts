/** Adds the option for `.ts` specifiers to each tsconfig, without breaking those that extend it. */

import path from 'node:path';
import { RERUN, upgradeTypeScript } from '../base/fixes.ts';
import type { OptionNeed } from '../context/requests.ts';
import { ALLOW, REWRITE } from '../imports/readers/compiler-view.ts';
import { isBefore } from '../project/compiler.ts';
import { type Config, optionIn, writtenOption } from '../project/tsconfig.ts';
import { describeKeys } from '../settings-files/set-keys.ts';
import type { Role } from '../tools/core/configs-in-use.ts';
import { refusesRewriting } from '../tools/core/configs-in-use.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { BaseOptions, ConfigPlans } from './config-plans.ts';
import { optionsForBase } from './placement.ts';

/** The options under which tsc writes no JavaScript. */
const NO_SCRIPTS = ['noEmit', 'emitDeclarationOnly'] as const;

type Options = [option: string, value: boolean][];

/** A tsconfig, as the run has left it so far. */
interface State {
  config: Config;
  toolchain: Toolchain;
  need: OptionNeed | undefined;
  has(option: string): boolean;
}

function noScriptsOptionFor({ declares }: Role): (typeof NO_SCRIPTS)[number] {
  return declares ? 'emitDeclarationOnly' : 'noEmit';
}

/** Whether the rewrite option would break what works now, without any new specifier. */
function breaksUnderRewriting({ lookup }: ConfigPlans, { config, toolchain }: State): boolean {
  return refusesRewriting(config, toolchain.usesOf(config)) || lookup.emitLimits.againstRewriting(config) !== undefined;
}

/** The options to set. Rewriting is preferred where the configuration may emit, since it then stays a working build. */
function wantedBy(plans: ConfigPlans, state: State): Options {
  const { config, toolchain, need, has } = state;
  if (!need || (!need.isNeeded && !(need.isRejected && has(REWRITE)))) return [];
  const role = toolchain.roleOf(config);
  if (!role.onlyChecks)
    return has(REWRITE) || (!need.isForEdit && breaksUnderRewriting(plans, state)) ? [] : [[REWRITE, true]];
  const isSilent = NO_SCRIPTS.some(has);
  const canRewrite =
    !need.isRejected && !isBefore(role.version, '5.7') && !refusesRewriting(config, toolchain.usesOf(config));
  // A script's own --noEmit may be what makes the option valid.
  if (has(REWRITE) ? canRewrite : has(ALLOW) && (isSilent || writtenOption(config.layers, ALLOW))) return [];
  if (canRewrite && !isSilent) return [[REWRITE, true]];
  const wanted: Options = has(REWRITE) ? [[REWRITE, false]] : [];
  if (!has(ALLOW)) wanted.push([ALLOW, true]);
  if (!isSilent) wanted.push([noScriptsOptionFor(role), true]);
  // Such a script may also say `--composite false`.
  if (!isSilent && role.declares && !has('declaration') && (role.isCheckedByFlag || !has('composite')))
    wanted.push(['declaration', true]);
  return wanted;
}

/** The options that undo what a tsconfig would inherit from an edited base, where that would break it. */
function overridesOf(plans: ConfigPlans, state: State): Options {
  const { config, toolchain, need } = state;
  const { options } = config;
  const role = toolchain.roleOf(config);
  const overrides = new Map<string, boolean>();
  const has = (option: string): boolean => overrides.get(option) ?? state.has(option);
  const gains = (option: keyof typeof options): boolean => has(option) && !options[option];
  for (const option of NO_SCRIPTS) {
    const isHarmful = !role.onlyChecks || noScriptsOptionFor(role) !== option || options.emitDeclarationOnly;
    if (gains(option) && !options.noEmit && isHarmful) overrides.set(option, false);
  }
  if (options.rewriteRelativeImportExtensions && !has(REWRITE) && !role.onlyChecks) overrides.set(REWRITE, true);
  if (gains(REWRITE) && !need?.isForEdit && breaksUnderRewriting(plans, state)) overrides.set(REWRITE, false);
  if (need?.isNeeded) return [...overrides];
  // It may have aliases that end in .ts already, in files outside the run.
  if (gains(REWRITE) && writtenOption(config.layers, ALLOW) && config.paths.length > 0) overrides.set(REWRITE, false);
  const emits = !role.onlyChecks || !NO_SCRIPTS.some(has);
  if (gains(ALLOW) && emits && !has(REWRITE)) overrides.set(ALLOW, false);
  return [...overrides];
}

function grant(plans: ConfigPlans, state: State, need: OptionNeed): void {
  const { config } = state;
  const wanted = new Map(wantedBy(plans, state));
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
  // A base that starts to rewrite would break this one without these.
  if (
    wanted.get(REWRITE) === false &&
    isInherited &&
    !config.options.rewriteRelativeImportExtensions &&
    !need.isForEdit
  )
    plans.tie(config, config.path);
}

function grantIn(plans: ConfigPlans, toolchain: Toolchain, configs: readonly Config[]): void {
  const stateOf = (config: Config, trial?: BaseOptions): State => ({
    config,
    toolchain,
    need: plans.requests.options.get(config),
    has: (option) => Boolean(plans.option(config, option, trial)),
  });
  const ownOptions = (config: Config, trial?: BaseOptions): Options =>
    toolchain.isProject(config)
      ? [...overridesOf(plans, stateOf(config, trial)), ...wantedBy(plans, stateOf(config, trial))]
      : [];

  for (const config of configs) {
    const shared = toolchain.extendersOf(config).length > 1 ? optionsForBase(plans, config, toolchain, ownOptions) : {};
    for (const [option, value] of Object.entries(shared)) plans.setOption(config, option, value);
    if (!toolchain.isProject(config)) continue;
    const state = stateOf(config);
    for (const [option, value] of overridesOf(plans, state)) {
      plans.setOption(config, option, value);
      plans.tie(config, config.path);
    }
    if (state.need) grant(plans, state, state.need);
  }
}

/** Bases come first, so each tsconfig sees what it inherits. */
export function grantOptions(plans: ConfigPlans): void {
  const done = new Set<Config>();
  for (const toolchain of new Set([...plans.requests.options.values()].map((need) => need.toolchain))) {
    grantIn(
      plans,
      toolchain,
      toolchain.tsconfigs.all.filter((config) => !done.has(config)),
    );
    for (const config of toolchain.tsconfigs.all) done.add(config);
  }
}
