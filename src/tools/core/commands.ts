/** The commands in a package's scripts, as a shell and a package manager would run them. They are never run. */
import path from 'node:path';
import { compileGlob, foldersBelow, isGlob } from '../../project/globs.ts';
import { isObject, stringsOf } from '../../project/json.ts';
import type { Manifest } from '../../project/manifests.ts';
import { child } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { isAssignment, readShell, type Step } from '../../settings-files/shell.ts';

export interface Command {
  /** Assignments to variables included. */
  words: string[];
  cwd: string;
  /** The script that leads to it, and its package. */
  script: string;
  manifest: Manifest;
}

/** Programs whose arguments are text, or the names of other scripts. */
const TAKES_NAMES = /^(echo|printf|turbo|nx|rm|rimraf|mkdir|for)$/;
/** Programs whose arguments are whole commands. */
export const TAKES_COMMANDS = /^(sh|bash|concurrently|conc|nodemon|cross-env-shell|chokidar|onchange|tsc-watch|watch)$/;
/** In a script, Yarn provides `run` for `yarn run`. */
const MANAGER = /^(npm|pnpm|yarn|bun|lerna|run)$/;
const FOLDER_FLAG = /^(--prefix|--cwd|--dir|-C)(?:=(.*))?$/;
const FILTER_FLAG = /^(--workspace|--filter|--scope|--include|--from|-F|workspace)(?:=(.*))?$/;
const VARIABLE = /\$\{[^}]*\}|\$\w+|%\w+%|\{\}/g;
const DEEPEST = 8;

export function scriptsOf({ fields }: Manifest): Map<string, string> {
  const scripts = Object.entries(isObject(fields.scripts) ? fields.scripts : {});
  const wired = isObject(fields.wireit) ? fields.wireit : {};
  return new Map(
    scripts.map(([name, line]) => [name, stringsOf(isObject(wired[name]) ? wired[name].command : line).join()]),
  );
}

/** A program's name, without the path to its file. */
export function programName(word: string): string {
  return word.replace(/^.*(?:node_modules|bin)\/(?:.*\/)?|\.([cm]?js|cmd)$|(?<=.)@[\w.^~]+$/g, '');
}

