/** What some checks wrote before the edits, to be compared with what they write afterwards. */

import path from 'node:path';
import type { FilePlan } from '../../context/file-plan.ts';
import type { Manifest } from '../../project/manifests.ts';
import { compareOutput, type Difference } from './compare.ts';
import { intentOf } from './intent.ts';
import { type Snapshot, takeSnapshot } from './snapshot.ts';

export interface Comparison {
  /** The files whose imports were compared. */
  compared: string[];
  unparsable: string[];
  differences: Difference[];
}

const USUAL_FOLDER = /^\.?(dist|build|lib|out|output|next|esm?|cjs|umd|types|bundles?)([-._]|$)/;

export class BuiltOutput {
  private readonly root: string;
  private readonly packages: readonly Manifest[];
  private readonly before: Snapshot;
  private latest: Snapshot;

  /** Takes the state of the disk now for that before the edits. */
  constructor(root: string, packages: readonly Manifest[], earlier?: BuiltOutput) {
    this.root = root;
    this.packages = packages;
    this.before = takeSnapshot(root, packages, earlier?.before);
    this.latest = this.before;
  }

  /**
   * Compares the state of the disk now, in each folder that a check has written in. Tests write scripts too, as fixtures
   * and reports, so after those only a folder counts that has an entry point or a usual name. `later` is the output of
   * the checks that followed these ones before the edits.
   */
  compare(
    plans: readonly FilePlan[],
    after: 'builds' | 'any checks',
    { done = new Set(), later }: { done?: ReadonlySet<string>; later?: BuiltOutput } = {},
  ): Comparison {
    const { before, latest } = this;
    const now = takeSnapshot(this.root, this.packages, latest);
    this.latest = now;
    const edited = new Set(plans.flatMap((plan) => [plan.path, plan.renamedTo ?? plan.path]));
    const withEntries = new Set([...before.entries.keys()].map((file) => before.files.get(file)?.folder));
    const isWanted = (folder: string): boolean =>
      after === 'builds' || withEntries.has(folder) || USUAL_FOLDER.test(path.basename(folder));
    const doneFolders = new Set([...done].map((file) => now.files.get(file)?.folder));
    const isFromLaterCheck = (file: string): boolean => {
      const stamp = later?.before.files.get(file)?.stamp;
      return stamp !== undefined && stamp === now.files.get(file)?.stamp && stamp !== before.files.get(file)?.stamp;
    };
    // A file with a hashed name may be left over from an earlier try.
    const written = [...now.files].filter(
      ([file, { stamp, folder }]) =>
        stamp !== (before.files.get(file) ?? latest.files.get(file))?.stamp &&
        !edited.has(file) &&
        !isFromLaterCheck(file) &&
        isWanted(folder) &&
        !doneFolders.has(folder),
    );
    const folders = new Set(written.map(([, { folder }]) => folder));
    const isStale = (file: string): boolean =>
      !before.files.has(file) && now.files.get(file)?.stamp === latest.files.get(file)?.stamp;
    const built = {
      written: new Set(written.map(([file]) => file)),
      isOutput: (file: string, folder: string): boolean =>
        folders.has(folder) && !edited.has(file) && !isStale(file) && !isFromLaterCheck(file),
    };
    return {
      compared: written.flatMap(([file, { links }]) => (links ? file : [])),
      unparsable: written.flatMap(([file, { links }]) => (links ? [] : file)),
      differences: folders.size > 0 ? compareOutput(before, now, built, intentOf(plans)) : [],
    };
  }
}
