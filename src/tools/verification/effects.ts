/** What one command does besides checking, by its program, its subcommands and its flags. */

import path from 'node:path';
import { ancestors } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { isAssignment } from '../../settings-files/shell.ts';
import { scanSpecifiers } from '../../syntax/scan-specifiers.ts';
import { isSource } from '../../text/extensions.ts';
import type { Command } from '../commands/command.ts';
import { EFFECTS, type Effect, programNamed } from '../commands/programs.ts';
import { programName } from '../commands/words.ts';
import { isKnownProgram } from '../core/list.ts';

const { serves, watches, publishes, changesData, fixes, downloads, isUnreadable } = EFFECTS;

/** A word that gives a command away, among its subcommands or in the name of its program, script or file. */
const VERBS: [verb: RegExp, effect: Effect][] = [
  [/^((un|re)?(publish|deploy)|release|push|upload|ship|promote|submit|provision|rollout)$/, publishes],
  [/^(sync|migrate|reset|seed|drop|truncate|wipe|destroy|rollback|purge)$/, changesData],
  [/^watch$/, watches],
  [/^fix$/, fixes],
  [/^(serve|dev|start|preview)$/, serves],
];

/** These nouns give it away too, as in `migration:run`, unless the name says that it only builds or copies such files. */
const NOUNS: [noun: RegExp, effect: Effect][] = [
  [/^(deploy(ments?|ing|er)|publish(ing|er)|upload(s|ing|er))$/, publishes],
  [/^(migrat(ions?|or)|seed(s|ing|ers?))$/, changesData],
];
const BUILDS = /^(build|bundle|compile|copy)$/;

/** The flags that mean the same to every program. */
const FLAGS: [flag: RegExp, effect: Effect][] = [
  [/ --watch(All|-path)?(?![\w-]|[= ]false)/, watches],
  [/ --(serve|servedir|open|ui)\b/, serves],
  [/ --(fix(?!-dry-run|[= ]false)|write(?![= ]false)|apply|update-?[sS]napshots?|test-update-snapshots)\b/, fixes],
  [/ --(publish|deploy|upload|push)\b(?![= ](never|false))/, publishes],
  [/ --(migrate|remote)(?![\w-])/, changesData],
];

/** A package manager's own commands that fetch or change packages. */
const INSTALLS =
  /^(dlx|create|init|install|i|it|cit|ci|add|remove|rm|uninstall|up|update|upgrade|audit|outdated|dedupe|prune|fetch|rebuild|link|focus|set|self-update|bootstrap)$/;
/** Its own commands that stay on the machine. Where they lead to scripts, those are followed. */
const LOCAL_COMMAND = /^(run|run-script|test|t|build|pack|ls|list|why|root|bin|prefix|constraints|-v|--version)$/;
const RUNS_FILE = /^(node|tsx|ts-node(-\w+)?|esno|jiti|zx|vite-node|python3?|ruby|perl|php|(ba|z|da)?sh)$/;
const VARIABLE = /\$|%\w+%|\{\}/;

function effectOfName(name: string): Effect | undefined {
  const words = name.split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  return [...VERBS, ...(has(BUILDS) ? [] : NOUNS)].find(([pattern]) => has(pattern))?.[1];
}

/** A file such as deploy/index.js is named by its folder. One such as fix-esm.js mends what a build has written. */
function effectOfFile(file: string): Effect | undefined {
  const { dir, name } = path.parse(file);
  const effect = effectOfName(/^(index|main|run|cli)$/.test(name) ? path.basename(dir) : name);
  return effect === fixes && !/^fix$|lint|format/i.test(name) ? undefined : effect;
}

/** `build:dev` builds for development, but `lint:fix` and `test:watch` do what they say. */
export function effectOfScriptName(name: string): Effect | undefined {
  const effect = effectOfName(name);
  return effect === serves && /^(build|compile)/.test(name) ? undefined : effect;
}

/** npx fetches a program that is not installed, or of which a version is named. */
function isFetched({ files }: Project, { parent, program, cwd }: Command): boolean {
  const runner = parent?.words.filter((word) => !isAssignment(word)).join(' ') ?? '';
  if (!program || !/^(npx|bunx|npm (exec|x)|bun x)( |$)/.test(runner)) return false;
  const isInstalled = (folder: string): boolean =>
    files.kind(path.join(folder, 'node_modules/.bin', program.text)) !== undefined;
  return program.text !== 'node' && !ancestors(cwd).some(isInstalled);
}

/** A word after a flag may be that flag's value, as in `--mode dev`, or a subcommand, as in `--verbose deploy`. */
function effectOfSubcommands(args: readonly string[]): Effect | undefined {
  const effects = args.map((word, i) => {
    if (!/^[a-z][\w:-]*$/i.test(word)) return undefined;
    const effect = effectOfName(word);
    const mayBeValue = /^-[^=]+$/.test(args[i - 1] ?? '') && args[i - 1] !== '--';
    return (mayBeValue || args.slice(0, i).includes('build')) && (effect === serves || word === 'release')
      ? undefined
      : effect;
  });
  return effects.find(Boolean);
}

