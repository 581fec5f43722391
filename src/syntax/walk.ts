import type * as t from '@babel/types';
import { type Construct, type Facts, type Site, type Statement, Use } from './facts.ts';
import { forEachChild, startOf } from './nodes.ts';
import { type Declaration, type Scope, Space } from './scope.ts';

/** A place where a name is used. */
interface NameUse {
  name: string;
  spaces: number;
  use: number;
  scope: Scope;
  start: number;
}

export type CallNode = t.CallExpression | t.OptionalCallExpression | t.ImportExpression;

/** The names whose declarations and references a walk records. */
interface Interest {
  names: ReadonlySet<string>;
  /** Record every declaration, not only those of the names above. */
  allDeclarations: boolean;
  isCandidate: (call: t.CallExpression | t.OptionalCallExpression) => boolean;
}

/**
 * One pass over a program that builds its scopes and notes references and calls. Names are looked up afterwards, when
 * hoisted declarations are known. It keeps its own stack, since chains of calls and operators nest without limit.
 */
export class Walk {
  readonly mentions: NameUse[] = [];
  readonly calls: { node: CallNode; scope: Scope }[] = [];
  readonly sites: Site[] = [];
  /** Imports and exports inside `declare module` blocks. */
  readonly nested: Statement[] = [];
  readonly constructs: Facts['constructs'] = [];
  /** Names tested with `typeof`. */
  readonly guarded = new Set<string>();
  readonly urls: Site[] = [];
  hasTellingFields = false;
  importMeta: number | undefined;
  topThis: number | undefined;
  jsx: { start: number; hasFragment: boolean } | undefined;

  readonly text: string;
  readonly interest: Interest;
  private readonly nodes: t.Node[] = [];
  private readonly scopes: Scope[] = [];

  constructor(text: string, interest: Interest) {
    this.text = text;
    this.interest = interest;
  }

  /** Visits these nodes, and each one that the visitor pushes. */
  run(statements: t.Node[], scope: Scope, visit: (walk: Walk, node: t.Node, scope: Scope) => void): void {
    this.pushAll(statements, scope);
    for (let node = this.nodes.pop(); node; node = this.nodes.pop()) visit(this, node, this.scopes.pop() ?? scope);
  }

  push(node: t.Node | null | undefined, scope: Scope): void {
    if (!node) return;
    this.nodes.push(node);
    this.scopes.push(scope);
  }

  pushAll(nodes: readonly (t.Node | null)[] | null | undefined, scope: Scope): void {
    if (nodes) for (const node of nodes) this.push(node, scope);
  }

  /** Every child, but for identifiers that only name a member or a label. */
  pushChildren(node: t.Node, scope: Scope): void {
    const isComputed = 'computed' in node && node.computed;
    forEachChild(node, (child, key) => {
      if (key !== 'label' && (isComputed || (key !== 'key' && key !== 'property'))) this.push(child, scope);
    });
  }

  refer(name: string, spaces: number, use: number, scope: Scope, start = 0): void {
    if (!this.interest.names.has(name)) return;
    this.mentions.push({ name, spaces, use: scope.isAmbient && use !== Use.Export ? Use.Type : use, scope, start });
  }

  referToType(path: string[] | undefined, use: number, scope: Scope): void {
    if (path?.[0]) this.refer(path[0], path.length > 1 ? Space.Namespace : Space.Type, use, scope);
  }

  declare(name: string | undefined, spaces: number, scope: Scope, init?: Declaration['initializer']): void {
    if (name && (this.interest.allDeclarations || this.interest.names.has(name))) scope.declare(name, spaces, init);
  }

  note(construct: Construct, node: t.Node, scope: Scope): void {
    if (!scope.isAmbient) this.constructs.push({ construct, start: startOf(node) });
  }
}
