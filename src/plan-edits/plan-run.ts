/** Plans a whole run, and writes nothing. */

import type { Monitor } from '../base/monitor.ts';
import { reportPassedOver } from '../checks/passed-over.ts';
import type { Decisions } from '../choose-targets/decisions.ts';
import { type Found, findSources } from '../choose-targets/files/find.ts';
import { followSources } from '../choose-targets/files/follow.ts';
import type { Candidate } from '../choose-targets/formats/choose.ts';
import { decideFormats } from '../choose-targets/formats/choose.ts';
import { commandsThatMayDropLoader, decideLoaders } from '../choose-targets/loaders/choose.ts';
import type { LoaderDecision } from '../choose-targets/loaders/decision.ts';
import { revise } from '../choose-targets/revise.ts';
import { rewriteCommands } from '../config/commands.ts';
import { ConfigPlans } from '../config/config-plans.ts';
import { planFormats } from '../config/formats.ts';
import { planConfiguration } from '../config/plan-config.ts';
import { settleTypeFields } from '../config/type-field.ts';
import { reportUnparsableSettings } from '../config/unparsable.ts';
import type { FilePlan } from '../context/file-plan.ts';
import type { Session } from '../context/session.ts';
import { inOrder, withoutShared } from './combine.ts';
import { requestForOutsideFiles } from './outside-files.ts';
import { SourcePlans } from './source-plans.ts';

export interface RunPlan {
  configuration: FilePlan[];
  sources: FilePlan[];
  decisions: Decisions;
  /** Those of the sources and of the configuration, with the findings about other files. */
  plans: FilePlan[];
  /** The paths that are to be written. */
  changed: string[];
  /** What `--scripts` does with each command, or would do. */
  loaders: LoaderDecision[];
}

interface Settled {
  decisions: Decisions;
  sources: SourcePlans;
  /** What `--scripts` does with each command. It is empty without that option. */
  loaders: LoaderDecision[];
}

export async function planRun(session: Session, monitor: Monitor): Promise<RunPlan> {
  const { settings } = session;

  // Read the files of the run.
  const found = await (settings.follow ? followSources : findSources)(session, monitor);

  // Decide each package's format and each command's loader, and plan every source.
  const withoutLoaders = found.decisions.with({ freed: commandsThatMayDropLoader(found.decisions, found.commands) });
  const { decisions: first, candidates } = decideFormats(withoutLoaders, found.commands);
  const settled = await narrow(found, await settle(found, first, candidates, monitor), monitor);
  const { decisions, sources: sourcePlans } = settled;
  const loaders = settings.scripts ? settled.loaders : decideLoaders(decisions, found.commands, sourcePlans);
  if (settings.node) reportPassedOver(session, sourcePlans.all(), sourcePlans.planOf);

  // Plan the config files, from the decisions and from what the sources ask for.
  const config = new ConfigPlans(decisions, sourcePlans.requests());
  if (settings.native) planFormats(decisions, config, candidates, sourcePlans.all());
  if (settings.scripts) rewriteCommands(decisions, config, found.manifests, loaders);
  if (settings.native || settings.scripts) settleTypeFields(decisions, config, settled.loaders);
  requestForOutsideFiles(decisions, sourcePlans.files(), config.requests);
  reportUnparsableSettings(decisions, config);
  const configuration = planConfiguration(config);

  const sources = withoutShared(sourcePlans.all(), configuration);
  const plans = inOrder([...sources, ...configuration, ...found.passedOver]);
  const changed = plans.filter(({ isChanged }) => isChanged).map((plan) => plan.renamedTo ?? plan.path);
  return {
    decisions,
    plans,
    changed,
    loaders,
    configuration,
    sources,
  };
}

/**
 * Plans the sources until the decisions stand. This is the only loop of a run, and one round is usually enough.
 * It exists because a script may use `import.meta` only if ts-node goes, and ts-node goes only if the script then runs.
 */
async function settle(found: Found, first: Decisions, candidates: Candidate[], monitor: Monitor): Promise<Settled> {
  let decisions = first;
  let sources = await SourcePlans.of(decisions, found.sources, monitor);
  for (;;) {
    const commands = decisions.settings.scripts ? found.commands : [];
    const loaders = decideLoaders(decisions, commands, sources);
    const revision = revise(decisions, candidates, sources.planOf, loaders);
    decisions = revision.decisions;
    if (revision.packages.size === 0) return { decisions, sources, loaders };
    sources = await sources.revised(decisions, revision.packages, monitor);
  }
}

/** Under `--follow`, if a command keeps its loader, its files are not edited. The report still lists their problems. */
async function narrow(found: Found, settled: Settled, monitor: Monitor): Promise<Settled> {
  const { loaders } = settled;
  const freed = loaders.filter(({ blockers }) => blockers.length === 0).map(({ command }) => command);
  if (!found.narrowTo || freed.length === loaders.length) return settled;
  const { decisions, sources } = await found.narrowTo(settled.decisions, freed);
  return { decisions, loaders, sources: await settled.sources.narrowed(decisions, sources, monitor) };
}
