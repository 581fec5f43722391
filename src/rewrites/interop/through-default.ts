/** Imports of CommonJS and JSON, rewritten to go through the default that Node gives them. */

import type * as t from '@babel/types';
import { append } from '../../base/append.ts';
import type { Binding } from '../../syntax/facts.ts';
import { endOf, startOf } from '../../syntax/nodes.ts';
import { bindingOf } from '../../syntax/statements.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { insertAt, type Splice } from '../../text/splices.ts';
import { skipTrivia } from '../../text/trivia.ts';
import { commentsIn, lastOfBlock, nameForModule, withDefault, withoutItems } from '../core/import-clause.ts';
import { addAfter, codeEnd, type Rewrite, replaceNode, styleOf, terminatorAt } from '../core/layout.ts';
import { FreshNames, printMember, replaceMention } from '../core/names.ts';
import type { Shape } from '../core/rewriter.ts';

/** How a binding gets its old meaning back. */
export interface Route {
  binding: Binding;
  /** `member`: it is read from the default. `whole`: it is the default. `inner`: it is the default's own `default`. */
  kind: 'member' | 'whole' | 'inner' | 'namespace';
  shape: Shape | undefined;
  /** For `member`: its types must take the same way. For `inner`: the declarations have it one level down. */
  inTypes?: boolean;
  /** For `inner`: the script has it one level down. For `whole`: its `default` was tsc's name for the module itself. */
  atRunTime?: boolean;
  /** For `inner`: a build or a test runner still hands over the inner value, where Node hands over the module. */
  isEither?: boolean;
}

/** What the rewrites of one file share. */
interface File {
  tree: Tree;
  names: FreshNames;
  /** Under `isolatedDeclarations`, a constant that the declarations show needs a type. */
  needsAnnotations: boolean;
}

interface Job extends File {
  /** The name of the default import. */
  holder: string;
  /** New statements, for after the imports. */
  added: string[];
}

function valueVia({ tree, holder }: Job, { kind, binding, inTypes, atRunTime, isEither }: Route): string {
  if (kind === 'member') return printMember(holder, binding.name, styleOf(tree).quote);
  if (kind !== 'inner') return holder;
  if (isEither && atRunTime)
    return inTypes
      ? `${holder}.default ?? (${holder} as unknown as typeof ${holder}.default)`
      : `(${holder} as unknown as { default?: typeof ${holder} }).default ?? ${holder}`;
  if (inTypes && atRunTime) return `${holder}.default`;
  return inTypes
    ? `${holder} as unknown as typeof ${holder}.default`
    : `(${holder} as unknown as { default: typeof ${holder} }).default`;
}

function typeOf({ holder }: Job, { kind, binding, inTypes }: Route): string {
  return kind === 'member' ? `${holder}.${binding.name}` : kind === 'inner' && inTypes ? `${holder}.default` : holder;
}

function constantFor(job: Job, route: Route, name: string): string {
  const { kind, binding } = route;
  const isComputed = kind === 'member' && !/^[\w$]+$/.test(binding.name);
  const type = isComputed ? `(typeof ${job.holder})[${JSON.stringify(binding.name)}]` : `typeof ${typeOf(job, route)}`;
  return `const ${name}${job.needsAnnotations ? `: ${type}` : ''} = ${valueVia(job, route)}`;
}

function isValueMention({ space }: Mention): boolean {
  return space === 'value' || space === 'export';
}

