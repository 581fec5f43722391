/** `require.main === module` and `!module.parent`, which ask whether Node was started with this file. */

import type * as t from '@babel/types';
import { dottedName, startOf } from '../../syntax/nodes.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { insertAt, type Splice } from '../../text/splices.ts';
import { type Rewrite, replaceNode, startsLine, styleOf } from '../core/layout.ts';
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

function answer(tree: Tree, { node, isNegated }: Question, main: string): Splice {
  if (isNegated) return replaceNode(node, `!${main}`);
  const opensLine = tree.parentOf(node)?.type === 'LogicalExpression' && startsLine(tree.text, startOf(node));
  return replaceNode(node, opensLine && main.startsWith('(') && !styleOf(tree).semicolon ? `Boolean(${main})` : main);
}

/** `main` is the text for `import.meta.main`. */
export function mainRewrites(tree: Tree, main: string): Rewrite[] {
  return questionsIn(tree).map((question) => [answer(tree, question, main)]);
}

/**
 * For a Node that may lack `import.meta.main`: a function at the end of the file, which finds the main script as Node
 * did, through links and without its extension. A later round defines the globals that it mentions.
 */
export function mainFunctionRewrites(tree: Tree, main: string, isTyped: boolean): Rewrite[] {
  const questions = questionsIn(tree);
  if (questions.length === 0) return [];
  const { unit, quote, semicolon, eol } = styleOf(tree);
  const name = new FreshNames(tree).take('isMainModule');
  const process = tree.program.body.flatMap(declaredNames).includes('process') ? 'globalThis.process' : 'process';
  const lines = [
    `function ${name}()${isTyped ? ': boolean' : ''} {`,
    `${unit}try {`,
    `${unit.repeat(2)}return ${main} ?? require.resolve(${process}.argv[1] ?? ${quote}${quote}) === __filename${semicolon}`,
    `${unit}} catch {`,
    `${unit.repeat(2)}return false${semicolon}`,
    `${unit}}`,
    '}',
  ];
  const end = tree.text.trimEnd().length;
  return [
    [...questions.map((question) => answer(tree, question, `${name}()`)), insertAt(end, eol + eol + lines.join(eol))],
  ];
}
