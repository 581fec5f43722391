import type { Loaded } from '../bindings/sources.ts';
import { Context, type Environment } from '../rules/context.ts';
import { RULES } from '../rules/list.ts';
import { FilePlan } from '../rules/plan.ts';
import type { Failure } from '../syntax/parse.ts';

const REMEDIES: Record<Failure['kind'], string> = {
  'parse-error': 'Mend the syntax and run again, or pass --ignore for this file',
  'too-large': 'Correct it by hand, or pass --ignore for this file',
  'io-error': 'Check its permissions and run again',
};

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
  const context = new Context(environment, plan, source, analysis.facts);
  for (const owner of [context.place.config, context.manifest]) {
    if (owner) environment.requests.owners.add(owner);
    if (owner?.error) environment.requests.unreadable.add(owner);
  }
  for (const rule of RULES) rule(context);
  plan.edits.sort((a, b) => a.start - b.start);
  return plan;
}
