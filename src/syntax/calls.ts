/** Which calls take a specifier. A callee counts by what it is, not by what it is called. */
import type * as t from '@babel/types';
import { once } from '../base/memoize.ts';
import type { Site, SiteKind } from './facts.ts';
import { constantOf, nameOf, propertyOf, siteOf, startOf } from './nodes.ts';
import { type Scope, Space } from './scope.ts';
import type { CallNode } from './walk.ts';

const VITEST = ['mock', 'doMock', 'unmock', 'doUnmock', 'importActual', 'importMock'];
const JEST = [
  ...['mock', 'doMock', 'unmock', 'dontMock', 'deepUnmock', 'setMock', 'unstable_mockModule', 'unstable_unmockModule'],
  ...['requireActual', 'requireMock', 'createMockFromModule', 'genMockFromModule'],
];
const METHODS = new Set([...VITEST, ...JEST, 'resolve', 'module']);

/** Callees by their identity: a global, or a module and the members read from it. */
const KINDS = new Map<string, SiteKind>([
  ['require', 'require'],
  ['require.resolve', 'require-resolve'],
  ['import.meta.resolve', 'meta-resolve'],
  ['<node:test>.mock.module', 'mock'],
  ...VITEST.map((method): [string, SiteKind] => [`vi.${method}`, 'mock']),
  ...JEST.map((method): [string, SiteKind] => [`jest.${method}`, 'mock']),
]);

const SYNONYMS = new Map([
  ['vitest', 'vi'],
  ['<vitest>.vi', 'vi'],
  ['<vitest>.vitest', 'vi'],
  ['<@jest/globals>.jest', 'jest'],
  ['import.meta.jest', 'jest'],
]);

/** `createRequire` resolves from its argument, so only these make a `require` for this file. */
const OWN_LOCATION = ['import.meta.url', 'import.meta.filename', '__filename'];

export const GLOBAL_CALLEES = ['require', 'vi', 'vitest', 'jest'];

/** Whether a variable of any name may hold one of the callees above. */
export function mayRenameCallees(text: string): boolean {
  return ['createRequire', 'node:test', 'vitest', '@jest/globals'].some((word) => text.includes(word));
}

/** A cheap first test, made during the walk. */
export function isCandidate(
  { callee, arguments: args }: t.CallExpression | t.OptionalCallExpression,
  renames: boolean,
): boolean {
  if (args.length === 0) return false;
  if (callee.type === 'Identifier') return renames || callee.name === 'require';
  if (callee.type === 'MemberExpression' || callee.type === 'OptionalMemberExpression') {
    return METHODS.has(nameOf(callee.property) ?? '');
  }
  return renames;
}

export class Callees {
  private readonly imports: ReadonlyMap<string, { specifier: string; name: string }>;
  private readonly usesNodeTest: () => boolean;

  constructor(imports: Callees['imports'], text: string) {
    this.imports = imports;
    this.usesNodeTest = once(() => /['"]node:test['"]/.test(text));
  }

  /** The site that a call holds, or the offset of an argument that is computed. */
  read(call: CallNode, scope: Scope): Site | number | undefined {
    const [argument, ...rest] = call.type === 'ImportExpression' ? [call.source, call.options] : call.arguments;
    const kind = call.type === 'ImportExpression' ? 'dynamic' : this.kindOf(call.callee, scope);
    if (!kind || !argument) return undefined;
    // A second argument names another place to resolve from.
    if ((kind === 'require-resolve' || kind === 'meta-resolve') && rest.length > 0) return undefined;
    if (argument.type === 'ConditionalExpression' && this.asksOwnExtension(argument.test, scope)) {
      const own = constantOf(argument.consequent);
      if (own !== undefined) return { ...siteOf(kind, argument.consequent, own), isForSources: true };
    }
    const text = constantOf(argument);
    if (text === undefined) return kind === 'dynamic' || kind === 'require' ? startOf(argument) : undefined;

    const site = siteOf(kind, argument, text);
    if (kind === 'mock') site.isOptional = propertyOf(rest[1], 'virtual') !== undefined;
    if (kind === 'dynamic') {
      site.isParenthesized = Boolean(argument.extra?.parenthesized);
      if (rest[0]) site.attributes = attributesOf(rest[0]);
    }
    return site;
  }

  private asksOwnExtension(test: t.Node, scope: Scope): boolean {
    return (
      test.type === 'CallExpression' &&
      this.identify(test.callee, scope, 0) === 'import.meta.url.endsWith' &&
      /ts$/.test(constantOf(test.arguments[0]) ?? '')
    );
  }

  private kindOf(callee: t.Node, scope: Scope): SiteKind | undefined {
    const identity = this.identify(callee, scope, 0);
    // `t.mock.module()`, on a test's context.
    return KINDS.get(identity) ?? (identity.endsWith('.mock.module') && this.usesNodeTest() ? 'mock' : undefined);
  }

  /** What an expression is, such as `require.resolve` or `<node:module>.createRequire`; `?` for what is unknown. */
  private identify(node: t.Node, scope: Scope, depth: number): string {
    if (depth > 200) return '?';
    const inner = (child: t.Node): string => this.identify(child, scope, depth + 1);
    switch (node.type) {
      case 'Identifier':
        return this.identifyName(node.name, scope, depth);
      case 'MetaProperty':
        return `${node.meta.name}.${node.property.name}`;
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return member(inner(node.object), node.computed ? undefined : nameOf(node.property));
      case 'AwaitExpression':
        return inner(node.argument);
      case 'TSAsExpression':
      case 'TSNonNullExpression':
      case 'TSSatisfiesExpression':
        return inner(node.expression);
      case 'ImportExpression':
        return `<${constantOf(node.source)}>`;
      case 'CallExpression': {
        const callee = inner(node.callee);
        const [argument] = node.arguments;
        if (callee === 'require') return `<${constantOf(argument)}>`;
        if (/^jest\.(?!require|\w+FromModule|fn|spyOn|mocked)\w+$/.test(callee)) return 'jest';
        if (!argument) return '?';
        if (callee.endsWith('.fileURLToPath')) return inner(argument);
        return callee.endsWith('.createRequire') && OWN_LOCATION.includes(inner(argument)) ? 'require' : '?';
      }
      default:
        return '?';
    }
  }

  private identifyName(name: string, scope: Scope, depth: number): string {
    const declaration = scope.find(name, Space.Value);
    if (declaration) {
      const { initializer } = declaration;
      if (!initializer) return '?';
      const value = this.identify(initializer.node, initializer.scope, depth + 1);
      return initializer.property === undefined ? value : member(value, initializer.property);
    }
    const imported = this.imports.get(name);
    if (!imported) return SYNONYMS.get(name) ?? name;
    const module = `<${imported.specifier}>`;
    return imported.name === '*' || imported.name === 'default' ? module : member(module, imported.name);
  }
}

function member(object: string, property = '?'): string {
  const identity = `${object}.${property}`;
  return SYNONYMS.get(identity) ?? identity;
}

function attributesOf(options: t.Node): Site['attributes'] {
  for (const keyword of ['with', 'assert'] as const) {
    const property = propertyOf(options, keyword);
    if (property?.key.type === 'Identifier' && !property.shorthand) return { keyword, start: startOf(property) };
  }
  return { keyword: 'computed', start: startOf(options) };
}
