/** `--native`: the settings of the packages that take a way. */

import path from 'node:path';
import type { ConfigPlans } from '../planning/config-plans.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import { fitted, keptCommonJs } from '../planning/module-format.ts';
import type { WayNotes } from '../planning/way.ts';
import { type Compiler, compilerOf, isBefore, targetName } from '../project/compiler.ts';
import { relative } from '../project/paths.ts';
import type { Config } from '../project/tsconfig.ts';
import { isComponent, isTypeScript } from '../text/extensions.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import { configsOfPackage } from './blockers.ts';
import type { Decision } from './native-run.ts';

/** Gives a configuration, unless it inherits them, the `module` of a compiler, and keeps what the old one implied. */
function setModule(plans: ConfigPlans, config: Config, wanted: Compiler): void {
  const now = (): Compiler => compilerOf((option) => plans.option(config, option) ?? undefined, wanted.version);
  if (now().module !== wanted.module) plans.setOption(config, 'module', wanted.module);
  if (now().moduleResolution !== wanted.moduleResolution)
    plans.setOption(config, 'moduleResolution', wanted.moduleResolution);
  if (now().target !== wanted.target) plans.setOption(config, 'target', targetName(wanted.target));
}

function switchConfig(plans: ConfigPlans, config: Config, wanted: Compiler, hasGlobalTypes: boolean): void {
  setModule(plans, config, wanted);
  const has = (option: string): unknown => plans.option(config, option);
  const isForNode = wanted.module.startsWith('node');
  // The default of CommonJS is how an ES module reaches it.
  if (has('esModuleInterop') === false && isForNode) plans.setOption(config, 'esModuleInterop', true);
  if (
    has('allowSyntheticDefaultImports') === false ||
    (!isForNode && !wanted.hasInterop && !has('allowSyntheticDefaultImports') && wanted.moduleResolution !== 'bundler')
  )
    plans.setOption(config, 'allowSyntheticDefaultImports', true);
  if (hasGlobalTypes && isForNode && !has('moduleDetection')) plans.setOption(config, 'moduleDetection', 'legacy');
}

/** The build stays CommonJS, and gives an import's default what Node gives it. */
function keepConfig(plans: ConfigPlans, config: Config, { files, candidate }: Decision, notes: WayNotes[]): void {
  const compiler = config.compiler();
  setModule(plans, config, keptCommonJs(compiler));
  const needsInterop = compiler.hasInterop || notes.some(({ changesInterop }) => changesInterop);
  if (needsInterop && !compilerOf((option) => plans.option(config, option) ?? undefined, compiler.version).hasInterop)
    plans.setOption(config, 'esModuleInterop', true);
  const hasTsNode = plans.lookup.programs
    .toolchainOf(files[0] ?? config.path)
    .usesOf(config)
    .some(({ name }) => name.startsWith('ts-node'));
  const folders = hasTsNode ? [...(candidate?.way.markers.keys() ?? [])] : [];
  for (const folder of folders)
    plans.set(config.path, {
      'ts-node': { moduleTypes: { [`${relative(path.dirname(config.path), folder) || '.'}/**/*`]: 'cjs' } },
    });
}

function forbidRest(plans: ConfigPlans, config: Config, toolchain: Toolchain, erasable: ReadonlySet<string>): void {
  if (plans.option(config, 'erasableSyntaxOnly') !== undefined || isBefore(toolchain.roleOf(config).version, '5.8'))
    return;
  const extenders = toolchain.configs.filter(({ layers }) => layers.some((layer) => layer.path === config.path));
  const files = extenders.flatMap((one) => [...plans.lookup.programs.filesOf(one)]);
  if (files.every((file) => !(isTypeScript(file) || isComponent(file)) || erasable.has(file)))
    plans.setOption(config, 'erasableSyntaxOnly', true);
}

/** Gives the configurations of each package what its way takes. Returns those of each. */
export function setCompilers(
  plans: ConfigPlans,
  decisions: Decision[],
  filePlans: FilePlan[],
): Map<Decision, Config[]> {
  const { requests, lookup } = plans;
  const erasable = new Set(filePlans.filter(({ isErasable }) => isErasable).map((plan) => plan.path));
  const notesOf = new Map(filePlans.map((plan) => [plan.path, plan.notes]));
  const taken = decisions.filter(
    ({ candidate }) => candidate && (candidate.way.kind === 'whole' || candidate.way.markers.size > 0),
  );
  const configs = new Map(
    taken.map((decision) => [decision, configsOfPackage(plans, decision.manifest, decision.files)]),
  );
  const homes = [
    ...taken.map(({ manifest }) => manifest.path),
    ...[...requests.attributes].map((config) => config.path),
  ];
  for (const toolchain of new Set(homes.map((file) => lookup.programs.toolchainOf(file)))) {
    for (const config of toolchain.configs) {
      const users = taken.filter((decision) => configs.get(decision)?.includes(config));
      const notes = users.flatMap(({ files }) => files.flatMap((file) => notesOf.get(file) ?? []));
      const whole = users.map(({ candidate }) => candidate?.way).find((way) => way?.kind === 'whole');
      const isWhole = whole !== undefined;
      const isFitted = isWhole || requests.attributes.has(config);
      const wanted = isFitted
        ? fitted(config.compiler(), whole)
        : users.length > 0
          ? keptCommonJs(config.compiler())
          : config.compiler();
      const remedy = isFitted || users.length > 0 ? plans.fixesIfNotEdited(config.path, config) : undefined;
      if (remedy) {
        if (wanted.module !== config.compiler().module)
          plans.report(config.path, 'tsconfig-option', {
            message: `tsc needs "module": "${wanted.module}" for the new ES modules.`,
            fixes: remedy,
          });
        continue;
      }
      if (isWhole)
        switchConfig(
          plans,
          config,
          wanted,
          notes.some(({ hasGlobalTypes }) => hasGlobalTypes),
        );
      else for (const decision of users) keepConfig(plans, config, decision, notes);
      // One that extends a changed base keeps what it had.
      if (!isWhole) setModule(plans, config, wanted);
      if (users.length > 0) forbidRest(plans, config, toolchain, erasable);
    }
  }
  return configs;
}
