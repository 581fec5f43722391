import type { Context, Imports } from '../../context/context.ts';
import type { RuleResult } from '../../context/rule.ts';
import type { LoadMode } from '../../resolve/as-node.ts';
import { type Binding, Use } from '../../syntax/facts.ts';
import { isDeclaration, isTypeScript } from '../../text/extensions.ts';

/** `--node`: a statement of types alone still loads its package, which fails if that has only declarations. */
export function withScriptlessMarks(context: Context, given: Imports['marks']): Imports['marks'] {
  const { lookup, place, settings, file, facts } = context;
  if (!context.target.isForNode || !settings.types || !isTypeScript(file)) return given;
  const marks = new Map(given);
  for (const statement of facts.statements) {
    const { site, kind, bindings, isFixed } = statement;
    const own = marks.get(statement);
    if (!site || !own || own.isTypeOnly || isFixed || kind === 'side-effect' || site.attributes) continue;
    if (context.resolve(site).kind !== 'external') continue;
    const hasScript = (mode: LoadMode): boolean =>
      lookup.runtime.resolve(site.text, place.folder, mode).kind !== 'missing';
    if (hasScript('import') || hasScript('require') || lookup.completePackagePath(site.text, place.folder)) continue;
    const declarations = lookup.declarationsOf(site.text, place);
    if (!declarations || !isDeclaration(declarations)) continue;
    const isType = (binding: Binding): boolean =>
      binding.isType ||
      own.types.includes(binding) ||
      (kind === 'import' && (binding.uses & ~(Use.Type | Use.AsyncReturn)) === 0);
    if (kind === 'export-star' ? lookup.graph.hasOnlyTypes(site.text, place) : bindings.every(isType))
      marks.set(statement, { isTypeOnly: true, types: [] });
  }
  return marks;
}

export function markScriptless(context: Context): RuleResult {
  return { marks: withScriptlessMarks(context, context.marks) };
}
