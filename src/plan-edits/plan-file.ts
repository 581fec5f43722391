import { withExcuses } from '../checks/excused.ts';
import { isErasable } from '../checks/syntax.ts';
import { CheckContext } from '../context/check.ts';
import type { Subject } from '../context/context.ts';
import { Context, type Environment, Unparsable } from '../context/context.ts';
import type { Edit } from '../context/file-plan.ts';
import { FilePlan } from '../context/file-plan.ts';
import { ConfigRequests } from '../context/requests.ts';
import type { Additions } from '../context/rule.ts';
import { isEsmBySyntax } from '../rewrites/commonjs/changes.ts';
import { moveEarlyCode } from '../rewrites/commonjs/early-code.ts';
import type { Failure } from '../syntax/parsed.ts';
import { compose, offsetBefore } from '../text/compose.ts';
import type { Decoded } from '../text/encoding.ts';
import type { Loaded } from '../trace-imports/sources.ts';
import { CHECKS, CHECKS_OF_CHANGED_FILES, RULES } from './order.ts';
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
function noteOwners({ place, manifest }: Context, requests: ConfigRequests): void {
  for (const owner of [place.config, manifest]) {
    if (owner) requests.owners.add(owner);
    if (owner?.error) requests.unreadable.add(owner);
  }
}

function noteFormat(context: Context, plan: FilePlan, requests: ConfigRequests): void {
  const { target, lookup, file, place } = context;
  plan.isCheckedForNode = target.isForNode && !target.isRunnersTest;
  plan.isErasable = context.settings.erasable && isErasable(context);
  plan.isEsmBySyntax = isEsmBySyntax(context);
  const scope = plan.isEsmBySyntax ? lookup.manifests.scopeOf(place.folder) : undefined;
  if (scope && !requests.withModules.has(scope)) requests.withModules.set(scope, file);
}

function add(additions: Additions, plan: FilePlan, requests: ConfigRequests): void {
  for (const edit of additions.edits ?? []) plan.edits.push(edit);
  for (const one of additions.findings ?? []) plan.findings.push(one);
  for (const one of additions.held ?? []) plan.held.push(one);
  for (const one of additions.absent ?? []) plan.absent.push(one);
  for (const [loaded, mark] of additions.loads ?? []) plan.loads.set(loaded, mark);
  for (const file of additions.reliesOn ?? []) plan.reliesOn.add(file);
  for (const request of additions.requests ?? []) requests.add(request);
  plan.isUnsafe ||= additions.isUnsafe === true;
}

/** Adds what each rule returns to the plan. The context that it returns has the imports as the rules leave them. */
function runRules(start: Context, plan: FilePlan, requests: ConfigRequests): CheckContext {
  let context = start;
  for (const rule of RULES) {
    const result = rule(context);
    add(result, plan, requests);
    context = context.with(result);
  }
  const moved = moveEarlyCode(context, plan.edits);
  if (moved) {
    plan.edits = moved.edits;
    plan.createdFiles.push(...moved.createdFiles);
    add(moved.settings, plan, requests);
  }
  return new CheckContext(context, plan.findings, moved !== undefined);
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

  const plan = new FilePlan(file, rewritten.source);
  const context = runRules(new Context(environment, file, rewritten), plan, requests);
  for (const check of CHECKS) check(context);
  if (plan.edits.length + rewritten.edits.length > 0) for (const check of CHECKS_OF_CHANGED_FILES) check(context);
  plan.findings = context.findings;
  noteOwners(context, requests);
  noteFormat(context, plan, requests);

  plan.edits.sort((a, b) => a.start - b.start);
  plan.counts = countEdits(plan.edits, rewritten.source.text);
  if (rewritten.edits.length > 0) includeRewrites(plan, source, rewritten);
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
