import type * as t from '@babel/types';
import { skipTrivia } from '../text/trivia.ts';
import type { Binding, Site, Statement } from './facts.ts';
import { nameOf, siteOf, spanOf } from './nodes.ts';

type BindingNode = t.ImportDeclaration['specifiers'][number] | t.ExportNamedDeclaration['specifiers'][number];

/** Flow also has `import typeof`. */
function saysType(kind: string | null | undefined): boolean {
  return kind === 'type' || kind === 'typeof';
}

function binding(node: t.Node, form: Binding['form'], name: string, alias: string, isType = false): Binding {
  return { start: node.start ?? 0, end: node.end ?? 0, form, name, alias, isType, uses: 0 };
}

export function bindingOf(node: BindingNode): Binding {
  switch (node.type) {
    case 'ImportDefaultSpecifier':
      return binding(node, 'default', 'default', node.local.name);
    case 'ImportNamespaceSpecifier':
      return binding(node, 'namespace', '*', node.local.name);
    case 'ImportSpecifier':
      return binding(node, 'named', nameOf(node.imported) ?? '', node.local.name, saysType(node.importKind));
    case 'ExportDefaultSpecifier':
      return binding(node, 'default', 'default', node.exported.name);
    case 'ExportNamespaceSpecifier':
      return binding(node, 'namespace', '*', nameOf(node.exported) ?? '');
    case 'ExportSpecifier':
      return binding(node, 'named', nameOf(node.local) ?? '', nameOf(node.exported) ?? '', saysType(node.exportKind));
  }
}

function statement(
  node: t.Node,
  kind: Statement['kind'],
  isType: boolean,
  bindings: Binding[],
  site?: Site,
): Statement {
  const result: Statement = {
    start: node.start ?? 0,
    end: node.end ?? 0,
    kind,
    isType,
    isFixed: false,
    isTopLevel: true,
    bindings,
    site,
  };
  if (site) site.statement = result;
  return result;
}

function sourceOf(source: t.StringLiteral, parent: t.Node, text: string): Site {
  const site = siteOf('static', source, source.value);
  const next = skipTrivia(text, site.end + 1);
  if (next < spanOf(parent).end && text[next] !== ';') {
    site.attributes = { keyword: text.startsWith('with', next) ? 'with' : 'assert', start: next };
  }
  return site;
}

/** The import or export statement that a node is, if it is one that names a module or can say `type`. */
export function statementOf(node: t.Node, text: string): Statement | undefined {
  switch (node.type) {
    case 'ImportDeclaration': {
      const site = sourceOf(node.source, node, text);
      const isBare = skipTrivia(text, spanOf(node).start + 'import'.length) === site.start - 1;
      const bindings = node.specifiers.map(bindingOf);
      const result = statement(node, isBare ? 'side-effect' : 'import', saysType(node.importKind), bindings, site);
      result.isFixed = Boolean(node.phase);
      return result;
    }
    case 'TSImportEqualsDeclaration': {
      if (node.moduleReference.type !== 'TSExternalModuleReference') return undefined;
      const { expression } = node.moduleReference;
      const site = siteOf('import-equals', expression, expression.value);
      const bindings = [binding(node.id, 'namespace', '*', node.id.name)];
      const result = statement(node, 'import-equals', saysType(node.importKind), bindings, site);
      result.isFixed = node.isExport;
      return result;
    }
    case 'ExportAllDeclaration':
      return statement(node, 'export-star', saysType(node.exportKind), [], sourceOf(node.source, node, text));
    case 'ExportNamedDeclaration': {
      if (node.declaration) return undefined;
      const bindings = node.specifiers.map(bindingOf);
      const isType = saysType(node.exportKind);
      if (!node.source) return statement(node, 'export-list', isType, bindings);
      const kind = bindings[0]?.form === 'namespace' ? 'export-star' : 'reexport';
      return statement(node, kind, isType, bindings, sourceOf(node.source, node, text));
    }
    case 'ExportDefaultDeclaration': {
      const { declaration } = node;
      if (declaration.type !== 'Identifier' || declaration.extra?.parenthesized) return undefined;
      return statement(node, 'export-default', false, [binding(declaration, 'default', declaration.name, 'default')]);
    }
    default:
      return undefined;
  }
}