/** Redirects a binding's mentions. `keepsType` is set if it must still be imported for its types. */
function redirect(job: Job, route: Route): { splices: Splice[]; keepsType?: boolean } | undefined {
  const { tree, holder, added } = job;
  const { kind, binding, shape, inTypes, atRunTime } = route;
  const { alias } = binding;
  const mentions = tree.mentionsOf(alias);
  const values = mentions.filter(isValueMention);
  const types = mentions.filter((mention) => !isValueMention(mention));
  const isExported = mentions.some(({ chain: [first] }) => first && tree.parentOf(first)?.type.startsWith('Export'));
  if (kind === 'whole') {
    if (isExported && holder !== alias) return undefined;
    const splices = mentions.map((mention) => {
      const inner = atRunTime && mention.members[0] === 'default' && mention.chain[1];
      return inner ? replaceNode(inner, holder) : replaceMention(mention, holder);
    });
    return { splices };
  }
  if (isExported || (kind === 'inner' && values.length > 0)) {
    if (isExported && shape?.type === 'other') return undefined;
    const asTypes = types.filter(({ space }) => space === 'type');
    const hasAlias = shape?.type === 'plain' && (isExported || asTypes.some(({ members }) => members.length === 0));
    if (shape?.isValue !== false) added.push(constantFor(job, route, alias));
    if (hasAlias) added.push(`type ${alias} = ${typeOf(job, route)}`);
    const inPlace = asTypes.filter(({ members }) => !hasAlias || members.length > 0);
    return { splices: inPlace.map((mention) => replaceMention(mention, typeOf(job, route))) };
  }
  const keepsType = kind === 'member' && !inTypes && types.length > 0;
  return {
    splices: [
      ...values.map((mention) => replaceMention(mention, valueVia(job, route))),
      ...(keepsType ? [] : types.map((mention) => replaceMention(mention, typeOf(job, route)))),
    ],
    keepsType,
  };
}

/** An ES module with no default, of which tsc gave the whole. */
function asNamespace(tree: Tree, node: t.ImportDeclaration): Rewrite | undefined {
  const [first, second] = node.specifiers;
  if (first?.type !== 'ImportDefaultSpecifier') return undefined;
  const { eol, semicolon } = styleOf(tree);
  const comma = skipTrivia(tree.text, endOf(first));
  const split = { start: comma, end: comma + 1, text: ` from ${tree.slice(node.source)}${semicolon}${eol}import` };
  return [insertAt(startOf(first), '* as '), ...(second ? [split] : [])];
}

function rewriteImport(file: File, node: t.ImportDeclaration, routes: Route[], added: string[]): Rewrite | undefined {
  const { tree, names } = file;
  if (routes.some(({ kind }) => kind === 'namespace')) return routes.length === 1 ? asNamespace(tree, node) : undefined;
  const own = node.specifiers.map(bindingOf).find(({ name }) => name === 'default');
  const whole = routes.find(({ kind }) => kind === 'whole')?.binding;
  const isOwnTaken = routes.some(
    ({ kind, binding }) =>
      kind === 'inner' && (routes.length > 1 || tree.mentionsOf(binding.alias).some(isValueMention)),
  );
  const stem = nameForModule(node.source.value);
  const holder =
    (!isOwnTaken && own?.alias) ||
    whole?.alias ||
    names.take(...(own ? [`${own.alias}Module`] : [stem, `${stem}Module`]));
  const splices: Splice[] = [];
  const removed: t.ImportDeclaration['specifiers'] = [];
  for (const route of routes) {
    const item = node.specifiers.find((one) => startOf(one) === route.binding.start);
    const result = redirect({ ...file, holder, added }, route);
    if (!item || !result) return undefined;
    splices.push(...result.splices);
    if (result.keepsType) splices.push(insertAt(startOf(item), 'type '));
    else if (route.kind !== 'inner') removed.push(item);
  }
  return [...withDefault(tree, node, holder, removed), ...splices];
}

/** The statements that export a route's value and type under its name. */
function exportsFor(job: Job, route: Route): string[] | undefined {
  const { alias } = route.binding;
  const { shape } = route;
  if (shape?.type === 'other' && route.kind !== 'whole') return undefined;
  if (route.kind === 'whole') return [`export { ${job.holder}${job.holder === alias ? '' : ` as ${alias}`} }`];
  if (alias === 'default' && shape?.type !== 'plain' && !job.needsAnnotations)
    return [`export default ${valueVia(job, route)}`];
  const name = job.names.take(alias, `${nameForModule(alias)}Export`);
  const keyword = name === alias ? 'export ' : '';
  return [
    ...(shape?.isValue === false ? [] : [keyword + constantFor(job, route, name)]),
    ...(shape?.type === 'plain' ? [`${keyword}type ${name} = ${typeOf(job, route)}`] : []),
    ...(keyword ? [] : [`export { ${shape?.isValue === false ? 'type ' : ''}${name} as ${alias} }`]),
  ];
}

