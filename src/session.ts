import { ExportGraph } from './bindings/export-graph.ts';
import { Modules } from './bindings/modules.ts';
import type { Settings } from './options.ts';
import { Exclusions } from './project/exclusions.ts';
import { relative } from './project/paths.ts';
import { Project } from './project/project.ts';
import { Sources } from './project/sources.ts';
import { Resolver } from './resolve/resolver.ts';
import { Chores } from './rules/chores.ts';

/** The settings and caches of one run. The command, the API and the transform each work through one. */
export class Session {
  readonly settings: Settings;
  readonly project: Project;
  readonly exclusions: Exclusions;
  readonly resolver: Resolver;
  readonly modules: Modules;
  readonly graph: ExportGraph;
  readonly sources = new Sources();
  readonly chores = new Chores();

  constructor(settings: Settings) {
    this.settings = settings;
    this.project = new Project(settings.cwd, settings.tsconfig);
    this.exclusions = new Exclusions(this.project, settings.ignore);
    this.resolver = new Resolver(this.project, settings.prefer);
    this.modules = new Modules(this.project, this.resolver, this.sources);
    this.graph = new ExportGraph(this.modules);
  }

  /** A path as the user sees it. */
  show(file: string): string {
    return relative(this.settings.cwd, file) || '.';
  }
}
