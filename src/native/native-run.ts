import { Context, type Environment } from '../planning/context.ts';
import { FilePlan } from '../planning/file-plan.ts';
import type { PackageFormat } from '../planning/package-format.ts';
import { ConfigRequests } from '../planning/requests.ts';
import type { Manifest } from '../project/manifests.ts';
import type { Project } from '../project/project.ts';
import type { Config } from '../project/tsconfig.ts';
import { fromText } from '../text/encoding.ts';
import type { NodeCommand } from '../tools/core/node-commands.ts';

/** What the steps of `--native` and `--scripts` need of a run. */
export interface NativeRun extends Environment {
  project: Project;
  /** The scripts whose edits the run plans. */
  planned: ReadonlySet<string>;
  formats: Map<Manifest | undefined, PackageFormat>;
  unhooked: Set<Manifest | undefined>;
}

/** A package that has TypeScript in the run. */
export interface Package {
  manifest: Manifest;
  /** All its scripts, declarations included. */
  files: string[];
  /** Its commands that name a loader. */
  commands: NodeCommand[];
}

/** A context in which to ask questions about a file of the run. Its plan is thrown away. */
export function contextFor({ settings, lookup, planned }: NativeRun, file: string): Context | undefined {
  const facts = planned.has(file) ? lookup.factsOf(file) : undefined;
  const environment = { settings, lookup, requests: new ConfigRequests() };
  return facts && new Context(environment, new FilePlan(file), fromText(lookup.textOf(file)), facts);
}

/** The configurations that a package compiles its files with. A base that other packages share is left to them. */
export function configsOfPackage({ lookup }: Pick<NativeRun, 'lookup'>, { manifest, files }: Package): Config[] {
  const toolchain = lookup.programs.toolchainOf(manifest.path);
  const owners = new Set(files.map((file) => lookup.resolver.placeOf(file).config));
  const holders = new Set(files.filter((file) => !lookup.roles.isData(file)).flatMap(lookup.programs.holdersOf));
  const isOwn = (config: Config): boolean => owners.has(config) || lookup.manifests.ownerOf(config.path) === manifest;
  return toolchain.inOrder(holders).filter((config) => isOwn(config) || toolchain.usesOf(config).length > 0);
}

/** The files of a configuration, and of each one that extends it. */
export function filesUnder({ lookup: { programs } }: Pick<NativeRun, 'lookup'>, config: Config): string[] {
  const extenders = programs.toolchainOf(config.path).extendersOf(config);
  return extenders.flatMap((one) => [...programs.filesOf(one)]);
}
