/** Settings that are keyed by a specifier's text: aliases, externals and Jest's mapper. They must go on matching. */

import path from 'node:path';
import { toPosix } from '../../project/paths.ts';
import { type Literal, literalAt, type Property, partsOf, patternOf, stringsIn } from '../../settings-files/literal.ts';
import { copyProperty } from '../../settings-files/set-keys.ts';
import { withoutExtension } from '../../text/extensions.ts';
import { isRelativeText } from './needs.ts';
import type { SettingsFile, ToolSettings } from './tool-settings.ts';
import type { Need, SpecifierEdit } from './use.ts';

export interface Entry {
  file: string;
  pattern: RegExp;
  /** What the matched text becomes, with `$1` for a group. Absent if it leaves the project, or cannot be read. */
  result?: string;
  /** For an entry that can be repeated under another key. */
  place?: { source: SettingsFile; property: Property; keyFor(text: string): string };
}

export function escapePattern(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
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

/** The aliases and externals in a bundler's settings, and the modules that its plugins replace. */
export function bundlerEntries(settings: ToolSettings): Entry[] {
  const keysIn = (literal: Literal): (string | RegExp)[] =>
    partsOf(literal).flatMap(({ value, properties, kind }) => [
      ...(typeof value === 'string' || value instanceof RegExp ? [value] : []),
      ...(kind === 'object' ? properties.flatMap(({ key }) => key ?? []) : []),
    ]);
  const aliases = settings.find('alias', 'entries').flatMap(({ source, kind, properties }) =>
    properties.flatMap((property): Entry | Entry[] => {
      const { key, value } = property;
      const find = literalAt(value, ['find'])?.value;
      if (typeof find === 'string' || find instanceof RegExp)
        return aliasEntry(source.file, find, literalAt(value, ['replacement']));
      if (kind !== 'object' || key === undefined) return [];
      return {
        ...aliasEntry(source.file, key, value),
        place: { source, property, keyFor: (text) => text + (key.endsWith('$') ? '$' : '') },
      };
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
    const keyFor = (text: string): string => `^${escapePattern(text)}$`;
    return pattern
      ? { file: source.file, pattern, result, place: result?.includes('$') ? undefined : { source, property, keyFor } }
      : [];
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
  const { file = '', place } = entryFor(entries, was === undefined ? asked : before)?.entry ?? {};
  const key = was !== undefined && isRelativeText(asked) === isRelativeText(before) ? place?.keyFor(asked) : undefined;
  const splice = place && key && copyProperty(place.source.text, place.property, key);
  if (key && splice) return [{ kind: 'key', file, splice, key }];
  const cause = `an entry for ${name} in ${path.basename(file)} would ${was === undefined ? 'start' : 'stop'} matching it`;
  return [{ kind: 'limit', cause, fixes: ['make that entry match both spellings or neither'] }];
}
