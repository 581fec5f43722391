/** Tells the scripts that do more than check, and which `--verify auto` therefore never runs. */

import path from 'node:path';
import { indexBy } from '../../base/append.ts';
import { memoize, once } from '../../base/memoize.ts';
import { ancestors } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { readText } from '../../project/read.ts';
import { readOnlyLine } from '../../settings-files/command-lines.ts';
import { literalAt, stringsIn } from '../../settings-files/literal.ts';
import { isAssignment } from '../../settings-files/shell.ts';
import { isSource } from '../../text/extensions.ts';
import type { Command, Script } from '../commands/command.ts';
import type { ScriptRun } from '../commands/reader.ts';
import { scriptsOf } from '../commands/scripts.ts';
import { programName } from '../commands/words.ts';
import { ToolSettings } from '../core/tool-settings.ts';
import type { Toolchain } from '../core/toolchain.ts';

/** What a script does, as it completes "it …", and the command that does so. */
export interface SideEffect {
  effect: string;
  command: string;
}

const [SERVES, WATCHES, PUBLISHES, FIXES, DOWNLOADS] = [
  'starts a server',
  'watches files',
  'publishes or deploys',
  'fixes files',
  'downloads',
];

/** A word that gives a command away, as its subcommand or in the name of its program, script or file. */
const VERBS: [verb: RegExp, effect: string][] = [
  [/^(serve|dev|start|preview)$/, SERVES],
  [/^watch$/, WATCHES],
  [/^(publish|deploy|release|push|upload)$/, PUBLISHES],
  [/^fix$/, FIXES],
];

/** Each pattern is matched against a command's program and arguments, joined by spaces. */
const COMMANDS: [command: RegExp, effect: string][] = [
  [/ --watch(All|-path)?(?![\w-]|[= ]false)|^(nodemon|chokidar|onchange|watchexec|ts-node-dev|tsnd)\b/, WATCHES],
  [
    /^(tsc|tsgo|vue-tsc|rollup|rolldown|webpack|babel|swc|vite|vitest|mocha|ava|tsdown|sass|postcss|tailwindcss) (.* )?-w( |$)/,
    WATCHES,
  ],
  [/^(ng test(?!.* --(no-watch|watch=false))|karma start(?!.* --single-run))/, WATCHES],
  [/^(vite|next|parcel|storybook)( -.*)?$|^parcel (?!build)| --(serve|servedir|open|ui)\b/, SERVES],
  [/^(http-server|live-server|webpack-dev-server|browser-sync|sirv|server-test|pm2|cypress|playwright test)\b/, SERVES],
  [
    /^(vercel(?! build)|netlify(?! build)|gh-pages|surge|np|bumpp|changelogen|codecov|coveralls|chromatic)\b/,
    PUBLISHES,
  ],
  [/^git (commit|tag|checkout|reset|stash|add)\b|^(changeset|npm|pnpm|yarn|lerna) version\b/, PUBLISHES],
  [/ --(fix(?!-dry-run|[= ]false)|write(?![= ]false)|apply|update-?[sS]napshots?|test-update-snapshots)\b/, FIXES],
  [/^(prettier|oxfmt) (.* )?-\w*w\w*( |$)|^(jest|vitest|ava) (.* )?(-u|--update)( |$)/, FIXES],
  [/^(lint-staged|nano-staged|pretty-quick(?!.* --check)|automd|doctoc|knip .*--fix)\b/, FIXES],
  // These write unless they are told to check. Biome is the other way round.
  [
    /^(oxfmt|sort-package-json|(?!biome )\S+ (\S*[/:])?(fmt|format)(:write|\.\w+)?( |$))(?!.*(check|--list-different|(^| )-[lc]( |$)))/,
    FIXES,
  ],
  [/^(curl|wget|docker(-compose)?|git (clone|fetch|pull)|playwright install|yarn$)\b/, DOWNLOADS],
  [/^(pnpx|(npm|pnpm|yarn|bun) (-\S+ )*(dlx|install|i|ci|add|update|upgrade|audit))( |$)/, DOWNLOADS],
];

/** Programs whose first argument is a path or a pattern, and no subcommand. */
const TAKES_PATHS =
  /^(echo|printf|rm|rimraf|del|mkdir|mkdirp|cp|mv|cat|shx|grep|eslint|oxlint|prettier|jest|mocha|ava|tsc|babel|swc|esbuild|tsup|karma)$/;
const TASK_RUNNER = /^(turbo|nx)$/;
const NO_SUBCOMMAND = /^(npm|pnpm|yarn|bun|lerna|run|run-[sp]|npm-run-all2?|turbo|nx)$/;

function effectOfName(name: string): string | undefined {
  const words = name.split(/[^a-z]+/i);
  return VERBS.find(([verb]) => words.some((word) => verb.test(word)))?.[1];
}

/** `build:dev` builds for development, but `lint:fix` and `test:watch` do what they say. */
function effectOfScriptName(name: string): string | undefined {
  const effect = effectOfName(name);
  return effect === SERVES && /^(build|compile)/.test(name) ? undefined : effect;
}

/** npx fetches a program that is not installed. */
function isFetched({ files }: Project, { parent, program, cwd }: Command): boolean {
  if (
    !program ||
    !parent ||
    !/^(npx|bunx|npm (exec|x)|bun x)( |$)/.test(parent.words.filter((word) => !isAssignment(word)).join(' '))
  )
    return false;
  const isInstalled = (folder: string): boolean =>
    files.kind(path.join(folder, 'node_modules/.bin', program.text)) !== undefined;
  return program.text !== 'node' && !ancestors(cwd).some(isInstalled);
}

