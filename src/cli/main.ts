import { constants } from 'node:os';
import { migrateSettings } from '../api/settings.ts';
import { signalMonitor } from '../api/signals.ts';
import { causeOf, codeOf, Interruption, UsageError } from '../base/errors.ts';
import type { MigrateOptions } from '../contract/options.ts';
import { migrateFiles } from '../migrate.ts';
import { buildReport } from '../report/build-report.ts';
import { outputLines } from '../report/reporters/findings.ts';
import { printable } from '../text/printable.ts';
import { type Format, parseArguments } from './arguments.ts';
import { help, version } from './help.ts';
import { print } from './print.ts';
import { progressLine } from './progress.ts';
import { tuneEngine } from './tune-engine.ts';

function complain(message: string): void {
  process.stderr.write(`correct-ts-specifiers: ${printable(message)}\n`);
}

async function migrate(options: MigrateOptions, format: Format): Promise<number> {
  const settings = migrateSettings(options);
  const progress = progressLine(process.stderr);
  const onWaiting = (pid: number): void => complain(`Waiting for another run in this repository, process ${pid}.`);
  const monitor = { ...signalMonitor(), onProgress: progress.update, onCommand: progress.time, onWaiting };
  const { signal } = monitor;
  try {
    const outcome = await migrateFiles(settings, monitor).finally(progress.clear);
    const report = buildReport(outcome);
    await print(format, outcome, report);
    // An asset is no error, since a bundler may load it. But --node --check promises that plain Node can.
    const isUnfinished = report.summary.edits > 0 || report.findings.some(({ code }) => code === 'node-asset');
    return report.summary.errors > 0 || (options.check && isUnfinished) ? 1 : 0;
  } catch (error) {
    if (!signal.aborted) throw error;
    for (const problem of error instanceof Interruption ? error.problems : []) complain(problem);
    complain(`Interrupted. ${error instanceof Interruption ? error.message : 'Nothing was changed.'}`);
    return 128 + constants.signals[signal.reason as NodeJS.Signals];
  }
}

/** A reader that has seen enough, such as `head`, is no failure. A full disk under `> patch.diff` is. */
function watchOutput(): void {
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error) => {
    if (codeOf(error) === 'EPIPE' || codeOf(error) === 'EOF') return;
    complain(`Cannot write the output: ${causeOf(error)}.`);
    process.once('exit', () => {
      process.exitCode = 1;
    });
  });
}

/** Runs the command and returns its exit code. The build leaves V8's flags alone, since it stores bytecode for a fresh process. */
export async function main(args: string[], { keepsFlags = false } = {}): Promise<number> {
  watchOutput();
  try {
    const command = parseArguments(args);
    if (command.kind === 'run') {
      if (!keepsFlags) tuneEngine();
      return await migrate(command.options, command.format);
    }
    process.stdout.write(command.kind === 'help' ? help() : `${version()}\n`);
    return 0;
  } catch (error) {
    if (error instanceof UsageError) {
      for (const line of outputLines(error.output)) process.stderr.write(`${line}\n`);
      complain(error.message);
      return 2;
    }
    complain(
      `Stopped by an unexpected error: ${causeOf(error)}. No file is half written. Please report this; DEBUG=1 shows where.`,
    );
    if (process.env.DEBUG) console.error(error);
    return 1;
  }
}
