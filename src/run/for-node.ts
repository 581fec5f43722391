/** The steps of `--native` and `--scripts`. A run loads them only under those options. */

import type { Monitor } from '../base/monitor.ts';
import { decideFormats, giveWay } from '../native/formats.ts';
import { settleTypeFields } from '../native/keep-format.ts';
import { loaderCommandsIn } from '../native/scripts/find.ts';
import { judgeCommands } from '../native/scripts/judge.ts';
import { rewriteCommands } from '../native/scripts/rewrite.ts';
import { expectUnhooked, takeBackUnhooked } from '../native/scripts/unhooked.ts';
import { planFormats } from '../native/settings.ts';
import { ConfigPlans } from '../planning/config-plans.ts';
import type { Verdict } from '../planning/verdict.ts';
import type { Manifest } from '../project/manifests.ts';
import type { Found } from './find-sources.ts';
import type { Session } from './session.ts';
import type { SourcePlans } from './source-plans.ts';

export interface Planned {
  /** The edits of config files so far. */
  config: ConfigPlans;
  /** What `--scripts` does with each command, or would do. */
  verdicts: Verdict[];
}

/** Some packages, and those whose files import from them. */
function withImporters(
  { planned, lookup }: Session,
  sources: SourcePlans,
  packages: ReadonlySet<Manifest | undefined>,
): Set<Manifest | undefined> {
  const imports = (file: string): boolean => {
    const place = lookup.resolver.placeOf(file);
    const named = (lookup.factsOf(file)?.sites ?? []).flatMap(({ text }) => {
      const found = lookup.resolver.resolve(text, place);
      return found.kind === 'file' ? found.path : [];
    });
    return [...named, ...sources.planOf(file).loads.keys()].some((target) => packages.has(sources.packageOf(target)));
  };
  return new Set([...packages, ...[...planned].filter(imports).map((file) => sources.packageOf(file))]);
}

export async function planForNode(
  session: Session,
  sources: SourcePlans,
  followed: Found['followed'],
  monitor: Monitor,
): Promise<Planned> {
  const { native, scripts } = session.settings;
  const owners =
    followed?.commands.map(({ manifest }) => manifest) ??
    [...session.sources.texts.keys()].flatMap((file) => sources.packageOf(file) ?? []);
  const manifests = [...new Set(owners)];
  const commands = followed?.commands ?? loaderCommandsIn(session, manifests, session.sources.texts);
  if (native && scripts) expectUnhooked(session, commands);
  const decisions = native ? decideFormats(session, commands) : [];

  let verdicts: Verdict[];
  let doubted: Set<Manifest> | undefined;
  do {
    await sources.plan(monitor, doubted && withImporters(session, sources, doubted));
    verdicts = scripts ? judgeCommands(session, commands, sources.planOf) : [];
    doubted = new Set([
      ...giveWay(session, decisions, sources.planOf, verdicts),
      ...takeBackUnhooked(session, verdicts),
    ]);
  } while (doubted.size > 0);

  // The files that only a kept loader runs need no edit.
  const dropping = verdicts.filter(({ blockers }) => blockers.length === 0).map(({ command }) => command);
  if (followed && dropping.length < verdicts.length) await sources.narrow(await followed.narrowTo(dropping), monitor);

  const config = new ConfigPlans(session);
  planFormats(
    session,
    config,
    decisions.filter(({ files }) => files.some((file) => session.planned.has(file))),
    sources.all(),
  );
  if (scripts) rewriteCommands(session, config, manifests, verdicts);
  settleTypeFields(session, config, verdicts);
  return { config, verdicts: scripts ? verdicts : judgeCommands(session, commands, sources.planOf) };
}
