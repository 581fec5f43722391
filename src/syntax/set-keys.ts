/** Edits to JSON that keep its comments and layout. jsonc-parser's own `modify` reformats the lines around an edit. */
import type { Node } from 'jsonc-parser';
import { indentAt, lineEndAt } from '../text/lines.ts';
import type { Splice } from '../text/splices.ts';
import { skipTrivia } from '../text/trivia.ts';
import { jsonc, withPlainSpaces } from './json.ts';

/** A key and its value as JSON, or an object of such. */
type Entry = [key: string, value: string | Entry[]];

const REST_OF_LINE = /(?:[ \t]*(?:\/\/[^\r\n]*|\/\*[\s\S]*?\*\/))*(?:[ \t]*(?=[\r\n]))?/y;

function endOf(node: Node): number {
  return node.offset + node.length;
}

function propertyOf(object: Node | undefined, key: string): Node | undefined {
  // Of two equal keys, the last one counts.
  return object?.children?.findLast((property) => property.children?.[0]?.value === key)?.children?.[1];
}

/** `line` is what precedes each entry: a line end and an indent, or a space. */
function print(entries: Entry[], line: string, unit: string): string {
  const inner = line === ' ' ? line : line + unit;
  const printValue = (value: Entry[1]): string =>
    typeof value === 'string' ? value : `{${print(value, inner, unit)}${line}}`;
  return entries.map(([key, value]) => `${line}${JSON.stringify(key)}: ${printValue(value)}`).join(',');
}

function insert(text: string, root: Node, object: Node, entries: Entry[]): Splice[] {
  const at = (offset: number, addition: string): Splice => ({ start: offset, end: offset, text: addition });
  const isMultiline = (from: number, to: number): boolean => /[\r\n]/.test(text.slice(from, to));
  const afterComments = (offset: number): number => {
    REST_OF_LINE.lastIndex = offset;
    return REST_OF_LINE.test(text) ? REST_OF_LINE.lastIndex : offset;
  };
  const unit = indentAt(text, root.children?.[0]?.offset ?? 0) || '  ';
  const lineEnd = lineEndAt(text, object.offset);
  const last = object.children?.at(-1);

  if (!last) {
    const open = afterComments(object.offset + 1);
    const outer = lineEnd + indentAt(text, object.offset);
    if (!isMultiline(root.offset, endOf(root)))
      return [at(open, `${print(entries, ' ', unit)}${text[open] === '}' ? ' ' : ''}`)];
    return [at(open, print(entries, outer + unit, unit) + (isMultiline(open, endOf(object)) ? '' : outer))];
  }
  const next = skipTrivia(text, endOf(last));
  const hasTrailingComma = text[next] === ',';
  if (!isMultiline(object.offset, last.offset)) return [at(endOf(last), `,${print(entries, ' ', unit)}`)];
  const lines = print(entries, lineEnd + indentAt(text, last.offset), unit);
  if (hasTrailingComma) return [at(afterComments(next + 1), `${lines},`)];
  const end = afterComments(endOf(last));
  return end === endOf(last) ? [at(end, `,${lines}`)] : [at(endOf(last), ','), at(end, lines)];
}

/** Sets keys of the object under `section`, which is created if need be. Values are JSON text. */
export function setInSection(original: string, section: string, entries: [key: string, value: string][]): Splice[] {
  const text = withPlainSpaces(original);
  const root = jsonc().parseTree(text, [], { allowTrailingComma: true });
  if (!root) {
    const lineEnd = lineEndAt(text, 0);
    const opening = text === '' || /[\r\n]$/.test(text) ? '' : lineEnd;
    const body = print([[section, entries]], `${lineEnd}  `, '  ');
    return [{ start: text.length, end: text.length, text: `${opening}{${body}${lineEnd}}${lineEnd}` }];
  }
  const object = propertyOf(root, section);
  if (!object) return insert(text, root, root, [[section, entries]]);
  if (object.type !== 'object')
    return [{ start: object.offset, end: endOf(object), text: `{${print(entries, ' ', '')} }` }];
  const replaced = entries.flatMap(([key, value]) => {
    const old = propertyOf(object, key);
    return old ? { start: old.offset, end: endOf(old), text: value } : [];
  });
  const added = entries.filter(([key]) => !propertyOf(object, key));
  return added.length > 0 ? [...replaced, ...insert(text, root, object, added)] : replaced;
}
