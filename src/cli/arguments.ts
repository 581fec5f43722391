import { parseArgs } from 'node:util';
import { CHOICES, checkValue } from '../api/settings.ts';
import { UsageError } from '../base/errors.ts';
import type { MigrateOptions } from '../contract/options.ts';

export interface Flag {
  short?: string;
  /** The values that it takes, or a name for its value. A switch has neither. */
  takes?: readonly string[] | string;
  isRepeatable?: boolean;
  help: string;
}

const FORMATS = ['text', 'json', 'github'] as const;
export type Format = (typeof FORMATS)[number];

/** The options, in the groups and the order of the help. */
export const FLAG_GROUPS: Record<string, Record<string, Flag>> = {
  'Common options': {
    'dry-run': { short: 'd', help: 'Print a diff, and write nothing' },
    verify: {
      takes: '<command>',
      isRepeatable: true,
      help: 'Run this before and after the edits, and undo\nthem if it then fails (repeatable). "auto" finds\nyour checks, and formats the edits too',
    },
    'keep-passing': { help: 'If a check fails, undo only the edits that cause\nthat, and prove the rest' },
    'keep-broken': { help: 'If a check fails, leave the edits for you to finish' },
    check: { help: 'List the changes without making them, and exit\nwith 1 if there are any' },
    ignore: { takes: '<glob>', isRepeatable: true, help: 'Do not rewrite these files (repeatable)' },
    'skip-generated': { help: 'Do not rewrite files that say they are generated' },
    help: { short: 'h', help: 'Show this help' },
    version: { short: 'v', help: 'Show the version' },
  },
  'How imports are written': {
    to: { takes: CHOICES.to, help: 'Name the source file (default), the file that tsc\nemits, or no extension' },
    aliases: {
      takes: CHOICES.aliases,
      help: 'Keep tsconfig aliases (default), or turn them\ninto a form that Node runs',
    },
    prefer: { takes: CHOICES.prefer, help: 'Choose this file where a.ts and a.js both fit' },
    'no-types': { help: 'Correct specifiers, and do not add "type"' },
    'type-style': {
      takes: CHOICES.typeStyle,
      help: 'Mark types inline (default), or move them to a\nstatement of their own',
    },
    components: { help: 'Also rewrite Vue, Svelte and Astro scripts' },
    unsafe: { help: 'Also make the edits that may break a build. Use\nit with --verify' },
  },
  'Settings and output': {
    'update-tsconfig': { help: 'Also add the settings for imports that were\ncorrected earlier' },
    'no-update-tsconfig': { help: 'Edit only sources, and warn about settings' },
    tsconfig: { takes: '<file>', help: 'Use this tsconfig for every file' },
    'format-with': { takes: '<command>', help: 'Run this formatter on the changed files. "auto"\nfinds yours' },
    format: { takes: FORMATS, help: 'Choose the format of the report (default: text)' },
  },
  'Running the sources on Node': {
    native: { help: 'Make every change that Node needs in order to\nrun the sources without a loader' },
    scripts: { help: 'Replace tsx and ts-node with node in each command\nthat then does the same' },
    follow: { help: 'Edit only the given files, or those that the\ncommands of --scripts run, and what they load' },
    build: {
      takes: CHOICES.build,
      help: 'With --native: keep the build CommonJS, or switch\nit to ES modules (default: whichever fits)',
    },
    node: { help: 'Complete package paths and JSON imports, and\nreport what Node still cannot run' },
    erasable: { help: 'Rewrite enums and other syntax that Node cannot\nstrip' },
  },
};

export const FLAGS: Record<string, Flag> = Object.assign({}, ...Object.values(FLAG_GROUPS));

export type Invocation =
  { kind: 'help' } | { kind: 'version' } | { kind: 'run'; format: Format; options: MigrateOptions };

function checkOption(name: string, rawName: string, value: string | undefined, isInline: boolean): void {
  const flag = Object.hasOwn(FLAGS, name) ? FLAGS[name] : undefined;
  if (!flag) throw new UsageError(`Unknown option ${rawName}. See --help.`);
  if (!flag.takes) {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    return;
  }
  // `--ignore --dry-run` must not swallow the flag and then write.
  if (!value || (!isInline && value.startsWith('-')))
    throw new UsageError(`${rawName} needs a value: ${[flag.takes].flat().join('|')}.`);
  if (typeof flag.takes !== 'string') checkValue(rawName, value, flag.takes);
}

export function parseArguments(args: string[]): Invocation {
  const options = Object.fromEntries(
    Object.entries(FLAGS).map(([name, { short, takes, isRepeatable = false }]) => [
      name,
      { type: takes ? ('string' as const) : ('boolean' as const), multiple: isRepeatable, ...(short && { short }) },
    ]),
  );
  // The strict mode of `parseArgs` checks the same things, but its messages take several lines.
  const { values, positionals, tokens } = parseArgs({
    args,
    options,
    strict: false,
    allowPositionals: true,
    tokens: true,
  });
  for (const token of tokens) {
    if (token.kind === 'option') checkOption(token.name, token.rawName, token.value, token.inlineValue ?? false);
  }
  if (values.help) return { kind: 'help' };
  if (values.version) return { kind: 'version' };
  const { format = 'text', 'no-types': noTypes, 'no-update-tsconfig': noSettings, ...rest } = values;
  const rival = ['update-tsconfig', 'native'].find((name) => values[name]);
  if (noSettings && rival)
    throw new UsageError(`--no-update-tsconfig cannot be used with --${rival}, which edits settings.`);
  if (noSettings) rest['update-tsconfig'] = false;
  const named = Object.entries(rest).map(([flag, value]) => [
    flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
    value,
  ]);
  const paths = positionals.length > 0 ? positionals : undefined;
  return { kind: 'run', format: format as Format, options: { ...Object.fromEntries(named), paths, types: !noTypes } };
}
