import { causeOf } from '../base/errors.ts';
import { RERUN } from '../base/fixes.ts';
import type { Monitor } from '../base/monitor.ts';
import type { Loaded } from '../bindings/sources.ts';
import { FilePlan } from '../planning/file-plan.ts';
import { discover } from '../project/discover.ts';
import { isSource } from '../text/extensions.ts';
import type { NodeCommand } from '../tools/core/node-commands.ts';
import type { Session } from './session.ts';
import { stage } from './stage.ts';

/** The files of a run, read and parsed. */
export interface Found {
  sources: Map<string, Loaded>;
  /** The findings about what could not be read, or was skipped. */
  passedOver: FilePlan[];
  followed?: {
    /** The commands that the run is about. */
    commands: NodeCommand[];
    /** Starts over from some of them. */
    narrowTo(commands: NodeCommand[]): Promise<Found['sources']>;
  };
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
  for (const file of files) if (isSource(file) && !isLeft(file)) session.planned.add(file);
  return { sources, passedOver: [...[...unreadable].map(planUnreadableFolder), ...planSkipped(skipped)] };
}
