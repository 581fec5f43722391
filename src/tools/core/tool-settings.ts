import path from 'node:path';
import { causeOf } from '../../base/errors.ts';
import { memoize, weakMemoize } from '../../base/memoize.ts';
import { parseYaml } from '../../project/json.ts';
import { isInNodeModules } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { readText } from '../../project/read.ts';
import {
  argumentWith,
  canExtend,
  type Literal,
  type Literals,
  literalAt,
  partsOf,
  readLiterals,
  stringsIn,
} from '../../settings-files/literal.ts';
import { type Keys, nested } from '../../settings-files/set-keys.ts';
import { isSource, SCRIPTS } from '../../text/extensions.ts';
import type { Setting } from './use.ts';

export interface SettingsFile extends Literals {
  file: string;
  text: string;
}

/**
 * Babel reads these as JSON5, which is close enough to YAML.
 * https://babeljs.io/docs/config-files#supported-file-extensions
 */
const MAY_BE_JSON5 = /^\.?babel|\.json5$/;
const CONFIG_ENDING = /(\.(jsonc?|json5|ya?ml)|rc)$/;

/** YAML is read, and never edited. */
function fromYaml(file: string, text: string): SettingsFile {
  try {
    const json = JSON.stringify(parseYaml(text) ?? {});
    return { file, text: json, ...readLiterals(file, json), root: undefined };
  } catch (error) {
    return { file, text: '{}', root: undefined, all: [], imports: [], error: causeOf(error) };
  }
}

