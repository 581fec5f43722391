/** A namespace of values as an object, or as properties of its function. Its types stay in a namespace. */

import { endOf, spanOf, startOf } from '../../syntax/nodes.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { indentAt } from '../../text/lines.ts';
import { insertAt, overlapsAny, type Splice } from '../../text/splices.ts';
import { afterComments, skipTrivia } from '../../text/trivia.ts';
import {
  codeEnd,
  linesAround,
  type Rewrite,
  reindent,
  replaceNode,
  type Style,
  startsLine,
  styleOf,
  terminatorAt,
  textWith,
  withExport,
} from '../core/layout.ts';
import { replaceMention } from '../core/names.ts';
import {
  annotationOf,
  hasLiteral,
  initializerOf,
  type NamespaceForm,
  type NamespaceMember,
  PRIMITIVE,
} from './form.ts';

/** The `=` of a member that is a constant. */
function signOf({ text }: Tree, { node }: NamespaceMember): number {
  return skipTrivia(text, endOf((node.type === 'VariableDeclaration' && node.declarations[0]?.id) || node));
}

/** A member's end, with its semicolon replaced. */
function closeWith(tree: Tree, { statement }: NamespaceMember, text: string): Splice {
  const end = codeEnd(tree, statement);
  return { start: tree.text[end - 1] === ';' ? end - 1 : end, end, text };
}

function asObject(tree: Tree, { node, name, block, values }: NamespaceForm, ending: string): Splice[] {
  const splices = values.flatMap((member) => {
    const { statement, node: declaration, names } = member;
    const start = startOf(statement);
    const opening =
      declaration.type === 'FunctionDeclaration' && declaration.id
        ? {
            start,
            end: startOf(declaration.id),
            text: `${declaration.async ? 'async ' : ''}${declaration.generator ? '*' : ''}`,
          }
        : { start, end: signOf(tree, member) + 1, text: `${names[0]}:` };
    return [opening, closeWith(tree, member, ',')];
  });
  const strays = block.body.filter(({ type }) => type === 'EmptyStatement').map((stray) => replaceNode(stray, ''));
  return [
    { start: startOf(node), end: endOf(node.id), text: `const ${name} =` },
    ...splices,
    ...strays,
    insertAt(endOf(node), (hasLiteral(values, PRIMITIVE) ? ' as const' : '') + ending),
  ];
}

function asFunction(tree: Tree, { node, name, block, values }: NamespaceForm, ending: string, style: Style): Splice[] {
  const { text } = tree;
  const exported = values.filter(({ isExported }) => isExported);
  // tsc set an overloaded function at its implementation.
  const names = exported.flatMap((member) => (member.node.type === 'TSDeclareFunction' ? [] : member.names));
  const close = endOf(block) - 1;
  const result = names.length > 0 ? `return { ${names.join(', ')} } as const` : 'return {}';
  const indent = indentAt(text, close);
  const at = close - indent.length;
  const gap = /\n\r?\n$/.test(text.slice(at - 3, at)) ? '' : style.eol;
  return [
    { start: startOf(node), end: endOf(node.id), text: `const ${name} = (() =>` },
    ...exported.map(({ statement, node: declaration }) => ({
      start: startOf(statement),
      end: startOf(declaration),
      text: '',
    })),
    startsLine(text, close)
      ? insertAt(at, gap + indent + style.unit + result + style.semicolon + style.eol)
      : insertAt(close, `${/[;}]\s*$/.test(text.slice(startOf(block), close)) ? '' : '; '}${result}; `),
    insertAt(endOf(node), `)()${ending}`),
  ];
}

