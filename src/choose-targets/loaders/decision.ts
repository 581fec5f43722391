import type { Placed } from '../../base/blocker.ts';
import type { FindingCode } from '../../contract/report.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';

/** What keeps a command on its loader, with the code under which the JSON report lists it. */
export type LoaderBlocker = Placed & { code: FindingCode };

/** What `--scripts` does with a command. It loses its loader if nothing blocks that. */
export interface LoaderDecision {
  command: NodeCommand;
  /** The user's scripts that it loads. */
  files: string[];
  /** Those of them that Node takes for ES modules by their syntax. */
  detected: string[];
  blockers: LoaderBlocker[];
}
