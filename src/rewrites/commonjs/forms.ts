import type * as t from '@babel/types';
import { memoize } from '../../base/memoize.ts';
import { dottedName, endOf, isInstantiated, startOf } from '../../syntax/nodes.ts';
import { bindingOf } from '../../syntax/statements.ts';
import { accessOf, type Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { insertAt, type Splice } from '../../text/splices.ts';
import { skipTrivia } from '../../text/trivia.ts';
import { commentsIn, lastOfBlock } from '../core/import-clause.ts';
import { addAfter, beforeComments, linesAround, type Rewrite, replaceNode, styleOf } from '../core/layout.ts';
import { declaredNames, FreshNames, replaceMention } from '../core/names.ts';

export function requireImportRewrite(tree: Tree, start: number, form: 'default' | 'namespace'): Rewrite {
  const node = tree.program.body.find((one) => startOf(one) === start);
  if (node?.type !== 'TSImportEqualsDeclaration' || node.moduleReference.type !== 'TSExternalModuleReference')
    return [];
  const { id, moduleReference } = node;
  const between = { start: endOf(id), end: startOf(moduleReference.expression) };
  const after = { start: endOf(moduleReference.expression), end: endOf(moduleReference) };
  return [
    insertAt(startOf(id), form === 'namespace' ? '* as ' : ''),
    { ...between, text: ` from ${commentsIn(tree, { start: between.start, end: after.end })}` },
    { ...after, text: '' },
    ...(node.isExport
      ? [
          { start, end: skipTrivia(tree.text, start + 'export'.length), text: '' },
          addAfter(tree, node, [`export { ${id.name} }`]),
        ]
      : []),
  ];
}

export function assignmentRewrites(tree: Tree): Rewrite[] {
  const { text } = tree;
  return tree.program.body.flatMap((node) => {
    if (node.type !== 'TSExportAssignment') return [];
    const sign = skipTrivia(text, startOf(node) + 'export'.length);
    const value = skipTrivia(text, sign + 1);
    // After `export default`, these would declare a name, and end at their brace.
    const isWrapped =
      /^(function|class|async)\b/.test(text.slice(value, value + 9)) &&
      !/^(Function|Class|Arrow)/.test(node.expression.type);
    const keyword = `${/\s/.test(text[sign - 1] ?? '') ? '' : ' '}default${value === sign + 1 ? ' ' : ''}`;
    return [
      [
        { start: sign, end: sign + 1, text: keyword },
        ...(isWrapped ? [insertAt(value, '('), insertAt(endOf(node.expression), ')')] : []),
      ],
    ];
  });
}

/** The target of a top-level `module.exports =`, in a file that exports nothing else. */
export function loneExportsAssignment(tree: Tree): t.Node | undefined {
  const [own, ...others] = globalMentions(tree, 'module', 'exports').filter(
    ({ name, members }) => name === 'exports' || members[0] === 'exports',
  );
  const target = own?.chain.at(-1);
  const assignment = target && tree.parentOf(target);
  const statement = assignment && tree.parentOf(assignment);
  const exportsMore = tree.program.body.some(
    (node) => node.type.includes('Export') && isInstantiated(node) && !isEmptyExport(node),
  );
  const isLone = String(own?.members) === 'exports' && own?.role === 'assigned' && others.length === 0 && !exportsMore;
  return isLone &&
    assignment?.type === 'AssignmentExpression' &&
    assignment.operator === '=' &&
    statement &&
    tree.program.body.includes(statement as t.Statement)
    ? target
    : undefined;
}

function isEmptyExport(node: t.Node): boolean {
  return node.type === 'ExportNamedDeclaration' && !node.declaration && node.specifiers.length === 0;
}

/** Reads `.default` from a `require()`, unless that is done already or nothing is read. */
export function requireCallRewrite(tree: Tree, offset: number): Rewrite {
  const call = tree.callAt(offset);
  if (
    !call ||
    tree.parentOf(call)?.type === 'ExpressionStatement' ||
    accessOf(call, tree.parentOf).members[0] === 'default'
  )
    return [];
  return [insertAt(endOf(call), '.default')];
}

export function globalMentions(tree: Tree, ...names: string[]): Mention[] {
  const imported = tree.program.body.filter(({ type }) => type === 'ImportDeclaration').flatMap(declaredNames);
  return names
    .flatMap((name) => (imported.includes(name) ? [] : tree.mentionsOf(name)))
    .filter(({ space, scope }) => space === 'value' && !scope.isAmbient);
}

export function pathRewrites(tree: Tree): Rewrite[] {
  return globalMentions(tree, '__dirname', '__filename')
    .filter(({ role }) => role !== 'assigned')
    .map((mention) => [replaceMention(mention, `import.meta.${mention.name.slice(2)}`)]);
}

/** Adds imports and constants after the file's opening imports, or else before its code. */
function prologue(tree: Tree, imports: string[], constants: string[]): Splice {
  const { text } = tree;
  const style = styleOf(tree);
  const { eol } = style;
  const lines = (some: string[]): string => some.join(style.semicolon + eol);
  const block = `${lines(imports)}${style.semicolon}${eol}${eol}${lines(constants)}`;
  const [first] = tree.program.body;
  if (first?.type === 'ImportDeclaration') return addAfter(tree, lastOfBlock(tree, first), [block]);
  const above = first ? beforeComments(tree, first) : 0;
  // Comments that open the file are about the file.
  const at =
    first && /^(#!.*)?\s*$/.test(text.slice(0, above)) && /copyright|license/i.test(text.slice(above, startOf(first)))
      ? startOf(first)
      : above;
  return insertAt(at, `${block}${/[([`]/.test(text[skipTrivia(text, at)] ?? '') ? ';' : style.semicolon}${eol}${eol}`);
}

/** Defines the globals that the file still mentions, in place of any `declare` of them. */
export function definitionRewrite(tree: Tree, withRequire: boolean): Rewrite {
  const { quote } = styleOf(tree);
  const names = new FreshNames(tree);
  const imports: string[] = [];
  const imported = memoize((key: string): string => {
    const [name = '', from = ''] = key.split(' ');
    const alias = names.take(name, `${name}Of`);
    imports.push(`import { ${alias === name ? name : `${name} as ${alias}`} } from ${quote}node:${from}${quote}`);
    return alias;
  });
  const filename = (): string => `${imported('fileURLToPath url')}(import.meta.url)`;
  const definitions: Record<string, () => string> = {
    require: () => `${imported('createRequire module')}(import.meta.url)`,
    __filename: filename,
    __dirname: () => `${imported('dirname path')}(${filename()})`,
  };
  // A `require` from `createRequire` has no `main`, so code that reads it stays and is reported.
  const isDefinable = ({ role, members }: Mention): boolean =>
    members[0] !== 'main' && (role !== 'assigned' || members.length > 0);
  const wanted = Object.keys(definitions)
    .filter((name) => withRequire || name !== 'require')
    .filter((name) => globalMentions(tree, name).length > 0 && globalMentions(tree, name).every(isDefinable));
  if (wanted.length === 0) return [];
  const constants = wanted.map((name) => `const ${name} = ${definitions[name]?.()}`);
  const declared = tree.program.body.filter(
    (node) =>
      'declare' in node &&
      node.declare &&
      declaredNames(node).length > 0 &&
      declaredNames(node).every((name) => wanted.includes(name)),
  );
  return [
    prologue(tree, imports, constants),
    ...declared.map((node) => ({ ...linesAround(tree, node, startOf(node)), text: '' })),
  ];
}

/** `import('./a').B`, for a module whose `export =` is now its default. */
export function importTypeRewrite(tree: Tree, offset: number): Rewrite {
  const node = tree.all('TSImportType').find(({ argument }) => startOf(argument) === offset - 1);
  if (!node || (node.qualifier && dottedName(node.qualifier)?.[0] === 'default')) return [];
  return [insertAt(skipTrivia(tree.text, endOf(node.argument)) + 1, '.default')];
}

export function dotenvRewrite(tree: Tree, statement: t.Node): Rewrite {
  const { quote, semicolon } = styleOf(tree);
  const line = replaceNode(statement, `import ${quote}dotenv/config${quote}${semicolon}`);
  const callee = /^(.*)\(\);?$/.exec(tree.slice(statement))?.[1] ?? '';
  if (/^require\(['"]dotenv['"]\)\.config$/.test(callee)) return [line];
  const own = tree
    .all('ImportDeclaration')
    .find(({ source, specifiers }) => source.value === 'dotenv' && specifiers.length === 1);
  const binding = own?.specifiers[0] && bindingOf(own.specifiers[0]);
  if (!own || !binding || callee !== (binding.name === 'config' ? binding.alias : `${binding.alias}.config`)) return [];
  return [
    line,
    ...(tree.mentionsOf(binding.alias).length === 1 ? [{ ...linesAround(tree, own, startOf(own)), text: '' }] : []),
  ];
}
