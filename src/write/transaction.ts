/**
 * Writes the plans of a run, and can undo that. Every new copy is finished before any file is replaced, so a full disk
 * or a read-only file shows while nothing has changed yet.
 */

import path from 'node:path';
import { append } from '../base/append.ts';
import { codeOf } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import { isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { encode, encodeEdited } from '../text/encoding.ts';
import type { Permissions } from './files.ts';
import {
  bytesAt,
  checkWritable,
  explain,
  fill,
  inBatches,
  remove,
  removeLeftovers,
  replace,
  temporaryFor,
} from './files.ts';
import type { JournalEntry } from './journal.ts';
import { closeJournal, fingerprintOf, newJournalIn, writeJournal } from './journal.ts';
import type { Undone } from './undo.ts';
import { undo } from './undo.ts';

/** One path that changes. A renamed file has two. */
interface Replacement {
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

export interface Work {
  /** The plans for config files, which sources rely on. */
  configuration: FilePlan[];
  sources: FilePlan[];
  /** Edits of code or of commands rely on each other across files, so the run is written whole or not at all. */
  isIndivisible: boolean;
}

function replacementsOf(plan: FilePlan, permissions: Permissions | undefined): Replacement[] {
  const { path: file, source, edits, isNew, renamedTo } = plan;
  if (!source || !plan.isChanged) return [];
  const [before, after] = [isNew ? undefined : encode(source), encodeEdited(source, edits)];
  if (!renamedTo) return [{ plan, file, before, after, permissions }];
  return [
    { plan, file: renamedTo, before: undefined, after, permissions },
    { plan, file, before, after: undefined, permissions },
  ];
}

function entryOf({ file, before, after, formatted, permissions }: Replacement): JournalEntry {
  return { file, before, permissions, written: [after, ...(formatted ? [formatted] : [])].map(fingerprintOf) };
}

export class Transaction {
  private readonly project: Project;
  private readonly work: Work;
  private readonly permissions = new Map<FilePlan, Permissions | undefined>();
  private replacements: Replacement[] = [];
  /** The journal of each repository that the run writes in, by its top folder. */
  private readonly journals = new Map<string, string>();

  /** Refuses the plans that cannot be written, which is all that a preview needs. */
  constructor(project: Project, work: Work) {
    this.project = project;
    this.work = work;
    for (const plan of [...work.configuration, ...work.sources])
      if (plan.isChanged) this.permissions.set(plan, checkWritable(plan));
    this.dropDependents();
  }

  /** The files that now hold new bytes. */
  writtenFiles(): string[] {
    return this.replacements.filter(({ isDone, after }) => isDone && after).map(({ file }) => file);
  }

  /** With `isTentative`, commands may yet undo the run, so every file stays in the journal until `close`. */
  async write(isTentative: boolean, monitor: Monitor): Promise<void> {
    const { project, work } = this;
    this.replacements = [...this.permissions].flatMap(([plan, permissions]) => replacementsOf(plan, permissions));
    for (const folder of new Set(this.replacements.map(({ file }) => path.dirname(file))))
      removeLeftovers(project.files, folder);
    await this.prepare(monitor);
    this.dropDependents();

    // A source with only its imports corrected stands alone: after a kill, the next run corrects the others.
    const configuration = new Set(work.configuration);
    const isBound = ({ plan }: Replacement): boolean => work.isIndivisible || configuration.has(plan);
    const pending = (): Replacement[] => this.replacements.filter(({ plan, isDone }) => plan.isChanged && !isDone);
    const bound = pending().filter(isBound);
    // One rename needs no journal.
    if (isTentative || bound.length > 1) await this.record(isTentative ? pending() : bound, false);
    await this.place(bound, monitor);
    if (bound.some(({ plan }) => plan.isRefused)) {
      await this.undo();
      this.dropDependents();
    }
    if (!isTentative) this.closeJournals();
    await this.place(pending(), monitor);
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

  /** Restores every file that has been written, and drops its plan. */
  async undo(): Promise<Undone> {
    const done = this.replacements.filter(({ isDone }) => isDone);
    const undone = await undo(this.project, { isFormatting: false, entries: done.map(entryOf) });
    for (const { file, message } of undone.problems)
      done.find((one) => one.file === file)?.plan.findings.push({ code: 'io-error', message });
    for (const one of done) {
      one.isDone = false;
      one.plan.drop();
    }
    if (!undone.isComplete) this.closeJournals(true);
    return undone;
  }

  /** Removes the journals, and the copies that were not used. */
  close(): void {
    for (const { temporary } of this.replacements) if (temporary) remove(temporary);
    this.closeJournals();
  }

  private closeJournals(areKept = false): void {
    for (const journal of this.journals.values()) closeJournal(journal, areKept);
    this.journals.clear();
  }

  /** Drops the edits that rely on a file which cannot be written. */
  private dropDependents(): void {
    const { configuration, sources, isIndivisible } = this.work;
    const bound = isIndivisible ? [...configuration, ...sources] : configuration;
    const refused = bound.find(({ isRefused }) => isRefused);
    if (!refused) return;
    for (const plan of bound) plan.drop();
    const cause = `it needs new settings, and ${this.project.show(refused.path)} could not be written`;
    for (const plan of sources) if (plan.isChanged && plan.needsSettings) plan.refuse(cause, 'fix that');
  }

  private async prepare({ signal, onProgress }: Monitor): Promise<void> {
    const postponed: Replacement[] = [];
    let count = 0;
    const copy = async (one: Replacement): Promise<void> => {
      if (!one.after) return;
      one.temporary = temporaryFor(one.file);
      try {
        await fill(one.temporary, one.after, one.permissions);
        onProgress?.('Writing', ++count, this.replacements.length);
      } catch (error) {
        remove(one.temporary);
        const lacksDescriptors = ['EMFILE', 'ENFILE'].includes(codeOf(error) ?? '');
        if (lacksDescriptors && !postponed.includes(one)) postponed.push(one);
        else one.plan.refuse(...explain(error));
      }
    };
    await inBatches(this.replacements, copy, signal);
    for (const one of postponed) if (!signal?.aborted) await copy(one);
  }

  private async record(replacements: Replacement[], isFormatting: boolean): Promise<void> {
    const { project } = this;
    const top = project.topOf(project.cwd);
    const groups = new Map<string, Replacement[]>();
    for (const one of replacements)
      append(groups, isWithin(top, one.file) ? top : project.topOf(path.dirname(one.file)), one);
    for (const [folder, own] of groups) {
      const journal = this.journals.get(folder) ?? newJournalIn(folder);
      this.journals.set(folder, journal);
      try {
        await writeJournal(journal, { isFormatting, entries: own.map(entryOf) });
      } catch (error) {
        // Someone who may write only a part of a repository goes without, and so does a run whose files are in place.
        if (['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error) ?? '') || own.some(({ isDone }) => isDone)) continue;
        own[0]?.plan.refuse(...explain(error));
        for (const { plan } of this.replacements) plan.drop();
      }
    }
  }

  private place(replacements: Replacement[], { signal }: Monitor): Promise<void> {
    const placeOne = async (one: Replacement): Promise<void> => {
      if (!one.plan.isChanged) return;
      try {
        await replace(one.file, one.temporary, one.before);
        one.isDone = true;
        one.temporary = undefined;
      } catch (error) {
        one.plan.refuse(...explain(error));
      }
    };
    return inBatches(replacements, placeOne, signal);
  }
}
