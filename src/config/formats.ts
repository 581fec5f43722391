/** `--native`: the edits of package.json and tsconfig files that each package's format takes. */

import { indexBy } from '../base/append.ts';
import { asClause } from '../base/blocker.ts';
import { upgradeTypeScript } from '../base/fixes.ts';
import { weakMemoize } from '../base/memoize.ts';
import type { Decisions } from '../choose-targets/decisions.ts';
import { configsOfPackage, filesUnder, type PackageInRun } from '../choose-targets/formats/package.ts';
import type { FilePlan } from '../context/file-plan.ts';
import { fitted } from '../context/module-format.ts';
import type { Kept, Switched } from '../context/package-format.ts';
import { type Compiler, compilerOf, isBefore, targetName } from '../project/compiler.ts';
import { dependenciesOf, type Manifest, stringField } from '../project/manifests.ts';
import { child } from '../project/paths.ts';
import type { Config } from '../project/tsconfig.ts';
import { isComponent, isTypeScript } from '../text/extensions.ts';
import { lineEndAt } from '../text/lines.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { ConfigPlans } from './config-plans.ts';
import { isOwnBase } from './placement.ts';

/** Sets `module` in a tsconfig. `moduleResolution` and `target` are written too if their defaults would change with it. */
function setModule(plans: ConfigPlans, config: Config, wanted: Compiler): void {
  const now = (): Compiler => compilerOf((option) => plans.option(config, option) ?? undefined, wanted.version);
  if (now().module !== wanted.module) plans.setOption(config, 'module', wanted.module);
  if (now().moduleResolution !== wanted.moduleResolution)
    plans.setOption(config, 'moduleResolution', wanted.moduleResolution);
  if (now().target !== wanted.target) plans.setOption(config, 'target', targetName(wanted.target));
}

/** Whether a file is a script that declares types for all the other files. */
function hasGlobalTypes({ lookup }: ConfigPlans, file: string): boolean {
  if (!isTypeScript(file) || lookup.factsOf(file)?.isModule !== false) return false;
  return [...(lookup.exportsOf(file)?.table.locals.values() ?? [])]
    .flat()
    .some((one) => one.kind !== 'value' || one.isAmbient);
}

function switchConfig(plans: ConfigPlans, config: Config, wanted: Compiler, files: string[]): void {
  const has = (option: string): unknown => plans.option(config, option);
  const isForNode = wanted.module.startsWith('node');
  // An ES module gets `module.exports` through a default import, so tsc must allow those.
  if (has('esModuleInterop') === false && isForNode) plans.setOption(config, 'esModuleInterop', true);
  if (
    has('allowSyntheticDefaultImports') === false ||
    (!isForNode && !wanted.hasInterop && !has('allowSyntheticDefaultImports') && wanted.moduleResolution !== 'bundler')
  )
    plans.setOption(config, 'allowSyntheticDefaultImports', true);
  if (isForNode && !has('moduleDetection') && files.some((file) => hasGlobalTypes(plans, file)))
    plans.setOption(config, 'moduleDetection', 'legacy');
}

/** A build that stays CommonJS must give an import's default what Node gives it. */
function addInterop(plans: ConfigPlans, config: Config): void {
  if (!config.compiler().hasInterop && !plans.option(config, 'esModuleInterop'))
    plans.setOption(config, 'esModuleInterop', true);
  if (plans.option(config, 'allowSyntheticDefaultImports') === false)
    plans.setOption(config, 'allowSyntheticDefaultImports', true);
}

function isAllErasable(plans: ConfigPlans, config: Config, erasable: ReadonlySet<string>): boolean {
  return filesUnder(plans, config).every((file) => !(isTypeScript(file) || isComponent(file)) || erasable.has(file));
}

/** A base gets the option if every project that extends it is ready. */
function enableErasableSyntaxOnly(plans: ConfigPlans, toolchain: Toolchain, ready: ReadonlySet<Config>): void {
  const isReadyBase = (base: Config): boolean =>
    !toolchain.isProject(base) &&
    toolchain
      .extendersOf(base)
      .filter(toolchain.isProject)
      .every((one) => ready.has(one)) &&
    isOwnBase(plans, base, toolchain) &&
    plans.lookup.isInRun(base.path);
  for (const config of toolchain.tsconfigs.all.filter((one) => ready.has(one) || isReadyBase(one)))
    if (plans.option(config, 'erasableSyntaxOnly') === undefined && !isBefore(toolchain.roleOf(config).version, '5.8'))
      plans.setOption(config, 'erasableSyntaxOnly', true);
}

