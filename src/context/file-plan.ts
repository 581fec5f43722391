import type { Placed } from '../base/blocker.ts';
import type { Fix } from '../base/fixes.ts';
import type { Change, FindingCode } from '../contract/report.ts';
import type { Keys } from '../settings-files/set-keys.ts';
import type { Decoded } from '../text/encoding.ts';
import { fromText } from '../text/encoding.ts';
import type { Splice } from '../text/splices.ts';
import { byPosition } from '../text/splices.ts';

export interface Edit extends Splice {
  kind: Change['kind'];
}

/** What is wrong, and what to do about it. */
export interface Problem {
  /** A sentence or two, with one cause. */
  message: string;
  /** A sentence that explains why, where the place does not show that. */
  note?: string;
  /** Any one of them will do. */
  fixes?: readonly Fix[];
  /** Problems of one code and one cause are told together. Without it, those with the same fixes are. */
  cause?: string;
  /** If it has one, the run reports only the first problem of that code and subject. */
  subject?: string;
  /** It would be fixed if its package switched to ES modules. */
  needsSwitch?: boolean;
  /** In a package.json: Node runs no ES module of that package. */
  stopsModules?: boolean;
  /** A loader fails here just as Node does, so this is no reason to keep one. */
  isSameWithLoader?: boolean;
  /** For `unknown-build`: the command that settles it by passing. */
  provenBy?: string;
  /** For `unresolved`: the paths that the specifier stands for. */
  wanted?: readonly string[];
  /** Absolute paths. */
  candidates?: readonly string[];
}

/** A finding before it has a line and column. */
export interface PlannedFinding extends Problem {
  code: FindingCode;
  /** Absent if it concerns the whole file. */
  offset?: number;
  specifier?: string;
  output?: string;
}

/** A specifier, at its opening quote. */
export interface Mark {
  offset: number;
  specifier: string;
}

export type HeldImport = Mark & Placed;
export type AbsentImport = Mark & { isRequired: boolean };

/** What a run means to do to one file, and has to say about it. */
export class FilePlan {
  readonly path: string;
  /** Absent if the file was not read. */
  source: Decoded | undefined;
  edits: Edit[] = [];
  findings: PlannedFinding[] = [];
  /** How many of its specifiers the edits correct, and how many `type` keywords they add. */
  counts = { specifiers: 0, typeMarks: 0 };
  /** The config files on whose new settings its edits rely, if those get any. */
  readonly reliesOn = new Set<string>();
  /** For a config file, the keys that it gets for each tool. */
  readonly settings = new Map<string, Keys>();
  /** It has an edit that would be held back without `--unsafe`. */
  isUnsafe = false;
  /** Under `--node`, the user's own files that it loads, each with a site that names it. */
  readonly loads = new Map<string, Mark>();
  /** Under `--native`, it has nothing left that `erasableSyntaxOnly` refuses. */
  isErasable = false;
  /** Under `--node`, its findings say whether Node can run it. */
  isCheckedForNode = false;
  /** Under `--node`, Node takes it for an ES module by its syntax, unless its package.json says otherwise. */
  isEsmBySyntax = false;
  /** Under `--follow`, it needs edits, which wait until its command can drop its loader. */
  isPostponed = false;
  /** The specifiers that need an edit and stay as they are. */
  readonly held: HeldImport[] = [];
  /** Under `--node`, the imports of packages that Node does not find now. */
  readonly absent: AbsentImport[] = [];
  /** The modules that some of its code has moved to. */
  readonly createdFiles: FilePlan[] = [];
  isNew = false;
  renamedTo: string | undefined;

  static ofNewFile(path: string, text: string, like: Decoded = fromText('')): FilePlan {
    const plan = new FilePlan(path, {
      text: '',
      encoding: like.encoding.startsWith('utf16') ? 'utf8' : like.encoding,
      hasBom: false,
    });
    plan.edits = [{ kind: 'create', start: 0, end: 0, text }];
    plan.isNew = true;
    return plan;
  }

  static ofFinding(path: string, finding: PlannedFinding): FilePlan {
    return new FilePlan(path).with({ findings: [finding] });
  }

  constructor(path: string, source?: Decoded) {
    this.path = path;
    this.source = source;
  }

  get isChanged(): boolean {
    return this.edits.length > 0 || this.renamedTo !== undefined;
  }

  /** A copy that differs in some fields. */
  with(changes: Partial<Pick<FilePlan, 'edits' | 'renamedTo' | 'findings' | 'counts'>>): FilePlan {
    return Object.assign(new FilePlan(this.path), this, changes);
  }

  /** Under `--follow`, leaves the file as it is until its command can drop its loader. */
  postpone(): void {
    this.isPostponed = this.isChanged;
    this.createdFiles.length = 0;
    this.edits = [];
    this.renamedTo = undefined;
  }

  /** Takes over another plan for the same file. */
  absorb({ source, edits, findings, renamedTo, counts, held, reliesOn }: FilePlan): void {
    for (const file of reliesOn) this.reliesOn.add(file);
    this.counts = counts;
    this.held.push(...held);
    this.source ??= source;
    this.renamedTo ??= renamedTo;
    this.edits = [...this.edits, ...edits].sort(byPosition);
    this.findings.push(...findings);
  }
}

/** The finding about a file whose edits cannot be written. */
export function refusal(cause: string, fix: string): PlannedFinding {
  return {
    code: 'io-error',
    message: `This file was not changed, because ${cause}.`,
    fixes: [`${fix}, and run again`],
  };
}
