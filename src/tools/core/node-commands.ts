/** The commands of a package that start its files in Node: in its scripts, in config files, and in `#!` lines. */

import path from 'node:path';
import type { Manifest } from '../../project/manifests.ts';
import { readText } from '../../project/read.ts';
import type { Config } from '../../project/tsconfig.ts';
import { type Line, scriptLines, simpleCommands, type Token, tokenOf } from '../../settings-files/command-lines.ts';
import { applyEdits, byPosition, type FileSplice } from '../../text/splices.ts';
import { programName } from './commands.ts';
import { TOOLS } from './list.ts';
import type { PackageSetup } from './package-setup.ts';
import { type Loader, Reading, type Surroundings } from './reading.ts';
import type { Doubt } from './use.ts';

export const LOADERS = TOOLS.flatMap(({ loaders = [] }) => loaders);
const RUNNERS = TOOLS.flatMap(({ runners = [] }) => runners);
/** Scripts may call each other in a circle. */
const DEEPEST = 8;

export interface NodeCommand {
  manifest: Manifest;
  /** The name of its script, or of the file that holds it. */
  name: string;
  file: string;
  offset: number;
  isShebang: boolean;
  /** The programs on the way to its files, outermost first. */
  programs: string[];
  /** Empty if it has none. */
  loaders: Loader[];
  /** The user's files that it loads first. */
  entries: string[];
  /** The tsconfig whose `paths` its loader follows. */
  config: Config | undefined;
  /** Why its loader stays, whatever it loads. */
  doubt: Doubt | undefined;
  /** Node gets its files as they are: nothing is preloaded that could compile them. */
  isPlain: boolean;
  /** Every process that it starts inherits the loader. */
  isInEnvironment: boolean;
  /** Its loader cannot load an ES module. `asModule` are the edits after which it can, if there are any. */
  needsCommonJs: boolean;
  asModule: FileSplice[] | undefined;
  /** The edits that take its loader out, and silence some of Node's warnings. */
  without(warnings?: string[]): FileSplice[];
}

type Origin = Pick<NodeCommand, 'manifest' | 'name' | 'file'>;

/** The edits that start a loader's mode for ES modules. They hold only for a command with no flags of that loader. */
function asModuleOf({ loaders, head, flags, doubt, edits, addFlags }: Reading): FileSplice[] | undefined {
  const loader = loaders.find((one) => one.loader.forModules)?.loader;
  const command = loader?.forModules?.command;
  if (!command || doubt || (head && head.text !== 'node') || flags.some((flag) => loader.idleWithValue?.test(flag)))
    return undefined;
  return addFlags && [...(head ? [head] : []), ...addFlags([command]), ...edits];
}

function commandOf(reading: Reading, origin: Origin): NodeCommand {
  const { around, loaders, programs, flags, head, edits, carried } = reading;
  const used = [...new Set(loaders.map(({ loader }) => loader))];
  const isForModules = [...flags, ...loaders.map(({ name }) => name)].some((word) =>
    used.some(({ forModules }) => forModules?.isChosenBy.test(word)),
  );
  const names = programs.map(({ text }) => programName(text));
  const isDirect = head !== undefined || names.at(-1) === 'node';
  const asModule = isDirect ? asModuleOf(reading) : undefined;
  for (const loader of used) loader.readSettings?.(reading);
  const { addFlags } = reading;
  if (carried.length > 0 && !addFlags) reading.keep('it has no place for the flags that Node would need');
  const program = programs.findLast(({ line }) => line.place(0, 0, '').file === origin.file);
  return {
    ...origin,
    offset: program?.line.place(program.start, program.end, '').start ?? edits[0]?.start ?? 0,
    isShebang: false,
    programs: names,
    loaders: used,
    entries: reading.entries,
    config: reading.config ?? around.setup.config(around.cwd),
    doubt: reading.doubt,
    isPlain: used.length === 0 && !reading.doubt && !flags.includes('--require'),
    isInEnvironment: reading.isInEnvironment,
    needsCommonJs: !isForModules && loaders.some(({ loader, name }) => loader.commonJsOnly?.test(name)),
    asModule,
    without(warnings = []) {
      const silenced = flags.includes('--no-warnings') ? [] : warnings.map((code) => `--disable-warning=${code}`);
      const added = [...carried, ...silenced];
      return [...(head ? [head] : []), ...((added.length > 0 && addFlags?.(added)) || []), ...edits];
    },
  };
}

