/** `--native`: rewrites each import that would change its meaning, as a value or as a type. */

import { append } from '../../base/append.ts';
import { once } from '../../base/memoize.ts';
import type { Context, Reference } from '../../context/context.ts';
import { type Binding, Use } from '../../syntax/facts.ts';
import { isJavaScript, isSource, isTypeScript } from '../../text/extensions.ts';
import { hasIsolatedDeclarations, type Rewriter, shapeOf } from '../core/rewriter.ts';
import { accessesOfImport } from './dynamic-import.ts';
import {
  differsInCommonJsBuild,
  hasTwoDefaults,
  hasWrappedDefault,
  lacksInterop,
  loadedBy,
  losesAssignment,
  type Mismatch,
  mayImportDefaults,
  mismatchesOf,
  undetected,
  valueMentions,
  wasNative,
} from './mismatches.ts';
import { InteropRewrites, type Route } from './through-default.ts';

/** Whether tsc, once it follows Node's rules, will find a module's declared default one level down. */
function isWrappedInTypes(context: Context, { site, resolution }: Reference): boolean {
  const { lookup, place } = context;
  if (!place.config || !context.target.compilerOf(place.config).module.startsWith('node')) return false;
  if (context.target.format !== 'module') return false;
  const file = resolution.kind === 'file' ? resolution.path : lookup.declarationsOf(site.text, place);
  if (!file || !isSource(file) || context.targetOf(file).format === 'module') return false;
  return lookup.exportsOf(file)?.table.exports.has('default') ?? false;
}

function defaultRoute(
  context: Context,
  reference: Reference,
  binding: Binding,
  mismatch: Mismatch | undefined,
): Omit<Route, 'binding' | 'shape'> | undefined {
  const { site } = reference;
  if (mismatch?.kind === 'no-default') return { kind: 'namespace' };
  const isImport = site.statement?.kind === 'import';
  if (!context.target.packageFormat) {
    // Code that a bundler ran may be written for either meaning. Only a call shows which.
    const isCalled =
      mismatch &&
      isImport &&
      valueMentions(context, binding).some(({ role, members }) => role === 'called' && members.length === 0);
    if (!isCalled) return undefined;
  }
  if (isJavaScript(context.file)) return mismatch && { kind: 'inner', inTypes: true, atRunTime: true };
  const inTypes = !wasNative(context, site) && isWrappedInTypes(context, reference);
  const isEither =
    context.target.isAlsoCommonJs ||
    context.lookup.programs.toolchainOf(context.file).uses.some(({ runsTests }) => runsTests);
  if (mismatch) return { kind: 'inner', inTypes, atRunTime: true, isEither };
  const module = inTypes ? loadedBy(context, reference) : undefined;
  const isErased = reference.isErased || binding.isType || context.marks.get(site.statement)?.types.includes(binding);
  if (!inTypes || (!isErased && typeof module !== 'object')) return undefined;
  if (
    isImport &&
    context
      .tree()
      .mentionsOf(binding.alias)
      .every(({ members }) => members[0] === 'default')
  )
    return undefined;
  return { kind: 'inner', inTypes, atRunTime: isErased || (typeof module === 'object' && module.default === 'self') };
}

/** Without interop, a namespace of `export =` could be its class. */
function isUsedAsClass(context: Context, { site }: Reference, { uses, alias }: Binding): boolean {
  const { place } = context;
  if (
    !(uses & Use.Type) ||
    place.config?.compiler().hasInterop !== false ||
    !context.target.packageFormat ||
    site.statement?.kind !== 'import'
  )
    return false;
  return context
    .tree()
    .mentionsOf(alias)
    .some(({ space, members }) => space === 'type' && members.length === 0);
}

