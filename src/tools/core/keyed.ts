/** Settings that are keyed by a specifier's text: aliases, externals and Jest's mapper. They must go on matching. */

import path from 'node:path';
import { toPosix } from '../../project/paths.ts';
import { type Literal, literalAt, type Property, partsOf, patternOf, stringsIn } from '../../settings-files/literal.ts';
import { copyItem, copyProperty } from '../../settings-files/set-keys.ts';
import { withoutExtension } from '../../text/extensions.ts';
import { escapePattern } from '../../text/patterns.ts';
import type { Splice } from '../../text/splices.ts';
import { isRelativeText } from './needs.ts';
import type { SettingsFile, ToolSettings } from './tool-settings.ts';
import type { Need, SpecifierEdit } from './use.ts';

export interface Entry {
  file: string;
  pattern: RegExp;
  /** What the matched text becomes, with `$1` for a group. Absent if it leaves the project, or cannot be read. */
  result?: string;
  /** For an entry that can be repeated for another specifier: the new key, and the edit that adds it. */
  repeatFor?(text: string): { key: string; splice: Splice | undefined };
}

function resultOf(value: Literal | undefined): string | undefined {
  const parts = stringsIn(value);
  return parts.length > 0 ? path.posix.join(...parts) : undefined;
}

/** A module that a bundler leaves outside. `*` is esbuild's wildcard. */
export function externalEntry(file: string, key: string | RegExp): Entry {
  return { file, pattern: typeof key === 'string' ? new RegExp(`^${escapePattern(key).replace('\\*', '.*')}$`) : key };
}

/** An alias matches a whole specifier, or its first segments. A final `$` is webpack's mark for the whole. */
function aliasEntry(file: string, key: string | RegExp, value: Literal | undefined): Entry {
  const result = resultOf(value);
  if (typeof key !== 'string')
    return {
      file,
      pattern: new RegExp(`^.*?(?:${key.source})(?<rest>.*)`, key.flags),
      result: result && `${result}$<rest>`,
    };
  const rest = key.endsWith('$') ? '' : key.endsWith('/') ? '.*' : '(?:/.*)?';
  // A folder that cannot be read is taken to be the one in tsconfig's `paths`.
  return {
    file,
    pattern: new RegExp(`^${escapePattern(key.replace(/\$$/, ''))}(?<rest>${rest})$`),
    result: `${result ?? ''}/$<rest>`,
  };
}

function repeating(source: SettingsFile, property: Property, keyFor: (text: string) => string): Entry['repeatFor'] {
  return (text) => ({ key: keyFor(text), splice: copyProperty(source.text, property, keyFor(text)) });
}

/**
 * An alias in a list: `{ find, replacement }` for Vite and Rollup, and `{ name, alias }` for webpack.
 * https://vite.dev/config/shared-options#resolve-alias
 */
function listedAlias(source: SettingsFile, item: Property): Entry[] {
  const find = literalAt(item.value, ['find']) ?? literalAt(item.value, ['name']);
  const replacement = literalAt(item.value, ['replacement']) ?? literalAt(item.value, ['alias']);
  if (typeof find?.value !== 'string' && !(find?.value instanceof RegExp)) return [];
  const entry = aliasEntry(source.file, find.value, replacement);
  const repeatFor = (key: string): ReturnType<NonNullable<Entry['repeatFor']>> => ({
    key,
    splice: copyItem(source.text, item, find, key),
  });
  // The copy has a string for its key, which has no groups to refer to, and replaces the whole specifier.
  const isExact = typeof find.value === 'string' || /^\^.*\$$/.test(find.value.source);
  return [isExact && !stringsIn(replacement).some((text) => text.includes('$')) ? { ...entry, repeatFor } : entry];
}

