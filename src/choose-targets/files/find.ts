import { causeOf } from '../../base/errors.ts';
import { RERUN } from '../../base/fixes.ts';
import type { Monitor } from '../../base/monitor.ts';
import { stage } from '../../base/stage.ts';
import { FilePlan } from '../../context/file-plan.ts';
import type { Session } from '../../context/session.ts';
import { discover } from '../../project/discover.ts';
import type { Manifest } from '../../project/manifests.ts';
import { isSource } from '../../text/extensions.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';
import type { Loaded } from '../../trace-imports/sources.ts';
import { Decisions } from '../decisions.ts';
import { loaderCommandsIn } from '../loaders/find.ts';

/** The files of a run, read and parsed. */
export interface Taken {
  sources: Map<string, Loaded>;
  /** They say which of the sources the run edits. */
  decisions: Decisions;
}

export interface Found extends Taken {
  /** The findings about what could not be read, or was skipped. */
  passedOver: FilePlan[];
  /** Under `--native` or `--scripts`, the commands of the run that name a loader, and the packages that were searched. */
  commands: NodeCommand[];
  manifests: Manifest[];
  /** Under `--follow`, takes only the files that some of the commands load. */
  narrowTo?(decisions: Decisions, commands: NodeCommand[]): Promise<Taken>;
}

export function planUnreadableFolder([folder, error]: [string, unknown]): FilePlan {
  const plan = new FilePlan(folder);
  const message = `This folder cannot be listed: ${causeOf(error)}.`;
  plan.findings.push({ code: 'io-error', message, fixes: ['check its permissions', 'pass --ignore for it'] });
  return plan;
}

function planSkipped([first, ...others]: string[]): FilePlan[] {
  if (first === undefined) return [];
  const plan = new FilePlan(first);
  const what = others.length > 0 ? `This component and ${others.length} more were` : 'This component was';
  plan.findings.push({ code: 'components-skipped', message: `${what} skipped.`, fixes: [RERUN.components] });
  return [plan];
}

export function load(session: Session, file: string): Loaded {
  const loaded = session.sources.load(file);
  if (loaded.source) session.sources.texts.set(file, loaded.source.text);
  return loaded;
}

/** Every source under the paths of the run. */
export async function findSources(session: Session, monitor: Monitor): Promise<Found> {
  const { project, exclusions, settings, lookup } = session;
  const { files, skipped, unreadable } = discover(project, exclusions, settings);
  const sources = new Map<string, Loaded>();
  await stage('Reading', files, monitor, (file) => sources.set(file, load(session, file)));
  const isLeft = (file: string): boolean =>
    settings.native && (lookup.roles.isData(file) || lookup.roles.isSample(project.manifests.ownerOf(file)));
  const edited = new Set(files.filter((file) => isSource(file) && !isLeft(file)));
  const { texts } = session.sources;
  const owners = settings.native || settings.scripts ? [...texts.keys()].map(project.manifests.ownerOf) : [];
  const manifests = [...new Set(owners)].filter((manifest) => manifest !== undefined);
  return {
    sources,
    decisions: new Decisions(session).with({ edited }),
    passedOver: [...[...unreadable].map(planUnreadableFolder), ...planSkipped(skipped)],
    commands: manifests.length > 0 ? loaderCommandsIn(session, manifests, texts) : [],
    manifests,
  };
}
