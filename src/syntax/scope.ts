import type * as t from '@babel/types';

/** TypeScript's three spaces of names, as bits. One name can be declared in each. */
export const Space = { Value: 1, Type: 2, Namespace: 4, All: 7 } as const;

export interface Declaration {
  spaces: number;
  /** For `const a = b` and `const { property: a } = b`. */
  initializer?: { node: t.Node; property?: string; scope: Scope };
}

export class Scope {
  readonly parent: Scope | undefined;
  /** `var` declarations stop here. */
  readonly holdsVars: boolean;
  /** Inside `declare` or a declaration file, where nothing runs. */
  readonly isAmbient: boolean;
  /** Inside a class, or a function that is no arrow. */
  hasThis: boolean;
  private names: Map<string, Declaration> | undefined;

  constructor(parent: Scope | undefined, holdsVars = false, isAmbient = parent?.isAmbient ?? false) {
    this.parent = parent;
    this.holdsVars = holdsVars;
    this.isAmbient = isAmbient;
    this.hasThis = parent?.hasThis ?? false;
    this.names = undefined;
  }

  declare(name: string, spaces: number, initializer?: Declaration['initializer']): void {
    this.names ??= new Map();
    this.names.set(name, { spaces: spaces | (this.names.get(name)?.spaces ?? 0), initializer });
  }

  /** The nearest declaration of a name in one of these spaces. Imports and globals have none. */
  find(name: string, spaces: number): Declaration | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const declaration = scope.names?.get(name);
      if (declaration && declaration.spaces & spaces) return declaration;
    }
    return undefined;
  }

  /** A declaration in this very scope. */
  own(name: string): Declaration | undefined {
    return this.names?.get(name);
  }

  get ownNames(): Iterable<string> {
    return this.names?.keys() ?? [];
  }

  get forVars(): Scope {
    let scope: Scope = this;
    while (!scope.holdsVars && scope.parent) scope = scope.parent;
    return scope;
  }
}

/** What `declare` introduces stays inside the new scope: `declare const require` is still the global one. */
export function within(node: t.Node & { declare?: boolean | null }, scope: Scope): Scope {
  return node.declare ? new Scope(scope, true, true) : scope;
}
