/** A run, from top to bottom. */

import type { Monitor } from './base/monitor.ts';
import { guarded } from './base/monitor.ts';
import { reportPassedOver } from './checks/passed-over.ts';
import { rewriteCommands } from './config/commands.ts';
import { ConfigPlans } from './config/config-plans.ts';
import { planFormats } from './config/formats.ts';
import { planConfiguration } from './config/plan-config.ts';
import { settleTypeFields } from './config/type-field.ts';
import { reportUnparsableSettings } from './config/unparsable.ts';
import type { Settings } from './contract/options.ts';
import { AUTO } from './contract/options.ts';
import type { Decisions } from './decide/decisions.ts';
import { type Found, findSources } from './decide/files/find.ts';
import { followSources } from './decide/files/follow.ts';
import type { Candidate } from './decide/formats/choose.ts';
import { decideFormats } from './decide/formats/choose.ts';
import { decideLoaders, hopefulCommands } from './decide/loaders/choose.ts';
import type { LoaderDecision } from './decide/loaders/decision.ts';
import { revise } from './decide/revise.ts';
import type { FilePlan } from './planning/file-plan.ts';
import { Session } from './planning/session.ts';
import { discover } from './project/discover.ts';
import type { Outcome } from './report/outcome.ts';
import { dropWarningsAboutEdits, inOrder, withoutShared } from './run/combine.ts';
import { requestForOutsideFiles } from './run/outside-files.ts';
import { SourcePlans } from './run/source-plans.ts';
import { isRewritable } from './text/extensions.ts';
import { formattersOf } from './tools/verification/formatters.ts';
import { writeAndVerify } from './verify/after.ts';
import type { Selection } from './verify/before.ts';
import { addOwnChecks, passNamedChecks, selectFormatters } from './verify/before.ts';
import { recover } from './write/recover.ts';
import type { Work } from './write/transaction.ts';
import { Transaction } from './write/transaction.ts';

interface RunPlan extends Work {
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

const NO_COMMANDS: Selection = { commands: [], leftOut: [] };

/** Plans everything, and then writes it. */
export async function migrateFiles(settings: Settings, monitor: Monitor = {}): Promise<Outcome> {
  // A session's view of the disk is stale once files have been restored or a command has run.
  let session = new Session(settings);
  const recovery = await recover(session.project, settings);
  if (recovery.hasChangedFiles) session = new Session(settings);
  const checks = settings.verify.length > 0 ? await selectChecks(session, monitor) : NO_COMMANDS;
  if (settings.verify.length > 0) session = new Session(settings);

  const run = await planRun(session, monitor);
  const wanted = run.plans.filter(({ isChanged }) => isChanged);
  const formatting = await selectFormatting(run, monitor);

  const { project, lookup } = session;
  const transaction = new Transaction(project, run);
  const commands = { checks: checks.commands, formatters: formatting.commands };
  const isPreview = settings.dryRun || settings.check;
  const failure = isPreview
    ? undefined
    : await guarded(monitor, () => writeAndVerify(project, transaction, commands, monitor));

  const dropped = wanted.filter(({ isChanged }) => !isChanged);
  const isAbandoned = dropped.length > 0 && dropped.length === wanted.length;
  dropWarningsAboutEdits(isAbandoned ? run.plans : dropped);
  const ending = failure ? 'undone' : isAbandoned ? 'refused' : 'done';
  const plans = [...recovery.reports, ...run.plans, ...(failure ? [failure] : [])];
  const hasRun = ending === 'done' && wanted.length > 0;
  const verification = {
    ...(hasRun ? commands : { checks: [], formatters: [] }),
    leftOut: [...checks.leftOut, ...formatting.leftOut],
  };
  return { plans, ending, verification, project, lookup, settings, decisions: run.decisions, loaders: run.loaders };
}

async function planRun(session: Session, monitor: Monitor): Promise<RunPlan> {
  const { settings } = session;

  // Read the files of the run.
  const found = await (settings.follow ? followSources : findSources)(session, monitor);

  // Decide each package's format and each command's loader, and plan every source.
  const hopeful = found.decisions.with({ freed: hopefulCommands(found.decisions, found.commands) });
  const { decisions: first, candidates } = decideFormats(hopeful, found.commands);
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
    isIndivisible: settings.erasable || settings.scripts,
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

/** Runs the checks before any edit, and returns those that are to prove the run. */
async function selectChecks(session: Session, monitor: Monitor): Promise<Selection> {
  const { project, settings, exclusions } = session;
  // A wrong path should not wait for a long build.
  if (settings.paths.length > 0) discover(project, exclusions, settings);
  const named = await guarded(monitor, () => passNamedChecks(project, settings, monitor));
  if (!settings.verify.includes(AUTO)) return named;
  const { changed, decisions: own } = await planRun(
    named.commands.length > 0 ? new Session(settings) : session,
    monitor,
  );
  if (changed.length === 0) return named;
  return guarded(monitor, () => addOwnChecks(named, own.project, own.lookup.checks(), changed, monitor));
}

async function selectFormatting({ decisions, changed }: RunPlan, monitor: Monitor): Promise<Selection> {
  const { project, lookup, settings } = decisions;
  const { formatWith, cwd } = settings;
  const [first] = changed;
  if (formatWith === undefined || first === undefined) return NO_COMMANDS;
  if (formatWith === AUTO)
    return guarded(monitor, () =>
      selectFormatters(formattersOf(project, lookup.programs.toolchainOf(first), changed), monitor),
    );
  // A formatter fails on a file that it has no parser for, such as a Dockerfile.
  const files = changed.filter((file) => isRewritable(file, true) || /\.jsonc?$/.test(file));
  return { commands: [{ command: formatWith, cwd, files }], leftOut: [] };
}
