import type { Context } from '../../context/context.ts';
import type { PlannedFinding } from '../../context/file-plan.ts';
import type { Lookup } from '../../context/lookup.ts';
import type { Config } from '../../project/tsconfig.ts';
import type { Construct } from '../../syntax/facts.ts';
import type { Leaf } from '../../trace-imports/trace.ts';
import type { Rewrite } from './layout.ts';

/** A rewrite, and what follows from it once it is made. */
export interface Proposal {
  rewrite: Rewrite;
  /** The specifiers whose imports are then written for Node. */
  settles?: readonly string[];
  /** A warning that a run gives once. */
  warning?: PlannedFinding;
}

/**
 * A rule that changes code. It is asked again about the new text until it proposes nothing, so it may propose rewrites
 * that overlap: the first is made, and the others wait.
 */
export type Rewriter = (context: Context) => (Proposal | Rewrite)[];

/** What only a type checker can see of a rewritten enum or namespace. */
export function typesChanged(offset: number): PlannedFinding {
  return {
    code: 'enum-narrowed',
    subject: 'the run',
    offset,
    message: 'This run turned enums or namespaces into objects, whose types differ a little.',
    note: 'A union of numbers refuses other numbers, two enums with equal values are one type, and a member no longer widens.',
    fixes: ['run tsc, and add an annotation where it objects'],
  };
}

export function hasConstruct({ facts }: Context, ...wanted: Construct[]): boolean {
  return facts.constructs.some(({ construct }) => wanted.includes(construct));
}

/** What some declarations make of a name. Nothing if there are none. */
export function shapeOf(all: readonly Leaf[]): Shape | undefined {
  // A function may have any property, which counts only if its namespace does not declare the name.
  const leaves = all.some(({ rest }) => rest === 0) ? all.filter(({ rest }) => rest === 0) : all;
  const types = leaves.map(({ meaning, rest }): Shape['type'] => {
    if (meaning.kind === 'namespace') {
      const members = [...meaning.members.exports.values()].flat();
      return members.some((member) => member.kind !== 'value' || member.form) ? 'other' : 'none';
    }
    if (rest > 0 || (meaning.kind !== 'type' && (meaning.kind !== 'value' || !meaning.form))) return 'none';
    return meaning.isGeneric ? 'other' : 'plain';
  });
  const isValue = leaves.some(
    ({ meaning }) => meaning.kind === 'value' || (meaning.kind === 'namespace' && meaning.isValue),
  );
  return leaves.length > 0
    ? { isValue, type: (['other', 'plain'] as const).find((one) => types.includes(one)) ?? 'none' }
    : undefined;
}

/** What an exported name is. `other` is a generic type or a namespace of types, which no alias but an import can name. */
export interface Shape {
  isValue: boolean;
  type: 'none' | 'plain' | 'other';
}

/** Whether any configuration that reads a file wants an annotation on each value that the file exports. */
export function hasIsolatedDeclarations({ programs, resolver }: Lookup, file: string): boolean {
  const isIsolated = (config: Config | undefined): boolean => Boolean(config?.options.isolatedDeclarations);
  return isIsolated(resolver.placeOf(file).config) || programs.configsReading(file).some(isIsolated);
}
