import type { Change, FindingCode } from '../contract/report.ts';
import type { Decoded } from '../text/encoding.ts';
import type { Splice } from '../text/splices.ts';

export interface Edit extends Splice {
  kind: Change['kind'];
}

/** A finding before it has a line and column. Its candidates are absolute paths. */
export interface PlannedFinding {
  code: FindingCode;
  offset: number;
  message: string;
  specifier?: string;
  candidates?: readonly string[];
  output?: string;
}

/** What a run means to do to one file, and has to say about it. */
export class FilePlan {
  readonly path: string;
  /** Absent if the file was not read. */
  source: Decoded | undefined;
  edits: Edit[] = [];
  findings: PlannedFinding[] = [];
  /** The files whose new settings these edits rely on. */
  readonly dependsOn = new Set<string>();
  /** Under `--node`, the user's own files that it loads, each with a site that names it. */
  readonly loads = new Map<string, Pick<PlannedFinding, 'offset' | 'specifier'>>();
  /** What keeps its package from becoming ES modules. */
  readonly obstacles: { offset: number; cause: string }[] = [];
  isRefused = false;

  constructor(path: string, source?: Decoded) {
    this.path = path;
    this.source = source;
  }

  get isChanged(): boolean {
    return this.edits.length > 0;
  }

  /** Takes over another plan for the same file. */
  absorb({ source, edits, findings }: FilePlan): void {
    this.source ??= source;
    this.edits = [...this.edits, ...edits].sort((a, b) => a.start - b.start);
    this.findings.push(...findings);
  }

  /** Drops the edits, which cannot be written. */
  refuse(cause: string): void {
    this.edits = [];
    this.isRefused = true;
    this.findings.push({ code: 'io-error', offset: 0, message: `Left unchanged: ${cause}, then run again.` });
  }
}
