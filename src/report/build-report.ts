import path from 'node:path';
import { append } from '../base/append.ts';
import { memoize } from '../base/memoize.ts';
import type { FilePlan, PlannedFinding } from '../context/file-plan.ts';
import type { Settings } from '../contract/options.ts';
import { runsCommands } from '../contract/options.ts';
import type { FindingCode } from '../contract/report.ts';
import { type Change, type Finding, type Report, SEVERITIES, type Totals } from '../contract/report.ts';
import { type Manifest, stringField } from '../project/manifests.ts';
import { ancestors, compare, isWithin, relative } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { isRewritable } from '../text/extensions.ts';
import { locator } from '../text/lines.ts';
import { sentencesOf } from './advice.ts';
import { commandsOf } from './commands.ts';
import { diffText } from './diff.ts';
import { nextSteps } from './next-steps.ts';
import type { Outcome } from './outcome.ts';
import { runnabilityOf } from './runnable.ts';
import { settingsOf } from './settings.ts';
import { verificationOf } from './verification.ts';

export function changesOf(project: Project, { path: file, source, edits, renamedTo, isChanged }: FilePlan): Change[] {
  if (!source || !isChanged) return [];
  const locate = locator(source.text);
  const shown = project.show(file);
  const changes = edits.map(({ kind, start, end, text }): Change => {
    const { line, column } = locate(start);
    return { file: shown, line, column, kind, from: source.text.slice(start, end), to: text };
  });
  if (renamedTo)
    changes.unshift({ file: shown, line: 1, column: 1, kind: 'rename', from: shown, to: project.show(renamedTo) });
  return changes;
}

/** Each finding of a file, with the problem that it is made from. */
export function describeFindings(
  project: Project,
  settings: Settings,
  { path: file, source, findings }: FilePlan,
): [Finding, PlannedFinding][] {
  if (findings.length === 0) return [];
  const locate = locator(source?.text ?? '');
  return findings
    .toSorted((a, b) => (a.offset ?? 0) - (b.offset ?? 0) || compare(a.code, b.code))
    .map((planned) => {
      const { code, offset = 0, specifier = null, candidates = [], output } = planned;
      const finding: Finding = {
        code,
        severity: SEVERITIES[code],
        file: project.show(file),
        ...locate(offset),
        specifier,
        message: sentencesOf(planned, settings).join(' '),
        candidates: candidates.map((candidate) => project.show(candidate)),
        ...(output !== undefined && { output }),
      };
      return [finding, planned];
    });
}

export function findingsOf(project: Project, settings: Settings, plan: FilePlan): Finding[] {
  return describeFindings(project, settings, plan).map(([finding]) => finding);
}

const UNRESOLVED: readonly FindingCode[] = [
  'ambiguous',
  'unresolved',
  'declaration-only',
  'stale-mapping',
  'build-relative',
];

function totalsOf(plans: readonly FilePlan[]): Totals {
  const sum = (amount: (plan: FilePlan) => number | boolean): number =>
    plans.reduce((total, plan) => total + Number(amount(plan)), 0);
  const findings = (test: (code: FindingCode) => boolean): number =>
    sum((plan) => plan.findings.filter(({ code }) => test(code)).length);
  return {
    files: sum(({ path: file, isNew, source }) => !isNew && isRewritable(file, source !== undefined)),
    changedFiles: sum(({ isChanged }) => isChanged),
    edits: sum(({ edits, renamedTo }) => edits.length + Number(renamedTo !== undefined)),
    errors: findings((code) => SEVERITIES[code] === 'error'),
    warnings: findings((code) => SEVERITIES[code] === 'warning'),
    correctedImports: sum(({ isChanged, counts }) => isChanged && counts.specifiers),
    heldBackImports: sum(({ held }) => held.length) + findings((code) => code === 'platform-variants'),
    unresolvedImports: findings((code) => UNRESOLVED.includes(code)),
    typeMarks: sum(({ isChanged, counts }) => isChanged && counts.typeMarks),
    configFiles: sum(({ edits }) => edits.some(({ kind }) => kind === 'config')),
  };
}

