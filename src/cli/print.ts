import path from 'node:path';
import type Picocolors from 'picocolors';
import type { Colors } from 'picocolors/types.js';
import { dependency } from '../base/dependency.ts';
import type { Report } from '../contract/report.ts';
import { diffFolder, diffsOf, withDiff } from '../output/build-report.ts';
import { diffBytes, diffText } from '../output/diff.ts';
import { githubReport } from '../output/reporters/github.ts';
import { jsonReport } from '../output/reporters/json.ts';
import { describeTotals, terminalDiff, textReport } from '../output/reporters/text.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import { packageManagerOf } from '../project/package-manager.ts';
import { isWithin, relative } from '../project/paths.ts';
import type { Outcome } from '../run/migrate.ts';
import type { Session } from '../run/session.ts';
import { printable } from '../text/printable.ts';
import { scriptsOf } from '../tools/core/commands.ts';
import type { Format } from './arguments.ts';

const picocolors = dependency<typeof Picocolors>('picocolors');

/** picocolors' own test says yes in CI and on Windows, even for a pipe. */
function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb';
  return picocolors().createColors(Boolean(isWanted) && !NO_COLOR);
}

function printDiff(session: Session, plans: FilePlan[]): void {
  const { stdout } = process;
  if (!stdout.isTTY) stdout.write(Buffer.concat(diffsOf(session.project, plans, diffBytes)));
  else
    for (const diff of diffsOf(session.project, plans, diffText)) stdout.write(terminalDiff(diff, colorsFor(stdout)));
  const folder = diffFolder(session.project, plans);
  if (folder !== session.project.cwd)
    process.stderr.write(
      `The diff edits a file outside this folder, so apply it in ${printable(session.project.show(folder))}\n`,
    );
}

function printAnnotations({ settings }: Session, report: Report): void {
  const { cwd, check, dryRun } = settings;
  // GitHub places an annotation by its path in the checkout, whatever the step's working directory.
  const checkout = path.resolve(process.env.GITHUB_WORKSPACE ?? cwd);
  const inRepository = (file: string): string =>
    isWithin(checkout, cwd) ? relative(checkout, path.resolve(cwd, file)) : file;
  process.stdout.write(githubReport(report, check ? 'error' : dryRun ? 'notice' : undefined, inRepository));
  process.stderr.write(`${describeTotals(report.summary, settings)}.\n`);
}

const CHECKS = /^(build|compile|type-?check|check[:-]types|lint|test)$/;

/** What the summary ends with. */
function adviceOn({ session: { settings, project }, isPutBack }: Outcome, { summary }: Report): string[] {
  if (isPutBack) return ['Nothing was changed. Output that the commands built may be stale: build again.'];
  if (settings.dryRun || settings.check || settings.verify.length > 0 || summary.changedFiles === 0) return [];
  const manifest = project.manifests.nearest(settings.cwd);
  const scripts = [...(manifest ? scriptsOf(manifest) : [])].filter(
    ([name, line]) => CHECKS.test(name) && !line.includes('no test specified'),
  );
  const names = scripts.map(([name]) => name).sort((a, b) => Number(a === 'test') - Number(b === 'test'));
  const commands = names.map((name) => `${packageManagerOf(project, settings.cwd)} run ${name}`);
  return commands.length > 0 ? [`Check the result: ${commands.join(' && ')}`] : [];
}

export function print(format: Format, outcome: Outcome, report: Report): void {
  const { session, plans } = outcome;
  if (format === 'json')
    process.stdout.write(jsonReport(session.settings.dryRun ? withDiff(session.project, plans, report) : report));
  else if (format === 'github') printAnnotations(session, report);
  else {
    if (session.settings.dryRun) printDiff(session, plans);
    process.stderr.write(
      textReport(report, { ...session.settings, isPutBack: outcome.isPutBack }, colorsFor(process.stderr)),
    );
    for (const line of adviceOn(outcome, report)) process.stderr.write(`${line}\n`);
  }
}