/** Gathers the commands that some lines lead to. */
class Search {
  readonly commands: NodeCommand[] = [];
  private readonly setups: ReadonlyMap<Manifest, PackageSetup>;
  private readonly origin: Origin;
  private depth = 0;

  constructor(setups: Search['setups'], origin: Origin) {
    this.setups = setups;
    this.origin = origin;
  }

  surroundings(setup: PackageSetup, cwd = setup.folder): Surroundings {
    return { loaders: LOADERS, runners: RUNNERS, setup, cwd, readLine: this.readLine };
  }

  add(reading: Reading): void {
    if (reading.loaders.length + reading.entries.length > 0) this.commands.push(commandOf(reading, this.origin));
  }

  readonly readLine = (line: Line, outer: Surroundings, extra: Token[] = []): void => {
    let around = outer;
    const all = this.depth++ < DEEPEST ? simpleCommands(line) : [];
    for (const words of all) {
      if (/^(cd|pushd)$/.test(words[0]?.text ?? '')) around = this.after(around, line, words[1]?.text);
      const reading = new Reading(around);
      reading.run(words === all.at(-1) ? [...words, ...extra] : words);
      this.add(reading);
    }
    this.depth--;
  };

  private after(around: Surroundings, line: Line, folder = '$HOME'): Surroundings {
    const cwd = path.resolve(around.cwd, folder);
    const owner = around.setup.project.manifests.nearest(cwd);
    // A subshell's `cd` ends with it.
    const isLost = line.text.includes('(') || /[$%~]|^-$/.test(folder);
    const doubt = { cause: 'the codemod cannot tell in which folder it runs', fixes: ['change the command by hand'] };
    return { ...around, cwd, setup: (owner && this.setups.get(owner)) ?? around.setup, ...(isLost && { doubt }) };
  }
}

export function nodeCommandsOf(setups: ReadonlyMap<Manifest, PackageSetup>, manifest: Manifest): NodeCommand[] {
  const setup = setups.get(manifest);
  if (!setup) return [];
  const inScripts = [...scriptLines(manifest.path, readText(manifest.path))].flatMap(([name, line]) => {
    const search = new Search(setups, { manifest, name, file: manifest.path });
    search.readLine(line, search.surroundings(setup));
    return search.commands;
  });
  // A config file that no script uses is read as if its tool were called with no arguments.
  const inConfigs = RUNNERS.flatMap((runner) => {
    const [file] = runner.configsIn?.(setup) ?? [];
    if (file === undefined || setup.calls(runner.programs).length > 0) return [];
    const search = new Search(setups, { manifest, name: path.basename(file), file });
    const reading = new Reading(search.surroundings(setup));
    const nowhere: Line = { text: '', place: () => ({ file, start: 0, end: 0, text: '' }) };
    runner.read(reading, tokenOf(nowhere), []);
    search.add(reading);
    return search.commands;
  });
  return [...inScripts, ...inConfigs];
}

/** The command in the `#!` line of a file. */
export function shebangCommandOf(setup: PackageSetup, file: string, text: string): NodeCommand | undefined {
  const [whole = '', head, rest = ''] = /^(#! ?\/usr\/bin\/env +)(?:-S +)?(.*)/.exec(text) ?? [];
  if (!head) return undefined;
  const search = new Search(new Map(), { manifest: setup.manifest, name: '#!', file });
  const reading = new Reading(search.surroundings(setup));
  reading.main = file;
  reading.entries.push(file);
  reading.run(simpleCommands({ text: rest, place: (start, end, own) => ({ file, start, end, text: own }) })[0] ?? []);
  const command = commandOf(reading, { manifest: setup.manifest, name: '#!', file });
  const without = (warnings?: string[]): FileSplice[] => {
    const edited = applyEdits(rest, command.without(warnings).sort(byPosition));
    // Without -S, env takes the rest of the line for one name.
    return [{ file, start: head.length, end: whole.length, text: edited.includes(' ') ? `-S ${edited}` : edited }];
  };
  const offset = whole.length - rest.length + command.offset;
  return { ...command, offset, isShebang: true, asModule: undefined, without };
}
