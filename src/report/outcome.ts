import type { Decisions } from '../choose-targets/decisions.ts';
import type { LoaderDecision } from '../choose-targets/loaders/decision.ts';
import type { FilePlan } from '../context/file-plan.ts';
import type { Lookup } from '../context/lookup.ts';
import type { Settings } from '../contract/options.ts';
import type { Project } from '../project/project.ts';
import type { Verdict } from '../verify/verdict.ts';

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
  verdict: Verdict;
  /** `refused`: nothing was written, because a file cannot be. `undone`: a command failed, and the files are restored. */
  ending: 'done' | 'refused' | 'undone';
}
