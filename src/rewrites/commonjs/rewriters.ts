/** `--native`: the syntax and the globals of CommonJS, in a file that is to be an ES module. */

import type { Context, Reference } from '../../context/context.ts';
import { isCommonJsScript, wasModule } from '../../context/module-format.ts';
import { isBefore } from '../../project/compiler.ts';
import { runsOnlyOn } from '../../project/versions.ts';
import { isRelative } from '../../resolve/resolution.ts';
import type { Binding } from '../../syntax/facts.ts';
import { startOf } from '../../syntax/nodes.ts';
import {
  emittedName,
  extensionOf,
  isDeclaration,
  isJavaScript,
  isSource,
  isTypeScript,
} from '../../text/extensions.ts';
import { insertAt } from '../../text/splices.ts';
import { replaceNode, styleOf } from '../core/layout.ts';
import { printConstant } from '../core/names.ts';
import { hasConstruct, type Rewriter } from '../core/rewriter.ts';
import { hasTwoDefaults, loadedBy, losesAssignment, mayImportDefaults, valueMentions } from '../interop/mismatches.ts';
import {
  assignmentRewrites,
  definitionRewrite,
  dotenvRewrite,
  globalMentions,
  importTypeRewrite,
  loneExportsAssignment,
  pathRewrites,
  requireCallRewrite,
  requireImportRewrite,
} from './forms.ts';
import { mainRewrites } from './main-module.ts';
import { overtakenCode } from './order.ts';

/** The import that gives what `require` gave. Nothing if that is unknown. */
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
  if (hasTwoDefaults(module) && context.target.isAlsoCommonJs)
    return readsNames && !mentions.some(({ members }) => members[0] === 'default') ? 'namespace' : undefined;
  const readsDefault = mentions.some(({ members }) => members[0] === 'default');
  return readsNames && !readsDefault && declared && !declared.assigned ? 'namespace' : 'default';
}

export const rewriteRequireImports: Rewriter = (context) =>
  context.references.flatMap((reference) => {
    const { statement, kind, text } = reference.site;
    const [binding] = statement?.bindings ?? [];
    if (kind !== 'import-equals' || !statement?.isTopLevel || !binding || !context.target.becomesModule) return [];
    if (
      isDeclaration(context.file) &&
      !(reference.resolution.kind === 'file' && losesAssignment(context, reference.resolution.path))
    )
      return [];
    const form = formFor(context, reference, binding);
    if (form === 'default' && !mayImportDefaults(context)) return [];
    return form ? { rewrite: requireImportRewrite(context.tree(), statement.start, form), settles: [text] } : [];
  });

/** A lone `module.exports =` first becomes `export =`. */
export const rewriteExportAssignment: Rewriter = (context) => {
  const isDeclared = hasConstruct(context, 'export-assignment');
  if ((!isDeclared && !context.facts.mentionsCommonJs) || !losesAssignment(context, context.file)) return [];
  const target = loneExportsAssignment(context.tree());
  return target ? [[replaceNode(target, 'export')]] : assignmentRewrites(context.tree());
};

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
  const { facts, manifest, file } = context;
  // In a file that was an ES module already, `typeof require` was written to find nothing.
  const isWanted = wasModule(context) ? facts.commonJsGlobals.length > 0 : facts.mentionsCommonJs;
  if (!isWanted || isCommonJsScript(file, facts) || !context.target.isForNode || !context.target.becomesModule)
    return [];
  // Vitest defines them in a test, and so does Jest outside its ES module mode.
  if (context.target.isRunnersTest && !context.target.switched?.movesTests) return [];
  // With no import or export, Node runs the file as CommonJS.
  if (context.target.format === undefined && context.moduleSyntax === undefined) return [];
  const { members, againstCreateRequire } = context.target.importMeta();
  if (members === 'none') return [];
  const tree = context.tree();
  const main = isDeclared(context, ['22.18', '24.2']) ? 'import.meta.main' : '(import.meta as { main?: boolean }).main';
  const hasPaths = isDeclared(context, ['20.11']) && runsOnlyOn(manifest, '>=20.11') && members === 'all';
  const inPlace = [...mainRewrites(tree, main, isTypeScript(file)), ...(hasPaths ? pathRewrites(tree) : [])];
  return inPlace.length > 0 ? inPlace : [definitionRewrite(tree, !againstCreateRequire)];
};

/** tsc rewrites no `require()` in TypeScript, so where it builds the file, the call picks the extension itself. */
export const rewriteLazyRequires: Rewriter = (context) => {
  const { lookup, file, source } = context;
  if (
    !context.target.switched ||
    !isTypeScript(file) ||
    context.target.format !== 'module' ||
    context.target.isRunnersTest
  )
    return [];
  return context.references.flatMap(({ site, text, resolution }) => {
    if (
      (site.kind !== 'require' && site.kind !== 'require-resolve') ||
      site.isForSources ||
      resolution.kind !== 'file' ||
      !isTypeScript(text) ||
      !isRelative(text)
    )
      return [];
    if (!lookup.programs.configsReading(file).some((config) => lookup.programs.toolchainOf(file).roleOf(config).builds))
      return [];
    const quoted = (value: string): string => printConstant(value, source.text[site.end] === '"' ? '"' : "'");
    const choice = `import.meta.url.endsWith(${quoted(extensionOf(file))}) ? ${quoted(text)} : ${quoted(emittedName(text, false))}`;
    return [[{ start: site.start - 1, end: site.end + 1, text: choice }]];
  });
};

/** `dotenv.config()` before a later import, as the import that does the same. */
export const importDotenv: Rewriter = (context) => {
  if (
    !context.source.text.includes('dotenv') ||
    wasModule(context) ||
    !context.target.isForNode ||
    !context.target.becomesModule
  )
    return [];
  const first = overtakenCode(context)?.first;
  return first ? [dotenvRewrite(context.tree(), first)] : [];
};

/** Jest's ES module mode has no global `jest`. */
export const importJest: Rewriter = (context) => {
  if (
    !context.target.switched?.movesTests ||
    !context.source.text.includes('jest') ||
    context.target.format !== 'module' ||
    isDeclaration(context.file)
  )
    return [];
  const tree = context.tree();
  if (globalMentions(tree, 'jest').length === 0) return [];
  const { quote, semicolon, eol } = styleOf(tree);
  const [first] = tree.program.body;
  return [
    [insertAt(first ? startOf(first) : 0, `import { jest } from ${quote}@jest/globals${quote}${semicolon}${eol}`)],
  ];
};
