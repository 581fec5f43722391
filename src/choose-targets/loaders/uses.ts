/** Where a repository still uses a loader once some commands have lost it. */

import { indexBy } from '../../base/append.ts';
import { memoize, once, weakMemoize } from '../../base/memoize.ts';
import type { Session } from '../../context/session.ts';
import type { Manifest } from '../../project/manifests.ts';
import { declaredRange, withoutDependencies } from '../../project/manifests.ts';
import { isWithin } from '../../project/paths.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { escapePattern } from '../../text/patterns.ts';
import { overlapsAny } from '../../text/splices.ts';
import { mayNeedLoader } from '../../tools/config-files.ts';
import { LOADERS } from '../../tools/core/list.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';
import type { Loader } from '../../tools/core/reading.ts';
import type { Toolchain } from '../../tools/core/toolchain.ts';
import type { ToolUse } from '../../tools/core/use.ts';
import type { Decided } from '../decided.ts';
import { trackedTexts } from '../tracked-text.ts';

export interface LoaderUse {
  file: string;
  offset: number;
  /** The command that it is part of, if the codemod can read that. */
  command?: NodeCommand;
  /** The text starts the loader, as a Dockerfile's command may. Otherwise it only may lead to it. */
  isCall?: boolean;
}

const PROSE = /\.(mdx?|txt|rst)$|[\\/]tsconfig[^\\/]*\.json$/;
const COMMENT_LINE = /^[ \t]*(\/\/|\/?\*\s|\/\*\*|#(?!!)\s).*/gm;

/** Whether the text around a loader's name runs it: after a flag that preloads it, or before a script or a flag. */
function isCallAt(text: string, start: number, end: number): boolean {
  const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
  if (/\b(install|add|i)\b[^&|;]*$/.test(before)) return false;
  return (
    /(--(import|require|(experimental-)?loader)|-r)["',=\s]+$/.test(before) ||
    /^["',]*[ \t]+["']?(-|watch\b|\$|\S*[./]\S)/.test(text.slice(end, end + 200))
  );
}

/** Each place that names a loader, outside prose, comments and the lists of dependencies. */
function mentionsOf(session: Session, { name, startedBy, isFlag }: Loader): LoaderUse[] {
  const own = String.raw`(?<![\w.|{,*-])(?<!(?<!\$)\()${escapePattern(name)}(?![\w.|,}-])`;
  const pattern = new RegExp(startedBy ? `${own}|${startedBy.source}` : own, 'g');
  return [...trackedTexts(session)].flatMap(([file, whole]) => {
    if (PROSE.test(file) || whole.search(pattern) < 0) return [];
    const text = withoutDependencies(file, whole).replace(COMMENT_LINE, (line) => ' '.repeat(line.length));
    return [...text.matchAll(pattern)].map(({ 0: found, index }) => ({
      file,
      offset: index,
      isCall: isFlag || isCallAt(text, index, index + found.length),
    }));
  });
}

/** The tools that start a loader without naming it: by depending on it, or to load a config file in TypeScript. */
function impliedUsesOf({ lookup }: Session, toolchain: Toolchain, { loadedBy }: Loader): LoaderUse[] {
  if (!loadedBy) return [];
  const dependents = toolchain.manifests.filter((one) =>
    loadedBy.some((name) => declaredRange(one, name) !== undefined),
  );
  const configFiles = toolchain.sources.filter(
    (file) => isTypeScript(file) && mayNeedLoader(file) && lookup.roles.isConfig(file),
  );
  return [...dependents.map((one) => one.path), ...configFiles].map((file) => ({ file, offset: 0 }));
}

const usesBeforeRun = weakMemoize((session: Session) =>
  memoize((toolchain: Toolchain) =>
    memoize((name: string): LoaderUse[] => {
      const loader = LOADERS.find((one) => one.name === name) ?? { name };
      const commands = toolchain.manifests
        .flatMap(toolchain.nodeCommandsOf)
        .filter(({ loaders }) => loaders.includes(loader));
      const editsIn = indexBy(
        commands.flatMap((command) => command.without()),
        ({ file }) => [file],
      );
      const isInCommand = ({ file, offset }: LoaderUse): boolean =>
        overlapsAny({ start: offset, end: offset + 1 }, editsIn(file));
      return [
        ...commands.map((command) => ({ file: command.file, offset: command.offset, command })),
        ...mentionsOf(session, loader).filter((mention) => !isInCommand(mention)),
        ...impliedUsesOf(session, toolchain, loader),
      ];
    }),
  ),
);

/** The uses of a loader in a whole repository, after the run. */
export const remainingUses = weakMemoize(({ session, freed }: Decided) => {
  const freedFirstLines = new Set([...freed].flatMap(({ isShebang, file }) => (isShebang ? file : [])));
  const isFreed = ({ command, file, offset }: LoaderUse): boolean =>
    command
      ? freed.has(command)
      : freedFirstLines.has(file) && !session.lookup.textOf(file).slice(0, offset).includes('\n');
  return memoize((toolchain: Toolchain) =>
    memoize((name: string) => usesBeforeRun(session)(toolchain)(name).filter((use) => !isFreed(use))),
  );
});

/** Those of them that may be of the copy that one package has. Another workspace that declares the loader uses its own. */
export function remainingUsesFor(run: Decided, { path: own, folder }: Manifest, name: string): LoaderUse[] {
  const { manifests, programs } = run.lookup;
  return remainingUses(run)(programs.toolchainOf(own))(name).filter(({ file }) => {
    const owner = manifests.ownerOf(file);
    return (
      !owner || isWithin(owner.folder, folder) || isWithin(folder, file) || declaredRange(owner, name) === undefined
    );
  });
}

/** Which files a loader may still be given. */
const stillLoadedBy = weakMemoize((run: Decided) => {
  const { imports, roles, manifests } = run.lookup;
  const freedFiles = once(() => imports.reachedFrom([...run.freed].flatMap(({ entries }) => entries)));
  return memoize(({ loader, file: origin }: ToolUse): ((file: string) => boolean) => {
    const manifest = manifests.ownerOf(origin);
    if (!loader || !manifest) return () => true;
    const uses = remainingUsesFor(run, manifest, loader);
    if (uses.length === 0) return () => false;
    if (uses.some(({ command }) => !command || command.entries.length === 0)) return () => true;
    // A command may load more than its imports show. But it has no reason to load the script of another command.
    const keptFiles = imports.reachedFrom(uses.flatMap(({ command }) => command?.entries ?? []));
    return (file) => keptFiles.has(file) || !roles.isScript(file) || !freedFiles().has(file);
  });
});

/** Under `--native` and `--scripts`, a loader that the run drops, or that nothing uses, no longer reads a file. */
export function isStillRead(run: Decided, use: ToolUse, file: string): boolean {
  if (!use.loader || !(run.settings.native || run.settings.scripts)) return true;
  return stillLoadedBy(run)(use)(file);
}