function asProperties(tree: Tree, form: NamespaceForm, inner: Splice[], style: Style): Splice[] {
  const { text } = tree;
  const { node, name, block, values } = form;
  const splices = values.flatMap((member) => {
    const { statement, node: declaration, names } = member;
    const target = `${name}.${names[0]} =`;
    const ending = terminatorAt(text, endOf(statement), style);
    const start = startOf(statement);
    if (declaration.type === 'FunctionDeclaration')
      return [{ start, end: startOf(declaration), text: `${target} ` }, closeWith(tree, member, ending)];
    const annotation = annotationOf(member);
    const value = initializerOf(member);
    const opening = { start, end: signOf(tree, member) + 1, text: target };
    // A function's property would widen.
    if (!annotation && value && /^(String|Numeric|Boolean)Literal$/.test(value.type))
      return [opening, insertAt(endOf(value), ' as const')];
    if (!annotation || !value) return [opening];
    const isLoose = /Arrow|Conditional|Logical|Binary|Assignment/.test(value.type);
    const cast = `${isLoose ? ')' : ''} as ${textWith(tree, spanOf(annotation), inner)}`;
    return [opening, insertAt(startOf(value), isLoose ? '(' : ''), insertAt(endOf(value), cast)];
  });
  const outer = withExport(tree, node);
  const body = { start: startOf(block) + 1, end: endOf(block) - 1 };
  const indent = indentAt(text, startOf(outer));
  const own = [...inner.filter((splice) => !overlapsAny(splice, splices)), ...splices];
  const shifts = reindent(tree, body, indent + style.unit, indent).filter((splice) => !overlapsAny(splice, own));
  return [replaceNode(outer, textWith(tree, body, [...own, ...shifts]).trim())];
}

/** The namespace that keeps the types. One that the values use must now be exported from it. */
function typesAfter(
  tree: Tree,
  { node, name, types }: NamespaceForm,
  qualified: Mention[],
  splices: Splice[],
  style: Style,
): string {
  if (types.length === 0) return '';
  const { text } = tree;
  const line = style.eol + indentAt(text, startOf(node));
  const members = types.map(({ statement, isExported, names }) => {
    const isNeeded =
      !isExported && qualified.some((mention) => mention.space === 'type' && names.includes(mention.name));
    const own = [...splices, ...(isNeeded ? [insertAt(startOf(statement), 'export ')] : [])];
    return line + style.unit + textWith(tree, linesAround(tree, statement), own).trim();
  });
  return `${line}${withExport(tree, node) === node ? '' : 'export '}namespace ${name} {${members.join('')}${line}}`;
}

export function namespaceRewrite(tree: Tree, form: NamespaceForm): Rewrite {
  const { text } = tree;
  const { kind, node, name, types, mentions } = form;
  const style = styleOf(tree);
  const removed = types.map(({ statement }) => {
    const { start, end } = linesAround(tree, statement);
    const blank = startsLine(text, start) ? (/^[ \t]*\r?\n/.exec(text.slice(end, end + 80))?.[0] ?? '') : '';
    return { start, end: end + blank.length, text: '' };
  });
  const qualified = mentions.filter((mention) =>
    overlapsAny(mention, removed) ? mention.space !== 'type' : mention.space === 'type' || kind !== 'function',
  );
  const qualifiers = qualified.map((mention) => replaceMention(mention, `${name}.${mention.name}`));
  const inner = [...removed, ...qualifiers.filter((splice) => !overlapsAny(splice, removed))];
  const after = typesAfter(tree, form, qualified, qualifiers, style);
  const ending = after ? style.semicolon : terminatorAt(text, endOf(node), style);
  const rest = insertAt(afterComments(text, endOf(node)), after);
  if (kind === 'properties') return [...asProperties(tree, form, inner, style), rest];
  return [
    ...inner,
    ...(kind === 'object' ? asObject(tree, form, ending) : asFunction(tree, form, ending, style)),
    rest,
  ];
}

/** `module M` as `namespace M`. */
export function keywordRewrites(tree: Tree): Rewrite[] {
  return tree.all('TSModuleDeclaration').flatMap((node) => {
    const start = node.declare ? skipTrivia(tree.text, startOf(node) + 'declare'.length) : startOf(node);
    const isOld = node.id.type === 'Identifier' && start < startOf(node.id) && tree.text.startsWith('module', start);
    return isOld ? [[{ start, end: start + 'module'.length, text: 'namespace' }]] : [];
  });
}
