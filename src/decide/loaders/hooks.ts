/**
 * A script can use `import.meta` only once ts-node is gone, and its command can drop ts-node only once it does. So the run
 * expects the loader to go, and takes that back if a command keeps it.
 */

import { indexBy } from '../../base/append.ts';
import type { Manifest } from '../../project/manifests.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';
import type { Decisions } from '../decisions.ts';
import { strayHooks } from '../formats/blockers.ts';
import type { LoaderDecision } from './decision.ts';

/** The packages whose every use of a CommonJS hook is a command that `--scripts` can edit. */
export function expectedWithoutHooks(run: Decisions, commands: readonly NodeCommand[]): Set<Manifest> {
  if (!run.settings.native || !run.settings.scripts) return new Set();
  const commandsIn = indexBy(commands, ({ manifest }) => [manifest]);
  const hooked = new Set(commands.flatMap((one) => (one.needsCommonJs ? one.manifest : [])));
  return new Set(
    [...hooked].filter((manifest) => {
      const setup = run.lookup.programs.toolchainOf(manifest.path).setups.get(manifest);
      return setup && strayHooks(run, setup, { manifest, commands: commandsIn(manifest) }).length === 0;
    }),
  );
}

/** The packages for which that expectation was wrong, because a command that loads one of their files keeps its loader. */
export function packagesKeepingHooks({ lookup, withoutHooks }: Decisions, loaders: LoaderDecision[]): Manifest[] {
  return loaders
    .filter(({ blockers }) => blockers.length > 0)
    .flatMap(({ command, files }) => [
      command.manifest,
      ...files.flatMap((file) => lookup.manifests.ownerOf(file) ?? []),
    ])
    .filter((manifest) => withoutHooks.has(manifest));
}
