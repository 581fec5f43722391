import type { FindingCode } from '../contract/report.ts';
import type { NodeCommand } from '../tools/core/node-commands.ts';
import type { Problem } from './file-plan.ts';

/** A place that keeps a command on its loader. */
export interface Reason extends Pick<Problem, 'message' | 'fixes'> {
  file: string;
  offset?: number;
  code: FindingCode;
  /** It may make no difference, so `--unsafe` overrides it. */
  isDoubt?: boolean;
}

/** What `--scripts` does with a command. It loses its loader if nothing keeps it. */
export interface Verdict {
  command: NodeCommand;
  /** The user's scripts that it loads. */
  files: string[];
  /** Those of them that Node takes for ES modules by their syntax. */
  detected: string[];
  reasons: Reason[];
}
