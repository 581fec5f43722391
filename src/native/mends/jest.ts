/** Jest's ES module mode, for a package in which `import.meta` would reach it. */

import path from 'node:path';
import type { FilePlan } from '../../planning/file-plan.ts';
import type { Blocker } from '../../planning/way.ts';
import type { Manifest } from '../../project/manifests.ts';
import { child, isWithin, relative } from '../../project/paths.ts';
import { scriptLines, simpleCommands } from '../../settings-files/command-lines.ts';
import type { ToolUse } from '../../tools/core/use.ts';
import { runnerBefore } from '../../tools/package-managers.ts';
import { at } from '../blockers.ts';
import type { Candidate, NativeRun, TextEdit } from '../native-run.ts';
import { SETTINGS_NAME } from './commonjs-files.ts';

/** The scripts start Jest with the flag that it needs. `NODE_OPTIONS=` would not work on Windows. */
function scriptEdits({ project, lookup }: NativeRun, manifest: Manifest): TextEdit[] {
  const root = project.workspaces.rootOf(manifest.folder) ?? manifest.folder;
  const store =
    project.packages.storesOf(manifest.folder).find((one) => project.files.kindIn(one, 'jest')) ??
    child(root, 'node_modules');
  const text = `node --experimental-vm-modules ${relative(manifest.folder, store)}/jest/bin/jest.js`;
  return [...scriptLines(manifest.path, lookup.textOf(manifest.path)).values()].flatMap((line) =>
    simpleCommands(line).flatMap((words) => {
      const index = words.findIndex((word) => word.text === 'jest');
      const program = words[index];
      if (!program || line.text.includes('experimental-vm-modules')) return [];
      return {
        file: manifest.path,
        splice: line.place((runnerBefore(words, index) ?? program).start, program.end, text),
      };
    }),
  );
}

/** The candidate with Jest moved too. Nothing if Jest can stay as it is. */
export function withModuleJest(
  run: NativeRun,
  manifest: Manifest,
  candidate: Candidate,
  plans: FilePlan[],
): Candidate | undefined {
  const toolchain = run.lookup.programs.toolchainOf(manifest.path);
  const isReached = (use: ToolUse): boolean =>
    plans.some(
      ({ path: file, notes }) =>
        notes?.isModuleOnly && !SETTINGS_NAME.test(path.basename(file)) && run.lookup.programs.reads(use, file),
    );
  const uses = toolchain.uses.filter((use) => use.asModules && isReached(use));
  if (uses.length === 0) return undefined;
  const edits: TextEdit[] = [];
  const blockers: Blocker[] = plans.flatMap(({ notes }) => notes?.mock ?? []);
  for (const { file, asModules } of uses) {
    const splices = isWithin(manifest.folder, file) ? asModules?.() : undefined;
    if (splices) edits.push(...splices.map((splice) => ({ file, splice })));
    else
      blockers.push(
        at(
          file,
          'import.meta would reach Jest, and these settings cannot be moved to its ES module mode. Move them by hand',
        ),
      );
  }
  return {
    way: { ...candidate.way, movesJest: true },
    blockers: [...candidate.blockers, ...blockers],
    edits: [...candidate.edits, ...edits, ...scriptEdits(run, manifest)],
    hasMends: true,
  };
}
