import type * as t from '@babel/types';
import { append } from '../../base/append.ts';
import { once } from '../../base/memoize.ts';
import { isComponent, isDeclaration } from '../../text/extensions.ts';
import { indexAt } from '../../text/lines.ts';
import type { Span } from '../../text/splices.ts';
import { byPosition } from '../../text/splices.ts';
import { endOf, forEachChild, spanOf, startOf } from '../nodes.ts';
import { ignoredSpans } from '../opt-outs.ts';
import { parse } from '../parse.ts';
import type { Failure } from '../parsed.ts';
import { parseWithOxc } from '../parsers/oxc.ts';
import { type Declaration, Scope } from '../scope.ts';
import { visit } from '../visit.ts';
import { Walk } from '../walk.ts';
import { accessOf, type Mention, mentionsIn } from './mentions.ts';

type NodeOf<T> = Extract<t.Node, { type: T }>;

/**
 * A file's syntax tree with its parents, scopes and mentions. It takes a second parse, so it is made only for the files
 * in which the plain facts show something to look at.
 */
export class Tree {
  readonly text: string;
  readonly program: t.Program;
  readonly comments: readonly t.Comment[];
  readonly ignored: Span[];
  private readonly parents = new Map<t.Node, t.Node>();
  private readonly file: string;
  private readonly byType = new Map<string, t.Node[]>();

  constructor(file: string, text: string, parsed: t.File) {
    this.file = file;
    this.text = text;
    this.program = parsed.program;
    this.comments = parsed.comments ?? [];
    const ignored = ignoredSpans(parsed, text);
    this.ignored = ignored === 'file' ? [{ start: 0, end: text.length }] : ignored;
    const pending: t.Node[] = [this.program];
    for (const node of pending) {
      append(this.byType, node.type, node);
      forEachChild(node, (child) => {
        this.parents.set(child, node);
        pending.push(child);
      });
    }
  }

  private readonly scopes = once(() => {
    const scopes = new Map<t.Node, Scope>();
    const walk = new Walk(this.text, { names: new Set(), allDeclarations: true, isCandidate: () => false });
    walk.run(this.program.body, new Scope(undefined, true, isDeclaration(this.file)), (_, node, scope) => {
      scopes.set(node, scope);
      visit(walk, node, scope);
    });
    return scopes;
  });

  /** In the order of the text. */
  readonly mentions = once((): Mention[] =>
    [...this.scopes()]
      .flatMap(([node, scope]) => mentionsIn(node, scope, this.parentOf))
      .sort((a, b) => a.start - b.start),
  );

  private readonly byName = once(() => {
    const byName = new Map<string, Mention[]>();
    for (const mention of this.mentions()) append(byName, mention.name, mention);
    return byName;
  });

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
    return this.scopes().get(node);
  }

  /** The mentions of a name that reach a declaration or, given none, an import or a global. */
  mentionsOf(name: string, declaration?: Declaration): Mention[] {
    return (this.byName().get(name) ?? []).filter((mention) => mention.declaration === declaration);
  }

  mentionsWithin(node: t.Node): Mention[] {
    const { start, end } = spanOf(node);
    const near = this.mentions().slice(indexAt(this.starts(), start), indexAt(this.starts(), end) + 1);
    return near.filter((mention) => mention.start >= start && mention.end <= end);
  }

  private readonly starts = once(() => this.mentions().map(({ start }) => start));

  /** The names that any scope declares. */
  declaredNames(): string[] {
    const scopes = new Set(this.scopes().values());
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

/** The rewriters and then the rules ask for the same text, one after the other. */
let latest: { file: string; text: string; tree: Tree | Failure } | undefined;

export function readTree(file: string, text: string): Tree | Failure {
  if (latest?.file === file && latest.text === text) return latest.tree;
  const parsed = parse(file, text);
  latest = { file, text, tree: parsed.kind === 'parsed' ? new Tree(file, text, parsed.tree) : parsed };
  return latest.tree;
}

let latestOutline: { text: string; tree: Tree | undefined } | undefined;

/**
 * A quicker tree, from oxc. It has Babel's classes, statements and scopes, but not each detail that an edit needs, so it
 * only serves to rule a file out.
 */
export function readOutline(file: string, text: string): Tree | undefined {
  if (latestOutline?.text !== text) {
    const parsed = isComponent(file) ? undefined : parseWithOxc(file, text);
    latestOutline = { text, tree: parsed && new Tree(file, text, parsed.tree) };
  }
  return latestOutline.tree;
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
