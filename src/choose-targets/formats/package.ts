import { Context } from '../../context/context.ts';
import type { Manifest } from '../../project/manifests.ts';
import type { Config } from '../../project/tsconfig.ts';
import { fromText } from '../../text/encoding.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';
import type { Decisions } from '../decisions.ts';

/** A package that has TypeScript in the run. */
export interface PackageInRun {
  manifest: Manifest;
  /** All its scripts, declarations included. */
  files: string[];
  /** Its commands that name a loader. */
  commands: readonly NodeCommand[];
}

/** A file as it is on the disk, to ask questions about. Nothing if it does not parse. */
export function contextOf(run: Decisions, file: string): Context | undefined {
  const facts = run.lookup.factsOf(file);
  return facts && new Context(run, file, { source: fromText(run.lookup.textOf(file)), facts });
}

/** The same, for those of some files that the run edits. */
export function contextsOf(run: Decisions, files: readonly string[]): Context[] {
  return files.flatMap((file) => (run.edited.has(file) && contextOf(run, file)) || []);
}

/** The configurations that a package compiles its files with. A base that other packages share is left to them. */
export function configsOfPackage({ lookup }: Pick<Decisions, 'lookup'>, { manifest, files }: PackageInRun): Config[] {
  const toolchain = lookup.programs.toolchainOf(manifest.path);
  const owners = new Set(files.map((file) => lookup.resolver.placeOf(file).config));
  const holders = new Set(files.filter((file) => !lookup.roles.isData(file)).flatMap(lookup.programs.configsReading));
  const isOwn = (config: Config): boolean => owners.has(config) || lookup.manifests.ownerOf(config.path) === manifest;
  return toolchain.inOrder(holders).filter((config) => isOwn(config) || toolchain.usesOf(config).length > 0);
}

/** The files of a configuration, and of each one that extends it. */
export function filesUnder({ lookup: { programs } }: Pick<Decisions, 'lookup'>, config: Config): string[] {
  const extenders = programs.toolchainOf(config.path).extendersOf(config);
  return extenders.flatMap((one) => [...programs.filesOf(one)]);
}
