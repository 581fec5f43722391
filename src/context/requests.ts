import type { FindingCode } from '../contract/report.ts';
import type { Manifest } from '../project/manifests.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { Need, ToolUse } from '../tools/core/use.ts';
import type { Problem } from './file-plan.ts';

export interface Subpaths {
  /** New keys of `imports`, with their targets. */
  entries: Map<string, string>;
  /** The configurations of the files that use them. */
  configs: Set<Config>;
}

/** A configuration meets specifiers that end in `.ts`. */
export interface OptionNeed {
  toolchain: Toolchain;
  /** One of them is an error without an option. Most that say `type` are not. */
  isNeeded: boolean;
  /** One of them is an error under `rewriteRelativeImportExtensions`. */
  isRejected: boolean;
  /** One that is needed or rejected is an edit of this run. */
  isForEdit: boolean;
}

/** A setting or a key that a tool lacks. */
export interface ToolNeed {
  tool: ToolUse;
  need: Extract<Need, { kind: 'setting' | 'key' }>;
  /** An edit of this run needs it, and not only an import that was corrected earlier. */
  isForEdit: boolean;
}

/** One thing that a source file asks of a config file, or has to say about one. */
export type ConfigRequest =
  | { kind: 'option'; config: Config; need: OptionNeed }
  | { kind: 'setting'; need: ToolNeed }
  | { kind: 'subpath'; manifest: Manifest; key: string; target: string; config: Config | undefined }
  | { kind: 'entry-point'; manifest: Manifest; file: string }
  | { kind: 'attributes'; config: Config }
  | { kind: 'finding'; file: string; code: FindingCode; problem: Problem }
  | { kind: 'held'; file: string; problem: Problem };

/** What the source files ask of other files, gathered so that each is dealt with once. */
export class ConfigRequests {
  readonly unreadable = new Set<Config | Manifest>();
  readonly options = new Map<Config, OptionNeed>();
  readonly toolNeeds = new Map<string, ToolNeed>();
  readonly subpaths = new Map<Manifest, Subpaths>();
  /** Each package.json that does not say `"type": "module"` and has ES modules below it, with the first of those. */
  readonly withModules = new Map<Manifest, string>();
  /** The configurations and packages that the files of the run belong to. */
  readonly owners = new Set<Config | Manifest>();
  /** Findings about a whole package, by file and message. */
  readonly findings = new Map<string, { file: string; code: FindingCode; problem: Problem }>();
  /** The imports that one cause holds back, by the file that shows that cause. */
  readonly held = new Map<string, { file: string; problem: Problem; count: number }>();
  /** The private workspaces whose entry points name `.js` for a `.ts` file, with those files. */
  readonly entryPoints = new Map<string, Manifest>();
  /** The configurations whose `module` must change to allow import attributes. */
  readonly attributes = new Set<Config>();

  add(request: ConfigRequest): void {
    if (request.kind === 'option') this.needOption(request.config, request.need);
    else if (request.kind === 'setting') this.needSetting(request.need);
    else if (request.kind === 'subpath') this.addSubpath(request.manifest, request.key, request.target, request.config);
    else if (request.kind === 'entry-point') this.entryPoints.set(request.file, request.manifest);
    else if (request.kind === 'attributes') this.attributes.add(request.config);
    else if (request.kind === 'finding') this.reportOnce(request.file, request.code, request.problem);
    else this.hold(request.file, request.problem);
  }

  private addSubpath(manifest: Manifest, key: string, target: string, config: Config | undefined): void {
    const subpaths = this.subpaths.get(manifest) ?? { entries: new Map(), configs: new Set() };
    this.subpaths.set(manifest, subpaths);
    subpaths.entries.set(key, target);
    if (config) subpaths.configs.add(config);
  }

  needOption(config: Config, need: OptionNeed): void {
    const { isNeeded = false, isRejected = false, isForEdit = false } = this.options.get(config) ?? {};
    this.options.set(config, {
      ...need,
      isNeeded: isNeeded || need.isNeeded,
      isRejected: isRejected || need.isRejected,
      isForEdit: isForEdit || need.isForEdit,
    });
  }

  needSetting(wanted: ToolNeed): void {
    const key = `${wanted.tool.config?.path} ${JSON.stringify(wanted.need)}`;
    if (!this.toolNeeds.get(key)?.isForEdit) this.toolNeeds.set(key, wanted);
  }

  /** Takes over what one file has asked for. */
  absorb(other: ConfigRequests): void {
    const copy = <K, V>(into: Map<K, V>, from: Map<K, V>): void => {
      for (const [key, value] of from) into.set(key, value);
    };
    for (const one of other.unreadable) this.unreadable.add(one);
    for (const one of other.owners) this.owners.add(one);
    for (const one of other.attributes) this.attributes.add(one);
    for (const [config, need] of other.options) this.needOption(config, need);
    for (const wanted of other.toolNeeds.values()) this.needSetting(wanted);
    for (const [manifest, { entries, configs }] of other.subpaths)
      for (const [key, target] of entries)
        for (const config of [undefined, ...configs]) this.addSubpath(manifest, key, target, config);
    for (const [manifest, file] of other.withModules)
      if (!this.withModules.has(manifest)) this.withModules.set(manifest, file);
    for (const { file, problem, count } of other.held.values()) this.hold(file, problem, count);
    copy(this.findings, other.findings);
    copy(this.entryPoints, other.entryPoints);
  }

  /** The problem's message is its cause. */
  hold(file: string, problem: Problem, count = 1): void {
    const key = file + problem.message;
    this.held.set(key, { file, problem, count: count + (this.held.get(key)?.count ?? 0) });
  }

  reportOnce(file: string, code: FindingCode, problem: Problem): void {
    this.findings.set(file + problem.message, { file, code, problem });
  }
}
