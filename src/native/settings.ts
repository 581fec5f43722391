/** `--native`: the settings of a package that becomes ES modules. */

import path from 'node:path';
import type { ConfigPlans } from '../planning/config-plans.ts';
import { fitted } from '../planning/module-format.ts';
import { type Compiler, compilerOf, isBefore, targetName } from '../project/compiler.ts';
import { declaredRange, type Manifest, stringField } from '../project/manifests.ts';
import type { Config } from '../project/tsconfig.ts';
import { isComponent, isTypeScript } from '../text/extensions.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';

/** Gives a configuration, unless it inherits them, the `module` of a compiler, and keeps what the old one implied. */
function setModule(plans: ConfigPlans, config: Config, wanted: Compiler): void {
  const now = (): Compiler => compilerOf((option) => plans.option(config, option) ?? undefined, wanted.version);
  if (now().module !== wanted.module) plans.setOption(config, 'module', wanted.module);
  if (now().moduleResolution !== wanted.moduleResolution)
    plans.setOption(config, 'moduleResolution', wanted.moduleResolution);
  if (now().target !== wanted.target) plans.setOption(config, 'target', targetName(wanted.target));
}

function switchConfig(plans: ConfigPlans, config: Config, hasGlobalTypes: boolean): void {
  const wanted = fitted(config.compiler());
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

function forbidRest(plans: ConfigPlans, config: Config, toolchain: Toolchain): void {
  const { requests, lookup } = plans;
  if (plans.option(config, 'erasableSyntaxOnly') !== undefined || isBefore(toolchain.roleOf(config).version, '5.8'))
    return;
  const extenders = toolchain.configs.filter(({ layers }) => layers.some((layer) => layer.path === config.path));
  const files = extenders.flatMap((one) => [...lookup.programs.filesOf(one)]);
  if (files.every((file) => !(isTypeScript(file) || isComponent(file)) || requests.erasable.has(file)))
    plans.setOption(config, 'erasableSyntaxOnly', true);
}

/** What may still take a package for CommonJS. */
function leftBehind({ lookup }: ConfigPlans, manifest: Manifest, toolchain: Toolchain): string[] {
  const name = stringField(manifest, 'name');
  const fields = ['exports', 'main', 'bin'].filter((field) => manifest.fields[field]);
  const dependents = toolchain.manifests.filter(
    (other) =>
      name &&
      other !== manifest &&
      declaredRange(other, name) !== undefined &&
      other.fields.type !== 'module' &&
      !lookup.isSwitched(other),
  );
  const tools = toolchain.uses.filter(
    (tool) => /jest|ts-node/i.test(tool.name) && lookup.manifests.nearest(path.dirname(tool.file)) === manifest,
  );
  return [
    ...(fields.length > 0
      ? [`its ${fields.map((field) => `"${field}"`).join(' and ')}, and those who require() them`]
      : []),
    ...dependents.map(({ folder }) => `the workspace ${lookup.show(folder)}`),
    ...new Set(tools.map((tool) => tool.name)),
  ];
}

export function switchPackages(plans: ConfigPlans): void {
  const { requests, lookup } = plans;
  /** Each with whether its program has global types in a script. */
  const targets = new Map<Config, boolean>();
  const toolchains = new Set<Toolchain>();
  for (const [manifest, { files, hasGlobalTypes }] of requests.switches) {
    const toolchain = lookup.programs.toolchainOf(manifest.path);
    toolchains.add(toolchain);
    const owners = new Set(files.map((file) => lookup.resolver.placeOf(file).config));
    for (const config of toolchain.configs) {
      // A base that other packages share is left to them.
      const isOwn =
        owners.has(config) ||
        lookup.manifests.nearest(path.dirname(config.path)) === manifest ||
        toolchain.usesOf(config).length > 0;
      if (isOwn && files.some((file) => lookup.programs.holds(config, file))) {
        targets.set(config, hasGlobalTypes || Boolean(targets.get(config)));
        plans.tie(manifest, config.path);
      }
    }
    plans.set(manifest.path, { type: 'module' });
    plans.tie(manifest, manifest.path, ...files);
    const rest = leftBehind(plans, manifest, toolchain);
    const advice =
      rest.length > 0
        ? `Check what still assumes CommonJS: ${rest.join('; ')}.`
        : 'Check any script or deployment that assumes CommonJS.';
    plans.report(
      manifest.path,
      'format-changed',
      `This package is now made of ES modules, and so is its build. ${advice}`,
    );
  }
  for (const config of requests.attributes) toolchains.add(lookup.programs.toolchainOf(config.path));
  for (const toolchain of toolchains) {
    for (const config of toolchain.configs) {
      const isTarget = targets.has(config);
      const remedy = isTarget || requests.attributes.has(config) ? plans.whyNotEdited(config.path, config) : undefined;
      const wanted = isTarget || requests.attributes.has(config) ? fitted(config.compiler()) : config.compiler();
      if (remedy && wanted.module !== config.compiler().module)
        plans.report(
          config.path,
          'tsconfig-option',
          `tsc needs "module": "${wanted.module}" for the new ES modules. ${remedy}.`,
        );
      else if (isTarget && !remedy) {
        switchConfig(plans, config, Boolean(targets.get(config)));
        forbidRest(plans, config, toolchain);
      } else if (!remedy) setModule(plans, config, wanted);
    }
  }
}
