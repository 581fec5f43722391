/**
 * npm, pnpm, Yarn, Bun, Lerna and npm-run-all, where they start a script or a program of a package.
 * https://docs.npmjs.com/cli/commands/npm-run
 * https://pnpm.io/cli/run
 * https://yarnpkg.com/cli/run
 * https://bun.com/docs/pm/filter
 */

import type { Blocker } from '../base/blocker.ts';
import { blocker } from '../base/blocker.ts';
import type { Manifest } from '../project/manifests.ts';
import type { Token } from '../settings-files/command-lines.ts';
import { lineIn, tokensOf } from '../settings-files/command-lines.ts';
import { patternOf } from '../settings-files/literal.ts';
import { readShell } from '../settings-files/shell.ts';
import { isSource } from '../text/extensions.ts';
import type { Call, Launch } from './commands/command.ts';
import { byHand } from './commands/command.ts';
import { selectWorkspaces } from './commands/filters.ts';
import { scriptsMatching, scriptsOf } from './commands/scripts.ts';
import { pathsOf } from './commands/words.ts';
import type { Tool } from './core/tool.ts';

const RUNS_SCRIPT = /^(run|run-script|rum|urn)$/;
const RUNS_PROGRAM = /^(exec|x|dlx)$/;
/** They say where the program comes from or how much is printed, and mean nothing once that is `node`. */
const IDLE = /^(--|-[yqsTB]|--(yes|no|no-install|quiet|silent|top-level|binaries-only|prefer-offline|offline))$/;
const FOLDER_FLAG = /^(--prefix|--cwd|--dir|-C)$/;
const FILTER_FLAG = /^(--workspace|--filter(-prod)?|--scope|--include|--from|-F|workspace)$/;
/** pnpm's `--parallel` implies `--recursive`. */
const ALL_FLAG = /^(-r|--recursive|--parallel|-ws|--ws|--workspaces|workspaces|recursive)$/;
/** These add the dependencies or dependents of what the filters select. */
const WIDENS = /^(-[a-z]*R[a-z]*|--recursive|--include-(filtered-)?depend\w+)$/;
const TAKES_VALUE = /^(-p|-j|--(package|jobs|exclude|ignore|(workspace-)?concurrency|reporter|loglevel|resume-from))$/;
/** The managers' own commands, whose arguments are no programs. */
const BUILT_IN = /^(add|remove|install|i|ci|uninstall|up|update|upgrade|why|publish|pack|version|audit|link|deploy)$/;

interface ManagerCall {
  /** The flags and verbs that the manager takes for itself. */
  own: string[];
  filters: string[];
  folder: string | undefined;
  /** The script or program, and its arguments. */
  rest: Token[];
}

function splitArguments({ name: manager, args }: Call): ManagerCall {
  const found: ManagerCall = { own: [], filters: [], folder: undefined, rest: [] };
  let isPassedOn = false;
  for (let i = 0; i < args.length; i++) {
    const word = args[i] as Token;
    const [written = '', inline] = word.text.split(/=(.*)/s);
    const flag = manager === 'npm' && written === '-w' ? '--workspace' : written;
    // npm and Lerna take their own flags after a script's name too.
    const isLate =
      /^(npm|lerna)$/.test(manager) &&
      !isPassedOn &&
      /^--(workspaces?|prefix|if-present|scope|include-.*)$|^--?ws$/.test(flag);
    const isOwn =
      flag.startsWith('-') || RUNS_SCRIPT.test(flag) || /^(exec|x|dlx|foreach|workspaces?|recursive)$/.test(flag);
    if (found.rest.length > 0 ? !isLate : !isOwn) {
      const isSeparator: boolean = word.text === '--' && !isPassedOn;
      isPassedOn ||= isSeparator;
      found.rest.push(word);
      continue;
    }
    found.own.push(flag);
    const takesValue =
      FILTER_FLAG.test(flag) ||
      FOLDER_FLAG.test(flag) ||
      (TAKES_VALUE.test(flag) && !(manager === 'yarn' && flag === '-p'));
    const value = takesValue ? (inline ?? args[++i]?.text ?? '') : '';
    if (FILTER_FLAG.test(flag)) found.filters.push(value);
    else if (FOLDER_FLAG.test(flag)) found.folder = value;
  }
  return found;
}

/** The folders in which the manager runs something. */
function foldersOf({ project, cwd, name: manager }: Call, { own, filters, folder, rest }: ManagerCall): string[] {
  const hasScript = (place: string): boolean =>
    scriptsNamed(rest[0]?.text ?? '', [project.manifests.in(place) ?? []].flat()).length > 0;
  const root = project.workspaces.rootOf(cwd) ?? cwd;
  const starts = folder === undefined ? [cwd] : pathsOf(project, folder, cwd);
  const isWidened = manager !== 'pnpm' && own.some((flag) => WIDENS.test(flag));
  if (
    own.some((flag) => /^(-T|--top-level)$/.test(flag)) &&
    !own.includes('foreach') &&
    cwd !== root &&
    hasScript(root)
  )
    return [root];
  const withRoot = own.some((flag) => /^(-w|-A|--all|--(include-)?workspace-root)$/.test(flag)) ? [root] : [];
  if (filters.length === 0 && manager !== 'lerna' && !own.some((flag) => ALL_FLAG.test(flag)))
    return withRoot.length > 0 ? withRoot : starts;
  const selected = starts.flatMap((start) => selectWorkspaces(project, start, isWidened ? [] : filters));
  // Where the workspaces cannot be found, the command is taken to run here.
  if (project.workspaces.around(cwd).length === 0 && selected.length === 0) return starts;
  return [...selected.map((member) => member.folder), ...withRoot];
}

