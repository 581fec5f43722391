/** The scripts of a package.json. */

import path from 'node:path';
import { once, weakMemoize } from '../../base/memoize.ts';
import type { JsonObject } from '../../project/json.ts';
import { isObject } from '../../project/json.ts';
import type { Manifest } from '../../project/manifests.ts';
import type { Project } from '../../project/project.ts';
import { readText } from '../../project/read.ts';
import type { Line, Token } from '../../settings-files/command-lines.ts';
import { lineOf, readOnlyLine } from '../../settings-files/command-lines.ts';
import { literalAt, readLiteral } from '../../settings-files/literal.ts';
import { escapePattern } from '../../text/patterns.ts';
import type { Launch, Script } from './command.ts';

/** The keys under which a script's command is written. https://github.com/google/wireit#setup */
function keysOf({ wireit }: JsonObject, name: string): string[] {
  return isObject(wireit) && isObject(wireit[name]) ? ['wireit', name, 'command'] : ['scripts', name];
}

/** A script's command, among the fields of a package.json. */
export function scriptText(fields: JsonObject, name: string): string {
  const value = keysOf(fields, name).reduce(
    (inner: unknown, key) => (isObject(inner) ? inner[key] : undefined),
    fields,
  );
  return typeof value === 'string' ? value : '';
}

/** A package's scripts, by name. Only an edit needs the place of a word, so the file is parsed for that on demand. */
export const scriptsOf = weakMemoize((manifest: Manifest): ReadonlyMap<string, Script> => {
  const { path: file, folder, fields } = manifest;
  const text = once(() => readText(file));
  const root = once(() => readLiteral(file, text()));
  const names = [fields.scripts, fields.wireit].flatMap((list) => (isObject(list) ? Object.keys(list) : []));
  const scriptOf = (name: string): Script => {
    const written = once(() => {
      const literal = literalAt(root(), keysOf(fields, name));
      return (literal && lineOf(file, text(), literal)) ?? readOnlyLine(file, '');
    });
    const line: Line = { text: scriptText(fields, name), file, place: (...edit) => written().place(...edit) };
    return { manifest, name, line, cwd: folder };
  };
  return new Map(names.map((name) => [name, scriptOf(name)]));
});

/** The scripts that wireit runs before one, each with its package. https://github.com/google/wireit#dependencies */
export function prerequisitesOf({ manifests }: Project, { manifest, name }: Script): Script[] {
  const { wireit } = manifest.fields;
  const own = isObject(wireit) ? wireit[name] : undefined;
  return (isObject(own) ? [own.dependencies ?? []].flat() : []).flatMap((entry: unknown) => {
    const [, folder = '.', script = ''] =
      /^(?:(\.[^:]*):)?(.*)/.exec(String(isObject(entry) ? entry.script : entry)) ?? [];
    const owner = manifests.in(path.resolve(manifest.folder, folder));
    return (owner && scriptsOf(owner).get(script)) ?? [];
  });
}

/** The launches of the scripts that a name such as `build:*` stands for, in the package of a folder. */
export function scriptsMatching({ manifests }: Project, cwd: string, pattern: string, extra: Token[] = []): Launch[] {
  const manifest = manifests.nearest(cwd);
  if (!manifest) return [];
  const matcher = new RegExp(`^${escapePattern(pattern).replace(/(\\\*)+/g, '.*')}$`);
  const names = [...scriptsOf(manifest).keys()].filter((name) => matcher.test(name));
  return names.map((script) => ({ script, extra, packages: [manifest] }));
}