function routesOf(context: Context, reference: Reference, mismatches: Mismatch[]): Route[] | undefined {
  const { lookup, place } = context;
  const { site, resolution } = reference;
  const isJson = resolution.kind === 'file' ? resolution.path.endsWith('.json') : site.text.endsWith('.json');
  if (
    isJson &&
    context.target.isAlsoCommonJs &&
    (!context.target.becomesModule || context.target.attributesOn(site.kind).blocker)
  )
    return [];
  // After the run this module has only a default export, in its types too.
  const isOpaque = isJson || (resolution.kind === 'file' && losesAssignment(context, resolution.path));
  const routed = (binding: Binding, route: Omit<Route, 'binding' | 'shape'>): Route => ({
    binding,
    shape: [shapeOf(lookup.tracer.imported(site.text, [binding.name], place))].map((shape) =>
      binding.isType || site.statement?.isType ? { type: shape?.type ?? 'plain', isValue: false } : shape,
    )[0],
    ...route,
  });
  const isLost = ({ kind, module }: Mismatch): boolean =>
    module.format === 'module' && (kind === 'name' || (kind === 'namespace' && !module.names.has('default')));
  if (mismatches.some((one) => isLost(one) || (differsInCommonJsBuild(one) && context.target.isAlsoCommonJs)))
    return undefined;
  const star = mismatches.find(({ kind }) => kind === 'star');
  if (star) {
    const names = undetected(context, reference, star.module).filter(
      (name) => !lookup.exportsOf(context.file)?.table.exports.has(name),
    );
    const bindings = names.map(
      (name): Binding => ({ start: 0, end: 0, form: 'named', name, alias: name, isType: false, uses: 0 }),
    );
    return names.length > 0 ? bindings.map((binding) => routed(binding, { kind: 'member' })) : undefined;
  }
  return (site.statement?.bindings ?? []).flatMap((binding) => {
    const mismatch = mismatches.find((one) => one.binding === binding);
    let route: Omit<Route, 'binding' | 'shape'> | undefined;
    if (binding.name === 'default') route = isOpaque ? undefined : defaultRoute(context, reference, binding, mismatch);
    else if (binding.form === 'namespace') {
      const isChanged = mismatch || isOpaque || isUsedAsClass(context, reference, binding);
      const hadOwnDefault = mismatch && (mismatch.module.isMarked || mismatch.module.default === 'own');
      route = isChanged ? { kind: 'whole', atRunTime: !hadOwnDefault } : undefined;
    } else if (mismatch || isOpaque)
      route = { kind: 'member', inTypes: isOpaque || Boolean(binding.uses & (Use.Metadata | Use.NullableMetadata)) };
    return route ? routed(binding, route) : [];
  });
}

/** Whether all that is read from an `import()` is found on its default too. */
function canTakeDefault(context: Context, { reference: { site }, module }: Mismatch): boolean {
  if (module.format === 'module' || (hasTwoDefaults(module) && context.target.isAlsoCommonJs)) return false;
  if (hasWrappedDefault(context, module)) return context.target.switched !== undefined;
  return !accessesOfImport(context.tree(), site.start).some(
    ({ members, taken }) => members[0] === 'default' || taken?.includes('default'),
  );
}

export const rewriteInterop: Rewriter = (context) => {
  const isForNode = context.target.isForNode && context.target.becomesModule;
  const format = context.target.packageFormat;
  // What Node does not run changes only in that its build gains `esModuleInterop`.
  const gainsInterop =
    format?.kind === 'kept' && format.gainsInterop && isTypeScript(context.file) && lacksInterop(context);
  if (!gainsInterop && !(context.target.becomesModule && mayImportDefaults(context))) return [];
  const matters = ({ kind, name, module }: Mismatch): boolean =>
    isForNode
      ? kind !== 'declared' && kind !== 'removed'
      : !hasTwoDefaults(module) &&
        module.format === 'commonjs' &&
        (kind === 'default' || (kind === 'namespace' && !name));
  const mismatches = isForNode || gainsInterop ? mismatchesOf(context).filter(matters) : [];
  const bySpecifier = new Map<string, Reference[]>();
  for (const reference of context.references) {
    const { text, kind, statement } = reference.site;
    const isImport = kind === 'dynamic' || (kind === 'static' && statement?.isTopLevel);
    if (isImport && !context.settled.has(text)) append(bySpecifier, text, reference);
  }
  const rewrites = once(
    () => new InteropRewrites(context.tree(), hasIsolatedDeclarations(context.lookup, context.file)),
  );
  const settles = [...bySpecifier].flatMap(([specifier, references]) => {
    const calls = mismatches.filter(({ reference }) => references.includes(reference) && !reference.site.statement);
    const statements: { start: number; routes: Route[] }[] = [];
    for (const reference of references) {
      const { statement } = reference.site;
      if (!statement) continue;
      const routes = routesOf(
        context,
        reference,
        mismatches.filter((one) => one.reference === reference),
      );
      if (!routes) return [];
      if (routes.length > 0) statements.push({ start: statement.start, routes });
    }
    if (statements.length + calls.length === 0 || !calls.every((call) => canTakeDefault(context, call))) return [];
    return rewrites().add(
      statements,
      calls.map(({ reference }) => reference.site.start),
    )
      ? specifier
      : [];
  });
  return settles.length > 0 ? [{ rewrite: rewrites().finish(), settles }] : [];
};
