import { type Fix, RERUN } from '../base/fixes.ts';
import { memoize } from '../base/memoize.ts';
import type { Environment, RuleSettings } from '../context/context.ts';
import { FilePlan, type Problem, refusal } from '../context/file-plan.ts';
import type { Lookup } from '../context/lookup.ts';
import type { ConfigRequests } from '../context/requests.ts';
import type { FindingCode } from '../contract/report.ts';
import type { CompilerOptions } from '../project/tsconfig.ts';
import { type Config, optionIn } from '../project/tsconfig.ts';
import { literalAt, propertyNamed, readLiteral } from '../settings-files/literal.ts';
import { areKeys, type Keys, setKeys } from '../settings-files/set-keys.ts';
import type { Decoded } from '../text/encoding.ts';
import type { Splice } from '../text/splices.ts';
import { byPosition } from '../text/splices.ts';

function merge(into: Keys, keys: Keys): Keys {
  for (const [key, value] of Object.entries(keys)) {
    const old = into[key];
    into[key] = areKeys(value) ? merge(areKeys(old) ? old : {}, value) : value;
  }
  return into;
}

/** Options that a base may get, to see what the tsconfigs that extend it would then need. */
export interface BaseOptions {
  file: string;
  options: Record<string, boolean>;
}

/** The edits and findings for files of settings. Several rules may set keys in one file. */
export class ConfigPlans {
  readonly settings: RuleSettings;
  readonly lookup: Lookup;
  readonly requests: ConfigRequests;
  /** The configurations that the user has been told to give the rewrite option. */
  readonly willRewrite = new Set<Config>();
  private readonly plans = new Map<string, FilePlan>();
  private readonly keys = new Map<string, Keys>();
  private readonly options = memoize((_file: string) => new Map<string, boolean | string>());
  private readonly splices = memoize((_file: string) => new Map<string, Splice>());
  private readonly renames = new Map<string, [from: string, to: string]>();

  constructor({ settings, lookup }: Environment, requests: ConfigRequests) {
    this.settings = settings;
    this.lookup = lookup;
    this.requests = requests;
  }

  report(file: string, code: FindingCode, problem: Problem, offset?: number): void {
    const plan = this.planOf(file);
    if (offset !== undefined) this.load(plan);
    plan.findings.push({ ...problem, code, offset });
  }

  create(file: string, text: string): void {
    this.plans.set(file, FilePlan.ofNewFile(file, text));
  }

  rename(file: string, to: string): void {
    const plan = this.planOf(file);
    if (this.load(plan)) plan.renamedTo = to;
  }

  private load(plan: FilePlan): Decoded | undefined {
    const result = this.lookup.read(plan.path);
    if (result.kind === 'text') plan.source ??= result.source;
    else plan.findings.push(refusal('it can no longer be read', 'restore it'));
    return plan.source;
  }

  /** `tool` is the one that needs the keys, which the report names. */
  set(file: string, keys: Keys, tool = 'Node'): void {
    const { settings } = this.planOf(file);
    if (Object.keys(keys).length > 0) settings.set(tool, merge(settings.get(tool) ?? {}, keys));
    this.keys.set(file, merge(this.keys.get(file) ?? {}, keys));
  }

  /** Sets keys in a tsconfig. Those that extend it lose the compiler options that they now inherit. */
  setForExtenders(file: string, keys: Keys, tool: string): void {
    this.set(file, keys, tool);
    const { tsconfigs } = this.lookup.programs.toolchainOf(file);
    for (const [option, value] of Object.entries(areKeys(keys.compilerOptions) ? keys.compilerOptions : {})) {
      for (const config of tsconfigs.extendersOf({ path: file })) {
        const between = config.layers.slice(
          0,
          config.layers.findIndex(({ path }) => path === file),
        );
        const isOverridden = between.some(
          (layer) => optionIn(layer, option) !== undefined || (this.options(layer.path).get(option) ?? value) !== value,
        );
        if (between.length > 0 && !isOverridden && this.options(config.path).has(option))
          this.inherit(config, option, file);
      }
    }
  }

  private inherit({ path }: Config, option: string, base: string): void {
    const plan = this.planOf(path);
    for (const keys of [this.keys.get(path), plan.settings.get('TypeScript')]) {
      if (!keys || !areKeys(keys.compilerOptions)) continue;
      delete keys.compilerOptions[option];
      if (Object.keys(keys.compilerOptions).length === 0) delete keys.compilerOptions;
    }
    plan.reliesOn.add(base);
  }