/** A subcommand such as `fmt` writes unless it is told to check. */
function formats(args: readonly string[]): boolean {
  const isChecking = /check|--list-different/.test(args.join(' '));
  return /^(\S*[/:])?(fmt|format)(:write|\.\w+)?$/.test(args[0] ?? '') && !isChecking;
}

/** A script or a task is judged by what it runs. Whatever else a package manager is asked to do must be known. */
function effectOfManager(name: string, { launchesScripts, isWrapper }: Command, args: string[]): Effect | undefined {
  const words = args.filter((word) => !word.startsWith('-'));
  if (launchesScripts) return undefined;
  if (words.some((word) => INSTALLS.test(word))) return downloads;
  if (isWrapper) return undefined;
  if (name === 'yarn' && words.length === 0) return downloads;
  if (words.includes('version')) return publishes;
  const isLocal = /^(run|nr|npm-run-all)/.test(name) || args.some((word) => LOCAL_COMMAND.test(word));
  const mayFindNone = args.some((word) => /^(-r|--recursive|--filter.*|-F|--if-present)$/.test(word));
  const isKnown = (isLocal || mayFindNone) && !args.some((word) => VARIABLE.test(word));
  return effectOfSubcommands(words) ?? (isKnown ? undefined : isUnreadable);
}

function effectOfCode(code: string): Effect | undefined {
  if (/child_process|execa|subprocess|\bsystem\b/.test(code)) return isUnreadable;
  return scanSpecifiers(code).map(effectOfFile).find(Boolean);
}

function effectOfInterpreter(args: string[]): Effect | undefined {
  if (args.includes('--test')) return undefined;
  const valuesOf = (flag: RegExp): string[] => args.filter((_, i) => flag.test(args[i - 1] ?? ''));
  const [code] = valuesOf(/^(-[ep]|--eval|--print)$/);
  if (code !== undefined) return effectOfCode(code);
  const preloaded = valuesOf(/^(-r|--require|--import|--loader)$/);
  const operands = args.filter((word) => !word.startsWith('-') && !preloaded.includes(word));
  const file = operands.find(isSource) ?? operands[0] ?? '';
  if (VARIABLE.test(path.basename(file))) return isUnreadable;
  // A package's program may be started by its path, as in `node node_modules/typeorm/cli.js`, or by `python -m`.
  const owner =
    /.*node_modules\/(?:\.bin\/|@[^/]+\/)?([^/]+)/.exec(file)?.[1] ?? valuesOf(/^-m$/).find((one) => one === file);
  const rest = args.slice(args.indexOf(file) + 1);
  if (owner) return effectOfCall(owner, rest);
  return (
    [...preloaded, file].map(effectOfFile).find(Boolean) ??
    effectOfSubcommands(rest) ??
    (formats([file, ...rest]) ? fixes : undefined)
  );
}

/** What a program does with some arguments, apart from the commands that it starts. */
function effectOfCall(name: string, args: string[]): Effect | undefined {
  const { takes, effects, isSafeWith, compilesNothing } = programNamed(name);
  const text = args.join(' ');
  if (isSafeWith?.test(text)) return undefined;
  const listed = effects.find(([, pattern]) => pattern.test(text))?.[0];
  const flagged = takes === 'text' ? undefined : FLAGS.find(([flag]) => flag.test(` ${text}`))?.[1];
  if (takes) return listed ?? flagged;
  if (RUNS_FILE.test(name)) return flagged ?? effectOfInterpreter(args);
  const hasHiddenSubcommand = !isKnownProgram(name) && !compilesNothing && /^\$\{?\w+\}?$/.test(args[0] ?? '');
  return (
    flagged ??
    (compilesNothing ? undefined : effectOfName(path.basename(name))) ??
    effectOfSubcommands(args) ??
    listed ??
    (formats(args) ? fixes : hasHiddenSubcommand ? isUnreadable : undefined)
  );
}

export function effectOfCommand(project: Project, command: Command): Effect | undefined {
  const { program, args, isWrapper, words, variables } = command;
  if (!program) return undefined;
  if (VARIABLE.test(path.basename(program.text)) || /\.(ps1|bat)$/.test(program.text)) return isUnreadable;
  const name = programName(program.text);
  const all = args.map(({ text }) => text);
  const own = isWrapper ? words.slice(variables.length + 1) : all;
  if (programNamed(name).takes === 'scripts') {
    // Yarn and pnpm take a word that is none of their scripts for a program, unless it is a command of their own.
    const next =
      isWrapper && !own.some((word) => /^(exec|x|run)$/.test(word)) ? all.slice(own.length, own.length + 1) : [];
    return effectOfCall(name, own) ?? effectOfManager(name, command, [...own, ...next]);
  }
  // The words that an unknown program seems to start may be its own subcommands.
  const isGuess = isWrapper && !isKnownProgram(name);
  return effectOfCall(name, isGuess ? all : own) ?? (isFetched(project, command) ? downloads : undefined);
}
