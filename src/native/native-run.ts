import type { Environment } from '../planning/context.ts';
import type { Blocker, Way } from '../planning/way.ts';
import type { Manifest } from '../project/manifests.ts';
import type { Project } from '../project/project.ts';
import type { Splice } from '../text/splices.ts';

/** What the steps of `--native` and `--scripts` need of a run. */
export interface NativeRun extends Environment {
  project: Project;
  /** The scripts whose edits the run plans. */
  planned: ReadonlySet<string>;
  /** Files are planned for these. */
  ways: Map<Manifest | undefined, Way>;
}

export interface TextEdit {
  file: string;
  splice: Splice;
}

/** A way for one package, with all that can be told of it before its files are planned. */
export interface Candidate {
  way: Way;
  blockers: Blocker[];
  /** The edits that it takes outside imports. */
  edits: TextEdit[];
  /** It takes more than `"type": "module"`. */
  hasMends: boolean;
}

/** What becomes of one package. With no candidate it stays as it is, for the causes given. */
export interface Decision {
  manifest: Manifest;
  /** Its scripts, declarations included. */
  files: string[];
  candidate?: Candidate;
  causes: Blocker[];
}
