import path from 'node:path';
import { UsageError } from '../base/errors.ts';
import type { MigrateOptions, Settings, SourceOptions } from '../contract/options.ts';
import { AUTO } from '../contract/options.ts';
import { realPathOf, statOf } from '../project/file-system.ts';
import { isObject } from '../project/json.ts';

type OptionType = 'string' | 'boolean' | 'list' | 'command' | 'commands' | readonly string[];

export const CHOICES = {
  prefer: ['ts', 'js'],
  to: ['ts', 'js', 'none'],
  aliases: ['keep', 'relative', 'subpath'],
  typeStyle: ['inline', 'separate'],
  build: ['keep', 'esm'],
} as const;

const SOURCE_SHAPES: Record<keyof SourceOptions, OptionType> = {
  prefer: CHOICES.prefer,
  to: CHOICES.to,
  aliases: ['keep', 'relative'],
  typeStyle: CHOICES.typeStyle,
  cwd: 'string',
  types: 'boolean',
  tsconfig: 'string',
  node: 'boolean',
  erasable: 'boolean',
  components: 'boolean',
  unsafe: 'boolean',
};

const MIGRATE_SHAPES: Record<keyof MigrateOptions, OptionType> = {
  ...SOURCE_SHAPES,
  ...CHOICES,
  paths: 'list',
  dryRun: 'boolean',
  check: 'boolean',
  ignore: 'list',
  skipGenerated: 'boolean',
  updateTsconfig: 'boolean',
  native: 'boolean',
  scripts: 'boolean',
  follow: 'boolean',
  verify: 'commands',
  keepPassing: 'boolean',
  keepBroken: 'boolean',
  formatWith: 'command',
};

function isText(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}

function isCommand(value: unknown): boolean {
  return typeof value === 'string' && value.trim() !== '' && !value.includes('\0');
}

export function checkValue(name: string, value: unknown, shape: OptionType): void {
  let wanted: string | undefined;
  if (shape === 'string') wanted = isText(value) ? undefined : 'a path';
  else if (shape === 'boolean') wanted = typeof value === 'boolean' ? undefined : 'true or false';
  else if (shape === 'command') wanted = isCommand(value) ? undefined : 'a command';
  else if (shape === 'commands')
    wanted = Array.isArray(value) && value.every(isCommand) ? undefined : 'a list of commands';
  else if (shape === 'list')
    wanted = Array.isArray(value) && value.every(isText) ? undefined : 'a list of paths or globs';
  else if (!shape.includes(value as string)) wanted = `${shape.slice(0, -1).join(', ')} or ${shape.at(-1)}`;
  if (wanted) throw new UsageError(`${name} takes ${wanted}, not ${JSON.stringify(value)}.`);
}

/** A misspelt `dryRun` must not turn into a run that writes, so unknown options are refused. */
function check(options: unknown, shapes: Record<string, OptionType>): void {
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
    throw new UsageError(`There is no tsconfig at ${given}. Give the path of a tsconfig file.`);
  return path.join(realPathOf(path.dirname(file)), path.basename(file));
}

function withDefaults(options: MigrateOptions): Settings {
  const given = options.cwd ?? process.cwd();
  if (!statOf(given)?.isDirectory()) throw new UsageError(`The working folder ${given} does not exist.`);
  const cwd = realPathOf(given);
  const { native = false, scripts = false, follow = false, updateTsconfig } = options;
  return {
    given: options,
    cwd,
    paths: options.paths ?? (follow ? [] : ['.']),
    dryRun: options.dryRun ?? false,
    check: options.check ?? false,
    prefer: options.prefer,
    types: options.types ?? true,
    ignore: options.ignore ?? [],
    skipGenerated: options.skipGenerated ?? false,
    tsconfig: options.tsconfig === undefined ? undefined : findConfig(cwd, options.tsconfig),
    to: options.to ?? 'ts',
    aliases: options.aliases ?? (native ? 'fitting' : 'keep'),
    addsSettingsFor: native || updateTsconfig ? 'all' : updateTsconfig === false ? 'none' : 'edits',
    node: native || scripts || (options.node ?? false),
    erasable: native || (options.erasable ?? false),
    components: native || (options.components ?? false),
    typeStyle: options.typeStyle ?? 'inline',
    native,
    build: options.build,
    scripts,
    follow,
    unsafe: options.unsafe ?? false,
    verify: options.verify ?? [],
    keepPassing: options.keepPassing ?? false,
    keepBroken: options.keepBroken ?? false,
    formatWith: options.formatWith?.trim() ?? (options.verify?.includes(AUTO) ? AUTO : undefined),
  };
}

export function migrateSettings(options: MigrateOptions): Settings {
  check(options, MIGRATE_SHAPES);
  const forNode = options.native ? '--native' : options.scripts ? '--scripts' : undefined;
  if (forNode && ((options.to ?? 'ts') !== 'ts' || options.types === false))
    throw new UsageError(
      `${forNode} cannot be used with --to js, --to none or --no-types, because Node needs real file names and "type".`,
    );
  if ((options.verify?.length || options.formatWith) && options.check)
    throw new UsageError('--verify and --format-with work on written files, so they cannot be used with --check.');
  if (options.keepPassing && options.keepBroken)
    throw new UsageError('--keep-passing cannot be used with --keep-broken.');
  if ((options.keepPassing || options.keepBroken) && !options.verify?.length)
    throw new UsageError(`${options.keepPassing ? '--keep-passing' : '--keep-broken'} requires --verify.`);
  if (options.build && !options.native) throw new UsageError('--build requires --native.');
  if (options.follow && options.build === 'esm')
    throw new UsageError('--follow changes the format of no package, so it cannot be used with --build esm.');
  if (options.follow && !options.paths && !options.scripts)
    throw new UsageError(
      '--follow needs somewhere to start. Give it a path, or add --scripts to start from your commands.',
    );
  if (options.paths?.length === 0) throw new UsageError('paths is empty. Leave it out to migrate the working folder.');
  return withDefaults(options);
}

export function sourceSettings(options: SourceOptions): Settings {
  check(options, SOURCE_SHAPES);
  return withDefaults({ ...options, updateTsconfig: false });
}
