/** The commands of a package that start its files in Node: in its scripts, in config files, and in `#!` lines. */

import path from 'node:path';
import type { Blocker } from '../../base/blocker.ts';
import type { Manifest } from '../../project/manifests.ts';
import type { Config } from '../../project/tsconfig.ts';
import { type Line, readOnlyLine, type Token } from '../../settings-files/command-lines.ts';
import { applyEdits, byPosition, type FileSplice } from '../../text/splices.ts';
import type { Command, Script } from '../commands/command.ts';
import type { ScriptRun } from '../commands/reader.ts';
import { type CommandReader, reachedFrom } from '../commands/reader.ts';
import { programName } from '../commands/words.ts';
import { LOADERS, RUNNERS } from './list.ts';
import type { PackageSetup } from './package-setup.ts';
import { type Loader, Reading } from './reading.ts';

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
  doubt: Blocker | undefined;
  /** Node gets its files as they are: nothing is preloaded that could compile them. */
  isPlain: boolean;
  /** `node --watch` would take the place of its loader's watcher. */
  isWatching: boolean;
  /** Every process that it starts inherits the loader. */
  isInEnvironment: boolean;
  /** Its loader cannot load an ES module. `asModule` are the edits after which it can, if there are any. */
  needsCommonJs: boolean;
  asModule: FileSplice[] | undefined;
  /** The edits that take its loader out, and silence some of Node's warnings. */
  without(warnings?: string[]): FileSplice[];
}

type CommandPlace = Pick<NodeCommand, 'manifest' | 'name' | 'file'>;

/** The edits that start a loader's mode for ES modules. They hold only for a command with no flags of that loader. */
function asModuleOf({ loaders, head, flags, doubt, edits, addFlags }: Reading): FileSplice[] | undefined {
  const loader = loaders.find((one) => one.loader.forModules)?.loader;
  const command = loader?.forModules?.command;
  if (!command || doubt || (head && head.text !== 'node') || flags.some((flag) => loader.idleWithValue?.test(flag)))
    return undefined;
  return addFlags && [...(head ? [head] : []), ...addFlags([command]), ...edits];
}

function commandOf(command: Command, reading: Reading, origin: CommandPlace): NodeCommand {
  const { loaders, flags, head, edits, carried } = reading;
  const programs: Token[] = [];
  for (let one: Command | undefined = command; one?.program; one = one.parent) programs.unshift(one.program);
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
  const program = programs.findLast(({ line }) => line.file === origin.file);
  return {
    ...origin,
    offset: program?.line.place(program.start, program.end, '').start ?? edits[0]?.start ?? 0,
    isShebang: false,
    programs: names,
    loaders: used,
    entries: reading.entries,
    config: reading.config ?? reading.setup.config(reading.cwd),
    doubt: reading.doubt,
    isWatching: reading.isWatching,
    isPlain: used.every(({ isFlag }) => isFlag) && !reading.doubt && !flags.includes('--require'),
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

/** What the commands of a package are read with. */
interface CommandSources {
  reader: CommandReader;
  scriptsIn(manifest: Manifest): Script[];
  /** The package in which a command runs. */
  setupOf(command: Command): PackageSetup;
}

const KNOWN = { loaders: LOADERS, runners: RUNNERS };

/** The commands of a script. One that it calls is a script of its own, and counts here only if the call changes it. */
function commandsIn({ reader, setupOf }: CommandSources, script: Script, main?: string): NodeCommand[] {
  const { manifest, name, line } = script;
  const isChanged = (callee: ScriptRun): boolean =>
    callee.doubt !== undefined || (callee.extra.length > 0 && callee.script.manifest === manifest);
  return [...reachedFrom([reader.read(script)], isChanged)]
    .flatMap(({ commands }) => commands.filter(({ isWrapper }) => !isWrapper))
    .flatMap((command) => {
      const reading = new Reading(command, setupOf(command), KNOWN);
      if (main) {
        reading.main = main;
        reading.entries.push(main);
      }
      reading.run();
      const isForNode = reading.loaders.length + reading.entries.length > 0;
      return isForNode ? commandOf(command, reading, { manifest, name, file: line.file }) : [];
    });
}

export function nodeCommandsOf(around: CommandSources, setup: PackageSetup): NodeCommand[] {
  const { manifest, folder } = setup;
  // A config file that no script uses is read as if its tool were called with no arguments.
  const implied = RUNNERS.flatMap(({ name, programs, configIn }): Script[] => {
    const file = configIn(setup);
    if (file === undefined || setup.calls(programs).length > 0) return [];
    return [{ manifest, name: path.basename(file), line: readOnlyLine(file, name), cwd: folder, isImplied: true }];
  });
  return [...around.scriptsIn(manifest), ...implied].flatMap((script) => commandsIn(around, script));
}

/** The command in the `#!` line of a file. */
export function shebangCommandOf(
  around: CommandSources,
  manifest: Manifest,
  file: string,
  text: string,
): NodeCommand | undefined {
  const [whole = '', head, rest = ''] = /^(#! ?\/usr\/bin\/env +)(?:-S +)?(.*)/.exec(text) ?? [];
  const line: Line = { text: rest, file, place: (start, end, own) => ({ file, start, end, text: own }) };
  const [command] = head ? commandsIn(around, { manifest, name: '#!', line, cwd: manifest.folder }, file) : [];
  if (!head || !command) return undefined;
  const without = (warnings?: string[]): FileSplice[] => {
    const edited = applyEdits(rest, command.without(warnings).sort(byPosition));
    // Without -S, env takes the rest of the line for one name.
    return [{ file, start: head.length, end: whole.length, text: edited.includes(' ') ? `-S ${edited}` : edited }];
  };
  const offset = whole.length - rest.length + command.offset;
  return { ...command, offset, isShebang: true, asModule: undefined, without };
}
