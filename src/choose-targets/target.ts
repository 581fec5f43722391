/** Works out a file's target from the run's decisions. `FileTarget` says what each member means. */

import path from 'node:path';
import { fitted, needsCompiler } from '../context/module-format.ts';
import type { PackageFormat, Switched } from '../context/package-format.ts';
import type { Attributes, Changes, FileTarget, ImportMetaSupport, ModuleFormat } from '../context/target.ts';
import type { Compiler } from '../project/compiler.ts';
import type { Manifest } from '../project/manifests.ts';
import { isWithin } from '../project/paths.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Site } from '../syntax/facts.ts';
import { formatOfExtension, isComponent, isDeclaration, isTypeScript } from '../text/extensions.ts';
import type { ToolUse } from '../tools/core/use.ts';
import { attributesIn } from './attributes.ts';
import type { Decided } from './decided.ts';
import { importMetaIn } from './import-meta.ts';
import { isStillRead } from './loaders/uses.ts';

/** A run without `--node` needs few of the members, so each is worked out when it is first read. */
export class Target implements FileTarget {
  private readonly run: Decided;
  private readonly file: string;
  private readonly manifest: Manifest | undefined;
  private readonly known: { isForNode?: boolean; isRunnersTest?: boolean; importMeta?: ImportMetaSupport } = {};

  constructor(run: Decided, file: string) {
    this.run = run;
    this.file = file;
    this.manifest = run.lookup.manifests.ownerOf(file);
  }

  get changes(): Changes {
    const { file, manifest } = this;
    const { settings, lookup, enumUsers } = this.run;
    if (settings.native && lookup.roles.isData(file)) return 'nothing';
    if (enumUsers.has(file)) return 'enum-uses';
    if (!settings.erasable || isComponent(file)) return 'imports';
    if (!settings.native) return 'syntax';
    return lookup.roles.isSample(manifest) ? 'imports' : 'modules';
  }

  get isEdited(): boolean {
    return this.run.edited.has(this.file);
  }

  get newPath(): string | undefined {
    return this.switched?.renames.get(this.file);
  }

  get isForNode(): boolean {
    this.known.isForNode ??= this.run.settings.node && this.isMeantForNode();
    return this.known.isForNode;
  }

  private isMeantForNode(): boolean {
    const { file, manifest, run } = this;
    const { roles } = run.lookup;
    if (isDeclaration(file) || isComponent(file) || roles.isData(file)) return false;
    // A test runner's pattern may match a file of a sample package too.
    if (roles.isSample(manifest)) return isTypeScript(file) && run.isStartedByNode(file);
    if (run.settings.native && (roles.isNestedJavaScript(manifest) || this.packageFormat?.kind === 'outdated'))
      return false;
    if (run.settings.follow || !this.isAlsoCommonJs) return true;
    // In a package that stays CommonJS, tests and config files are left to their tools, unless Node loads them.
    return !(roles.isTest(file) || roles.isConfig(file)) || run.isStartedByNode(file);
  }

  get isRunnersTest(): boolean {
    const { run, file } = this;
    this.known.isRunnersTest ??= run.lookup.roles.isRunnersTest(file) && !run.isStartedByNode(file);
    return this.known.isRunnersTest;
  }

  get mayRenameEntryPoints(): boolean {
    return this.run.settings.native || this.run.settings.scripts;
  }

  get format(): ModuleFormat | undefined {
    const type = formatOfExtension(this.file) ?? this.typeField();
    return type === 'module' || type === 'commonjs' ? type : undefined;
  }

  /** The `type` that applies to the file after the run. A package that keeps its format loses `"type": "commonjs"`. */
  private typeField(): unknown {
    const { file, packageFormat: format } = this;
    const scope = this.run.lookup.manifests.scopeOf(path.dirname(file));
    if (scope !== this.manifest || !format || format.kind === 'outdated') return scope?.fields.type;
    if (format.kind === 'kept') return undefined;
    const stays = format.renames.has(file) || [...format.commonJsFolders].some((folder) => isWithin(folder, file));
    return stays ? 'commonjs' : 'module';
  }

  get isAlsoCommonJs(): boolean {
    const { manifest, file } = this;
    return manifest !== undefined && manifest.fields.type !== 'module' && !this.switched && !formatOfExtension(file);
  }

  get becomesModule(): boolean {
    if (!this.isAlsoCommonJs) return this.format === 'module';
    if (this.packageFormat?.kind !== 'kept' || !this.isForNode || this.format === 'commonjs') return false;
    const { file } = this;
    const facts = this.run.lookup.factsOf(file);
    return facts !== undefined && (isTypeScript(file) || facts.isModule) && !needsCompiler(file, facts);
  }

  get isTakenWhole(): boolean {
    return this.run.takenWhole().has(this.file);
  }

  get packageFormat(): PackageFormat | undefined {
    return this.run.formats.get(this.manifest);
  }

  get switched(): Switched | undefined {
    return this.run.switchOf(this.manifest);
  }

  compilerOf(config: Config): Compiler {
    return this.switched ? fitted(config.compiler(), this.switched) : config.compiler();
  }

  isReadBy(use: ToolUse): boolean {
    return isStillRead(this.run, use, this.file);
  }

  importMeta(): ImportMetaSupport {
    this.known.importMeta ??= importMetaIn(this.run, this.file);
    return this.known.importMeta;
  }

  attributesOn(kind: Site['kind']): Attributes {
    return attributesIn(this.run, this.file, kind);
  }
}
