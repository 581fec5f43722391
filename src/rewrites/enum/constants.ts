/** The values of enum members, by tsc's rules for constant expressions. */
import type * as t from '@babel/types';
import { nameOf } from '../../syntax/nodes.ts';
import { type Declaration, Space } from '../../syntax/scope.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';

/** The value is known only at run time. tsc then takes it for a number. */
export const COMPUTED = null;

/** `undefined` where it depends on something that cannot be read. */
export type Constant = number | string | typeof COMPUTED | undefined;

/** The value of a name that the file does not declare. */
export type Outside = (mention: Mention) => Constant;

const OPERATORS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '|': (a, b) => a | b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
};

function joined(parts: Constant[]): Constant {
  return parts.every((part) => part !== undefined && part !== COMPUTED) ? parts.map(String).join('') : undefined;
}

export class Constants {
  private readonly tree: Tree;
  private readonly outside: Outside;
  private readonly values = new Map<t.Node, Constant>();

  constructor(tree: Tree, outside: Outside) {
    this.tree = tree;
    this.outside = outside;
  }

  /** The value of a constant or, given a member, of that member of an enum. */
  named(name: string, member?: string, declaration?: Declaration): Constant {
    const { tree } = this;
    const isIt = (node: t.Node, id: t.Node): boolean =>
      nameOf(id) === name && (!declaration || tree.scopeOf(node)?.find(name, Space.Value) === declaration);
    const found: t.Node[] =
      member === undefined
        ? tree
            .all('VariableDeclaration')
            .flatMap((node) => (node.kind === 'const' ? node.declarations.filter(({ id }) => isIt(node, id)) : []))
        : tree
            .all('TSEnumDeclaration')
            .flatMap((node) => (isIt(node, node.id) ? node.members.filter(({ id }) => nameOf(id) === member) : []));
    const [node, other] = found;
    return other ? undefined : node ? this.of(node) : COMPUTED;
  }

  /** The value of an enum's member, or of a constant's declarator. */
  of(node: t.Node): Constant {
    if (!this.values.has(node)) {
      // A placeholder, so that a cycle which comes back here stops.
      this.values.set(node, undefined);
      const owner = this.tree.parentOf(node);
      if (owner?.type === 'TSEnumDeclaration') this.evaluateMembers(owner);
      else if (node.type === 'VariableDeclarator') {
        const isAnnotated = 'typeAnnotation' in node.id && node.id.typeAnnotation;
        this.values.set(node, node.init && !isAnnotated ? this.evaluate(node.init) : COMPUTED);
      }
    }
    return this.values.get(node);
  }

  private evaluateMembers(owner: t.TSEnumDeclaration): void {
    let value: Constant = -1;
    for (const member of owner.members) this.values.set(member, undefined);
    for (const member of owner.members) {
      if (member.initializer) value = this.evaluate(member.initializer, owner);
      else value = typeof value === 'number' ? value + 1 : undefined;
      this.values.set(member, value);
    }
  }

  private evaluate(node: t.Node, owner?: t.TSEnumDeclaration): Constant {
    switch (node.type) {
      case 'NumericLiteral':
      case 'StringLiteral':
        return node.value;
      case 'TemplateLiteral':
        return joined(
          node.quasis.flatMap(({ value }, i) => {
            const expression = node.expressions[i];
            return [value.cooked ?? '', expression ? this.evaluate(expression, owner) : ''];
          }),
        );
      case 'UnaryExpression': {
        const value = this.evaluate(node.argument, owner);
        if (typeof value !== 'number') return COMPUTED;
        return ({ '+': value, '-': -value, '~': ~value } as Record<string, number>)[node.operator] ?? COMPUTED;
      }
      case 'BinaryExpression': {
        const [a, b] = [this.evaluate(node.left, owner), this.evaluate(node.right, owner)];
        if (typeof a === 'number' && typeof b === 'number') return OPERATORS[node.operator]?.(a, b) ?? COMPUTED;
        const mayBeText = node.operator === '+' && [a, b].some((one) => typeof one === 'string' || one === undefined);
        return mayBeText ? joined([a, b]) : COMPUTED;
      }
      default: {
        const mention = this.tree.mentionsWithin(node).find(({ chain }) => chain.at(-1) === node);
        return mention ? this.mentioned(mention, owner) : COMPUTED;
      }
    }
  }

  private mentioned(mention: Mention, owner: t.TSEnumDeclaration | undefined): Constant {
    const { name, members, declaration } = mention;
    const sibling = members.length === 0 && owner?.members.find(({ id }) => nameOf(id) === name);
    if (sibling) return this.of(sibling);
    if (!declaration) return /^(Infinity|NaN)$/.test(name) ? Number(name) : this.outside(mention);
    const [last = name, before = name] = members.toReversed();
    if (members.length === 0) return this.named(name, undefined, declaration);
    const value = this.named(before, last, members.length === 1 ? declaration : undefined);
    return value === COMPUTED && declaration.spaces & Space.Namespace ? this.named(last) : value;
  }
}
