/** What to do after a run, in order. The steps follow from the fixes that the findings carry. */

import { asClause } from '../base/blocker.ts';
import { type Fix, type PackageCommand, RERUN, type Rerun, sentenceOf } from '../base/fixes.ts';
import type { PlannedFinding } from '../context/file-plan.ts';
import type { Kept } from '../context/package-format.ts';
import type { MigrateOptions } from '../contract/options.ts';
import { AUTO } from '../contract/options.ts';
import { type NextStep, SEVERITIES } from '../contract/report.ts';
import { child } from '../project/paths.ts';
import { locator } from '../text/lines.ts';
import { count, listed } from '../text/words.ts';
import { fixesOf } from './advice.ts';
import { checkCommands, checkingSteps, MOST_NAMED } from './checking-steps.ts';
import { commandLineOf, optionsOf } from './command-line.ts';
import { afterFailure } from './failure-steps.ts';
import type { Outcome } from './outcome.ts';
import { outputSteps } from './output-steps.ts';
import { packageCommandsOf } from './package-commands.ts';
import { runnabilityOf, stopsNode } from './runnable.ts';

/** The options that finish what the run began. The others trade something away, and come after the check. */
const FINISHING: Rerun[] = [
  RERUN.updateTsconfig,
  RERUN.components,
  RERUN.relative,
  RERUN.erasable,
  RERUN.native,
  RERUN.toTs,
];
const IMPLIED_BY_NATIVE: Rerun[] = [RERUN.updateTsconfig, RERUN.components, RERUN.relative, RERUN.erasable];
/** From this many files that only a bundler runs, or from a tenth of all, the run seems to cover an application. */
const MANY = 50;

function isRerun(fix: Fix): fix is Rerun {
  return typeof fix !== 'string' && 'flags' in fix;
}

class Steps {
  readonly all: NextStep[] = [];
  private readonly outcome: Outcome;
  private readonly findings: { file: string; finding: PlannedFinding; fixes: Fix[] }[];
  private readonly isPreview: boolean;
  /** The user's options, with those of the steps so far. */
  private options: MigrateOptions;

  constructor(outcome: Outcome) {
    const { plans, settings } = outcome;
    this.outcome = outcome;
    this.options = settings.given;
    this.isPreview = settings.dryRun || settings.check;
    this.findings = plans.flatMap(({ path: file, findings }) =>
      findings.map((finding) => ({ file, finding, fixes: fixesOf(finding, settings) })),
    );
  }

  /** The first option that each finding offers, where that is the one asked about. */
  private offers({ flags }: Rerun): Rerun[] {
    return this.findings.flatMap(({ fixes }) => fixes.find(isRerun) ?? []).filter((fix) => fix.flags === flags);
  }

  private offer(text: string, changes: MigrateOptions): void {
    this.all.push({ text, command: commandLineOf({ ...this.options, ...changes }) });
  }

  follow(): void {
    const { settings, plans, loaders, project } = this.outcome;
    const bundled = plans.filter(({ findings }) =>
      findings.some(({ code }) => code === 'node-jsx' || code === 'node-asset'),
    ).length;
    if (!settings.native || settings.follow || bundled < Math.min(MANY, Math.max(5, plans.length / 10))) return;
    const undo = this.isPreview || !plans.some(({ isChanged }) => isChanged) ? '' : ' undo this run with git, and';
    const text = `${count(bundled, 'file')} can only be run by a bundler. If you want Node for just your scripts,${undo} use --follow, which edits only what they load`;
    const paths = settings.given.paths?.filter((given) => project.manifests.in(project.locate(given)));
    if (loaders.length === 0) this.all.push({ text: `${text}. Give it the files that Node is to run.` });
    else this.offer(`${text}.`, { paths, build: undefined, scripts: true, follow: true });
  }

