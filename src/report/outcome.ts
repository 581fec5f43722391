import type { Settings } from '../contract/options.ts';
import type { Decisions } from '../decide/decisions.ts';
import type { LoaderDecision } from '../decide/loaders/decision.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import type { Lookup } from '../planning/lookup.ts';
import type { Project } from '../project/project.ts';
import type { LeftOut } from '../tools/verification/checks.ts';
import type { Commands } from '../verify/after.ts';

/** All that a report is made from. */
export interface Outcome {
  project: Project;
  settings: Settings;
  lookup: Lookup;
  decisions: Decisions;
  /** What became of each file, in the order of paths. */
  plans: FilePlan[];
  /** What `--scripts` does with each command that names a loader, or would do. */
  loaders: LoaderDecision[];
  /** The user's commands that ran on the written files and passed, and those that were passed over. */
  verification: Commands & { leftOut: LeftOut[] };
  /** `refused`: nothing was written, because a file cannot be. `undone`: a command failed, and the files are restored. */
  ending: 'done' | 'refused' | 'undone';
}