/** The aliases and externals in a bundler's settings, and the modules that its plugins replace. */
export function bundlerEntries(settings: ToolSettings): Entry[] {
  const keysIn = (literal: Literal): (string | RegExp)[] =>
    partsOf(literal).flatMap(({ value, properties, kind }) => [
      ...(typeof value === 'string' || value instanceof RegExp ? [value] : []),
      ...(kind === 'object' ? properties.flatMap(({ key }) => key ?? []) : []),
    ]);
  // A list may be spread into another, or be joined to one by a call.
  const lists = settings.find('alias', 'entries').flatMap(({ source, ...whole }) =>
    partsOf(whole)
      .filter((part) => part === whole || part.kind === 'list')
      .map((part) => ({ ...part, source })),
  );
  const aliases = lists.flatMap(({ source, kind, properties }) =>
    properties.flatMap((property): Entry | Entry[] => {
      const { key, value } = property;
      if (kind === 'list') return listedAlias(source, property);
      if (kind !== 'object' || key === undefined) return [];
      const repeatFor = repeating(source, property, (text) => text + (key.endsWith('$') ? '$' : ''));
      return { ...aliasEntry(source.file, key, value), repeatFor };
    }),
  );
  const replaced = settings.files.flatMap(({ file, all }) =>
    all
      .filter(({ callee = '' }) => /(NormalModuleReplacement|Ignore)Plugin$/.test(callee))
      .flatMap(({ properties }) => (properties[1] ? keysIn(properties[1].value) : []))
      .map((key) => externalEntry(file, key)),
  );
  const externals = settings
    .find('external', 'externals')
    .flatMap((literal) => keysIn(literal).map((key) => externalEntry(literal.source.file, key)));
  return [...externals, ...replaced, ...aliases];
}

/** The entries of an object whose keys are patterns. */
export function patternEntries(literal: Literal & { source: SettingsFile }): Entry[] {
  const { source } = literal;
  return literal.properties.flatMap((property) => {
    const { key, value } = property;
    const pattern = key === undefined ? undefined : patternOf(`^.*?(?:${key}).*`);
    const result = resultOf(value.kind === 'list' ? value.properties[0]?.value : value);
    const repeatFor = result?.includes('$')
      ? undefined
      : repeating(source, property, (text) => `^${escapePattern(text)}$`);
    return pattern ? { file: source.file, pattern, result, repeatFor } : [];
  });
}

export function entryFor(
  entries: readonly Entry[],
  text: string,
): { entry: Entry; result: string | undefined } | undefined {
  const entry = entries.find(({ pattern }) => pattern.test(text));
  return entry && { entry, result: entry.result && text.replace(entry.pattern, entry.result) };
}

function stemOf(file: string): string {
  return withoutExtension(path.posix.normalize(file)).replace(/\/(index)?$/, '');
}

/** Where the entries send a text. Nothing if that is the specifier's own file. */
function diversionOf(entries: readonly Entry[], text: string, target: string): Entry | string | undefined {
  const found = entryFor(entries, text);
  if (!found?.result) return found?.entry;
  const stem = stemOf(found.result).replace(/^(<rootDir>|\.*(\/|$))+/, '');
  const isItself =
    stemOf(found.result) === stemOf(text) || (stem !== '' && stemOf(toPosix(target)).endsWith(`/${stem}`));
  return isItself ? undefined : stem;
}

/** What keeps the entries sending a specifier where they did. `asked` is the text that the tool will see. */
export function keepMatching(name: string, entries: readonly Entry[], edit: SpecifierEdit, asked = edit.after): Need[] {
  const { before, target, isErased } = edit;
  if (isErased || before === edit.after || entries.length === 0) return [];
  const [was, now] = [diversionOf(entries, before, target), diversionOf(entries, asked, target)];
  if (was === now) return [];
  const { file = '', pattern, repeatFor } = entryFor(entries, was === undefined ? asked : before)?.entry ?? {};
  // An alias for a folder would send the copy to that folder, and not to the file in it.
  const isWhole = !pattern?.exec(before)?.groups?.rest;
  const isRepeatable = was !== undefined && isWhole && isRelativeText(asked) === isRelativeText(before);
  const { key, splice } = (isRepeatable && repeatFor?.(asked)) || {};
  if (key && splice) return [{ kind: 'key', file, splice, key }];
  const cause = `an entry for ${name} in ${path.basename(file)} would ${was === undefined ? 'start' : 'stop'} matching it`;
  return [{ kind: 'different-result', cause, fixes: ['make that entry match both spellings or neither'] }];
}