  packages(verb: PackageCommand['verb'], text: string): void {
    const { project, loaders } = this.outcome;
    const fixes = [
      ...this.findings.map((one) => one.fixes),
      ...(this.outcome.settings.scripts ? loaders : []).flatMap(({ blockers }) =>
        blockers.map((one) => one.fixes ?? []),
      ),
    ];
    const wanted = fixes
      .flat()
      .flatMap((fix) => (typeof fix !== 'string' && 'verb' in fix && fix.verb === verb ? fix : []));
    const commands = packageCommandsOf(project, wanted);
    const checks =
      verb === 'upgrade' && commands.length > 0
        ? checkCommands(
            this.outcome,
            wanted.map(({ folder }) => child(folder, 'package.json')),
          )
        : [];
    const command = [...commands, ...(checks.length > MOST_NAMED ? [] : checks)].join(' && ');
    if (wanted.length > 0) this.all.push({ text, ...(command && { command }) });
  }

  upgradeNode(): void {
    const pins = new Set(
      this.findings.filter(({ finding }) => finding.code === 'node-version').map(({ file }) => file),
    );
    const files = [...pins].map((file) => this.outcome.project.show(file));
    const named = files.length > 3 ? [...files.slice(0, 2), count(files.length - 2, 'more file')] : files;
    if (files.length > 0)
      this.all.push({ text: `Upgrade to Node 22.18 or later in ${listed(named)}, and then run the codemod again.` });
  }

  /** An error in a file that many others load keeps them all from running. */
  worstErrors(): void {
    const { settings, project } = this.outcome;
    for (const { plan, stops } of settings.node ? runnabilityOf(this.outcome).worst : []) {
      const problems = plan.findings.filter(stopsNode).map(({ offset = 0 }) => offset);
      const place = `${project.show(plan.path)}:${locator(plan.source?.text ?? '')(Math.min(...problems)).line}`;
      const what =
        problems.length > 1
          ? `the ${problems.length} errors from ${place} on, which keep`
          : `the error at ${place}, which keeps`;
      if (stops > 1) this.all.push({ text: `Fix ${what} ${count(stops, 'source')} from running.` });
    }
  }

  finish(): void {
    const hasNative = this.offers(RERUN.native).length > 0;
    for (const fix of FINISHING) {
      if (this.offers(fix).length === 0 || (hasNative && IMPLIED_BY_NATIVE.includes(fix))) continue;
      this.options = { ...this.options, ...optionsOf(fix.flags) };
      this.offer(`${fix.purpose}.`, {});
    }
  }

  byHand(): void {
    const isFinished = (fix: Fix): boolean =>
      isRerun(fix) ? FINISHING.some(({ flags }) => flags === fix.flags) : typeof fix !== 'string';
    const errors = this.findings.filter(({ finding }) => SEVERITIES[finding.code] === 'error');
    const left = errors.filter(
      ({ finding, fixes }) => finding.code !== 'node-version' && !fixes.some(isFinished),
    ).length;
    const which = left < errors.length ? `${count(left, 'other error')}` : left > 1 ? count(left, 'error') : 'error';
    if (left > 0) this.all.push({ text: `Fix the ${which} as described above, and run the codemod again.` });
  }

  check(): void {
    const { plans, settings, lookup } = this.outcome;
    const changed = plans.filter(({ isChanged }) => isChanged).map((plan) => plan.renamedTo ?? plan.path);
    if (changed.length === 0) return;
    if (settings.verify.length > 0) {
      if (this.isPreview) this.offer('Make these changes, and prove them with those commands.', { dryRun: false });
    } else if (!this.isPreview) this.all.push(...checkingSteps(this.outcome, changed));
    else if (lookup.checksFor(changed).length === 0) this.offer('Make these changes.', { dryRun: false, check: false });
    else
      this.offer('Make these changes, and prove them with your own checks.', {
        dryRun: false,
        check: false,
        verify: [AUTO],
      });
  }

