import type { Loaded } from '../bindings/sources.ts';
import { Context, type Environment } from '../rules/context.ts';
import { reportGenerated } from '../rules/generated.ts';
import { RULES } from '../rules/list.ts';
import { FilePlan } from '../rules/plan.ts';
import type { Failure } from '../syntax/babel.ts';
import { compose, offsetBefore } from '../text/compose.ts';
import { type Rewritten, rewriteFile } from './rewrite.ts';

const REMEDIES: Record<Failure['kind'], string> = {
  'parse-error': 'Mend the syntax and run again, or pass --ignore for this file',
  'too-large': 'Correct it by hand, or pass --ignore for this file',
  'io-error': 'Check its permissions and run again',
};

/** The rules have seen the rewritten text, and the plan speaks of the original. */
function includeRewrites({ plan, requests }: Context, { source, edits, warnings }: Rewritten): void {
  plan.edits = compose(edits, source.text, plan.edits);
  for (const place of [...plan.findings, ...plan.obstacles, ...plan.loads.values()])
    place.offset = offsetBefore(edits, place.offset);
  for (const warning of warnings) {
    if (!requests.told.has(warning.code)) plan.findings.push(warning);
    requests.told.add(warning.code);
  }
}

/** The edits and findings for one source file. */
export function planFile(environment: Environment, file: string, { source, analysis }: Loaded): FilePlan {
  const plan = new FilePlan(file, source);
  if (analysis.kind !== 'read' && analysis.kind !== 'ignored') {
    plan.findings.push({
      code: analysis.kind,
      offset: analysis.offset,
      message: `${analysis.cause}. ${REMEDIES[analysis.kind]}.`,
    });
  }
  if (analysis.kind !== 'read' || !analysis.facts || !source) return plan;
  const rewritten = rewriteFile(environment, file, source, analysis.facts);
  const context = new Context(environment, plan, rewritten.source, rewritten.facts, rewritten.settled);
  for (const owner of [context.place.config, context.manifest]) {
    if (owner) environment.requests.owners.add(owner);
    if (owner?.error) environment.requests.unreadable.add(owner);
  }
  for (const rule of RULES) rule(context);
  plan.edits.sort((a, b) => a.start - b.start);
  if (rewritten.edits.length > 0) includeRewrites(context, rewritten);
  reportGenerated(context);
  return plan;
}
