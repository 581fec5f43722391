/**
 * Builds that find an import by its text, as a replace plugin or sed does. With another spelling they would silently
 * find nothing. https://github.com/rollup/plugins/tree/master/packages/replace#values
 */

import type * as t from '@babel/types';
import { saysGenerated } from '../project/generated.ts';
import { readText } from '../project/read.ts';
import { patternOf } from '../settings-files/literal.ts';
import { dottedName } from '../syntax/nodes.ts';
import { readTree, Tree } from '../syntax/tree/tree.ts';
import { isSource } from '../text/extensions.ts';
import { pathsOf } from './commands/words.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { Need, SpecifierEdit } from './core/use.ts';

/** A piece of a config file or a script that has a specifier in quotes. */
interface Quote {
  file: string;
  text: string;
  matches(source: string): boolean;
}

const CONFIG_FILE = /(\bconf(ig)?\b.*|^(gulp|grunt)file.*)\.[cm]?[jt]s$/i;
/** A path in quotes, with the backslashes and the classes of quotes that a pattern may have. */
const QUOTED_PATH = /['"]\]?\)?(\\*[.@#~]|\w+\\*\/)[^'"\s]*['"]/;
/** The same inside a string or a pattern. It spares most files a parse. */
const MAY_QUOTE =
  /(["`][^"`\n]*'|['`][^'`\n]*"|\\['"]|\/[^/\n]*\b(from|import|require)\b[^/\n]*['"]\]?\)?)(\\*[.@#~]|\w+\\*\/)/;
/** A template may span lines, and then its opening is on another line than the specifier. */
const MAY_QUOTE_IN_TEMPLATE = /`[^`]*\b(from|import|require)\b[ (]*['"][.@#~][^`]*`/;

/** Text that a script writes, or puts in the place of other text, is not looked for. */
function isWritten(node: t.Node, tree: Tree): boolean {
  const parent = tree.parentOf(node);
  const call = [...tree.above(node)].find((one) => one.type === 'CallExpression' || one.type.includes('Function'));
  if (call?.type !== 'CallExpression') return parent?.type === 'ReturnStatement';
  const name =
    call.callee.type === 'MemberExpression' ? tree.slice(call.callee.property) : (dottedName(call.callee)?.[0] ?? '');
  return /write|append|push|log|emit/i.test(name) || (name.startsWith('replace') && call.arguments[1] === node);
}

function quotesIn(file: string): Quote[] {
  const text = readText(file);
  const tree = MAY_QUOTE.test(text) || MAY_QUOTE_IN_TEMPLATE.test(text) ? readTree(file, text) : undefined;
  if (!(tree instanceof Tree)) return [];
  return tree.all('StringLiteral', 'TemplateElement', 'RegExpLiteral').flatMap((node): Quote[] => {
    const own =
      node.type === 'StringLiteral'
        ? node.value
        : node.type === 'RegExpLiteral'
          ? node.pattern
          : (node.value.cooked ?? '');
    if (!QUOTED_PATH.test(own) || isWritten(node, tree)) return [];
    const pattern = node.type === 'RegExpLiteral' ? patternOf(own) : undefined;
    const matches = (source: string): boolean =>
      pattern ? source.split(/\r?\n/).some((line) => pattern.test(line)) || pattern.test(source) : source.includes(own);
    return [{ file, text: own.replaceAll('\\', ''), matches }];
  });
}

function quotesOf(setup: PackageSetup): Quote[] {
  const scripts = setup
    .calls(/^(node|tsx|ts-node|zx)$/)
    .flatMap(({ words, cwd }) =>
      (words.includes('--test') ? [] : words.filter(isSource).slice(0, 1)).flatMap((word) =>
        pathsOf(setup.project, word, cwd),
      ),
    );
  const edits = setup
    .calls(/^(sed|perl|replace|replace-in-files?)$/)
    .flatMap(({ words, script }) =>
      words
        .filter((word) => QUOTED_PATH.test(word))
        .map((word): Quote => ({ file: script.line.file, text: word.replaceAll('\\', ''), matches: () => true })),
    );
  return [...[...new Set([...setup.named(CONFIG_FILE), ...scripts])].flatMap(quotesIn), ...edits];
}

function review(
  quotes: readonly Quote[],
  show: (file: string) => string,
  { file, before, after }: SpecifierEdit,
): Need[] {
  const names = (text: string): boolean => text.split(before).some((rest, i) => i > 0 && /^[[(]?['"]/.test(rest));
  const named = before === after ? [] : quotes.filter((quote) => quote.file !== file && names(quote.text));
  const source = named.length > 0 ? readText(file) : '';
  // A generator has the text of what it writes.
  const quote = saysGenerated(source) ? undefined : named.find(({ matches }) => matches(source));
  if (!quote) return [];
  const cause = `${show(quote.file)} quotes this import, and would no longer find it`;
  return [
    { kind: 'different-result', cause, fixes: ['change the import and that text together'], keepsStatement: true },
  ];
}

export const quotedImports: Tool = {
  usesIn(setup) {
    const quotes = quotesOf(setup);
    const [first] = quotes;
    if (!first) return [];
    const show = (file: string): string => setup.project.show(file);
    return [
      {
        name: 'a build that replaces text',
        file: first.file,
        output: 'none',
        inputs: [setup.folder],
        reach: 'workspaces',
        review: (edit) => review(quotes, show, edit),
      },
    ];
  },
};
