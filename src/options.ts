import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from './errors.ts';
import { statOf } from './project/file-system.ts';
import { isObject } from './project/json.ts';

/** The options that decide how one source file is corrected. */
export interface SourceOptions {
  /** The folder that paths are relative to. Default: `process.cwd()`. */
  cwd?: string;
  /** Settles the ambiguity between a TypeScript and a JavaScript file. */
  prefer?: 'ts' | 'js';
  /** `false` corrects specifiers only. Default: `true`. */
  types?: boolean;
  /** The configuration to use for every file. */
  tsconfig?: string;
  /** Spell the real file (default), the file that tsc emits, or the shortest form. */
  to?: 'ts' | 'js' | 'none';
  /** What becomes of `paths` and `baseUrl` aliases. Default: `keep`. */
  aliases?: 'keep' | 'relative';
  /** Also complete package paths and JSON imports, and report what Node cannot run. */
  node?: boolean;
}

export interface MigrateOptions extends Omit<SourceOptions, 'aliases'> {
  /** Files, folders or globs. Default: `['.']`. */
  paths?: readonly string[];
  /** Write nothing, and put the diff in the report. */
  dryRun?: boolean;
  /** Write nothing. */
  check?: boolean;
  /** Globs of files not to rewrite. */
  ignore?: readonly string[];
  /** What becomes of `paths` and `baseUrl` aliases. `subpath` edits package.json. Default: `keep`. */
  aliases?: 'keep' | 'relative' | 'subpath';
  /** Add the compiler option that the new specifiers need. */
  updateTsconfig?: boolean;
}

/** Options that have been checked, with defaults filled in and `cwd` and `tsconfig` made real paths. */
export type Settings = Required<Omit<MigrateOptions, 'prefer' | 'tsconfig'>> &
  Pick<MigrateOptions, 'prefer' | 'tsconfig'>;

type Shape = 'string' | 'boolean' | 'list' | readonly string[];

export const CHOICES = {
  prefer: ['ts', 'js'],
  to: ['ts', 'js', 'none'],
  aliases: ['keep', 'relative', 'subpath'],
} as const;

const SOURCE_SHAPES: Record<keyof SourceOptions, Shape> = {
  ...CHOICES,
  aliases: ['keep', 'relative'],
  cwd: 'string',
  types: 'boolean',
  tsconfig: 'string',
  node: 'boolean',
};

const MIGRATE_SHAPES: Record<keyof MigrateOptions, Shape> = {
  ...SOURCE_SHAPES,
  ...CHOICES,
  paths: 'list',
  dryRun: 'boolean',
  check: 'boolean',
  ignore: 'list',
  updateTsconfig: 'boolean',
};

function isText(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}

export function checkValue(name: string, value: unknown, shape: Shape): void {
  let wanted: string | undefined;
  if (shape === 'string') wanted = isText(value) ? undefined : 'a path';
  else if (shape === 'boolean') wanted = typeof value === 'boolean' ? undefined : 'true or false';
  else if (shape === 'list')
    wanted = Array.isArray(value) && value.every(isText) ? undefined : 'a list of paths or globs';
  else if (!shape.includes(value as string)) wanted = `${shape.slice(0, -1).join(', ')} or ${shape.at(-1)}`;
  if (wanted) throw new UsageError(`${name} takes ${wanted}, not ${JSON.stringify(value)}.`);
}

/** A misspelt `dryRun` must not turn into a run that writes, so unknown options are refused. */
function check(options: unknown, shapes: Record<string, Shape>): void {
  if (!isObject(options)) throw new UsageError('Options must be an object.');
  for (const [name, value] of Object.entries(options)) {
    const shape = Object.hasOwn(shapes, name) ? shapes[name] : undefined;
    if (!shape) throw new UsageError(`Unknown option ${name}. The options are ${Object.keys(shapes).join(', ')}.`);
    if (value !== undefined) checkValue(name, value, shape);
  }
}

function findConfig(cwd: string, given: string): string {
  let file = path.resolve(cwd, given);
  if (statOf(file)?.isDirectory()) file = path.join(file, 'tsconfig.json');
  if (!statOf(file)?.isFile())
    throw new UsageError(`There is no configuration at ${given}. Give the path of a tsconfig file.`);
  return path.join(fs.realpathSync.native(path.dirname(file)), path.basename(file));
}

function withDefaults(options: MigrateOptions): Settings {
  const given = options.cwd ?? process.cwd();
  if (!statOf(given)?.isDirectory()) throw new UsageError(`The working folder ${given} does not exist.`);
  const cwd = fs.realpathSync.native(given);
  return {
    cwd,
    paths: options.paths ?? ['.'],
    dryRun: options.dryRun ?? false,
    check: options.check ?? false,
    prefer: options.prefer,
    types: options.types ?? true,
    ignore: options.ignore ?? [],
    tsconfig: options.tsconfig === undefined ? undefined : findConfig(cwd, options.tsconfig),
    to: options.to ?? 'ts',
    aliases: options.aliases ?? 'keep',
    updateTsconfig: options.updateTsconfig ?? false,
    node: options.node ?? false,
  };
}

export function migrateSettings(options: MigrateOptions): Settings {
  check(options, MIGRATE_SHAPES);
  if (options.paths?.length === 0) throw new UsageError('paths is empty. Leave it out to migrate the working folder.');
  return withDefaults(options);
}

export function sourceSettings(options: SourceOptions): Settings {
  check(options, SOURCE_SHAPES);
  return withDefaults(options);
}