function rewriteExport(
  file: File,
  node: t.ExportNamedDeclaration | t.ExportAllDeclaration,
  routes: Route[],
): Rewrite | undefined {
  const { tree, names } = file;
  if (!node.source || routes.some(({ kind }) => kind === 'namespace')) return undefined;
  const stem = nameForModule(node.source.value);
  const whole = routes.find(({ kind }) => kind === 'whole')?.binding.alias;
  const wishes = [
    ...(whole ? [whole] : []),
    ...(routes.some(({ binding }) => binding.alias === stem) ? [] : [stem]),
    `${stem}Module`,
  ];
  const job = { ...file, holder: names.take(...wishes), added: [] };
  const exports = routes.map((route) => exportsFor(job, route));
  if (!exports.every((one) => one !== undefined)) return undefined;
  const statements = [`import ${job.holder} from ${tree.slice(node.source)}`, ...exports.flat()];
  const all = node.type === 'ExportNamedDeclaration' ? node.specifiers : undefined;
  const removed = all?.filter((item) => routes.some(({ binding }) => binding.start === startOf(item))) ?? [];
  if (!all || removed.length < all.length)
    return [...withoutItems(tree, all ?? [], removed), addAfter(tree, node, statements)];
  const style = styleOf(tree);
  const span = { start: startOf(node), end: codeEnd(tree, node) };
  return [
    {
      ...span,
      text:
        commentsIn(tree, span) +
        statements.join(style.semicolon + style.eol) +
        terminatorAt(tree.text, span.end, style),
    },
  ];
}

/** Takes the default of an `import()`. */
function defaultOfImport(tree: Tree, offset: number): Rewrite | undefined {
  const call = tree.callAt(offset);
  const parent = call && tree.parentOf(call);
  if (!call || !parent) return undefined;
  if (parent.type !== 'AwaitExpression') return [insertAt(endOf(call), '.then((loaded) => loaded.default)')];
  if (parent.extra?.parenthesized) return [insertAt(skipTrivia(tree.text, endOf(parent)) + 1, '.default')];
  return [insertAt(startOf(parent), '('), insertAt(endOf(parent), ').default')];
}

/** Gathers the rewrites of a file's statements, whose new constants go together after the imports. */
export class InteropRewrites {
  private readonly file: File;
  private readonly added = new Map<t.Node, string[]>();
  private readonly splices: Splice[] = [];

  constructor(tree: Tree, needsAnnotations: boolean) {
    this.file = { tree, names: new FreshNames(tree), needsAnnotations };
  }

  /** Rewrites either all of these statements and calls or none of them. Returns whether it did. */
  add(statements: readonly { start: number; routes: Route[] }[], calls: readonly number[]): boolean {
    const { tree } = this.file;
    const added: [t.Node, string[]][] = [];
    const rewrites = statements.map(({ start, routes }) => {
      const node = tree.program.body.find((one) => startOf(one) === start);
      if (node?.type === 'ExportNamedDeclaration' || node?.type === 'ExportAllDeclaration')
        return rewriteExport(this.file, node, routes);
      if (node?.type !== 'ImportDeclaration') return undefined;
      const lines: string[] = [];
      added.push([lastOfBlock(tree, node), lines]);
      return rewriteImport(this.file, node, routes, lines);
    });
    rewrites.push(...calls.map((offset) => defaultOfImport(tree, offset)));
    if (!rewrites.every((one) => one !== undefined)) return false;
    this.splices.push(...rewrites.flat());
    for (const [last, lines] of added) for (const line of lines) append(this.added, last, line);
    return true;
  }

  finish(): Rewrite {
    const { tree } = this.file;
    return [...this.splices, ...[...this.added].map(([last, lines]) => addAfter(tree, last, lines, styleOf(tree).eol))];
  }
}
