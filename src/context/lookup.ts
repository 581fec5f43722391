import type { FileSystem } from '../project/file-system.ts';
import type { Manifests } from '../project/manifests.ts';
import type { Packages } from '../project/packages.ts';
import type { Read } from '../project/read.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Place } from '../resolve/resolution.ts';
import type { Resolver } from '../resolve/resolver.ts';
import type { Exports, Facts } from '../syntax/facts.ts';
import type { Tree } from '../syntax/tree/tree.ts';
import type { Check, Checks } from '../tools/verification/checks.ts';
import type { Ambient } from '../trace-imports/ambient.ts';
import type { EmitLimits } from '../trace-imports/emit-limits.ts';
import type { ExportGraph } from '../trace-imports/export-graph.ts';
import type { FileRoles } from '../trace-imports/file-roles.ts';
import type { ImportGraph } from '../trace-imports/import-graph.ts';
import type { Modules } from '../trace-imports/modules.ts';
import type { Programs } from '../trace-imports/programs.ts';
import type { Runtime } from '../trace-imports/runtime.ts';
import type { Tracer } from '../trace-imports/trace.ts';

/** The questions that a rule may ask about the project. No decision of the run changes their answers. */
export interface Lookup {
  files: Pick<FileSystem, 'kind' | 'isFile' | 'namesLike' | 'real'>;
  manifests: Pick<Manifests, 'in' | 'nearest' | 'ownerOf' | 'scopeOf'>;
  roles: FileRoles;
  packages: Pick<Packages, 'find'>;
  resolver: Resolver;
  graph: ExportGraph;
  tracer: Tracer;
  modules: Pick<Modules, 'isLocal' | 'isAugmented'>;
  programs: Programs;
  imports: ImportGraph;
  emitLimits: EmitLimits;
  /** The scripts that could prove a run. */
  checks(): Checks;
  /** Those that would be used for some changed files. */
  checksFor(changed: readonly string[]): Check[];
  runtime: Runtime;
  ambient: Pick<Ambient, 'declaring' | 'globalEnumsOf'>;
  siblingsOf(config: Config): Config[];
  exportsOf(file: string): Exports | undefined;
  factsOf(file: string): Facts | undefined;
  specifiersOf(file: string): string[];
  /** A path as the user sees it. */
  show(file: string): string;
  /** Why a file must not be written, in words that complete "it is …". */
  whyExcluded(file: string): string | undefined;
  /** Whether git ignores a file, as it does one that a framework generates. */
  isUntracked(file: string): boolean;
  /** Whether .gitattributes says that a file is generated. */
  isMarkedGenerated(file: string): boolean;
  /** Whether a script is what tsc writes beside a source. */
  isOutputOf(source: string, script: string): boolean;
  /** Whether a file lies under the paths of the run. */
  isInRun(file: string): boolean;
  isPlugAndPlay(folder: string): boolean;
  /** The installed version of a package, else the lockfile's, else the lowest that is declared. */
  versionOf(name: string, folder: string): string | undefined;
  read(file: string): Read;
  /** A file's text and its tree, as they are on the disk. */
  textOf(file: string): string;
  treeOf(file: string): Tree | undefined;
  /** The file in which tsc finds the types of a package path. */
  declarationsOf(specifier: string, place: Place): string | undefined;
  /** Whether tsc finds them only as long as it passes over the package's `exports`. */
  isTypedOutsideExports(specifier: string, place: Place): boolean;
  completePackagePath(specifier: string, folder: string): string | undefined;
}
