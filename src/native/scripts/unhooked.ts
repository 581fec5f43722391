/**
 * A script can use `import.meta` only once ts-node is gone, and its command can drop ts-node only once it does. So the run
 * expects the loader to go, and takes that back if a verdict says otherwise.
 */

import type { Verdict } from '../../planning/verdict.ts';
import type { Manifest } from '../../project/manifests.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';
import type { NativeRun } from '../native-run.ts';
import { strayHooks } from '../obstacles.ts';

export function expectUnhooked(run: NativeRun, commands: readonly NodeCommand[]): void {
  for (const manifest of new Set(commands.flatMap((one) => (one.needsCommonJs ? one.manifest : [])))) {
    const setup = run.lookup.programs.toolchainOf(manifest.path).setups.get(manifest);
    const own = { manifest, commands: commands.filter((one) => one.manifest === manifest) };
    if (setup && strayHooks(run, setup, own).length === 0) run.unhooked.add(manifest);
  }
}

/** Returns the packages that must be planned again, because a command which loads one of their scripts keeps its loader. */
export function takeBackUnhooked({ lookup, unhooked }: NativeRun, verdicts: Verdict[]): Manifest[] {
  const owners = verdicts
    .filter(({ blockers }) => blockers.length > 0)
    .flatMap(({ command, files }) => [
      command.manifest,
      ...files.flatMap((file) => lookup.manifests.ownerOf(file) ?? []),
    ]);
  return owners.filter((manifest) => unhooked.delete(manifest));
}