function setCompilers(
  run: Decisions,
  plans: ConfigPlans,
  configs: Map<PackageInRun, Config[]>,
  filePlans: FilePlan[],
): void {
  const { requests, lookup } = plans;
  const erasable = new Set(filePlans.filter(({ isErasable }) => isErasable).map((plan) => plan.path));
  const rewritten = new Set(
    filePlans.filter(({ edits }) => edits.some(({ kind }) => kind === 'syntax')).map((plan) => plan.path),
  );
  const usersOf = indexBy(configs.keys(), (own) => configs.get(own) ?? []);
  const homes = [...[...configs.keys()].map(({ manifest }) => manifest), ...requests.attributes];
  const toolchains = [...new Set(homes.map((home) => lookup.programs.toolchainOf(home.path)))];
  const ready = new Set<Config>();
  for (const config of toolchains.flatMap((one) => one.configs)) {
    const users = usersOf(config);
    const formats = users.map(({ manifest }) => run.formats.get(manifest));
    const files = users.flatMap((own) => own.files);
    const switched = formats.find((format) => format?.kind === 'switched');
    const isFitted = switched !== undefined || requests.attributes.has(config);
    const wanted = isFitted ? fitted(config.compiler(), switched) : config.compiler();
    const needsInterop =
      formats.some((format) => format?.kind === 'kept' && format.gainsInterop) &&
      files.some((file) => rewritten.has(file));
    const fixes =
      isFitted || users.length > 0 ? plans.fixesIfNotEdited(config.path, config, isFitted || needsInterop) : undefined;
    if (fixes) {
      const option =
        wanted.module !== config.compiler().module
          ? `"module": "${wanted.module}"`
          : needsInterop && !wanted.hasInterop && '"esModuleInterop": true';
      if (option)
        plans.report(config.path, 'tsconfig-option', {
          message: `tsc needs ${option} for the rewritten imports.`,
          fixes,
        });
      continue;
    }
    // This also pins the old values in a tsconfig whose base changes.
    setModule(plans, config, wanted);
    if (switched) switchConfig(plans, config, wanted, files);
    else if (needsInterop) addInterop(plans, config);
    if (users.length > 0 && !run.settings.follow && isAllErasable(plans, config, erasable)) ready.add(config);
  }
  for (const toolchain of toolchains) enableErasableSyntaxOnly(plans, toolchain, ready);
}

const dependentsIn = weakMemoize(({ manifests }: Toolchain) => indexBy(manifests, dependenciesOf));

function reportSwitched(run: Decisions, plans: ConfigPlans, manifest: Manifest): void {
  const { lookup } = plans;
  const name = stringField(manifest, 'name') ?? '';
  const fields = ['exports', 'main', 'bin'].filter((field) => manifest.fields[field]).map((field) => `"${field}"`);
  const dependents = dependentsIn(lookup.programs.toolchainOf(manifest.path))(name).filter(
    (other) => other.fields.type !== 'module' && !run.switchOf(other),
  );
  const rest = [
    ...(fields.length > 0 ? [`the code that loads its ${fields.join(' or ')} with require()`] : []),
    ...dependents.slice(0, 3).map(({ path }) => `its use in ${lookup.show(path)}`),
  ];
  plans.report(manifest.path, 'format-changed', {
    message: 'This package now has "type": "module", so its build is made of ES modules too.',
    fixes: [`check ${rest.join(', and ') || 'any script or deployment that assumes CommonJS'}`],
    cause: 'switched',
  });
}

function makeSwitch(plans: ConfigPlans, manifest: Manifest, { commonJsFolders, renames, edits }: Switched): void {
  const text = plans.lookup.textOf(manifest.path);
  const fields = { type: 'commonjs', ...(manifest.fields.sideEffects === false && { sideEffects: false }) };
  const marker = `${JSON.stringify(fields, null, /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ')}\n`;
  const markers = [...commonJsFolders].map((folder) => child(folder, 'package.json'));
  for (const file of markers) plans.create(file, marker.replaceAll('\n', lineEndAt(text, 0)));
  for (const [file, to] of renames) plans.rename(file, to);
  for (const { file, ...splice } of edits) plans.splice(file, splice);
  plans.set(manifest.path, { type: 'module' });
}

/** `--build esm` asks for the switch, so what stops it is an error. */
function reportBlockers(plans: ConfigPlans, { blockers }: Kept): void {
  for (const blocked of blockers) {
    const { file, offset, cause, fixes } = blocked;
    const problem = { message: `The package stays CommonJS, because ${asClause(blocked)}.`, fixes };
    plans.report(file, 'would-break', { ...problem, subject: `${file} ${offset ?? cause}` }, offset);
  }
}

export function planFormats(
  run: Decisions,
  plans: ConfigPlans,
  candidates: PackageInRun[],
  filePlans: FilePlan[],
): void {
  const packages = candidates.filter(({ files }) => files.some((file) => run.edited.has(file)));
  const configs = new Map(packages.map((own) => [own, configsOfPackage(run, own)]));
  setCompilers(run, plans, configs, filePlans);
  for (const [manifest, format] of run.formats) {
    if (manifest && format.kind === 'outdated') {
      const message = `--native requires TypeScript ${format.wanted} or later here, and this package has ${format.version}.`;
      plans.report(manifest.path, 'would-break', {
        message,
        fixes: [upgradeTypeScript(manifest.folder, format.wanted)],
      });
    } else if (format.kind === 'kept' && run.settings.build === 'esm') reportBlockers(plans, format);
  }
  for (const { manifest } of packages) {
    const format = run.switchOf(manifest);
    if (!format) continue;
    makeSwitch(plans, manifest, format);
    reportSwitched(run, plans, manifest);
  }
}
