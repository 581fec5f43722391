/**
 * In a package with no `type`, Node strips a file's types and then looks for an import or export. If it finds none, the
 * file is CommonJS: it runs in sloppy mode, its namespace has a default, and `export *` from it empties `require()` of the barrel.
 */

import type * as t from '@babel/types';
import type { Context } from '../../context/context.ts';
import { isBefore } from '../../project/compiler.ts';
import { dottedName, startOf, traverse } from '../../syntax/nodes.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { insertAt } from '../../text/splices.ts';
import { beforeComments, styleOf } from '../core/layout.ts';
import type { Rewriter } from '../core/rewriter.ts';

/** Whether a node may act differently in sloppy mode. */
function tellsMode(tree: Tree, node: t.Node): boolean {
  const parent = tree.parentOf(node);
  const isWritten =
    (parent?.type === 'AssignmentExpression' && parent.left === node) ||
    parent?.type === 'UpdateExpression' ||
    (parent?.type === 'UnaryExpression' && parent.operator === 'delete') ||
    ((parent?.type === 'ForInStatement' || parent?.type === 'ForOfStatement') &&
      parent.left === node &&
      node.type !== 'VariableDeclaration');
  if (isWritten && node.type === 'Identifier') {
    const declaration = tree.mentionsWithin(node)[0]?.declaration;
    return (
      !declaration || new RegExp(`\\b(declare \\w+|function) +${node.name.replaceAll('$', '\\$')}\\b`).test(tree.text)
    );
  }
  // These are never read-only.
  if (isWritten)
    return !/^(process\.(env\.\w+|exitCode)|module\.exports|exports\.\w+)$/.test(dottedName(node)?.join('.') ?? '');
  if (node.type === 'FunctionDeclaration')
    return parent?.type !== 'Program' && !tree.parentOf(parent ?? node)?.type.includes('Function');
  return node.type === 'ThisExpression' || (node.type === 'Identifier' && /^(arguments|eval|caller)$/.test(node.name));
}

function dependsOnMode(tree: Tree): boolean {
  let found = false;
  traverse(tree.program, (node) => {
    found ||= tellsMode(tree, node);
    // A class is strict in any file.
    return !found && node.type !== 'ClassBody' && !/^TS(Interface|TypeAlias)/.test(node.type);
  });
  return found && !tree.program.directives.some(({ value }) => value.value === 'use strict');
}

function wasStrict({ facts, place: { config } }: Context): boolean {
  const { alwaysStrict, strict, moduleDetection } = config?.options ?? {};
  const isForced = (moduleDetection ?? (config?.compiler().module.startsWith('node') ? 'force' : 'auto')) === 'force';
  return (
    facts.isModule ||
    isForced ||
    (alwaysStrict ?? (strict || (config !== undefined && !isBefore(config.compiler().version, '6.0'))))
  );
}

/** The statement to add if Node would run the file as CommonJS, and that could change its behaviour. */
export function missingStatement(context: Context): 'export {}' | 'use strict' | undefined {
  const { file, facts, source } = context;
  if (!isTypeScript(file) || context.moduleSyntax !== undefined || context.target.format !== undefined)
    return undefined;
  if (facts.constructs.some(({ construct }) => construct === 'export-assignment')) return undefined;
  if (facts.isModule && context.target.isTakenWhole) return 'export {}';
  const mayTell = /[^=!<>]=[^=>]|\+\+|--|\b(delete|this|arguments|eval|function|for)\b/.test(source.text);
  if (!mayTell || !wasStrict(context) || !dependsOnMode(context.tree())) return undefined;
  return facts.isModule && !facts.mentionsCommonJs && facts.topThis === undefined ? 'export {}' : 'use strict';
}

export const stayModule: Rewriter = (context) => {
  const missing = context.target.becomesModule ? missingStatement(context) : undefined;
  if (!missing) return [];
  const tree = context.tree();
  const { quote, semicolon, eol } = styleOf(tree);
  if (missing === 'export {}') return [[insertAt(tree.text.trimEnd().length, `${eol}${eol}export {}${semicolon}`)]];
  const [first] = tree.program.body;
  const start = first ? Math.min(beforeComments(tree, first), startOf(first)) : 0;
  return [[insertAt(start, `${quote}use strict${quote};${eol}${eol}`)]];
};