/** pnpm takes `/^build:/` for every script that matches. */
function scriptsNamed(name: string, packages: readonly Manifest[]): string[] {
  const pattern = /^\/.+\/$/.test(name) ? patternOf(name.slice(1, -1)) : undefined;
  if (!pattern) return packages.some((one) => scriptsOf(one).has(name)) ? [name] : [];
  return [...new Set(packages.flatMap((one) => [...scriptsOf(one).keys()]))].filter((one) => pattern.test(one));
}

function launchesOfManager(call: Call): Launch[] {
  const { project, name: manager, program } = call;
  const invocation = splitArguments(call);
  const { own, rest } = invocation;
  const [name, ...args] = rest;
  const hasVerb = (verb: RegExp): boolean => own.some((word) => verb.test(word));
  const runsProgram = manager.endsWith('x') || hasVerb(RUNS_PROGRAM);
  if (!name || (manager === 'bun' && /^(build|test)$/.test(name.text) && !hasVerb(RUNS_SCRIPT))) return [];
  if (BUILT_IN.test(name.text) && !runsProgram && !hasVerb(RUNS_SCRIPT)) return [];

  const folders = foldersOf(call, invocation);
  const packages = folders.flatMap((folder) => project.manifests.nearest(folder) ?? []);
  const wanted = /^(t|tst)$/.test(name.text) && /^p?npm$/.test(manager) && !hasVerb(RUNS_SCRIPT) ? 'test' : name.text;
  const scripts = runsProgram ? [] : scriptsNamed(wanted, packages);
  const extra = args.filter(({ text }, i) => text !== '--' || i !== args.findIndex((word) => word.text === '--'));
  if (scripts.length > 0) return scripts.map((script) => ({ script, extra, packages }));
  // Yarn finds a script with a colon in its name in any workspace.
  const isShared = !runsProgram && /^(yarn|run)$/.test(manager) && name.text.includes(':');
  const root = project.manifests.in(project.workspaces.rootOf(call.cwd) ?? call.cwd) ?? [];
  const owners = isShared
    ? [root, project.workspaces.around(call.cwd)].flat().filter((one) => scriptsOf(one).has(wanted))
    : [];
  if (owners.length > 0) return [{ script: wanted, extra, packages: owners }];
  if (!runsProgram && (manager === 'npm' || manager === 'lerna' || folders.length > 1)) return [];

  const flag = own.find((word) => !IDLE.test(word) && !RUNS_SCRIPT.test(word) && !RUNS_PROGRAM.test(word));
  const hasLooseFlags = manager === 'npm' && !own.includes('--') && args.some(({ text }) => text.startsWith('-'));
  let doubt: Blocker | undefined;
  if (flag) doubt = byHand(`the codemod cannot tell what ${manager} ${flag} does to the command`);
  else if (hasLooseFlags) doubt = byHand('npm exec takes the flags of the command for its own');
  else if (manager === 'bun' || manager === 'lerna')
    doubt = byHand(`the codemod cannot tell what ${manager} does with the loader`);
  if (name.text.includes(' ')) return [{ line: lineIn(name), extra: args, folders, doubt }];
  return [{ words: rest, folders, doubt, runner: doubt ? undefined : program }];
}

/** https://nodejs.org/api/cli.html#--run */
function launchesOfNode({ project, cwd, args }: Call): Launch[] {
  const index = args.findIndex(({ text }) => /^--run(=|$)/.test(text));
  if (index < 0 || args.slice(0, index).some(({ text }) => isSource(text))) return [];
  const name = args[index]?.text.split('=')[1] ?? args[index + 1]?.text ?? '';
  const separator = args.findIndex(({ text }) => text === '--');
  return scriptsMatching(project, cwd, name, separator < 0 ? [] : args.slice(separator + 1));
}

/** https://github.com/bcomnes/npm-run-all2/blob/master/docs/npm-run-all.md */
function launchesOfRunAll({ project, cwd, args }: Call): Launch[] {
  return args.flatMap((word) => {
    const line = lineIn(word);
    const [first] = readShell(line.text);
    const [name, ...extra] = first && 'words' in first ? tokensOf(line, first.words) : [];
    return name
      ? scriptsMatching(
          project,
          cwd,
          name.text,
          extra.filter(({ text }) => text !== '--'),
        )
      : [];
  });
}

export const packageManagers: Tool = {
  launchers: [
    // In a script, Yarn provides `run` for `yarn run`. `nr` is that of @antfu/ni.
    { programs: /^(npx|bunx|pnpx|npm|pnpm|yarn|bun|lerna|run|nr)$/, launches: launchesOfManager },
    { programs: /^node$/, launches: launchesOfNode },
    { programs: /^(run-[sp]|npm-run-all2?)$/, launches: launchesOfRunAll },
  ],
};

/** Why an ES module cannot import a package under Yarn's Plug'n'Play. */
export const WITHOUT_MODULES = blocker(
  'node-error',
  "Yarn's Plug'n'Play serves no packages to the ES modules of this project",
  'add "type": "module" by hand and install again',
  'set "nodeLinker: node-modules" in .yarnrc.yml',
);