  scripts(): void {
    const { settings, loaders } = this.outcome;
    const wouldHelp = loaders.some(({ blockers }) => blockers.length === 0) || this.offers(RERUN.scripts).length > 0;
    if (!settings.scripts && wouldHelp) this.offer(`${RERUN.scripts.purpose}.`, { scripts: true });
  }

  /** The packages that keep their format, and have lines that only a switch would let Node run. */
  private keptPackages(): Kept[] {
    const { decisions } = this.outcome;
    const formats = this.findings.flatMap(
      ({ file, finding }) => (finding.needsSwitch && decisions.targetOf(file).packageFormat) || [],
    );
    return [...new Set(formats)].filter((format) => format.kind === 'kept');
  }

  switchPackages(): void {
    const { project, lookup, settings } = this.outcome;
    const folders = [...new Set(this.offers(RERUN.buildEsm).map(({ folder = project.cwd }) => project.show(folder)))];
    // Without paths, every other package of a monorepo would switch too.
    const paths = settings.given.paths ?? (folders.some((folder) => folder.startsWith('.')) ? undefined : folders);
    if (folders.length > 0) this.offer(`${RERUN.buildEsm.purpose}.`, { paths, build: 'esm' });
    const blocked = this.keptPackages().filter(({ blockers }) => blockers.length > 0);
    const [first, ...others] = blocked.flatMap(({ blockers }) => blockers);
    if (!first || settings.build) return;
    const { file, offset, fixes } = first;
    const place = project.show(file) + (offset === undefined ? '' : `:${locator(lookup.textOf(file))(offset).line}`);
    const more = others.length > 0 ? ` --build esm --dry-run lists ${count(others.length, 'more obstacle')}.` : '';
    const advice = sentenceOf(fixesOf({ message: '', fixes }, settings));
    this.all.push({
      text: `To run the other files as they are, the package would have to switch to ES modules. It cannot, because ${asClause(first)} (${place}). ${advice}${more}`,
    });
  }

  tradeOffs(): void {
    const { verify } = this.outcome.settings;
    if (this.offers(RERUN.skipGenerated).length > 0)
      this.offer(`${RERUN.skipGenerated.purpose}.`, { skipGenerated: true });
    if (this.offers(RERUN.toJs).length > 0) this.offer(`${RERUN.toJs.purpose}.`, { to: 'js' });
    // --unsafe lifts every hold-back of the run, so a check must be able to show the harm of each.
    const held = this.findings.filter(({ finding: { code } }) =>
      ['would-break', 'loader-kept', 'node-version'].includes(code),
    );
    if (this.offers(RERUN.unsafe).length > 0 && held.every(({ fixes }) => fixes.includes(RERUN.unsafe)))
      this.offer(`${RERUN.unsafe.purpose}.`, {
        dryRun: false,
        check: false,
        unsafe: true,
        verify: [...new Set([...verify, AUTO])],
      });
  }
}

export function nextSteps(outcome: Outcome): NextStep[] {
  if (outcome.verdict.hasFailed) return afterFailure(outcome);
  if (outcome.ending === 'refused')
    return [
      {
        text: 'The edits rely on a file that cannot be written. Fix that as described above, and run the codemod again.',
      },
    ];
  const steps = new Steps(outcome);
  steps.packages('upgrade', 'Upgrade TypeScript, see that your checks still pass, and then run the codemod again.');
  steps.upgradeNode();
  steps.follow();
  steps.packages('install', 'Install the dependencies, and then run the codemod again.');
  steps.worstErrors();
  steps.finish();
  steps.check();
  steps.byHand();
  steps.all.push(...outputSteps(outcome));
  steps.scripts();
  if (!outcome.settings.dryRun && !outcome.settings.check)
    steps.packages('uninstall', 'Remove the loader that nothing uses now.');
  steps.switchPackages();
  steps.tradeOffs();
  return steps.all;
}