/** Reads each file once in a run. The workspaces of a monorepo often have the same text, which is then parsed once. */
const settingsFilesOf = weakMemoize((_project: Project) => {
  const parsed = memoize((name: string) => memoize((text: string) => readLiterals(name, text)));
  const readFile = (file: string): SettingsFile => {
    const [name, text] = [path.basename(file), readText(file)];
    if (!isSource(file) && (/\.ya?ml$/.test(file) || !/^\s*[{[/]/.test(text))) return fromYaml(file, text);
    const literals = parsed(name)(text);
    const isJson5 = literals.error && !isSource(file) && MAY_BE_JSON5.test(name);
    return isJson5
      ? fromYaml(file, text.replace(/(^|\s)\/\/.*|^\s*\/\*[\s\S]*?\*\//gm, ''))
      : { file, text, ...literals };
  };
  const unparsable: SettingsFile[] = [];
  const read = memoize((file: string): SettingsFile => {
    const result = readFile(file);
    if (result.error && (isSource(file) || CONFIG_ENDING.test(file))) unparsable.push(result);
    return result;
  });
  return { read, unparsable };
});

/** The tools' config files that the run has looked at and could not parse. */
export function unparsableSettings(project: Project): readonly SettingsFile[] {
  return settingsFilesOf(project).unparsable;
}

function spreadsOf({ properties }: Literal): Literal[] {
  return properties.flatMap(({ key, value }) => (key === undefined ? value : []));
}

/** A tool's settings: one file or one key of package.json, with the user's files that they import. */
export class ToolSettings {
  readonly file: string;
  readonly files: SettingsFile[] = [];
  /** Where the settings lie in their file. */
  readonly keyPath: string[];

  constructor(project: Project, file: string, keyPath: string[] = []) {
    const { files } = project;
    this.file = file;
    this.keyPath = keyPath;
    const reached = new Set([file]);
    for (const one of reached) {
      const read = settingsFilesOf(project).read(one);
      this.files.push(
        keyPath.length > 0 && !isSource(one) ? { ...read, all: partsOf(literalAt(read.root, keyPath)) } : read,
      );
      // Jest's presets and ESLint's bases are imported by the tool.
      for (const specifier of [...read.imports, ...['preset', 'extends'].flatMap((key) => stringsIn(this.at(key)))]) {
        const base = path.resolve(path.dirname(one), specifier);
        const forms = [
          base,
          base.replace(/js$/, 'ts'),
          ...[...SCRIPTS, '.json', '/index.js'].map((ending) => path.normalize(base + ending)),
        ];
        const found = specifier.startsWith('.') && forms.find((form) => files.isFile(form));
        if (found && !isInNodeModules(found) && path.basename(found) !== 'package.json' && reached.size < 20)
          reached.add(found);
      }
    }
  }

  /** The value at a path, where the file spells that out. */
  at(...keys: string[]): Literal | undefined {
    return literalAt(this.files[0]?.root, [...this.keyPath, ...keys]);
  }

  /** The value of each property of these names, wherever it lies. */
  find(...keys: string[]): (Literal & { source: SettingsFile })[] {
    return this.files.flatMap((source) =>
      source.all.flatMap(({ properties }) =>
        properties.flatMap(({ key = '', value }) => (keys.includes(key) ? { ...value, source } : [])),
      ),
    );
  }

  isOn(key: string): boolean {
    return this.find(key).some(({ value }) => value === true);
  }

  /** Whether any string matches. Comments do not count. */
  names(pattern: RegExp): boolean {
    return this.files.some(({ all }) => all.some(({ value }) => typeof value === 'string' && pattern.test(value)));
  }

  /** The paths that an option holds, also as in `path.join(__dirname, 'a', 'b.json')`. */
  paths(...keys: string[]): string[] {
    return this.find(...keys)
      .filter(({ kind }) => kind === 'scalar' || kind === 'computed')
      .map((literal) => path.posix.join('.', ...stringsIn(literal)).replace('<rootDir>', '.'))
      .filter((found) => found !== '.');
  }

  /** The setting that adds `keys` to the object at a path. */
  setting(keyPath: string[], keys: Keys, purpose: string): Setting {
    const whole = [...this.keyPath, ...keyPath];
    const isRead = (origin: string): boolean =>
      origin === 'ts-jest' || (origin.startsWith('.') && this.files.length > 1);
    const lacks = ({ origin = '', kind }: Literal, key: string): boolean =>
      (isRead(origin) || kind === 'object') && this.find(key).length === 0 && !this.spreadsPackage();
    const whyNotEditable = canExtend(this.files[0]?.root, whole, lacks)
      ? undefined
      : 'the config in this file is not a plain object';
    return { kind: 'setting', file: this.file, keys: nested(whole, keys), purpose, whyNotEditable };
  }

  /**
   * The same for a top-level key that does no harm where it is not needed. If the file only adds to a base of the user's
   * own, and does not have the key itself, the base gets it, once for all that build on it.
   */
  sharedSetting(key: string, keys: Keys, purpose: string): Setting {
    const setting = this.setting([key], keys, purpose);
    const [own, base] = this.files;
    if (!own || this.keyPath.length > 0 || !isSource(this.file)) return setting;
    const origins = (own.root?.kind === 'object' ? spreadsOf(own.root) : [own.root]).map((one) => one?.origin);
    const isBuiltOn = base && origins.length === 1 && origins[0] === own.imports.find((text) => text.startsWith('.'));
    const home = isBuiltOn && origins[0] && !own.text.includes(key) && isSource(base.file) ? base : own;
    // What a caller hands to a function that makes the config is in the caller's file.
    const isParameter = ({ start, end, kind }: Literal): boolean =>
      kind === 'computed' &&
      /^\w+$/.test(home.text.slice(start, end)) &&
      new RegExp(`\\([^()]*\\b${home.text.slice(start, end)}\\b[^()]*\\)\\s*(=>|\\{)`).test(home.text);
    const isEditable = canExtend(argumentWith(home.root, key) ?? home.root, [key], isParameter);
    return isEditable ? { ...setting, file: home.file, whyNotEditable: undefined } : setting;
  }

  private spreadsPackage(): boolean {
    return this.files.slice(1).some(({ root }) => {
      return root?.kind !== 'object' || spreadsOf(root).some(({ origin = '' }) => !/^(\.|ts-jest$)/.test(origin));
    });
  }
}
