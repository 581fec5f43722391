import type * as t from '@babel/types';
import { append } from '../base/append.ts';
import { isDeclaration, isJavaScript } from '../text/extensions.ts';
import { jsDocTypeNames } from './comments.ts';
import type { Binding, Exports, Meaning, Table } from './facts.ts';
import { dottedName, isInstantiated, nameOf, patternNames, traverse } from './nodes.ts';
import type { Syntax } from './parsed.ts';
import { bindingOf } from './statements.ts';

const VALUE: Meaning = { kind: 'value' };
const TYPE: Meaning = { kind: 'type' };

const GENERIC_TYPE: Meaning = { kind: 'type', isGeneric: true };
const AMBIENT_VALUE: Meaning = { kind: 'value', isAmbient: true };
const MODULE_SYNTAX = /^(Import|Export\w+)Declaration$|^TSExportAssignment$/;
const COMMONJS_EXPORT = /\bmodule\.exports\b|(?<![.\w$])exports\.[\w$]+\s*=[^=]/;

function valueMeaning(node: t.Node & { declare?: boolean | null }, isInAmbient: boolean): Meaning {
  const isAmbient = isInAmbient || Boolean(node.declare);
  if (node.type === 'ClassDeclaration')
    return { kind: 'value', form: 'class', isAmbient, isGeneric: Boolean(node.typeParameters) };
  if (node.type === 'TSEnumDeclaration') return { kind: 'value', form: node.const ? 'const-enum' : 'enum', isAmbient };
  return isAmbient ? AMBIENT_VALUE : VALUE;
}

function importMeaning(binding: Binding, specifier: string, statementKind: string | null | undefined): Meaning {
  const target: Meaning = { kind: 'import', specifier, path: binding.form === 'namespace' ? [] : [binding.name] };
  return binding.isType || statementKind === 'type' ? { kind: 'type', of: target } : target;
}

function expressionMeaning(node: t.Node): Meaning {
  if (node.type === 'TSInterfaceDeclaration') return TYPE;
  if (node.type === 'ClassDeclaration') return valueMeaning(node, false);
  const path = dottedName(node);
  return path ? { kind: 'local', path } : VALUE;
}

/** An ambient body with no export list or assignment exports what it declares, with or without the keyword. */
function exportsEverything(body: t.Node[]): boolean {
  return !body.some(
    (node) =>
      node.type === 'TSExportAssignment' ||
      node.type === 'ExportAllDeclaration' ||
      (node.type === 'ExportNamedDeclaration' && !node.declaration) ||
      (node.type === 'ExportDefaultDeclaration' && !/Declar/.test(node.declaration.type)),
  );
}

function emptyTable(parent: Table | undefined): Table {
  return { parent, locals: new Map(), exports: new Map(), stars: [], assigned: undefined };
}

/** The table above a file's own, for its `declare global` blocks. @types/node exports names from there. */
function globalsOf(table: Table): Table {
  if (table.locals.has('globalThis')) return table;
  if (table.parent) return globalsOf(table.parent);
  table.parent = emptyTable(undefined);
  table.parent.locals.set('globalThis', [{ kind: 'namespace', isValue: true, members: table.parent }]);
  return table.parent;
}

class TableReader {
  readonly ambient: Exports['ambient'] = [];
  hasAssignment = false;

  read(body: t.Node[], isAmbient: boolean, parent?: Table): Table {
    const table = emptyTable(parent);
    const exportsAll = isAmbient && exportsEverything(body);
    for (const node of body) this.readStatement(node, table, isAmbient, exportsAll);
    return table;
  }

  private readStatement(node: t.Node, table: Table, isAmbient: boolean, isExported: boolean): void {
    switch (node.type) {
      case 'ImportDeclaration':
        for (const binding of node.specifiers.map(bindingOf)) {
          append(table.locals, binding.alias, importMeaning(binding, node.source.value, node.importKind));
        }
        break;
      case 'ExportAllDeclaration':
        table.stars.push({ specifier: node.source.value, isType: node.exportKind === 'type' });
        break;
      case 'ExportNamedDeclaration':
        if (node.declaration) this.readStatement(node.declaration, table, isAmbient, true);
        for (const binding of node.specifiers.map(bindingOf)) {
          const target: Meaning = { kind: 'local', path: [binding.name] };
          const local: Meaning = binding.isType || node.exportKind === 'type' ? { kind: 'type', of: target } : target;
          append(
            table.exports,
            binding.alias,
            node.source ? importMeaning(binding, node.source.value, node.exportKind) : local,
          );
        }
        break;
      case 'ExportDefaultDeclaration':
        this.readStatement(node.declaration, table, isAmbient, false);
        append(table.exports, 'default', expressionMeaning(node.declaration));
        break;
      case 'TSExportAssignment':
        table.assigned = expressionMeaning(node.expression);
        this.hasAssignment = true;
        break;
      default: {
        const exported = node.type === 'TSImportEqualsDeclaration' ? node.isExport : isExported;
        for (const [name, meaning] of this.declarationsOf(node, table, isAmbient)) {
          append(table.locals, name, meaning);
          if (exported) append(table.exports, name, meaning);
        }
      }
    }
  }