/** The files and folders that a word names. What a variable holds is unknown, so it may name any. */
export function pathsOf({ files }: Project, word: string, cwd: string): string[] {
  const pattern = word.replace(/^\$\{?(PWD|INIT_CWD)\}?/, '.').replace(VARIABLE, '**');
  const literal = path.resolve(cwd, pattern);
  if (files.kind(literal)) return [literal];
  if (!/[*?{[]/.test(pattern) || !isGlob(pattern)) return [];
  const { base, depth, matches } = compileGlob(files, cwd, pattern);
  return foldersBelow(files, base, depth - 1)
    .flatMap((folder) => [...(files.list(folder)?.keys() ?? [])].map((name) => child(folder, name)))
    .filter(matches);
}

/** Where a package manager runs something, and what. */
function delegated(
  project: Project,
  [manager, ...words]: string[],
  cwd: string,
): { folders: string[]; words: string[] } {
  const members = (): readonly Manifest[] => project.workspaces.around(cwd);
  let folders = manager === 'lerna' ? members().map(({ folder }) => folder) : [cwd];
  const rest: string[] = [];
  let isPassed = false;
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    // npm takes its own flags after a script's name too.
    isPassed ||= word === '--' && rest.length > 0;
    const isOwn =
      rest.length === 0 ||
      (manager === 'npm' && !isPassed && /^(-w|-ws|--workspaces?|--prefix|--if-present)(=|$)/.test(word));
    const flag = isOwn && manager === 'npm' && word === '-w' ? '--workspace' : isOwn ? word : '';
    const [, filter, wanted = filter && words.shift()] = FILTER_FLAG.exec(flag) ?? [];
    const [, folder, place = folder && words.shift()] = FOLDER_FLAG.exec(flag) ?? [];
    if (place) folders = pathsOf(project, place, cwd);
    else if (wanted || /^(-r|--recursive|-ws|--workspaces|workspaces)$/.test(flag)) {
      const named = members().filter(
        (one) => one.fields.name === wanted || one.folder === path.resolve(cwd, wanted ?? ''),
      );
      folders = (wanted && named.length > 0 ? named : members()).map((one) => one.folder);
    } else if (word !== '--' && !/^(-.*|run|run-script|exec|x|dlx|foreach)$/.test(flag)) rest.push(word);
  }
  return { folders, words: rest };
}

export function commandsOf(project: Project, manifest: Manifest, script: string, line: string): Command[] {
  const isProject = (folder: string): boolean =>
    ['package.json', 'tsconfig.json'].some((name) => project.files.kindIn(folder, name));

  const runScript = (name: string, extra: string[], folder: string, depth: number): Command[] | undefined => {
    const owner = project.manifests.nearest(folder);
    const scripts = owner && scriptsOf(owner);
    if (!owner || !scripts?.has(name)) return undefined;
    const commands = run(readShell(scripts.get(name) ?? ''), [owner.folder], depth + 1);
    const last = commands.pop();
    return last ? [...commands, { ...last, words: [...last.words, ...extra] }] : [];
  };

  const expand = (words: string[], cwd: string, depth: number): Command[] => {
    const at = words.findIndex((word) => !isAssignment(word) && !/^(cross-env|env|npx)$/.test(word));
    const program = programName(words[at] ?? '');
    if (TAKES_NAMES.test(program)) return [];
    if (/^(run-[sp]|npm-run-all2?)$/.test(program)) {
      const patterns = words.slice(at + 1).map((word) => word.replace(/[ *].*/, '*'));
      const isNamed = (name: string): boolean =>
        patterns.some((one) => one === name || (one.endsWith('*') && name.startsWith(one.slice(0, -1))));
      return [...scriptsOf(manifest).keys()]
        .filter((name) => name !== script && isNamed(name))
        .flatMap((name) => runScript(name, [], cwd, depth + 2) ?? []);
    }
    if (MANAGER.test(program) && !(program === 'bun' && words[at + 1] === 'build')) {
      const {
        folders,
        words: [name = '', ...extra],
      } = delegated(project, [program, ...words.slice(at + 1)], cwd);
      const isProgram = words.includes('exec') || words.includes('x') || (program !== 'npm' && folders.length === 1);
      const own = [...words.slice(0, at), ...(name.includes(' ') ? ['sh'] : []), name, ...extra];
      return folders.flatMap(
        (folder) =>
          (words.includes('exec') ? undefined : runScript(name, extra, folder, depth)) ??
          (isProgram && name && depth < DEEPEST ? expand(own, folder, depth + 1) : []),
      );
    }
    const quoted = words.filter(
      (word) => word.includes(' ') && !isAssignment(word) && words.some((one) => TAKES_COMMANDS.test(programName(one))),
    );
    return [{ words, cwd, script, manifest }, ...quoted.flatMap((word) => run(readShell(word), [cwd], depth + 1))];
  };

  const run = (steps: Step[], start: string[], depth: number): Command[] => {
    let folders = start;
    return (depth < DEEPEST ? steps : []).flatMap((step) => {
      if ('subshell' in step) return run(step.subshell, folders, depth + 1);
      const words = step.words.map(({ text }) => text);
      const [program, target = '-'] = words;
      if (program !== 'cd' && program !== 'pushd' && program !== 'popd')
        return folders.flatMap((cwd) => expand(words, cwd, depth));
      const found = [...new Set(folders.flatMap((cwd) => pathsOf(project, target, cwd)))];
      if (target === '-') folders = start;
      else
        folders =
          found.length > 1
            ? found.filter(isProject)
            : found.length > 0
              ? found
              : folders.map((cwd) => path.resolve(cwd, target));
      return [];
    });
  };
  return run(readShell(line), [manifest.folder], 0);
}

/** The calls of a program, each with the words that follow its name. Wrappers such as `npx` may precede it. */
export function callsOf(commands: readonly Command[], program: RegExp): Command[] {
  return commands.flatMap((command) => {
    const { words } = command;
    const at = words.findIndex(
      (word, i) => program.test(programName(word)) && !/^(-b|--builder|--type)$/.test(words[i - 1] ?? ''),
    );
    return at < 0 ? [] : { ...command, words: [...words.slice(at + 1), ...words.slice(0, at).filter(isAssignment)] };
  });
}

/** Each value of `--name value`, `--name=value` or a variable of that name. A flag with none gives `''`. */
export function flagsOf({ words }: Command, ...names: string[]): string[] {
  const plain = (name: string): string => (name.length > 2 ? name.toLowerCase().replace(/(?<=\w)-/g, '') : name);
  return words.flatMap((word, i) => {
    const [name = '', ...value] = word.split('=');
    if (!names.some((one) => plain(one) === plain(name))) return [];
    const next = words[i + 1] ?? '-';
    return value.length > 0 ? value.join('=') : next.startsWith('-') ? '' : next;
  });
}

export function flagOf(command: Command, ...names: string[]): string | undefined {
  return flagsOf(command, ...names).at(-1);
}

/** A switch such as `--noEmit` or `--noEmit false`. */
export function switchOf(command: Command, ...names: string[]): boolean | undefined {
  const value = flagOf(command, ...names);
  return value === undefined ? undefined : value !== 'false';
}
