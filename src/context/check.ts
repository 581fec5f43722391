/** A check reports what is still wrong with a file after the rules. It cannot edit. */

import type { FindingCode } from '../contract/report.ts';
import type { Site } from '../syntax/facts.ts';
import { Context } from './context.ts';
import type { PlannedFinding, Problem } from './file-plan.ts';
import { finding, findingAt } from './rule.ts';

export class CheckContext extends Context {
  /** Those of the rules, and then those of the checks. */
  readonly findings: PlannedFinding[] = [];
  /** Code that ran before a later import has been moved to a module of its own. */
  readonly hasMovedCode: boolean;

  constructor(context: Context, findings: readonly PlannedFinding[], hasMovedCode: boolean) {
    super(context, context.file, context);
    this.hasMovedCode = hasMovedCode;
    for (const one of findings) this.add(one);
  }

  add(one: PlannedFinding): void {
    if (this.concerns(one.code)) this.findings.push(one);
  }

  report(code: FindingCode, offset: number | undefined, problem: Problem, site?: Site): void {
    this.add(finding(code, offset, problem, site));
  }

  reportAt(site: Site, code: FindingCode, problem: Problem): void {
    this.add(findingAt(site, code, problem));
  }

  /** The codes of the findings that there are at a specifier so far. */
  reportedAt(site: Site): FindingCode[] {
    return this.findings.filter(({ offset }) => offset === site.start - 1).map(({ code }) => code);
  }

  /** Node's limits do not apply to a test of Jest or Vitest. But in its ES module mode, Jest lacks CommonJS too. */
  private concerns(code: FindingCode): boolean {
    const { target } = this;
    if (!code.startsWith('node-') || !target.isForNode || !target.isRunnersTest) return true;
    return code === 'node-module-format' && Boolean(target.switched?.movesTests);
  }
}

export type FileCheck = (context: CheckContext) => void;
