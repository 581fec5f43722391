import type { Loaded } from '../bindings/sources.ts';
import { withExcuses } from '../checks/excused.ts';
import { reportFixture, reportGenerated } from '../checks/generated.ts';
import { isErasable } from '../checks/syntax.ts';
import type { Subject } from '../planning/context.ts';
import { type Environment, RuleContext, Unparsable } from '../planning/context.ts';
import type { Edit } from '../planning/file-plan.ts';
import { FilePlan } from '../planning/file-plan.ts';
import { ConfigRequests } from '../planning/requests.ts';
import { isEsmBySyntax } from '../rewrites/commonjs/changes.ts';
import type { Failure } from '../syntax/parsed.ts';
import { compose, offsetBefore } from '../text/compose.ts';
import type { Decoded } from '../text/encoding.ts';
import { CHECKS, RULES } from './order.ts';
import { type Rewritten, rewriteFile } from './rewrite.ts';

const FIXES: Record<Failure['kind'], string[]> = {
  'parse-error': ['fix the syntax and run again', 'pass --ignore for this file'],
  'too-large': ['correct it by hand', 'pass --ignore for this file'],
  'io-error': ['check its permissions and run again'],
};

/** The rules have seen the rewritten text. This makes their edits and offsets refer to the original. */
function includeRewrites(plan: FilePlan, original: Decoded, { source, edits, warnings }: Rewritten): void {
  plan.source = original;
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

/** Notes which tsconfig and package.json the file belongs to, so that their faults are reported. */
function noteOwners({ place, manifest, requests }: RuleContext): void {
  for (const owner of [place.config, manifest]) {
    if (owner) requests.owners.add(owner);
    if (owner?.error) requests.unreadable.add(owner);
  }
}

function noteFormat(context: RuleContext): void {
  const { plan, target, lookup, requests, file, place } = context;
  plan.isCheckedForNode = target.isForNode && !target.isRunnersTest;
  plan.isErasable = context.settings.erasable && isErasable(context);
  plan.isEsmBySyntax = isEsmBySyntax(context);
  const scope = plan.isEsmBySyntax ? lookup.manifests.scopeOf(place.folder) : undefined;
  if (scope && !requests.withModules.has(scope)) requests.withModules.set(scope, file);
}

function planText(
  environment: Environment,
  file: string,
  { source, facts }: Subject,
  requests: ConfigRequests,
): FilePlan {
  const rewritten = rewriteFile(environment, file, source, facts);
  if (environment.targetOf(file).changes === 'enum-uses')
    return Object.assign(new FilePlan(file, source), { edits: rewritten.edits });

  const context = new RuleContext(environment, file, rewritten, requests);
  const { plan } = context;
  noteOwners(context);
  for (const rule of RULES) rule(context);
  for (const check of CHECKS) check(context);
  noteFormat(context);

  plan.edits.sort((a, b) => a.start - b.start);
  plan.counts = countEdits(plan.edits, rewritten.source.text);
  if (rewritten.edits.length > 0) includeRewrites(plan, source, rewritten);
  reportGenerated(context);
  reportFixture(context);
  return plan;
}

function planLoaded(
  environment: Environment,
  file: string,
  { source, analysis }: Loaded,
  requests: ConfigRequests,
): FilePlan {
  if (environment.targetOf(file).changes === 'nothing') return new FilePlan(file, source);
  if (analysis.kind !== 'read' && analysis.kind !== 'ignored') return planFailure(file, source, analysis);
  if (analysis.kind !== 'read' || !analysis.facts || !source) return new FilePlan(file, source);
  try {
    return planText(environment, file, { source, facts: analysis.facts }, requests);
  } catch (error) {
    if (error instanceof Unparsable) return planFailure(file, source, error.failure);
    throw error;
  }
}

/** The edits and findings for one source file. What it needs of config files is added to `requests`. */
export function planFile(
  environment: Environment,
  file: string,
  loaded: Loaded,
  requests = new ConfigRequests(),
): FilePlan {
  const plan = planLoaded(environment, file, loaded, requests);
  plan.findings = withExcuses(environment, plan);
  return plan;
}
