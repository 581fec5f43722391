/** The formatters and import sorters that a project may have, and how to ask each which files it would change. */

import path from 'node:path';
import { append } from '../../base/append.ts';
import { memoize } from '../../base/memoize.ts';
import { programCommandOf } from '../../project/package-manager.ts';
import { ancestors, isWithin } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { isRewritable } from '../../text/extensions.ts';
import { quoted } from '../../text/quoting.ts';
import type { Command } from '../commands/command.ts';
import type { Toolchain } from '../core/toolchain.ts';

export interface Formatter {
  name: string;
  program: string;
  package: string;
  /** Its config files, and its key in package.json. */
  config: RegExp;
  key?: string;
  /** It formats JSON too. */
  takesJson?: boolean;
  /** The flags of the project's own call that change its result, with `=` after one that has a value. */
  keptFlags?: RegExp;
  /** The arguments under which it writes, and those under which it only lists. */
  write: string;
  list: string;
  /** The files that a listing names. It throws if the output is no listing. */
  listed(output: string): string[];
  /** It also fails for problems that it cannot fix, and then lists no file. */
  isLinter?: boolean;
  /** The exit codes of a run that worked, whatever it found. */
  exitCodes: number[];
  env?: Record<string, string>;
}

const lines = (output: string): string[] => output.split(/\r?\n/).filter(Boolean);

/** In the order in which they run: a linter's fixes may need formatting. */
const FORMATTERS: readonly Formatter[] = [
  {
    // https://eslint.org/docs/latest/use/command-line-interface#--fix-dry-run
    name: 'ESLint',
    program: 'eslint',
    package: 'eslint',
    config: /^(\.eslintrc(\.|$)|eslint\.config\.)/,
    key: 'eslintConfig',
    keptFlags: /^(-c|--config|--ignore-path)=$/,
    isLinter: true,
    write: '--fix',
    list: '--fix-dry-run --format json',
    listed: (output) =>
      (JSON.parse(output) as { filePath: string; output?: string }[]).flatMap((one) =>
        one.output === undefined ? [] : one.filePath,
      ),
    exitCodes: [0, 1],
  },
  {
    // It has no dry run, so any file with a problem counts. https://oxc.rs/docs/guide/usage/linter/cli
    name: 'oxlint',
    program: 'oxlint',
    package: 'oxlint',
    config: /^(\.oxlintrc\.jsonc?$|oxlint\.config\.)/,
    keptFlags: /^(-c|--config)=$/,
    isLinter: true,
    write: '--fix',
    list: '--format json',
    listed: (output) =>
      (JSON.parse(output) as { diagnostics: { filename: string }[] }).diagnostics.map((one) => one.filename),
    exitCodes: [0, 1],
  },
  {
    // Without its linter, `check` formats and sorts imports. https://biomejs.dev/reference/cli/#biome-check
    name: 'Biome',
    program: 'biome',
    package: '@biomejs/biome',
    config: /^\.?biome\.jsonc?$/,
    takesJson: true,
    keptFlags: /^--config-path=$/,
    write: 'check --write --linter-enabled=false --no-errors-on-unmatched',
    list: 'check --linter-enabled=false --no-errors-on-unmatched --reporter=github --max-diagnostics=none',
    listed: (output) => [...output.matchAll(/^::.*?,file=(.*?),line=/gm)].map(([, file = '']) => file),
    exitCodes: [0, 1],
  },
  {
    // https://prettier.io/docs/cli#--list-different
    name: 'Prettier',
    program: 'prettier',
    package: 'prettier',
    config: /^(\.prettierrc|prettier\.config\.)/,
    key: 'prettier',
    takesJson: true,
    keptFlags:
      /^--((config|ignore-path|print-width|tab-width|trailing-comma|arrow-parens|plugin)=|single-quote|use-tabs|no-(semi|bracket-spacing))$/,
    write: '--write',
    list: '--list-different',
    listed: lines,
    exitCodes: [0, 1],
  },
  {
    // https://oxc.rs/docs/guide/usage/formatter/cli
    name: 'oxfmt',
    program: 'oxfmt',
    package: 'oxfmt',
    config: /^(\.oxfmtrc\.jsonc?$|oxfmt\.config\.)/,
    takesJson: true,
    keptFlags: /^(-c|--config)=$/,
    write: '--no-error-on-unmatched-pattern',
    list: '--list-different --no-error-on-unmatched-pattern',
    listed: lines,
    exitCodes: [0, 1],
  },
  {
    // https://dprint.dev/cli/#checking-what-files-arent-formatted
    name: 'dprint',
    program: 'dprint',
    package: 'dprint',
    config: /^\.?dprint\.jsonc?$/,
    takesJson: true,
    keptFlags: /^(-c|--config)=$/,
    write: 'fmt --allow-no-files',
    list: 'check --list-different --allow-no-files',
    listed: lines,
    exitCodes: [0, 20],
    // It downloads a plugin that it has not cached, and has no flag against that. A closed port on this machine stops it.
    env: { HTTPS_PROXY: 'http://127.0.0.1:9', HTTP_PROXY: 'http://127.0.0.1:9', NO_PROXY: '' },
  },
];

/** A formatter, in the folder in which the project runs it, with the files there. */
export interface FormatterUse {
  formatter: Formatter;
  cwd: string;
  /** The commands under which it writes, and only lists. */
  write: string;
  list: string;
  files: string[];
}

function flagsOfCall({ keptFlags }: Formatter, call: Command | undefined): string[] {
  return (call?.words ?? []).flatMap((word, i, words) => {
    if (keptFlags?.test(`${word}=`)) return [word, words[i + 1] ?? ''];
    return keptFlags?.test(word.replace(/=.*/, '=')) ? word : [];
  });
}

/** The formatters that are installed, and that a config file or a script at or above some files shows to be in use. */
export function formattersOf(project: Project, toolchain: Toolchain, files: readonly string[]): FormatterUse[] {
  return FORMATTERS.flatMap((formatter) => {
    const callIn = (folder: string): Command | undefined => {
      const manifest = project.manifests.in(folder);
      return (
        manifest &&
        toolchain.setups
          .get(manifest)
          ?.calls(new RegExp(`^${formatter.program}$`))
          .find(({ cwd }) => cwd === folder)
      );
    };
    const isHome = memoize(
      (folder: string): boolean =>
        project.manifests.in(folder) !== undefined &&
        (callIn(folder) !== undefined ||
          Boolean(formatter.key && project.manifests.in(folder)?.fields[formatter.key]) ||
          [...(project.files.list(folder)?.keys() ?? [])].some((name) => formatter.config.test(name))),
    );
    const homes = new Map<string, string[]>();
    for (const file of files.filter(
      (one) => isRewritable(one, true) || (formatter.takesJson && /\.jsonc?$/.test(one)),
    )) {
      const top = project.topOf(path.dirname(file));
      const home = ancestors(path.dirname(file)).find((folder) => isWithin(top, folder) && isHome(folder));
      if (home) append(homes, home, file);
    }
    return [...homes].flatMap(([cwd, own]) => {
      const program = programCommandOf(project, formatter.program, formatter.package, cwd);
      const commandFor = (args: string): string =>
        [program, args, ...flagsOfCall(formatter, callIn(cwd)).map(quoted)].join(' ');
      return program
        ? { formatter, cwd, write: commandFor(formatter.write), list: commandFor(formatter.list), files: own }
        : [];
    });
  });
}