  /** Whether the run sets all these keys in a file. */
  sets(file: string, keys: Keys): boolean {
    const own = this.keys.get(file) ?? {};
    return JSON.stringify(merge(structuredClone(own), keys)) === JSON.stringify(own);
  }

  /** Edits the file's text directly. An edit that is asked for twice is made once. */
  splice(file: string, splice: Splice, tool?: string): void {
    const { settings } = this.planOf(file);
    if (tool) settings.set(tool, settings.get(tool) ?? {});
    this.splices(file).set(`${splice.start} ${splice.text}`, splice);
    this.set(file, {});
  }

  setOption(config: Config, option: string, value: boolean | string): void {
    this.options(config.path).set(option, value);
    this.set(config.path, { compilerOptions: { [option]: value } }, 'TypeScript');
  }

  /** Notes that what a tsconfig inherits, or gets itself, must not be written without the edits of another file. */
  tie({ layers }: Config, file: string): void {
    for (const { path } of layers.filter((layer) => this.keys.has(layer.path))) {
      this.planOf(path).reliesOn.add(file);
      this.planOf(file).reliesOn.add(path);
    }
  }

  /** Renames a compiler option that is set to `true`. */
  renameOption(config: Config, from: string, to: string): void {
    this.options(config.path).set(from, false).set(to, true);
    this.renames.set(config.path, [from, to]);
    this.planOf(config.path).settings.set('TypeScript', { compilerOptions: { [to]: true } });
    this.set(config.path, {});
  }

  /** An option as a configuration will have it, from itself or from a base. */
  option({ layers, options }: Config, option: string, trial?: BaseOptions): unknown {
    const tried = (file: string): boolean | undefined => (file === trial?.file ? trial.options[option] : undefined);
    const values = layers.map(
      (layer) => tried(layer.path) ?? this.options(layer.path).get(option) ?? optionIn(layer, option),
    );
    // A jsconfig.json has `noEmit` without saying so.
    return values.find((value) => value !== undefined) ?? (option === 'noEmit' ? options.noEmit : undefined);
  }

  /** The file that decides an option for a configuration. */
  homeOf({ layers }: Config, option: string): string | undefined {
    return layers.find((layer) => (this.options(layer.path).get(option) ?? optionIn(layer, option)) !== undefined)
      ?.path;
  }

  /** Whether this run turns a compiler option on for a configuration, in its own file or in a base. */
  gains(config: Config, option: keyof CompilerOptions): boolean {
    return Boolean(this.option(config, option)) && !config.options[option];
  }

  /**
   * What the user must do about a setting that this run does not add, if it is one. A setting that an edit of the run
   * needs is added anywhere in the repository. Any other is added only on request, and only under the paths of the run.
   */
  fixesIfNotEdited(file: string, config: Config | undefined, isForEdit: boolean): Fix[] | undefined {
    const { lookup, requests, settings } = this;
    const isOwn = [config, lookup.manifests.ownerOf(file)].some((owner) => owner && requests.owners.has(owner));
    const isAdded = settings.addsSettingsFor === 'all' || (settings.addsSettingsFor === 'edits' && isForEdit);
    if (!isOwn && !lookup.isInRun(file) && !(isAdded && isForEdit))
      return ['run with --update-tsconfig on the folder of this file too', 'add it by hand'];
    if (!isAdded) return [RERUN.updateTsconfig, 'add it by hand'];
    const excluded = lookup.whyExcluded(file);
    return excluded ? [`add it by hand, since this file is ${excluded}`] : undefined;
  }

  finish(): FilePlan[] {
    for (const [file, keys] of this.keys) {
      const plan = this.planOf(file);
      const text = this.load(plan)?.text;
      if (text === undefined) continue;
      const [from = '', to] = this.renames.get(file) ?? [];
      const renamed = to && propertyNamed(literalAt(readLiteral(file, text), ['compilerOptions']), from);
      const splices = [
        ...(Object.keys(keys).length > 0 ? setKeys(file, text, keys) : []),
        ...this.splices(file).values(),
      ];
      if (renamed) splices.push({ start: renamed.start + 1, end: renamed.start + 1 + from.length, text: to });
      plan.edits = splices.sort(byPosition).map((splice) => ({ ...splice, kind: 'config' }));
    }
    return [...this.plans.values()];
  }

  private planOf(file: string): FilePlan {
    const plan = this.plans.get(file) ?? new FilePlan(file);
    this.plans.set(file, plan);
    return plan;
  }
}
