import { parseArgs } from 'node:util';
import { UsageError } from '../base/errors.ts';
import type { MigrateOptions } from '../contract/options.ts';
import { CHOICES, checkValue } from '../run/settings.ts';

interface Flag {
  short?: string;
  /** The values that it takes, or a name for its value. A switch has neither. */
  takes?: readonly string[] | string;
  isRepeatable?: boolean;
  help: string;
}

const FORMATS = ['text', 'json', 'github'] as const;
export type Format = (typeof FORMATS)[number];

export const FLAGS: Record<string, Flag> = {
  'dry-run': { short: 'd', help: 'Write nothing; print a diff that git apply takes' },
  check: { help: 'Write nothing; list changes, exit 1 if any' },
  format: { takes: FORMATS, help: 'How to report (default: text)' },
  prefer: { takes: CHOICES.prefer, help: 'Which to choose where a.ts and a.js both fit' },
  'no-types': { help: 'Correct specifiers only' },
  'type-style': {
    takes: CHOICES.typeStyle,
    help: 'Mark types inline (default), or move them to a\nstatement of their own',
  },
  components: { help: 'Also rewrite Vue, Svelte and Astro scripts' },
  ignore: { takes: '<glob>', isRepeatable: true, help: 'Do not rewrite these files (repeatable)' },
  tsconfig: { takes: '<file>', help: 'Use this configuration for every file' },
  to: { takes: CHOICES.to, help: 'Spell the real file (default), the emitted file,\nor the shortest form' },
  aliases: {
    takes: CHOICES.aliases,
    help: 'Keep tsconfig aliases (default), or turn them\ninto a form that Node runs',
  },
  'update-tsconfig': { help: 'Add the settings that tsc and other tools need\nfor the new specifiers' },
  unsafe: { help: 'Also make the edits that would break a build' },
  node: { help: 'Complete package paths and JSON imports; list\nwhat Node still cannot run' },
  erasable: { help: 'Rewrite enums and other syntax that Node cannot\nstrip' },
  native: { help: 'Do all that plain Node needs, and make CommonJS\nsources ES modules' },
  build: {
    takes: CHOICES.build,
    help: 'With --native: keep the build CommonJS, or switch\nit too (default: whichever fits)',
  },
  scripts: { help: 'Drop tsx and ts-node from the commands that Node\ncan run' },
  follow: { help: 'Edit only the given files, or those that the\ncommands of --scripts run, and what they load' },
  verify: {
    takes: '<command>',
    isRepeatable: true,
    help: 'Run this before and after, and put every file\nback if it then fails (repeatable)',
  },
  'format-with': { takes: '<command>', help: 'Run this on the changed files, before --verify' },
  help: { short: 'h', help: 'Show this help' },
  version: { short: 'v', help: 'Show the version' },
};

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
  // Strict mode would check the same, in messages of several lines.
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
  const { format = 'text', 'no-types': noTypes, ...rest } = values;
  const named = Object.entries(rest).map(([flag, value]) => [
    flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
    value,
  ]);
  const paths = positionals.length > 0 ? positionals : undefined;
  return { kind: 'run', format: format as Format, options: { ...Object.fromEntries(named), paths, types: !noTypes } };
}