/** A package.json with no name, such as one that only sets `type` or `main`, belongs to the package around it. */
function packageOf({ cwd, manifests }: Project, folder: string): Manifest | undefined {
  const above = ancestors(folder)
    .filter((one) => isWithin(cwd, one))
    .map(manifests.in);
  return above.find((manifest) => stringField(manifest, 'name')) ?? manifests.nearest(folder);
}

/** In a monorepo, the declared workspace that holds a folder. Elsewhere, its package. */
function workspaceOf(project: Project, folder: string): Manifest | undefined {
  const { workspaces, manifests } = project;
  const root = workspaces.rootOf(folder);
  if (root === undefined) return packageOf(project, folder);
  const home = ancestors(folder).find((above) => above === root || workspaces.has(folder, manifests.in(above)));
  return manifests.in(home ?? root);
}

export function buildReport(outcome: Outcome): Report {
  const { project, settings, plans } = outcome;
  const ownerOf = memoize((folder: string) => workspaceOf(project, folder));
  const groups = new Map<Manifest | undefined, FilePlan[]>();
  for (const plan of plans) append(groups, ownerOf(path.dirname(plan.path)), plan);
  const workspaces = [...groups].map(([manifest, own]) => ({
    path: manifest ? project.show(manifest.folder) : '.',
    name: stringField(manifest, 'name') ?? null,
    ...totalsOf(own),
  }));
  const added = settingsOf(outcome);
  return {
    version: 1,
    summary: { ...totalsOf(plans), workspaces: workspaces.sort((a, b) => compare(a.path, b.path)) },
    changes: plans.flatMap((plan) => changesOf(project, plan)),
    findings: plans.flatMap((plan) => findingsOf(project, settings, plan)),
    next: nextSteps(outcome),
    ...(added.length > 0 && { settings: added }),
    ...(settings.scripts && { commands: commandsOf(outcome).map(({ command }) => command) }),
    ...(runsCommands(settings) && { verification: verificationOf(outcome) }),
    ...(settings.node &&
      outcome.ending === 'done' && {
        notRunnable: [...runnabilityOf(outcome).failing].map((file) => project.show(file)).sort(compare),
      }),
  };
}

/** The folder in which the diff applies. Git takes no `..`, so for a file above the working folder it is the root. */
export function diffFolder({ cwd, git }: Project, plans: readonly FilePlan[]): string {
  const holdsAll = (folder: string): boolean => plans.every((plan) => !plan.isChanged || isWithin(folder, plan.path));
  return [cwd, git.rootOf(cwd) ?? cwd, ...ancestors(cwd)].find(holdsAll) ?? cwd;
}

/** One diff for each file that changes. */
export function diffsOf<T>(
  project: Project,
  plans: readonly FilePlan[],
  diff: (...args: Parameters<typeof diffText>) => T,
): T[] {
  const folder = diffFolder(project, plans);
  const isFromRoot = folder !== project.cwd && folder === project.git.rootOf(folder);
  // Git would take the header of the next file for a part of a rename's, so those go last.
  const inOrder = [...plans.filter(({ renamedTo }) => !renamedTo), ...plans.filter(({ renamedTo }) => renamedTo)];
  return inOrder.flatMap(({ path: file, source, edits, isChanged, isNew, renamedTo }) => {
    if (!source || !isChanged) return [];
    const start = renamedTo ? (project.git.rootOf(folder) ?? folder) : folder;
    const heading = {
      name: relative(start, file),
      isFromRoot,
      isNew,
      newName: renamedTo && relative(start, renamedTo),
    };
    return [diff(heading, source, edits)];
  });
}

/** The report as programs get it in a dry run. */
export function withDiff(project: Project, plans: readonly FilePlan[], report: Report): Report {
  return { ...report, diff: diffsOf(project, plans, diffText).join('') };
}
