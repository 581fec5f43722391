/**
 * Edits to settings that keep their comments and layout. jsonc-parser's own `modify` reformats the lines around an
 * edit.
 */

import { isSource } from '../text/extensions.ts';
import { indentAt, lineEndAt, spansLines } from '../text/lines.ts';
import type { Span } from '../text/splices.ts';
import { insertAt, type Splice } from '../text/splices.ts';
import { afterComments, skipTrivia } from '../text/trivia.ts';
import { withPlainSpaces } from './json.ts';
import { argumentWith, type Literal, type Property, propertyNamed, readLiteral } from './literal.ts';

/** The values to set. A nested object is merged with the one that is there. */
export interface Keys {
  [key: string]: boolean | string | (string | number)[] | Keys;
}

export function areKeys(value: Keys[string] | undefined): value is Keys {
  return typeof value === 'object' && !Array.isArray(value);
}

/** `keys` under a path of objects. */
export function nested(keyPath: readonly string[], keys: Keys): Keys {
  return keyPath.reduceRight((inner, key) => ({ [key]: inner }), keys);
}

/** Fewer keys than this are often in order by chance. */
const FEWEST_SORTED = 3;

interface ObjectLayout {
  isScript: boolean;
  quote: string;
  /** One level of indentation. */
  unit: string;
  hasTrailingComma: boolean;
}

function printValue(value: Keys[string] | number, line: string, layout: ObjectLayout): string {
  if (Array.isArray(value)) return `[${value.map((item) => printValue(item, line, layout)).join(', ')}]`;
  if (typeof value !== 'object') return JSON.stringify(value).replace(/^"|"$/g, layout.quote);
  const comma = line !== ' ' && layout.isScript && layout.hasTrailingComma ? ',' : '';
  return `{${printEntries(value, line === ' ' ? line : line + layout.unit, layout)}${comma}${line}}`;
}

/** `line` is what precedes each entry: a line end and an indent, or a space. */
function printEntries(keys: Keys, line: string, layout: ObjectLayout): string {
  const printKey = (key: string): string =>
    layout.isScript && /^\w+$/.test(key) ? key : printValue(key, line, layout);
  return Object.entries(keys)
    .map(([key, value]) => `${line}${printKey(key)}: ${printValue(value, line, layout)}`)
    .join(',');
}

/** The keys on one line, as a message quotes them. */
export function describeKeys(file: string, keys: Keys): string {
  const isScript = isSource(file);
  return printEntries(keys, ' ', { isScript, quote: isScript ? "'" : '"', unit: '', hasTrailingComma: false }).trim();
}

function insert(text: string, root: Literal, object: Literal, keys: Keys, layout: ObjectLayout): Splice[] {
  const lineEnd = lineEndAt(text, object.start);
  const last = object.properties.at(-1);
  if (!last) {
    const open = afterComments(text, object.start + 1);
    const outer = lineEnd + indentAt(text, object.start);
    if (!spansLines(text, root.start, root.end))
      return [insertAt(open, `${printEntries(keys, ' ', layout)}${text[open] === '}' ? ' ' : ''}`)];
    return [
      insertAt(
        open,
        printEntries(keys, outer + layout.unit, layout) + (spansLines(text, open, object.end) ? '' : outer),
      ),
    ];
  }
  const next = skipTrivia(text, last.end);
  const hasTrailingComma = text[next] === ',';
  if (!spansLines(text, object.start, last.start)) return [insertAt(last.end, `,${printEntries(keys, ' ', layout)}`)];
  const lines = printEntries(keys, lineEnd + indentAt(text, last.start), { ...layout, hasTrailingComma });
  if (hasTrailingComma) return [insertAt(afterComments(text, next + 1), `${lines},`)];
  const end = afterComments(text, last.end);
  return end === last.end ? [insertAt(end, `,${lines}`)] : [insertAt(last.end, ','), insertAt(end, lines)];
}

/** Where the keys of an object are in alphabetical order, which a linter may demand, new ones keep it so. */
function insertInOrder(text: string, root: Literal, object: Literal, keys: Keys, layout: ObjectLayout): Splice[] {
  const { properties } = object;
  const isBefore = (a = '', b = ''): boolean => a.toLowerCase() < b.toLowerCase();
  const isSorted =
    properties.length >= FEWEST_SORTED &&
    properties.every(({ key }, i) => i === 0 || isBefore(properties[i - 1]?.key, key));
  if (!isSorted) return insert(text, root, object, keys, layout);
  const sorted = Object.entries(keys).sort(([a], [b]) => (isBefore(a, b) ? -1 : 1));
  const groups = new Map<number, Keys>();
  for (const [key, value] of sorted) {
    const next = properties.findIndex((property) => isBefore(key, property.key));
    groups.set(next, { ...groups.get(next), [key]: value });
  }
  return [...groups].flatMap(([next, own]) => {
    const [previous, property] = [properties[next - 1], properties[next]];
    if (!property) return insert(text, root, object, own, layout);
    const line = spansLines(text, object.start, property.start)
      ? lineEndAt(text, object.start) + indentAt(text, property.start)
      : ' ';
    // A comment above the next key stays with that key.
    const gap = previous ? skipTrivia(text, previous.end) + 1 : object.start + 1;
    return insertAt(line === ' ' ? gap : afterComments(text, gap), `${printEntries(own, line, layout)},`);
  });
}

