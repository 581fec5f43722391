import type * as t from '@babel/types';
import { append } from '../../base/append.ts';
import { once } from '../../base/memoize.ts';
import { isDeclaration } from '../../text/extensions.ts';
import { indexAt } from '../../text/lines.ts';
import type { Span } from '../../text/splices.ts';
import { byPosition } from '../../text/splices.ts';
import { endOf, forEachChild, spanOf, startOf, traverse } from '../nodes.ts';
import { ignoredSpans } from '../opt-outs.ts';
import { parse } from '../parse.ts';
import type { Failure } from '../parsed.ts';
import { type Declaration, Scope } from '../scope.ts';
import { visit } from '../visit.ts';
import { Walk } from '../walk.ts';
import { accessOf, type Mention, mentionsIn } from './mentions.ts';

type NodeOf<T> = Extract<t.Node, { type: T }>;

/**
 * A file's syntax tree with its parents, scopes and mentions. It takes a second parse, so it is made only for the files
 * in which the plain facts show something to look at, and only under `--node` or `--erasable`.
 */
export class Tree {
  readonly text: string;
  readonly program: t.Program;
  readonly comments: readonly t.Comment[];
  /** In the order of the text. */
  readonly mentions: Mention[];
  readonly ignored: Span[];
  private readonly parents = new Map<t.Node, t.Node>();
  private readonly scopes = new Map<t.Node, Scope>();
  private readonly byType = new Map<string, t.Node[]>();
  private readonly byName = new Map<string, Mention[]>();

  constructor(file: string, text: string, parsed: t.File) {
    this.text = text;
    this.program = parsed.program;
    this.comments = parsed.comments ?? [];
    const ignored = ignoredSpans(parsed, text);
    this.ignored = ignored === 'file' ? [{ start: 0, end: text.length }] : ignored;
    traverse(this.program, (node) => {
      append(this.byType, node.type, node);
      forEachChild(node, (child) => this.parents.set(child, node));
      return true;
    });
    const walk = new Walk(text, { names: new Set(), allDeclarations: true, isCandidate: () => false });
    walk.run(this.program.body, new Scope(undefined, true, isDeclaration(file)), (_, node, scope) => {
      this.scopes.set(node, scope);
      visit(walk, node, scope);
    });
    this.mentions = [...this.scopes]
      .flatMap(([node, scope]) => mentionsIn(node, scope, this.parentOf))
      .sort((a, b) => a.start - b.start);
    for (const mention of this.mentions) append(this.byName, mention.name, mention);
  }

  readonly parentOf = (node: t.Node): t.Node | undefined => this.parents.get(node);

  *above(node: t.Node): Generator<t.Node> {
    for (let parent = this.parentOf(node); parent; parent = this.parentOf(parent)) yield parent;
  }

  /** The nodes of some types, in the order of the text. */
  all<T extends t.Node['type']>(...types: T[]): NodeOf<T>[] {
    return types.flatMap((type) => this.byType.get(type) ?? []).sort((a, b) => startOf(a) - startOf(b)) as NodeOf<T>[];
  }

  /** The scope in which a statement or an expression stands. */
  scopeOf(node: t.Node): Scope | undefined {
    return this.scopes.get(node);
  }

  /** The mentions of a name that reach a declaration or, given none, an import or a global. */
  mentionsOf(name: string, declaration?: Declaration): Mention[] {
    return (this.byName.get(name) ?? []).filter((mention) => mention.declaration === declaration);
  }

  mentionsWithin(node: t.Node): Mention[] {
    const { start, end } = spanOf(node);
    const near = this.mentions.slice(indexAt(this.starts(), start), indexAt(this.starts(), end) + 1);
    return near.filter((mention) => mention.start >= start && mention.end <= end);
  }

  private readonly starts = once(() => this.mentions.map(({ start }) => start));

  /** The names that any scope declares. */
  declaredNames(): string[] {
    const scopes = new Set(this.scopes.values());
    for (const { parent } of scopes) if (parent) scopes.add(parent);
    return [...scopes].flatMap(({ ownNames }) => [...ownNames]);
  }

  slice(node: t.Node): string {
    return this.text.slice(startOf(node), endOf(node));
  }

  /** The `import()` or `require()` whose first argument holds an offset. */
  callAt(offset: number): t.Node | undefined {
    return this.all('ImportExpression', 'CallExpression').findLast((call) => {
      const argument = call.type === 'ImportExpression' ? call.source : call.arguments[0];
      return argument && startOf(argument) <= offset && offset < endOf(argument);
    });
  }

  /** Whether a failure at an offset is expected: it lies in a `try`, or in an `import()` with a `catch`. */
  isGuarded(offset: number): boolean {
    const call = this.callAt(offset);
    if (call && accessOf(call, this.parentOf).members[0] === 'catch') return true;
    return this.all('TryStatement').some(
      ({ block, handler }) => handler && startOf(block) < offset && offset < endOf(block),
    );
  }
}

export function readTree(file: string, text: string): Tree | Failure {
  const parsed = parse(file, text);
  return parsed.kind === 'parsed' ? new Tree(file, text, parsed.tree) : parsed;
}

/** The tree of some top-level statements alone, in their places. Nothing if they do not parse by themselves. */
export function readExcerpt(file: string, text: string, statements: readonly Span[]): Tree | undefined {
  let excerpt = '';
  for (const { start, end } of statements.toSorted(byPosition)) {
    const gap = start - excerpt.length;
    excerpt += (gap > 0 ? '\n'.padEnd(gap) : '') + text.slice(start, end);
  }
  const parsed = parse(file, excerpt);
  return parsed.kind === 'parsed' ? new Tree(file, text, parsed.tree) : undefined;
}
