/** `--native`: the syntax and the globals of CommonJS, in a file that is to be an ES module. */

import type { Context, Reference } from '../../planning/context.ts';
import { compilerAfter, configsOf, declaredFormat, isCommonJsScript } from '../../planning/module-format.ts';
import { isBefore } from '../../project/compiler.ts';
import type { Config } from '../../project/tsconfig.ts';
import type { Binding } from '../../syntax/facts.ts';
import { formatOfExtension, isDeclaration, isJavaScript, isSource } from '../../text/extensions.ts';
import { hasConstruct, type Rewriter } from '../core/rewriter.ts';
import { loadedBy, losesAssignment, valueMentions } from '../interop/mismatches.ts';
import {
  assignmentRewrites,
  definitionRewrite,
  importTypeRewrite,
  mainRewrites,
  pathRewrites,
  requireCallRewrite,
  requireImportRewrite,
} from './forms.ts';

/** The import that gives what `require` gave. Nothing if that cannot be told. */
function formFor(context: Context, reference: Reference, binding: Binding): 'default' | 'namespace' | undefined {
  const { lookup, place } = context;
  const { site, resolution, isErased } = reference;
  const module = loadedBy(context, { ...reference, site: { ...site, kind: 'static' } });
  if (module === 'builtin') return 'default';
  if (module === 'own') return 'namespace';
  const declarations = resolution.kind === 'file' ? resolution.path : lookup.declarationsOf(site.text, place);
  const declared = declarations && isSource(declarations) ? lookup.exportsOf(declarations)?.table : undefined;
  if (isErased && declared) return declared.assigned ? 'default' : 'namespace';
  if (!module) return undefined;
  const mentions = valueMentions(context, binding);
  const readsNames = mentions.every(
    ({ members: [member = ''], role }) => module.names.has(member) && role !== 'assigned',
  );
  if (module.format === 'module') {
    const hasSameDefault = declared?.assigned || lookup.runtime.twinsOf(reference.text, place.folder)?.sharesDefault;
    return readsNames ? 'namespace' : hasSameDefault && module.names.has('default') ? 'default' : undefined;
  }
  const readsDefault = mentions.some(({ members }) => members[0] === 'default');
  return readsNames && !readsDefault && declared && !declared.assigned ? 'namespace' : 'default';
}

export const rewriteRequireImports: Rewriter = (context) =>
  context.references.flatMap((reference) => {
    const { statement, kind, text } = reference.site;
    const [binding] = statement?.bindings ?? [];
    if (kind !== 'import-equals' || !statement?.isTopLevel || !binding || declaredFormat(context) !== 'module')
      return [];
    if (
      isDeclaration(context.file) &&
      !(reference.resolution.kind === 'file' && losesAssignment(context, reference.resolution.path))
    )
      return [];
    const form = formFor(context, reference, binding);
    return form ? { rewrite: requireImportRewrite(context.tree(), statement.start, form), settles: [text] } : [];
  });

export const rewriteExportAssignment: Rewriter = (context) =>
  hasConstruct(context, 'export-assignment') && losesAssignment(context, context.file)
    ? assignmentRewrites(context.tree())
    : [];

export const rewriteRequireCalls: Rewriter = (context) =>
  context.references
    .filter(
      ({ site, resolution }) =>
        (site.kind === 'require' || site.kind === 'type') &&
        resolution.kind === 'file' &&
        losesAssignment(context, resolution.path),
    )
    .map(({ site }) => (site.kind === 'type' ? importTypeRewrite : requireCallRewrite)(context.tree(), site.start));

/** Whether @types/node knows a member of `import.meta`, which came in one of these versions for each major one. */
function isDeclared({ lookup, place, file }: Context, since: readonly string[]): boolean {
  const version = isJavaScript(file) ? undefined : lookup.versionOf('@types/node', place.folder);
  if (version === undefined) return true;
  const major = Number.parseInt(version, 10);
  return !isBefore(version, since.find((one) => Number.parseInt(one, 10) >= major) ?? '0');
}

export const rewriteGlobals: Rewriter = (context) => {
  const { facts, lookup, manifest } = context;
  // In a file that was an ES module already, `typeof require` was written to find nothing.
  const isWanted =
    lookup.isSwitched(manifest) && !formatOfExtension(context.file)
      ? facts.mentionsCommonJs
      : facts.commonJsGlobals.length > 0;
  if (!isWanted || isCommonJsScript(context.file, facts) || !context.isForNode || declaredFormat(context) !== 'module')
    return [];
  const refusesMeta = (config: Config): boolean =>
    !/^(es20[2-9]|esnext|node|preserve|system)/.test(compilerAfter(context, config).module);
  if (configsOf(context).some(refusesMeta)) return [];
  const tree = context.tree();
  const main = isDeclared(context, ['22.18', '24.2']) ? 'import.meta.main' : '(import.meta as { main?: boolean }).main';
  const inPlace = [...mainRewrites(tree, main), ...(isDeclared(context, ['20.11']) ? pathRewrites(tree) : [])];
  return inPlace.length > 0 ? inPlace : [definitionRewrite(tree)];
};
