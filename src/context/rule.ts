/** A rule decides from the context that it is given, and returns what it wants done. It changes nothing. */

import type { FindingCode } from '../contract/report.ts';
import type { Site } from '../syntax/facts.ts';
import type { Context, Imports } from './context.ts';
import type { AbsentImport, Edit, HeldImport, Mark, PlannedFinding, Problem } from './file-plan.ts';
import type { ConfigRequest } from './requests.ts';

/** What a rule adds to the plan of its file. `FilePlan` says what the members mean. */
export interface Additions {
  edits?: readonly Edit[];
  findings?: readonly PlannedFinding[];
  requests?: readonly ConfigRequest[];
  reliesOn?: readonly string[];
  held?: readonly HeldImport[];
  loads?: readonly (readonly [file: string, mark: Mark])[];
  absent?: readonly AbsentImport[];
  isUnsafe?: boolean;
}

/** If it has `marks` or `references`, the later rules see those in place of the earlier ones. */
export type RuleResult = Additions & Partial<Imports>;

export type Rule = (context: Context) => RuleResult;

/** What a rule adds for several imports, as one value. */
export function combined(parts: readonly Additions[]): Additions {
  // This runs for every import, and `flatMap` is several times slower than a loop.
  const all = <T>(listOf: (part: Additions) => readonly T[] | undefined): T[] => {
    const items: T[] = [];
    for (const part of parts) for (const item of listOf(part) ?? []) items.push(item);
    return items;
  };
  return {
    edits: all(({ edits }) => edits),
    findings: all(({ findings }) => findings),
    requests: all(({ requests }) => requests),
    reliesOn: all(({ reliesOn }) => reliesOn),
    held: all(({ held }) => held),
    loads: all(({ loads }) => loads),
    absent: all(({ absent }) => absent),
    isUnsafe: parts.some(({ isUnsafe }) => isUnsafe),
  };
}

export function finding(code: FindingCode, offset: number | undefined, problem: Problem, site?: Site): PlannedFinding {
  return { ...problem, code, offset, specifier: site?.text };
}

/** A finding at a specifier's opening quote, where tsc puts its errors. */
export function findingAt(site: Site, code: FindingCode, problem: Problem): PlannedFinding {
  return finding(code, site.start - 1, problem, site);
}
