import { FilePlan } from '../plan.ts';
import type { Loaded } from '../project/sources.ts';
import { isDeclaration } from '../resolve/extensions.ts';
import type { Session } from '../session.ts';
import type { Failure } from '../syntax/analyze.ts';
import type { Site } from '../syntax/facts.ts';
import { Context } from './context.ts';
import { checkEmit } from './emit.ts';
import { rewriteLiteral } from './literal.ts';
import { reportMissingExports } from './missing-exports.ts';
import { prepareForNode } from './node-imports.ts';
import { reportNodeSyntax } from './node-syntax.ts';
import { correctSpecifier, reportComputed } from './specifiers.ts';
import { editTypes } from './type-edits.ts';
import { TypeMarker } from './type-marks.ts';

const REMEDIES: Record<Failure['kind'], string> = {
  'parse-error': 'Mend the syntax and run again, or pass --ignore for this file',
  'too-large': 'Correct it by hand, or pass --ignore for this file',
  'io-error': 'Check its permissions and run again',
};

/** The rules, in the order in which they need each other's results. */
function applyRules(context: Context): void {
  const { facts, source, session } = context;
  const { settings } = session;
  const forNode = settings.node && !isDeclaration(context.file);
  const marker = new TypeMarker(context);
  const marks = new Map(facts.statements.map((statement) => [statement, marker.mark(statement)]));

  const literals = new Map<Site | undefined, string>();
  for (const site of facts.sites) {
    let reference = correctSpecifier(context, site, site.statement && marks.get(site.statement));
    if (forNode) reference = prepareForNode(context, reference);
    if (settings.types) reportMissingExports(context, reference);
    checkEmit(context, reference);
    const isChanged = reference.text !== site.text;
    const literal = isChanged ? rewriteLiteral(source, site, reference.text) : source.text.slice(site.start, site.end);
    if (isChanged) context.edit('specifier', site.start, site.end, literal);
    literals.set(site, literal);
  }
  for (const [statement, mark] of marks) editTypes(context, statement, mark, literals.get(statement.site) ?? '');
  reportComputed(context);
  if (forNode)
    reportNodeSyntax(
      context,
      facts.statements.filter((statement) => statement.isTopLevel && !marks.get(statement)?.isTypeOnly),
    );
}

/** The edits and findings for one source file. */
export function planFile(session: Session, file: string, { source, analysis }: Loaded): FilePlan {
  const plan = new FilePlan(file, source);
  if (analysis.kind !== 'read' && analysis.kind !== 'ignored') {
    plan.notes.push({
      code: analysis.kind,
      offset: analysis.offset,
      message: `${analysis.cause}. ${REMEDIES[analysis.kind]}.`,
    });
  }
  if (analysis.kind !== 'read' || !analysis.facts || !source) return plan;
  const context = new Context(session, plan, source, analysis.facts);
  for (const owner of [context.place.config, context.manifest]) if (owner?.error) session.chores.unreadable.add(owner);
  applyRules(context);
  plan.edits.sort((a, b) => a.start - b.start);
  return plan;
}
