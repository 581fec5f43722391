import { constants } from 'node:os';
import { causeOf, codeOf, UsageError } from '../base/errors.ts';
import type { MigrateOptions } from '../contract/options.ts';
import { buildReport } from '../output/build-report.ts';
import { run } from '../run/migrate.ts';
import { Session } from '../run/session.ts';
import { migrateSettings } from '../run/settings.ts';
import { printable } from '../text/printable.ts';
import { type Format, parseArguments } from './arguments.ts';
import { help, version } from './help.ts';
import { print } from './print.ts';
import { progressLine } from './progress.ts';
import { tuneEngine } from './tune-engine.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function complain(message: string): void {
  process.stderr.write(`correct-ts-specifiers: ${printable(message)}\n`);
}

async function migrate(options: MigrateOptions, format: Format): Promise<number> {
  tuneEngine();
  const session = new Session(migrateSettings(options));
  const progress = progressLine(process.stderr);
  const interruption = new AbortController();
  const { signal } = interruption;
  const interrupt = (name: NodeJS.Signals): void => interruption.abort(name);
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    const plans = await run(session, { signal, onProgress: progress.update }).finally(() => {
      progress.clear();
      for (const name of SIGNALS) process.off(name, interrupt);
    });
    const report = buildReport(session.project, plans);
    print(format, session, plans, report);
    // An asset is no error, since a bundler may load it. But --node --check promises that plain Node can.
    const isUnfinished = report.summary.edits > 0 || report.findings.some(({ code }) => code === 'node-asset');
    return report.summary.errors > 0 || (options.check && isUnfinished) ? 1 : 0;
  } catch (error) {
    if (!signal.aborted) throw error;
    complain('Interrupted. Each file is either untouched or complete; run again to finish.');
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

/** Runs the command and returns its exit code. */
export async function main(args: string[]): Promise<number> {
  watchOutput();
  try {
    const command = parseArguments(args);
    if (command.kind === 'run') return await migrate(command.options, command.format);
    process.stdout.write(command.kind === 'help' ? help() : `${version()}\n`);
    return 0;
  } catch (error) {
    if (error instanceof UsageError) {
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