  private declarationsOf(node: t.Node, table: Table, isAmbient: boolean): [string, Meaning][] {
    switch (node.type) {
      case 'VariableDeclaration':
        return node.declarations
          .flatMap(({ id }) => patternNames(id))
          .map((name) => [name, valueMeaning(node, isAmbient)]);
      case 'FunctionDeclaration':
      case 'TSDeclareFunction':
      case 'ClassDeclaration':
      case 'TSEnumDeclaration':
        return node.id ? [[node.id.name, valueMeaning(node, isAmbient)]] : [];
      case 'TSInterfaceDeclaration':
      case 'TSTypeAliasDeclaration':
        return [[node.id.name, node.typeParameters ? GENERIC_TYPE : TYPE]];
      case 'TSImportEqualsDeclaration': {
        const reference = node.moduleReference;
        if (node.importKind === 'type') return [[node.id.name, TYPE]];
        if (reference.type !== 'TSExternalModuleReference') return [[node.id.name, expressionMeaning(reference)]];
        return [[node.id.name, { kind: 'import', specifier: reference.expression.value, path: [] }]];
      }
      case 'TSModuleDeclaration':
        return this.readNamespace(node, table, isAmbient || Boolean(node.declare));
      default:
        return [];
    }
  }

  private readNamespace(node: t.TSModuleDeclaration, parent: Table, isAmbient: boolean): [string, Meaning][] {
    const body = node.body?.type === 'TSModuleBlock' ? node.body.body : [];
    if (node.kind === 'global') {
      for (const statement of body) this.readStatement(statement, globalsOf(parent), true, true);
      return [];
    }
    const members = this.read(body, isAmbient, parent);
    // `namespace a.b {}` is `namespace a { export namespace b {} }`.
    if (node.body?.type === 'TSModuleDeclaration') this.readStatement(node.body, members, isAmbient, true);
    if (node.id.type === 'Identifier')
      return [[node.id.name, { kind: 'namespace', isValue: isInstantiated(node), members }]];
    this.ambient.push({ name: node.id.value, table: node.body ? members : undefined });
    return [];
  }
}

function propertyNames(program: t.Program): Set<string> {
  const names = new Set<string>();
  traverse(program, (node) => {
    const isInstanceMember = node.type.startsWith('Class') || node.type === 'TSDeclareMethod';
    if ('key' in node && (!isInstanceMember || ('static' in node && node.static))) names.add(nameOf(node.key) ?? '');
    else if (node.type === 'TSEnumMember') names.add(nameOf(node.id) ?? '');
    return true;
  });
  return names;
}

/** The names that a file declares and exports. */
export function readExports(file: string, text: string, { tree, isFlow, component }: Syntax): Exports {
  const { program, comments } = tree;
  const isModule = program.body.some((node) => MODULE_SYNTAX.test(node.type));
  const reader = new TableReader();
  const table = reader.read(program.body, isDeclaration(file));
  if (!isModule && isDeclaration(file)) table.exports.clear();
  if (isJavaScript(file) && isModule)
    for (const name of jsDocTypeNames(comments ?? [])) append(table.exports, name, TYPE);
  if (component) {
    table.exports.set('default', [VALUE]);
    if (file.endsWith('.vue'))
      table.stars.push(...component.external.map(({ text: specifier }) => ({ specifier, isType: false })));
  }
  const isMixed = isFlow || (!isDeclaration(file) && text.includes('exports') && COMMONJS_EXPORT.test(text));
  return {
    table,
    isEsModule: isModule && !isMixed && !component,
    ambient: reader.ambient,
    properties: reader.hasAssignment ? propertyNames(program) : undefined,
  };
}
