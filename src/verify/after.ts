/** Writes a run's files, has them formatted and checked, and undoes what fails. */

import { Interruption } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import type { FilePlan } from '../context/file-plan.ts';
import type { Session } from '../context/session.ts';
import type { Group } from '../write/groups.ts';
import type { Transaction } from '../write/transaction.ts';
import { type CheckFailure, failureOf, type Proof, type Step } from './proof.ts';
import { Search } from './search.ts';
import { type Culprit, withoutTakenBack } from './taken-back.ts';
import type { CommandRunner, UserCommand } from './user-command.ts';

export interface Commands {
  runner: CommandRunner;
  formatters: UserCommand[];
  proof: Proof;
}

export interface Setback {
  failure: CheckFailure;
  /** The groups that were undone because of it. */
  undone: Group[];
}

export interface Checked {
  setbacks: Setback[];
  /** The formatters that have run. */
  formatted: UserCommand[];
  /** Every check has passed on what is on the disk. */
  isProven: boolean;
  /** How often `--keep-passing` has repeated a failing check. */
  tries: number;
  /** For a plan whose file has lost some edits again, who took them back. */
  takenBack: Map<FilePlan, Culprit>;
}

function plansOf(groups: readonly Group[]): FilePlan[] {
  return groups.flatMap(({ plans }) => plans);
}

class Checking implements Checked {
  readonly setbacks: Setback[] = [];
  readonly formatted: UserCommand[] = [];
  readonly takenBack = new Map<FilePlan, Culprit>();
  isProven = false;
  tries = 0;
  private readonly session: Session;
  private readonly transaction: Transaction;
  private readonly commands: Commands;
  private readonly monitor: Monitor;

  constructor(session: Session, transaction: Transaction, commands: Commands, monitor: Monitor) {
    this.session = session;
    this.transaction = transaction;
    this.commands = commands;
    this.monitor = monitor;
  }

  async run(): Promise<void> {
    const { transaction, commands } = this;
    const { keepPassing, keepBroken } = this.session.settings;
    commands.runner.logs.stage = 'after';
    let failure = await this.format();
    this.noteTakenBack('formatter');
    failure ??= await commands.proof.firstFailure(plansOf(transaction.kept()));
    if (failure && keepPassing) failure = await this.keepPassing(failure);
    this.isProven = !failure && transaction.kept().length > 0;
    if (failure) this.setbacks.push({ failure, undone: keepBroken ? [] : transaction.kept() });
    if (failure && !keepBroken) await transaction.keepOnly([]);
    this.noteTakenBack('check');
  }

  private async format(): Promise<CheckFailure | undefined> {
    const written = new Set(this.transaction.writtenFiles());
    const wanted = this.commands.formatters
      .map((one) => ({ ...one, files: one.files?.filter((file) => written.has(file)) ?? [] }))
      .filter(({ files }) => files.length > 0);
    if (wanted.length === 0) return undefined;
    return this.transaction.whileFormatting(async () => {
      for (const formatter of wanted) {
        const result = await this.commands.runner.run(formatter);
        if (result.cause) return failureOf(this.session.project, result, []);
        this.formatted.push(formatter);
      }
      return undefined;
    });
  }

  private noteTakenBack(culprit: Culprit): void {
    for (const plan of plansOf(this.transaction.kept()))
      if (!this.takenBack.has(plan) && withoutTakenBack(plan, culprit)) this.takenBack.set(plan, culprit);
  }

  /** Undoes the cause of each failure in turn, until every check passes. Returns a failure that it cannot get rid of. */
  private async keepPassing(first: CheckFailure): Promise<CheckFailure | undefined> {
    const { transaction, commands, monitor } = this;
    const attempt = async (groups: readonly Group[], steps?: Step[]): Promise<CheckFailure | undefined> => {
      await transaction.keepOnly(groups, monitor);
      return commands.proof.firstFailure(plansOf(transaction.kept()), steps);
    };
    const search = new Search(this.session.project, attempt);
    for (let failure: CheckFailure | undefined = first; failure; ) {
      const groups = transaction.kept();
      if (failure.steps.length === 0 || search.isExhausted) return failure;
      commands.runner.logs.stage = 'search';
      const kept = new Set(await search.without(failure, groups));
      this.tries = search.tries;
      this.setbacks.push({ failure, undone: groups.filter((group) => !kept.has(group)) });
      commands.runner.logs.stage = 'after';
      failure = await attempt([...kept], kept.size > 0 ? undefined : []);
    }
    return undefined;
  }
}

/** After a signal or an error, every file is restored. */
export async function writeAndVerify(
  session: Session,
  transaction: Transaction,
  commands: Commands | undefined,
  monitor: Monitor,
): Promise<Checked | undefined> {
  try {
    await transaction.write(commands !== undefined, monitor);
    if (!commands || transaction.kept().length === 0) return undefined;
    const checking = new Checking(session, transaction, commands, monitor);
    await checking.run();
    return checking;
  } catch (error) {
    await transaction.keepOnly([]);
    if (!monitor.signal?.aborted) throw error;
    const { problems, isComplete } = transaction.undone;
    throw new Interruption(
      problems.map(({ file, message }) => `${session.project.show(file)}: ${message}`),
      isComplete,
    );
  } finally {
    transaction.close();
  }
}
