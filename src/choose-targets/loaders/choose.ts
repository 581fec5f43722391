/** `--scripts`: which commands lose their loader. */

import path from 'node:path';
import { append } from '../../base/append.ts';
import { blocker } from '../../base/blocker.ts';
import type { FilePlan } from '../../context/file-plan.ts';
import type { ConfigRequests } from '../../context/requests.ts';
import type { Manifest } from '../../project/manifests.ts';
import { byHand } from '../../tools/commands/command.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';
import type { Decisions } from '../decisions.ts';
import { packagesLeftAsCommonJs } from '../formats/keep.ts';
import type { LoaderBlocker, LoaderDecision } from './decision.ts';
import { Differences } from './differences.ts';
import { oldNodePins } from './node-version.ts';

function ofCommand({ lookup }: Decisions, command: NodeCommand): LoaderBlocker[] {
  const { file, offset, doubt } = command;
  const place = { file, offset, code: 'loader-kept' } as const;
  if (doubt) return [{ ...doubt, ...place }];
  return [...new Set(command.without().map((edit) => edit.file))].flatMap((edited) => {
    const excluded = lookup.whyExcluded(edited);
    return excluded ? { ...byHand(`${lookup.show(edited)} is ${excluded}`), ...place } : [];
  });
}

function pinsOf({ settings, session }: Decisions, { manifest }: NodeCommand): LoaderBlocker[] {
  return settings.unsafe ? [] : oldNodePins(session)(manifest);
}

/** Commands that take a loader from one place, such as a config file or another script, lose it together or not at all. */
function share(loaders: LoaderDecision[]): LoaderDecision[] {
  const users = new Map<string, LoaderDecision[]>();
  const keysOf = ({ command }: LoaderDecision): string[] =>
    command.without().map(({ file, start }) => `${start} ${file}`);
  for (const decision of loaders) for (const key of keysOf(decision)) append(users, key, decision);
  const blockers = new Map(loaders.filter((one) => one.blockers.length > 0).map((one) => [one, one.blockers]));
  for (const [kept, own] of blockers)
    for (const other of keysOf(kept).flatMap((key) => users.get(key) ?? []))
      if (!blockers.has(other)) blockers.set(other, own);
  return loaders.map((decision) => ({ ...decision, blockers: blockers.get(decision) ?? [] }));
}

/** Under `"type": "commonjs"`, Node refuses the ES modules that a loader compiled. */
function ofTypeField(
  { lookup }: Decisions,
  leftAsCommonJs: ReadonlyMap<Manifest, unknown>,
  files: string[],
): LoaderBlocker[] {
  const scopes = new Set(files.map((file) => lookup.manifests.scopeOf(path.dirname(file))));
  return [...leftAsCommonJs.keys()]
    .filter((manifest) => scopes.has(manifest))
    .map(({ path: file }) => ({
      file,
      offset: Math.max(0, lookup.textOf(file).indexOf('"type"')),
      code: 'node-module-format',
      ...blocker('node-error', 'Node cannot run ES modules under "type": "commonjs"'),
    }));
}

/** The commands that may lose their loader, as far as can be told before any file is planned. */
export function commandsThatMayDropLoader(run: Decisions, commands: readonly NodeCommand[]): Set<NodeCommand> {
  const mayDrop = (command: NodeCommand): boolean => ofCommand(run, command).length + pinsOf(run, command).length === 0;
  return new Set(run.settings.scripts ? commands.filter(mayDrop) : []);
}

interface Plans {
  /** It also plans a file outside the run, to tell whether that needs anything. */
  planOf: (file: string) => FilePlan;
  requests(): ConfigRequests;
}

export function decideLoaders(run: Decisions, commands: readonly NodeCommand[], plans: Plans): LoaderDecision[] {
  if (commands.length === 0) return [];
  const { planOf } = plans;
  const differences = new Differences(run, planOf);
  const loaders = share(
    commands.map((command) => {
      const files = [...differences.filesOf(command)];
      const blockers = [...ofCommand(run, command), ...differences.of(command, files), ...pinsOf(run, command)];
      return { command, files, detected: files.filter((file) => planOf(file).isEsmBySyntax), blockers };
    }),
  );
  // Whether that field can go depends on whether Mocha keeps its loader.
  const leftAsCommonJs = packagesLeftAsCommonJs(run, plans.requests(), loaders);
  return share(
    loaders.map((one) => ({ ...one, blockers: [...one.blockers, ...ofTypeField(run, leftAsCommonJs, one.detected)] })),
  );
}
