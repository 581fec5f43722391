/** `--follow`: the run takes its starting files and what they load, and no other source. */

import path from 'node:path';
import type { Monitor } from '../../base/monitor.ts';
import { stage } from '../../base/stage.ts';
import { nodeTargetOf } from '../../context/node-target.ts';
import type { Session } from '../../context/session.ts';
import { withImports } from '../../imports/with-imports.ts';
import { discover } from '../../project/discover.ts';
import { child, compare, isWithin } from '../../project/paths.ts';
import { enumsOf } from '../../rewrites/enum/across-files.ts';
import { isDeclaration, isSource } from '../../text/extensions.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';
import type { Loaded } from '../../trace-imports/sources.ts';
import { Decisions } from '../decisions.ts';
import { contextOf } from '../formats/package.ts';
import { childrenOf } from '../loaders/children.ts';
import { loaderCommandsIn } from '../loaders/find.ts';
import { foldersHandedOn, sourcesLoadedFrom } from '../loaders/folders.ts';
import type { Taken } from './find.ts';
import { type Found, load, planUnreadableFolder } from './find.ts';

/** The commands that name a loader, in the packages and the `#!` lines below a folder. */
function commandsBelow(session: Session, folder: string): NodeCommand[] {
  const { lookup } = session;
  const { manifests, sources } = lookup.programs.toolchainOf(child(folder, 'package.json'));
  const isTaken = (file: string): boolean => isWithin(folder, file) && !lookup.whyExcluded(file);
  const texts = sources.filter((file) => lookup.textOf(file).startsWith('#!') && isTaken(file));
  return loaderCommandsIn(
    session,
    manifests.filter((manifest) => isTaken(manifest.path)),
    texts.map((file) => [file, lookup.textOf(file)]),
  );
}

/** What a file loads at run time. An import that is erased loads nothing. */
function loadsOf(run: Decisions, file: string): string[] {
  const bare = contextOf(run, file);
  if (!bare) return [];
  const context = withImports(bare);
  const imported = context.references.flatMap((reference) => {
    const { site, resolution, isErased } = reference;
    if (isErased || !['static', 'dynamic', 'require', 'import-equals'].includes(site.kind)) return [];
    const found = resolution.kind === 'file' ? resolution : nodeTargetOf(context, reference);
    return found.kind === 'file' ? run.project.files.real(found.path) : [];
  });
  const handed = sourcesLoadedFrom(foldersHandedOn(run, file));
  return [...imported, ...childrenOf(run, file).flatMap((one) => one.file ?? []), ...handed];
}

/** The files that need an edit once the enums of a file are objects. */
function usersOfEnums({ lookup }: Session, file: string): string[] {
  const hasEnum = lookup.factsOf(file)?.constructs.some(({ construct }) => construct === 'enum');
  return ((hasEnum && lookup.treeOf(file)?.all('TSEnumDeclaration')) || [])
    .flatMap(({ id }) => enumsOf(lookup).usesOf(file, id.name))
    .flatMap((use) => (use.needsEdit && use.file !== '' ? use.file : []));
}

/** Takes the named files and those that the commands start, with all that they load. */
async function takeSources(run: Decisions, named: string[], commands: NodeCommand[], monitor: Monitor): Promise<Taken> {
  const { session, project, settings, lookup } = run;
  const edited = new Set<string>();
  const enumUsers = new Set<string>();
  const isEditable = (file: string): boolean =>
    isSource(file) &&
    !isDeclaration(file) &&
    lookup.isInRun(file) &&
    !lookup.whyExcluded(file) &&
    (project.git.rootOf(path.dirname(file)) === project.git.rootOf(project.cwd) || named.includes(file));
  const queue: string[] = [];
  const take = (file: string): void => {
    if (edited.has(file) || !isEditable(file)) return;
    edited.add(file);
    queue.push(file);
  };
  const sources = new Map<string, Loaded>();
  for (const file of [...named, ...commands.flatMap(({ entries }) => entries)]) take(file);
  await stage('Reading', queue, monitor, (file) => {
    sources.set(file, load(session, file));
    for (const next of loadsOf(run, file)) take(next);
  });

  for (const user of settings.erasable ? queue.flatMap((file) => usersOfEnums(session, file)) : []) {
    if (sources.has(user) || !isEditable(user)) continue;
    enumUsers.add(user);
    sources.set(user, load(session, user));
  }
  return {
    sources: new Map([...sources].sort(([a], [b]) => compare(a, b))),
    decisions: run.with({ edited, enumUsers }),
  };
}

export async function followSources(session: Session, monitor: Monitor): Promise<Found> {
  const { project, exclusions, settings } = session;
  // Under --scripts, the folder of a package stands for its commands.
  const isPackage = (given: string): boolean =>
    settings.scripts && project.manifests.in(project.locate(given)) !== undefined;
  const paths = settings.paths.filter((given) => !isPackage(given));
  const folders = settings.paths.length > 0 ? settings.paths.filter(isPackage) : ['.'];
  const commands = folders.flatMap((given) => commandsBelow(session, project.files.real(project.locate(given))));
  const { files = [], unreadable = [] } = paths.length > 0 ? discover(project, exclusions, { ...settings, paths }) : {};
  const taken = await takeSources(new Decisions(session), files, commands, monitor);

  // A command may also lose its loader if it starts one of the files that were named.
  const others = settings.scripts && paths.length > 0 ? commandsBelow(session, project.topOf(project.cwd)) : [];
  const isNew = ({ file, offset }: NodeCommand): boolean =>
    !commands.some((one) => one.file === file && one.offset === offset);
  const startsTaken = ({ entries }: NodeCommand): boolean => entries.some((file) => taken.decisions.edited.has(file));
  const all = [...commands, ...others.filter((one) => isNew(one) && startsTaken(one))];
  return {
    ...taken,
    passedOver: [...unreadable].map(planUnreadableFolder),
    commands: all,
    manifests: [...new Set(all.map(({ manifest }) => manifest))],
    narrowTo: (decisions, freed) =>
      takeSources(
        decisions,
        files,
        commands.filter((one) => freed.includes(one)),
        monitor,
      ),
  };
}
