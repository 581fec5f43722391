import type * as t from '@babel/types';
import { isDeclaration, isTypeScript } from '../text/extensions.ts';
import { indexAt } from '../text/lines.ts';
import type { Span } from '../text/splices.ts';
import { byPosition, overlapsAny } from '../text/splices.ts';
import { Callees, GLOBAL_CALLEES, isCandidate, mayRenameCallees } from './calls.ts';
import { jsDocSites, jsxPragmas, openingJsxPragmas } from './comments.ts';
import { type Binding, type Facts, type Site, type Statement, Use } from './facts.ts';
import { isInstantiated, spanOf, startOf } from './nodes.ts';
import { ignoredSpans, seemsIgnored } from './opt-outs.ts';
import type { Syntax } from './parsed.ts';
import { Scope, Space } from './scope.ts';
import { statementOf } from './statements.ts';
import { visit } from './visit.ts';
import { Walk } from './walk.ts';

export const COMMONJS_GLOBALS = ['require', 'module', 'exports', '__dirname', '__filename'];

type ImportsByAlias = Map<string, { specifier: string; name: string; binding: Binding }>;

function importsOf(statements: Statement[]): ImportsByAlias {
  const imports: ImportsByAlias = new Map();
  for (const { kind, site, bindings } of statements) {
    if (!site || (kind !== 'import' && kind !== 'import-equals')) continue;
    for (const binding of bindings) imports.set(binding.alias, { specifier: site.text, name: binding.name, binding });
  }
  return imports;
}

function exportsValue(node: t.Node): boolean {
  if (node.type === 'ExportNamedDeclaration') return node.exportKind !== 'type' && isInstantiated(node);
  return node.type === 'ExportDefaultDeclaration' && (node.declaration as t.Node).type !== 'TSInterfaceDeclaration';
}

/** Credits each reference to the import that it reaches, and returns those that reach a CommonJS global. */
function creditUses(
  walk: Walk,
  statements: Statement[],
  imports: ImportsByAlias,
  top: Scope,
): Facts['commonJsGlobals'] {
  const globals: Facts['commonJsGlobals'] = [];
  for (const { name, spaces, use, scope, start } of walk.mentions) {
    if (scope.find(name, spaces)) continue;
    const imported = imports.get(name);
    if (imported) imported.binding.uses |= use;
    else if (use === Use.Value && COMMONJS_GLOBALS.includes(name) && !walk.guarded.has(name))
      globals.push({ name, start });
  }
  for (const { kind, isType, bindings } of statements) {
    if (kind !== 'export-list' && kind !== 'export-default') continue;
    for (const exported of bindings) {
      const imported = imports.get(exported.name);
      // Beside a local value of the same name, an import can only supply the type.
      const asType = isType || exported.isType || top.find(exported.name, Space.Value);
      if (imported) imported.binding.uses |= asType ? Use.Type : Use.Export;
    }
  }
  return globals;
}

function hostsOf(constructs: Facts['constructs'], code: t.Node[]): Span[] {
  const starts = constructs.length > 0 ? code.map(startOf) : [];
  const indexes = new Set(constructs.map(({ start }) => indexAt(starts, start)));
  return [...indexes].map((index) => spanOf(code[index] as t.Node)).sort(byPosition);
}

function withoutIgnored(facts: Facts): Facts {
  const { ignored } = facts;
  if (ignored.length === 0) return facts;
  const isKept = ({ start, end = start + 1 }: { start: number; end?: number }): boolean =>
    !overlapsAny({ start, end }, ignored);
  return {
    ...facts,
    sites: facts.sites.filter((site) => isKept(site.statement ?? site)),
    statements: facts.statements.filter(isKept),
    computed: facts.computed.filter((start) => isKept({ start })),
    urls: facts.urls.filter(isKept),
    constructs: facts.constructs.filter(isKept),
    commonJsGlobals: facts.commonJsGlobals.filter(isKept),
  };
}

/** The facts of a file that may be rewritten, or nothing if it opts out. */
export function readFacts(file: string, text: string, { tree, component }: Syntax): Facts | undefined {
  const ignored = ignoredSpans(tree, text);
  if (ignored === 'file' || (component && seemsIgnored(text))) return undefined;

  const statements: Statement[] = [];
  const code: t.Node[] = [];
  const constructs: Facts['constructs'] = [];
  for (const node of tree.program.body) {
    const statement = statementOf(node, text);
    if (statement) statements.push(statement);
    else code.push(node);
    if (node.type === 'ImportDeclaration' && node.phase) {
      constructs.push({ construct: 'import-phase', start: startOf(node) });
    }
  }

  const imports = importsOf(statements);
  const renames = mayRenameCallees(text);
  const walk = new Walk(text, {
    names: new Set([...imports.keys(), ...GLOBAL_CALLEES, ...COMMONJS_GLOBALS]),
    allDeclarations: renames,
    isCandidate: (call) => isCandidate(call, renames),
  });
  const top = new Scope(undefined, true, isDeclaration(file));
  walk.run(code, top, visit);

  const comments = tree.comments ?? [];
  const sites: Site[] = [...walk.sites, ...jsDocSites(comments)];
  const computed: number[] = [];
  const callees = new Callees(imports, text);
  for (const { node, scope } of walk.calls) {
    const found = callees.read(node, scope);
    if (typeof found === 'number') computed.push(found);
    else if (found) sites.push(found);
  }
  const commonJsGlobals = creditUses(walk, statements, imports, top);
  const allStatements = [...statements, ...walk.nested];
  for (const { site } of allStatements) if (site) sites.push(site);

  const facts: Facts = {
    sites: sites.sort((a, b) => a.start - b.start),
    statements: allStatements,
    computed,
    constructs: [...constructs, ...walk.constructs],
    hosts: hostsOf(walk.constructs, code),
    commonJsGlobals,
    moduleSyntax: code.find(exportsValue)?.start ?? walk.importMeta,
    mentionsCommonJs: commonJsGlobals.length > 0 || COMMONJS_GLOBALS.some((name) => walk.guarded.has(name)),
    hasTellingFields: walk.hasTellingFields,
    topThis: walk.topThis,
    urls: walk.urls,
    component: component && {
      typed: component.blocks.filter(({ extension }) => isTypeScript(extension)),
      inMarkup: [...component.external, ...component.inMarkup],
    },
    ignored,
    isModule:
      statements.length > 0 || walk.importMeta !== undefined || code.some(({ type }) => type.includes('Export')),
    jsx: walk.jsx && { ...walk.jsx, pragmas: jsxPragmas(comments), openingPragmas: openingJsxPragmas(tree) },
  };
  return withoutIgnored(facts);
}
