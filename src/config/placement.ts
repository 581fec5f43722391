/** Where a compiler option goes: once in the repository's own base if that saves edits, and otherwise in each project. */

import { ALLOW, REWRITE } from '../imports/readers/compiler-view.ts';
import { isBefore } from '../project/compiler.ts';
import { isInNodeModules } from '../project/paths.ts';
import { type Config, optionIn } from '../project/tsconfig.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { BaseOptions, ConfigPlans } from './config-plans.ts';

/** The options that a tsconfig needs in its own file, given what it would inherit. */
export type OwnOptions = (config: Config, trial?: BaseOptions) => [option: string, value: boolean][];

const SINCE: Record<string, string> = { [REWRITE]: '5.7', [ALLOW]: '5.0' };

/** Others extend a published base, and their TypeScript may be any. */
function isPublishedBase({ lookup }: ConfigPlans, base: Config, toolchain: Toolchain): boolean {
  const owner = lookup.manifests.ownerOf(base.path);
  if (!owner || owner.fields.private || !owner.fields.name) return false;
  const name = base.path.slice(owner.folder.length + 1).replaceAll('\\', '/');
  const isListed = JSON.stringify([owner.fields.files, owner.fields.exports, owner.fields.main]).includes(name);
  const isOutside = ({ path }: Config): boolean => !path.startsWith(owner.folder);
  return isListed || toolchain.extendersOf(base).some(isOutside);
}

/** Whether the run may write a setting into a base, for the sake of the projects that extend it. */
export function isOwnBase(plans: ConfigPlans, base: Config, toolchain: Toolchain): boolean {
  const isElsewhere = isInNodeModules(base.path) || plans.lookup.programs.toolchainOf(base.path) !== toolchain;
  return (
    !base.error && !isElsewhere && !plans.lookup.whyExcluded(base.path) && !isPublishedBase(plans, base, toolchain)
  );
}

/** The number of files that some tsconfigs need edited. One that extends another with the same needs inherits them. */
function filesEdited(configs: readonly Config[], optionsOf: (config: Config) => [string, boolean][]): number {
  const needs = new Map(configs.map((config) => [config.path, String(optionsOf(config))]));
  const inherits = ({ path, layers }: Config): boolean =>
    layers.slice(1).some((layer) => needs.get(layer.path) === needs.get(path));
  return configs.filter((config) => needs.get(config.path) !== '' && !inherits(config)).length;
}

/** The sets of options that a base could take. Every tsconfig that extends it must know them. */
function trialsFor(plans: ConfigPlans, base: Config, toolchain: Toolchain): BaseOptions[] {
  const [own] = base.layers;
  const { version } = toolchain.roleOf(base);
  const choices: BaseOptions['options'][] = [];
  // Without `noEmit` beside it, this option would be an error in a tsconfig that the codemod has not found.
  if (plans.option(base, 'noEmit') || plans.option(base, 'emitDeclarationOnly')) {
    if (!plans.option(base, REWRITE)) choices.push({ [ALLOW]: true });
    else if (plans.gains(base, REWRITE)) choices.push({ [REWRITE]: false, [ALLOW]: true });
  }
  if (!plans.option(base, REWRITE)) choices.push({ [REWRITE]: true });
  const isOpen = (option: string): boolean =>
    own !== undefined && optionIn(own, option) === undefined && !isBefore(version, SINCE[option] ?? '');
  return choices
    .filter((options) => Object.keys(options).every(isOpen))
    .map((options) => ({ file: base.path, options }));
}

/** The options that a base is to get. A tsconfig that they would harm turns them off, and that edit counts against the base. */
export function optionsForBase(
  plans: ConfigPlans,
  base: Config,
  toolchain: Toolchain,
  ownOptions: OwnOptions,
): BaseOptions['options'] {
  const extenders = toolchain.extendersOf(base).filter(({ path }) => path !== base.path);
  // A base that only one project extends saves no edit.
  if (extenders.length === 1 && !toolchain.isProject(base)) return {};
  const isAdded = (config: Config): boolean =>
    ownOptions(config).length > 0 &&
    !plans.fixesIfNotEdited(base.path, undefined, plans.requests.options.get(config)?.isForEdit ?? false);
  if (!extenders.some(isAdded) || !isOwnBase(plans, base, toolchain)) return {};

  const canFollow = (config: Config, trial: BaseOptions): boolean =>
    ownOptions(config, trial).length === 0 || !plans.lookup.whyExcluded(config.path);
  const [best] = trialsFor(plans, base, toolchain)
    .filter((trial) => ownOptions(base, trial).length === 0 && extenders.every((config) => canFollow(config, trial)))
    .map((trial) => ({ ...trial, files: 1 + filesEdited(extenders, (config) => ownOptions(config, trial)) }))
    .sort((a, b) => a.files - b.files);
  // A project that needs nothing itself is left alone unless that saves an edit.
  const handicap = Number(toolchain.isProject(base) && base.inputs.length > 0 && ownOptions(base).length === 0);
  return best && best.files + handicap <= filesEdited([base, ...extenders], (config) => ownOptions(config))
    ? best.options
    : {};
}
