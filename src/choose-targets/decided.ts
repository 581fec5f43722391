import type { Environment } from '../context/context.ts';
import type { PackageFormat, Switched } from '../context/package-format.ts';
import type { Session } from '../context/session.ts';
import type { Settings } from '../contract/options.ts';
import type { Manifest } from '../project/manifests.ts';
import type { NodeCommand } from '../tools/core/node-commands.ts';

export interface Choices {
  /** The scripts that the run edits together. The transform and `correctSource` plan one file, and leave this empty. */
  edited: ReadonlySet<string>;
  /** Under `--follow`, the other files that use an enum which is rewritten. */
  enumUsers: ReadonlySet<string>;
  /** What `--native` does with each package that is not made of ES modules yet. */
  formats: ReadonlyMap<Manifest | undefined, PackageFormat>;
  /** Under `--scripts`, the commands that are expected to lose their loader. */
  freed: ReadonlySet<NodeCommand>;
}

/** What a file's target is worked out from. */
export interface Decided extends Environment, Choices {
  readonly session: Session;
  readonly settings: Settings;
  switchOf(manifest: Manifest | undefined): Switched | undefined;
  isStartedByNode(file: string): boolean;
  takenWhole(): ReadonlySet<string>;
}
