/** `require.main === module` and `!module.parent`, which ask whether Node was started with this file. */

import type * as t from '@babel/types';
import { dottedName, endOf, startOf } from '../../syntax/nodes.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { insertAt } from '../../text/splices.ts';
import { type Rewrite, replaceNode, styleOf } from '../core/layout.ts';
import { declaredNames, FreshNames } from '../core/names.ts';
import { globalMentions } from './forms.ts';

interface Question {
  node: t.Node;
  isNegated: boolean;
}

function questionsIn(tree: Tree): Question[] {
  return globalMentions(tree, 'module').flatMap(({ chain, members }) => {
    const own = chain.at(-1);
    const node = own && tree.parentOf(own);
    if (node?.type === 'UnaryExpression' && node.operator === '!' && String(members) === 'parent')
      return { node, isNegated: false };
    if (node?.type !== 'BinaryExpression' || !/^[=!]==?$/.test(node.operator) || members.length > 0) return [];
    const other = dottedName(node.left === own ? node.right : node.left);
    return String(other) === 'require,main' ? { node, isNegated: node.operator.startsWith('!') } : [];
  });
}

/**
 * Adds a function at the end of the file, which finds the main script as Node did, through links and without its
 * extension. `import.meta.main`, for which `main` is the text, would not do alone: it is missing before Node 22.18, and
 * false under pm2. A later round defines the globals that the function mentions.
 */
export function mainRewrites(tree: Tree, main: string, isTyped: boolean): Rewrite[] {
  const questions = questionsIn(tree);
  if (questions.length === 0) return [];
  const { unit, quote, semicolon, eol } = styleOf(tree);
  const name = new FreshNames(tree).take('isMainModule');
  const process = tree.program.body.flatMap(declaredNames).includes('process') ? 'globalThis.process' : 'process';
  const text = (value: string): string => quote + value + quote;
  const lines = [
    `function ${name}()${isTyped ? ': boolean' : ''} {`,
    `${unit}const script = ${process}.argv[1] ?? ${text('')}${semicolon}`,
    `${unit}// pm2 starts a script of its own, which imports the real one.`,
    `${unit}const { pm_exec_path: managed = script } = ${process}.env${semicolon}`,
    `${unit}try {`,
    `${unit.repeat(2)}return ${main} || require.resolve(script.includes(${text('ProcessContainer')}) ? managed : script) === __filename${semicolon}`,
    `${unit}} catch {`,
    `${unit.repeat(2)}return false${semicolon}`,
    `${unit}}`,
    '}',
  ];
  const calls = questions.map(({ node, isNegated }) => replaceNode(node, `${isNegated ? '!' : ''}${name}()`));
  return [[...calls, insertAt(tree.text.trimEnd().length, eol + eol + lines.join(eol))]];
}

/** Whether an offset lies in such a question. */
export function asksForMain(tree: Tree, offset: number): boolean {
  return questionsIn(tree).some(({ node }) => startOf(node) <= offset && offset < endOf(node));
}