/** The splices that set keys in a JSON file, or in the object that a script exports. */
export function setKeys(file: string, original: string, keys: Keys): Splice[] {
  const isScript = isSource(file);
  const text = isScript ? original : withPlainSpaces(original);
  const root = readLiteral(file, text);
  const layout: ObjectLayout = {
    isScript,
    quote: isScript ? (/['"]/.exec(text.slice(root?.start))?.[0] ?? "'") : '"',
    unit: indentAt(text, root?.properties[0]?.start ?? 0) || '  ',
    hasTrailingComma: false,
  };
  if (!root) {
    const lineEnd = lineEndAt(text, 0);
    const opening = text === '' || /[\r\n]$/.test(text) ? '' : lineEnd;
    return [{ start: text.length, end: text.length, text: opening + printValue(keys, lineEnd, layout) + lineEnd }];
  }
  const isCompilerOptions = (object: Literal): boolean => object === propertyNamed(root, 'compilerOptions')?.value;
  const merge = (object: Literal, wanted: Keys): Splice[] => {
    const added: Keys = {};
    const splices = Object.entries(wanted).flatMap(([key, value]) => {
      const old = propertyNamed(object, key)?.value;
      if (!old) added[key] = value;
      else if (areKeys(value) && old.kind !== 'scalar') return merge(old, value);
      return old ? { start: old.start, end: old.end, text: printValue(value, ' ', layout) } : [];
    });
    const add = isCompilerOptions(object) ? insertInOrder : insert;
    return Object.keys(added).length > 0 ? [...splices, ...add(text, root, object, added, layout)] : splices;
  };
  return merge(argumentWith(root, Object.keys(keys)[0] ?? '') ?? root, keys).sort((a, b) => a.start - b.start);
}

/** Removes some entries of an object or a list, with their commas. */
export function withoutEntries(text: string, { properties }: Literal, removed: readonly Property[]): Splice[] {
  const lastKept = properties.findLast((one) => !removed.includes(one));
  return removed.map((one) => {
    const i = properties.indexOf(one);
    if (lastKept && one.start > lastKept.start)
      return { start: properties[i - 1]?.end ?? one.start, end: one.end, text: '' };
    const next = skipTrivia(text, one.end);
    const end = text[next] === ',' ? next + 1 : one.end;
    const gap = properties[i + 1] ? (/^\s*/.exec(text.slice(end))?.[0].length ?? 0) : 0;
    return { start: one.start, end: end + gap, text: '' };
  });
}

/** Repeats a property under another key, just before it. */
export function copyProperty(text: string, { start, end }: Property, key: string): Splice | undefined {
  const [head, quote] = /^(['"])(?:(?!\1)[^\\]|\\.)*\1\s*:/.exec(text.slice(start, end)) ?? [];
  if (!head || !quote || key.includes(quote)) return undefined;
  return insertBefore(text, start, `${inQuotes(key, quote)}:${text.slice(start + head.length, end)}`);
}

/** Repeats an item of a list just before it, with another text for one of its strings or regular expressions. */
export function copyItem(text: string, item: Span, old: Span, value: string): Splice | undefined {
  const quote = /['"]/.exec(text.slice(old.start, item.end))?.[0] ?? "'";
  // An item that is a constant's name has its parts elsewhere.
  if (old.start < item.start || old.end > item.end || value.includes(quote)) return undefined;
  const copy = text.slice(item.start, old.start) + inQuotes(value, quote) + text.slice(old.end, item.end);
  return insertBefore(text, item.start, copy);
}

function inQuotes(value: string, quote: string): string {
  return JSON.stringify(value).replace(/^"|"$/g, quote);
}

/** Adds an entry before the one at an offset, on a line of its own if that one has its own. */
function insertBefore(text: string, start: number, entry: string): Splice {
  const indent = indentAt(text, start);
  const gap = /[\r\n]/.test(text[start - indent.length - 1] ?? '') ? lineEndAt(text, start) + indent : ' ';
  return insertAt(start, `${entry},${gap}`);
}
