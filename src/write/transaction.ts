/**
 * Writes the groups of a run, and can undo any of them. Every new copy is finished before any file is replaced, so a
 * full disk or a read-only file shows while nothing has changed yet.
 */

import path from 'node:path';
import { append } from '../base/append.ts';
import { codeOf } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import type { FilePlan } from '../context/file-plan.ts';
import { checkoutOf } from '../project/git.ts';
import { isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { encode, encodeEdited } from '../text/encoding.ts';
import type { Permissions } from './files.ts';
import {
  bytesAt,
  checkWritable,
  fill,
  inBatches,
  overwrite,
  remove,
  removeLeftovers,
  replace,
  temporaryFor,
} from './files.ts';
import { type Group, remaining } from './groups.ts';
import type { JournalEntry } from './journal.ts';
import { closeJournal, fingerprintOf, newJournalIn, writeJournal } from './journal.ts';
import type { Undone } from './undo.ts';
import { undo } from './undo.ts';

/** One path that changes. A renamed file has two. */
interface Replacement {
  group: Group;
  plan: FilePlan;
  file: string;
  before: Buffer | undefined;
  after: Buffer | undefined;
  permissions: Permissions | undefined;
  /** The finished copy of `after`. */
  temporary?: string;
  /** What the formatter made of `after`. */
  formatted?: Buffer;
  isDone?: boolean;
}

function replacementsOf(group: Group, plan: FilePlan, permissions: Permissions | undefined): Replacement[] {
  const { path: file, source, edits, isNew, renamedTo } = plan;
  if (!source) return [];
  const [before, after] = [isNew ? undefined : encode(source), encodeEdited(source, edits)];
  if (!renamedTo) return [{ group, plan, file, before, after, permissions }];
  return [
    { group, plan, file: renamedTo, before: undefined, after, permissions },
    { group, plan, file, before, after: undefined, permissions },
  ];
}

function entryOf({ group, file, before, after, formatted, permissions }: Replacement): JournalEntry {
  const written = [after, ...(formatted ? [formatted] : [])].map(fingerprintOf);
  return { file, before, permissions, written, standsAlone: group.standsAlone };
}

export class Transaction {
  readonly groups: readonly Group[];
  /** The plans that cannot be written, each with the error that showed it. */
  readonly refusals = new Map<FilePlan, unknown>();
  /** What undoing has come to so far. */
  readonly undone: Undone = { problems: [], isComplete: true, formattedIn: undefined };
  private readonly project: Project;
  private readonly permissions = new Map<FilePlan, Permissions | undefined>();
  /** The groups that are on the disk, or in a preview would be. */
  private wanted: ReadonlySet<Group>;
  private replacements: Replacement[] = [];
  private isTentative = false;
  /** The journal of each repository that the run writes in, by its top folder. */
  private readonly journals = new Map<string, string>();

  /** Refuses the plans that cannot be written, which is all that a preview needs. */
  constructor(project: Project, groups: readonly Group[]) {
    this.project = project;
    this.groups = groups;
    this.wanted = new Set(groups);
    for (const plan of groups.flatMap(({ plans }) => plans)) {
      try {
        this.permissions.set(plan, checkWritable(plan));
      } catch (error) {
        this.refusals.set(plan, error);
      }
    }
    this.dropRefused();
  }

  kept(): Group[] {
    return [...this.wanted];
  }

  /** The files that now hold new bytes. */
  writtenFiles(): string[] {
    return this.replacements.filter(({ isDone, after }) => isDone && after).map(({ file }) => file);
  }

  /** With `isTentative`, commands may yet undo the run, so every file stays in the journal until `close`. */
  async write(isTentative: boolean, monitor: Monitor): Promise<void> {
    this.isTentative = isTentative;
    this.replacements = this.kept().flatMap((group) =>
      group.plans.flatMap((plan) => replacementsOf(group, plan, this.permissions.get(plan))),
    );
    for (const folder of new Set(this.replacements.map(({ file }) => path.dirname(file))))
      removeLeftovers(this.project.files, folder);
    await this.prepare(monitor);
    this.dropRefused();

    const bound = (): Replacement[] => this.pending().filter(({ group }) => !group.standsAlone);
    // One rename needs no journal.
    if (isTentative || bound().length > 1) await this.record(isTentative ? this.pending() : bound(), false);
    await this.place(bound(), monitor);
    if (!isTentative) this.closeJournals();
    await this.place(this.pending(), monitor);
  }

  /** Runs a formatter, and notes what that leaves in each file. */
  async whileFormatting<T>(format: () => Promise<T>): Promise<T> {
    const done = this.replacements.filter(({ isDone }) => isDone);
    await this.record(done, true);
    try {
      return await format();
    } finally {
      for (const one of done) one.formatted = bytesAt(one.file);
      await this.record(done, false);
    }
  }

  /** Leaves these groups on the disk, as they were written and formatted, and restores the files of all others. */
  async keepOnly(groups: readonly Group[], monitor: Monitor = {}): Promise<void> {
    this.wanted = new Set(groups);
    this.dropRefused();
    await this.restoreUnwanted();
    await this.place(
      this.pending().filter(({ group }) => !group.standsAlone),
      monitor,
    );
    await this.place(this.pending(), monitor);
  }

  /** Removes the copies that were not used, and the journals unless a file could not be restored. */
  close(): void {
    for (const { temporary } of this.replacements) if (temporary) remove(temporary);
    this.closeJournals();
  }

  private pending(): Replacement[] {
    return this.replacements.filter(({ group, isDone }) => this.wanted.has(group) && !isDone);
  }

  private closeJournals(): void {
    for (const journal of this.journals.values()) closeJournal(journal, !this.undone.isComplete);
    this.journals.clear();
  }

  private dropRefused(): void {
    const refused = this.kept().filter(({ plans }) => plans.some((plan) => this.refusals.has(plan)));
    this.wanted = new Set(remaining(this.kept(), refused));
  }

  /** Sources go first, so that a kill leaves none without its settings. */
  private async restoreUnwanted(): Promise<void> {
    const unwanted = this.replacements.filter(({ group, isDone }) => isDone && !this.wanted.has(group));
    for (const standsAlone of [true, false]) {
      const entries = unwanted.filter(({ group }) => group.standsAlone === standsAlone).map(entryOf);
      await undo(this.project, entries, this.undone);
    }
    for (const one of unwanted) one.isDone = false;
  }

  private async prepare({ signal, onProgress }: Monitor): Promise<void> {
    let count = 0;
    const copy = async (one: Replacement): Promise<void> => {
      if (!one.after) return;
      one.temporary = temporaryFor(one.file);
      try {
        await fill(one.temporary, one.after, one.permissions);
        onProgress?.('Writing', ++count, this.replacements.length);
      } catch (error) {
        remove(one.temporary);
        throw error;
      }
    };
    await inBatches(this.replacements, copy, ({ plan }, error) => this.refusals.set(plan, error), signal);
  }

  private async record(replacements: Replacement[], isFormatting: boolean): Promise<void> {
    const { project, isTentative } = this;
    const top = project.topOf(project.cwd);
    const byFolder = new Map<string, Replacement[]>();
    for (const one of replacements)
      append(byFolder, isWithin(top, one.file) ? top : project.topOf(path.dirname(one.file)), one);
    for (const [folder, own] of byFolder) {
      const journal = this.journals.get(folder) ?? newJournalIn(folder);
      this.journals.set(folder, journal);
      try {
        const checkout = checkoutOf(project.git.rootOf(folder));
        await writeJournal(journal, { isFormatting, isTentative, checkout, entries: own.map(entryOf) });
      } catch (error) {
        // Someone who may write only a part of a repository goes without, and so does a run whose files are in place.
        if (['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error) ?? '') || own.some(({ isDone }) => isDone)) continue;
        if (own[0]) this.refusals.set(own[0].plan, error);
        this.wanted = new Set();
      }
    }
  }

  /** A file that has changed meanwhile is refused, and what relies on it is taken back. */
  private async place(replacements: Replacement[], { signal }: Monitor): Promise<void> {
    const placeOne = async (one: Replacement): Promise<void> => {
      const { file, temporary, before, after, formatted, permissions } = one;
      if (this.refusals.has(one.plan)) return;
      // A group that comes back after it was undone has no copy waiting.
      if (temporary || !after) await replace(file, temporary, before);
      else await overwrite(file, formatted ?? after, permissions, before);
      one.isDone = true;
      one.temporary = undefined;
    };
    await inBatches(replacements, placeOne, ({ plan }, error) => this.refusals.set(plan, error), signal);
    this.dropRefused();
    await this.restoreUnwanted();
  }
}
