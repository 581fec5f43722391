import path from 'node:path';
import type Picocolors from 'picocolors';
import type { Colors } from 'picocolors/types.js';
import { dependency } from '../base/dependency.ts';
import type { Report } from '../contract/report.ts';
import { isWithin, relative } from '../project/paths.ts';
import { diffFolder, diffsOf, withDiff } from '../report/build-report.ts';
import { diffBytes, diffText } from '../report/diff.ts';
import type { Outcome } from '../report/outcome.ts';
import { githubReport, githubSummary } from '../report/reporters/github.ts';
import { jsonReport } from '../report/reporters/json.ts';
import { terminalDiff, textReport } from '../report/reporters/text.ts';
import { printable } from '../text/printable.ts';
import type { Format } from './arguments.ts';

const picocolors = dependency<typeof Picocolors>('picocolors');

/** picocolors' own test says yes in CI and on Windows, even for a pipe. */
function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb';
  return picocolors().createColors(Boolean(isWanted) && !NO_COLOR);
}

/** Waits for a full pipe, since under `2>&1` what goes to stderr next would land in the middle. */
function printWhole(output: string | Buffer): Promise<unknown> {
  return new Promise((resolve) => process.stdout.write(output, resolve));
}

async function printDiff({ project, plans }: Outcome): Promise<void> {
  const { stdout } = process;
  if (!stdout.isTTY) await printWhole(Buffer.concat(diffsOf(project, plans, diffBytes)));
  else for (const diff of diffsOf(project, plans, diffText)) stdout.write(terminalDiff(diff, colorsFor(stdout)));
  const folder = diffFolder(project, plans);
  if (folder !== project.cwd)
    process.stderr.write(
      `The diff edits a file outside this folder, so apply it in ${printable(project.show(folder))}\n`,
    );
}

async function printAnnotations(outcome: Outcome, report: Report): Promise<void> {
  const { cwd, check, dryRun } = outcome.settings;
  // GitHub places an annotation by its path in the checkout, whatever the step's working directory.
  const checkout = path.resolve(process.env.GITHUB_WORKSPACE ?? cwd);
  const inRepository = (file: string): string =>
    isWithin(checkout, cwd) ? relative(checkout, path.resolve(cwd, file)) : file;
  await printWhole(githubReport(report, check ? 'error' : dryRun ? 'notice' : undefined, inRepository));
  process.stderr.write(githubSummary(outcome, report, colorsFor(process.stderr)));
}

export async function print(format: Format, outcome: Outcome, report: Report): Promise<void> {
  const { project, settings, plans } = outcome;
  const { stdout, stderr } = process;
  if (format === 'json') stdout.write(jsonReport(settings.dryRun ? withDiff(project, plans, report) : report));
  else if (format === 'github') await printAnnotations(outcome, report);
  else {
    if (settings.dryRun) await printDiff(outcome);
    stderr.write(await textReport(outcome, report, colorsFor(stderr), (stderr.isTTY && stderr.columns) || Infinity));
  }
}
