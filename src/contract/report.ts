/** The JSON report. Programs depend on it: fields and values may be added, never changed or removed. */

export const SEVERITIES = {
  ambiguous: 'error',
  unresolved: 'error',
  'declaration-only': 'error',
  'stale-mapping': 'error',
  'missing-export': 'error',
  'parse-error': 'error',
  'config-error': 'error',
  'too-large': 'error',
  'io-error': 'error',
  'would-break': 'error',
  'build-relative': 'error',
  'verify-failed': 'error',
  'edit-reverted': 'error',
  'node-syntax': 'error',
  'node-jsx': 'error',
  'node-alias': 'error',
  'node-json': 'error',
  'node-module-format': 'error',
  'node-interop': 'error',
  'node-unresolved': 'error',
  'node-field': 'error',
  'node-version': 'error',
  'node-asset': 'warning',
  'computed-specifier': 'warning',
  'platform-variants': 'warning',
  'case-corrected': 'warning',
  'components-skipped': 'warning',
  'enum-narrowed': 'warning',
  'format-changed': 'warning',
  'generated-file': 'warning',
  'fixture-changed': 'warning',
  'now-loaded': 'warning',
  'kind-unknown': 'warning',
  'tsconfig-option': 'warning',
  'not-rewritten-on-emit': 'warning',
  'not-built': 'warning',
  'left-as-written': 'warning',
  'unknown-build': 'warning',
  'lint-conflict': 'warning',
  'loader-kept': 'warning',
  'loader-unused': 'warning',
  'run-resumed': 'warning',
} as const;

export type FindingCode = keyof typeof SEVERITIES;

/** Something that needs a person (`error`) or deserves a look (`warning`). */
export interface Finding {
  code: FindingCode;
  severity: 'error' | 'warning';
  /** Relative to the working folder, with `/`. */
  file: string;
  /** From 1, in the text before the run. */
  line: number;
  column: number;
  specifier: string | null;
  message: string;
  candidates: string[];
  /** For `verify-failed`, the lines of the command's output that show the failure. */
  output?: string;
}

/** The text `from`, which starts at this position of the file before the run, becomes `to`. */
export interface Change {
  file: string;
  line: number;
  column: number;
  /** For `create`, `to` is the whole text of a new file. For `rename`, `from` and `to` are paths. */
  kind: 'specifier' | 'type' | 'attribute' | 'syntax' | 'config' | 'create' | 'rename';
  from: string;
  to: string;
}

export interface Totals {
  /** Source files read. */
  files: number;
  /** Files that changed, or that would in a run that writes. */
  changedFiles: number;
  edits: number;
  errors: number;
  warnings: number;
  /** Specifiers that were corrected, or would be. */
  correctedImports: number;
  /** Specifiers that stay as they are, because the edit would break something. */
  heldBackImports: number;
  /** Specifiers that stay as they are, because they name no file or more than one. */
  unresolvedImports: number;
  /** The `type` keywords that were added. */
  typeMarks: number;
  /** The changed files whose settings were edited. */
  configFiles: number;
}

/** One of the project's commands. */
export interface RunCommand {
  command: string;
  /** The folder in which it runs, relative to the working folder. */
  folder: string;
}

export interface Verification {
  /** The checks that passed before the edits and after them. */
  passed: RunCommand[];
  /** The formatters that ran on changed files. */
  formatted: RunCommand[];
  /** What `auto` found and did not use. */
  leftOut: LeftOutCommand[];
  /** The checks that failed before the edits, and had no more problems after them. */
  noWorse: (RunCommand & { problemsBefore: number; problemsAfter: number })[];
  /** The built files whose imports were compared, once the checks have passed. */
  output: { comparedFiles: number; notCompared: string[] } | null;
  /** What no check has shown, in sentences. */
  notProven: string[];
  /** The files whose edits were undone because a command failed. */
  undone: string[];
  /** How often `keepPassing` repeated a failing check to find them. */
  tries: number;
  /** The edits are on the disk although a check fails, under `keepBroken`. */
  isBroken: boolean;
  /** In a dry run, the commands that a run would use. */
  planned: RunCommand[];
  /** The absolute path of the folder that has the whole output of each command. */
  logs: string | null;
}

export interface LeftOutCommand extends RunCommand {
  /** Completes "…, because". */
  reason: string;
  /** For one that failed: the lines that show why, and the absolute path of its log. */
  output?: string;
  log?: string;
  /** For one that `auto` does not trust: the option that runs it all the same. */
  runWith?: string;
}

export interface Summary extends Totals {
  /** The same totals for each package that the run touched. */
  workspaces: (Totals & { path: string; name: string | null })[];
}

/** Something to do after a run. */
export interface NextStep {
  text: string;
  /** It works as it is written, in the working folder. */
  command?: string;
}

/** A command that names a loader, such as tsx. */
export interface LoaderCommand {
  file: string;
  /** The name of its script, that of its config file, or `#!`. */
  name: string;
  loader: 'dropped' | 'kept';
  /** The places that keep its loader. */
  causes: { file: string; line: number; code: FindingCode }[];
}

/** What a config file got for one tool. `keys` is empty where an entry was repeated for the new spelling. */
export interface AddedSetting {
  file: string;
  tool: string;
  keys: string[];
}

export interface Report {
  version: 1;
  summary: Summary;
  changes: Change[];
  findings: Finding[];
  /** In the order in which to do them. */
  next: NextStep[];
  /** If a config file gets any. */
  settings?: AddedSetting[];
  /** Under `scripts`. */
  commands?: LoaderCommand[];
  /** Under `verify` or `formatWith`. */
  verification?: Verification;
  /** Under `node`: the sources that Node cannot run, themselves or for something that they load. */
  notRunnable?: string[];
  /** The unified diff, in a dry run. */
  diff?: string;
}
