import { memoize, once } from '../base/memoize.ts';
import type { Settings } from '../contract/options.ts';
import { Exclusions } from '../project/exclusions.ts';
import { child, isWithin } from '../project/paths.ts';
import { Project } from '../project/project.ts';
import { read } from '../project/read.ts';
import { isTypedOutsideExports, packageDeclarations } from '../resolve/declarations.ts';
import { completePackagePath } from '../resolve/package-path.ts';
import { Resolver } from '../resolve/resolver.ts';
import { readTree, Tree } from '../syntax/tree/tree.ts';
import { Checks } from '../tools/verification/checks.ts';
import { Coverage } from '../tools/verification/coverage.ts';
import { EmitLimits } from '../trace-imports/emit-limits.ts';
import { ExportGraph } from '../trace-imports/export-graph.ts';
import { FileRoles } from '../trace-imports/file-roles.ts';
import { ImportGraph } from '../trace-imports/import-graph.ts';
import { Modules } from '../trace-imports/modules.ts';
import { Programs } from '../trace-imports/programs.ts';
import { Runtime } from '../trace-imports/runtime.ts';
import { Sources } from '../trace-imports/sources.ts';
import { Tracer } from '../trace-imports/trace.ts';
import type { Lookup } from './lookup.ts';

/** The settings of a run, and its view of the disk. Files are read once, so a session is stale after any write. */
export class Session {
  readonly settings: Settings;
  readonly project: Project;
  readonly exclusions: Exclusions;
  readonly lookup: Lookup;
  readonly sources = new Sources();

  constructor(settings: Settings) {
    const project = new Project(settings.cwd, settings.tsconfig);

    const resolver: Resolver = new Resolver(project, settings, (file) => programs.toolchainOf(file));
    const modules = new Modules(project, resolver, this.sources);
    const tracer = new Tracer(modules);
    const imports = new ImportGraph(project, resolver, modules, this.sources);
    const programs = new Programs(project, imports);
    const exclusions = new Exclusions(
      project,
      settings,
      (file) => file !== project.topOf(file) && programs.toolchainOf(file).isOutput(file),
    );
    const textOf = memoize((file: string) => this.sources.textOf(file));
    const roots = once(() => settings.paths.map((given) => project.files.real(project.locate(given))));
    // What is followed may lie anywhere in the repository.
    const reach = once(() => (settings.follow ? [project.topOf(project.cwd), ...roots()] : roots()));
    this.settings = settings;
    this.project = project;
    this.exclusions = exclusions;
    this.lookup = {
      files: project.files,
      manifests: project.manifests,
      packages: project.packages,
      resolver,
      graph: new ExportGraph(modules),
      tracer,
      modules,
      factsOf: (file) => this.sources.factsOf(file),
      specifiersOf: this.sources.specifiersOf,
      runtime: new Runtime(project, this.sources),
      exportsOf: (file) => this.sources.exportsOf(file),
      programs,
      imports,
      emitLimits: new EmitLimits(project, programs, this.sources),
      isMarkedGenerated: (file) => project.attributes.marksGenerated(file),
      checks: once(() => new Checks(project, programs.toolchainOf(child(project.cwd, 'package.json')))),
      checksFor: (changed) => new Coverage(project, this.lookup.checks(), changed).takeAll().checks,
      ambient: modules.ambient,
      siblingsOf: project.configs.siblingsOf,
      declarationsOf: (specifier, place) => packageDeclarations(project, specifier, place),
      show: (file) => project.show(file),
      whyExcluded: (file) => exclusions.ofGiven(file),
      isUntracked: (file) => project.git.ignoresFile(file),
      isOutputOf: (source, script) => project.isOutputOf(source, script),
      isInRun: (file) => reach().some((root) => isWithin(root, file)),
      roles: new FileRoles(project, programs, imports, this.sources, roots),
      versionOf: (name, folder) => project.versions.of(name, folder),
      isPlugAndPlay: (folder) => project.versions.isPlugAndPlay(folder),
      read,
      textOf,
      treeOf: memoize((file) => [readTree(file, textOf(file))].find((tree) => tree instanceof Tree)),
      isTypedOutsideExports: (specifier, place) => isTypedOutsideExports(project, specifier, place),
      completePackagePath: (specifier, folder) => completePackagePath(project, specifier, folder),
    };
  }
}
