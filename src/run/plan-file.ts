import type { Loaded } from '../bindings/sources.ts';
import { Context, type Environment, Unparsable } from '../planning/context.ts';
import type { Edit } from '../planning/file-plan.ts';
import { FilePlan } from '../planning/file-plan.ts';
import { reportGenerated } from '../rules/generated.ts';
import { isErasable } from '../rules/node/syntax.ts';
import type { Facts } from '../syntax/facts.ts';
import type { Failure } from '../syntax/parsed.ts';
import { compose, offsetBefore } from '../text/compose.ts';
import type { Decoded } from '../text/encoding.ts';
import { RULES } from './order.ts';
import { type Rewritten, rewriteFile } from './rewrite.ts';

const FIXES: Record<Failure['kind'], string[]> = {
  'parse-error': ['fix the syntax and run again', 'pass --ignore for this file'],
  'too-large': ['correct it by hand', 'pass --ignore for this file'],
  'io-error': ['check its permissions and run again'],
};

/** The rules have seen the rewritten text, and the plan speaks of the original. */
function includeRewrites({ plan }: Context, { source, edits, warnings }: Rewritten): void {
  plan.edits = compose(edits, source.text, plan.edits);
  for (const place of [...plan.findings, ...plan.loads.values(), ...plan.held, ...plan.absent])
    place.offset &&= offsetBefore(edits, place.offset);
  plan.findings.push(...warnings.slice(0, 1));
}

function planFailure(file: string, source: Decoded | undefined, { kind, offset, cause }: Failure): FilePlan {
  const plan = new FilePlan(file, source);
  plan.findings.push({
    code: kind,
    offset: kind === 'parse-error' ? offset : undefined,
    message: `${cause}.`,
    fixes: FIXES[kind],
  });
  return plan;
}

function countEdits(edits: readonly Edit[], text: string): FilePlan['counts'] {
  const keywordsIn = (code: string): number => code.match(/\btype\b/g)?.length ?? 0;
  const added = ({ start, end, text: own }: Edit): number =>
    Math.max(0, keywordsIn(own) - keywordsIn(text.slice(start, end)));
  return {
    specifiers: edits.filter(({ kind }) => kind === 'specifier').length,
    typeMarks: edits.reduce((sum, edit) => sum + (edit.kind === 'type' ? added(edit) : 0), 0),
  };
}

function applyRules(environment: Environment, file: string, source: Decoded, facts: Facts): FilePlan {
  const plan = new FilePlan(file, source);
  const rewritten = rewriteFile(environment, file, source, facts);
  if (environment.lookup.isAdapted(file)) return Object.assign(plan, { edits: rewritten.edits });
  const context = new Context(environment, plan, rewritten.source, rewritten.facts, rewritten.settled);
  for (const owner of [context.place.config, context.manifest]) {
    if (owner) environment.requests.owners.add(owner);
    if (owner?.error) environment.requests.unreadable.add(owner);
  }
  for (const rule of RULES) rule(context);
  plan.edits.sort((a, b) => a.start - b.start);
  plan.counts = countEdits(plan.edits, rewritten.source.text);
  if (context.isForNode) {
    plan.isJudged = !environment.lookup.roles.isRunnersTest(file);
    // In its ES module mode, a test runner has no more of CommonJS than Node has.
    const isKept = (code: string): boolean =>
      !code.startsWith('node-') ||
      (code === 'node-module-format' && Boolean(environment.lookup.switchOf(context.manifest)?.movesTests));
    if (!plan.isJudged) plan.findings = plan.findings.filter(({ code }) => isKept(code));
  }
  plan.isErasable = environment.settings.native && isErasable(context);
  if (rewritten.edits.length > 0) includeRewrites(context, rewritten);
  reportGenerated(context);
  return plan;
}

/** The edits and findings for one source file. */
export function planFile(environment: Environment, file: string, { source, analysis }: Loaded): FilePlan {
  if (environment.settings.native && environment.lookup.roles.isData(file)) return new FilePlan(file, source);
  if (analysis.kind !== 'read' && analysis.kind !== 'ignored') return planFailure(file, source, analysis);
  if (analysis.kind !== 'read' || !analysis.facts || !source) return new FilePlan(file, source);
  try {
    return applyRules(environment, file, source, analysis.facts);
  } catch (error) {
    if (error instanceof Unparsable) return planFailure(file, source, error.failure);
    throw error;
  }
}
