/** Names and literals for new code. */
import type * as t from '@babel/types';
import { patternNames } from '../../syntax/nodes.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { unicodeEscape } from '../../text/printable.ts';
import type { Splice } from '../../text/splices.ts';
import { withoutExport } from './layout.ts';

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

export function isPropertyName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

export function isVariableName(name: string): boolean {
  return isPropertyName(name) && !RESERVED.has(name);
}

/** Only ASCII is safe to add to a file in any encoding. */
export function printConstant(value: string | number, quote: string): string {
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
  return quote + value.replace(new RegExp(`[\\\\${quote}]`, 'g'), '\\$&').replace(/[^ -~]/g, unicodeEscape) + quote;
}

export function printMember(object: string, name: string, quote: string): string {
  return isPropertyName(name) ? `${object}.${name}` : `${object}[${printConstant(name, quote)}]`;
}

/** Puts an expression in the place of a mention's name. */
export function replaceMention({ start, end, name, role, members }: Mention, text: string): Splice {
  return { start, end, text: role === 'shorthand' && members.length === 0 ? `${name}: ${text}` : text };
}

export function declaredNames(statement: t.Node): string[] {
  const node = withoutExport(statement);
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => patternNames(id));
  if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local.name);
  return 'id' in node && node.id?.type === 'Identifier' ? [node.id.name] : [];
}

/** Hands out names that no scope of a file declares or mentions. */
export class FreshNames {
  private readonly taken: Set<string>;

  constructor(tree: Tree) {
    this.taken = new Set([...tree.mentions().map(({ name }) => name), ...tree.program.body.flatMap(declaredNames)]);
    for (const name of tree.declaredNames()) this.taken.add(name);
  }

  /** The first of these names that is free, or else the last one with a number added. */
  take(...wishes: string[]): string {
    const isFree = (name: string): boolean => isVariableName(name) && !this.taken.has(name);
    const last = wishes.findLast(isPropertyName) ?? 'imported';
    let name = wishes.find(isFree) ?? last;
    for (let count = 2; !isFree(name); count++) name = last + count;
    this.taken.add(name);
    return name;
  }
}