function effectOfCommand(project: Project, command: Command): string | undefined {
  const { program, args, isWrapper, words, variables } = command;
  const name = programName(program?.text ?? '');
  if (/^(echo|printf)$/.test(name)) return undefined;
  const own = isWrapper ? words.slice(variables.length + 1) : args.map(({ text }) => text);
  // The name of a script or a task is judged by what that runs, and the flags after it where they arrive.
  const callsScript = NO_SUBCOMMAND.test(name) && words.length === variables.length + 1 && !isWrapper;
  const text = [name, ...(callsScript ? own.filter((word) => word.startsWith('-')) : own)].join(' ');
  const listed = COMMANDS.find(([pattern]) =>
    pattern.test(callsScript && name === 'yarn' && own.length > 0 ? `${text} ` : text),
  )?.[1];
  if (listed) return listed;
  if (isFetched(project, command)) return DOWNLOADS;
  const [first = ''] =
    TAKES_PATHS.test(name) || callsScript
      ? []
      : own.filter((word, i) => !word.startsWith('-') && !/^-[^=]+$/.test(own[i - 1] ?? ''));
  const script =
    /^(node|tsx|ts-node|sh|bash)$/.test(name) && !own.includes('--test') ? (own.find(isSource) ?? first) : first;
  return (
    effectOfName(path.basename(name)) ?? (own.includes('--test') ? undefined : effectOfName(path.basename(script)))
  );
}

/** Follows a script further than a build needs: into its `pre` and `post` scripts, tasks and shell scripts. */
export class SideEffects {
  private readonly project: Project;
  private readonly toolchain: Toolchain;

  constructor(project: Project, toolchain: Toolchain) {
    this.project = project;
    this.toolchain = toolchain;
  }

  private readonly scriptsNamed = once(() =>
    indexBy(this.toolchain.manifests.flatMap(this.toolchain.scriptsIn), ({ name }) => [name]),
  );

  /** The tasks that Turborepo and Nx run before each. https://turborepo.com/docs/reference/configuration#dependson */
  private readonly prerequisites = once(() => {
    const files = [...this.toolchain.setups.values()].flatMap((setup) =>
      setup.named(/^(turbo\.jsonc?|nx\.json|project\.json)$/),
    );
    const tasks = files
      .flatMap((file) => new ToolSettings(this.project, file).find('tasks', 'pipeline', 'targetDefaults', 'targets'))
      .flatMap(({ properties }) => properties);
    const tasksNamed = indexBy(tasks, ({ key = '' }) => [key.replace(/.*#/, '')]);
    return (task: string): string[] =>
      tasksNamed(task).flatMap(({ value }) => stringsIn(literalAt(value, ['dependsOn'])));
  });

  /** Every workspace's script for each task that a command of Turborepo or Nx may start. */
  private tasksOf({ program, args }: Command): Script[] {
    if (!TASK_RUNNER.test(programName(program?.text ?? ''))) return [];
    const tasks = new Set(args.flatMap(({ text }) => text.replace(/^--targets?=/, '').split(',')));
    for (const task of tasks) {
      // `^build`, `web#build` and `web:build` all name the task `build`.
      tasks.add(task.replace(/^\^|.*#/, ''));
      if (programName(program?.text ?? '') === 'nx') tasks.add(task.replace(/^[^:]*:/, ''));
      for (const other of this.prerequisites()(task)) tasks.add(other);
    }
    return [...tasks].flatMap(this.scriptsNamed());
  }

  private readonly shellScriptAt = memoize((file: string): Script[] => {
    const manifest = this.project.manifests.ownerOf(file);
    return manifest ? [{ manifest, name: '', line: readOnlyLine(file, readText(file)), cwd: manifest.folder }] : [];
  });

  private shellScriptsOf({ words, cwd }: Command): Script[] {
    const files = words.filter((word) => word.endsWith('.sh')).map((word) => path.resolve(cwd, word));
    return files.filter((file) => this.project.files.isFile(file)).flatMap(this.shellScriptAt);
  }

  /** Everything that running a script may run. */
  readonly runsOf = memoize((start: Script): ReadonlySet<ScriptRun> => {
    const { reader } = this.toolchain;
    const reached = new Set([reader.read(start)]);
    for (const { script, calls, commands } of reached) {
      const hooks = ['pre', 'post'].flatMap((when) => scriptsOf(script.manifest).get(when + script.name) ?? []);
      const others = commands.flatMap((command) => [...this.tasksOf(command), ...this.shellScriptsOf(command)]);
      for (const run of [...calls, ...[...hooks, ...others].map((one) => reader.read(one))]) reached.add(run);
    }
    return reached;
  });

  of(start: Script): SideEffect | undefined {
    for (const { script, commands } of this.runsOf(start)) {
      const named = effectOfScriptName(script.name);
      if (named) return { effect: named, command: script.name };
      for (const command of commands) {
        const effect = effectOfCommand(this.project, command);
        const words = [command.program ?? [], command.args].flat().map(({ text }) => text);
        if (effect) return { effect, command: words.join(' ') };
      }
    }
    return undefined;
  }
}
