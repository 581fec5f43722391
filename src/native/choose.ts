/** `--native`: which way each CommonJS package takes. A way is tried by planning the package's files for it. */
import path from 'node:path';
import { append } from '../base/append.ts';
import { SEVERITIES } from '../contract/report.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import type { Blocker } from '../planning/way.ts';
import type { Manifest } from '../project/manifests.ts';
import { formatOfExtension, isSource, isTypeScript } from '../text/extensions.ts';
import { blockersOfAnyWay, needsCompiler, usersOf } from './blockers.ts';
import { withModuleJest } from './mends/jest.ts';
import type { Candidate, Decision, NativeRun } from './native-run.ts';
import { sourcesAlone } from './sources-alone.ts';
import { wholePackage } from './whole-package.ts';

/** A candidate, once the package's files are planned for it. */
interface Trial extends Candidate {
  plans: FilePlan[];
}

/** It yields a candidate to try, and is handed the plans of the package's files. */
type Steps<T> = Generator<Candidate, T, FilePlan[]>;
type Choice = Pick<Decision, 'candidate' | 'causes'> & { nearest?: Trial };

function* attempt(candidate: Candidate): Steps<Trial> {
  const plans = yield candidate;
  const blockers = [...candidate.blockers, ...plans.flatMap(({ notes }) => notes?.blockers ?? [])];
  return {
    ...candidate,
    plans,
    blockers,
    hasMends: candidate.hasMends || plans.some(({ offspring }) => offspring.length > 0),
  };
}

function* attemptWhole(run: NativeRun, manifest: Manifest, candidate: Candidate): Steps<Trial> {
  const trial = yield* attempt(candidate);
  const withJest = withModuleJest(run, manifest, candidate, trial.plans);
  return withJest ? yield* attempt(withJest) : trial;
}

function* choose(run: NativeRun, manifest: Manifest, files: string[]): Steps<Choice> {
  const { build, unsafe } = run.settings;
  const take = (candidate: Trial): Choice => ({ candidate, causes: [] });
  const fits = (trial: Trial): boolean => trial.blockers.length === 0 && !trial.plans.some(({ outdated }) => outdated);
  const always = blockersOfAnyWay(run, manifest, files);
  const offer = (candidate: Candidate): Candidate => ({ ...candidate, blockers: [...always, ...candidate.blockers] });
  const users = build === 'esm' ? [] : usersOf(run, manifest);
  const keepsBuild = build === 'keep' || (build !== 'esm' && run.lookup.roles.hasModuleFolders(manifest));
  const wholeWay = keepsBuild ? undefined : offer(wholePackage(run, manifest, files));

  // 1. The whole package, if that needs no mend and nothing needs CommonJS.
  let whole: Trial | undefined;
  if (wholeWay && !wholeWay.hasMends && wholeWay.blockers.length + users.length === 0) {
    whole = yield* attemptWhole(run, manifest, wholeWay);
    if (fits(whole) && !whole.hasMends) return take(whole);
  }

  // 2. The sources alone. Under --scripts they come after the mends, since they keep the tests on their loader.
  if (wholeWay && run.settings.scripts && wholeWay.blockers.length + users.length === 0) {
    whole ??= yield* attemptWhole(run, manifest, wholeWay);
    if (fits(whole) && !whole.way.movesJest) return take(whole);
  }
  const sources = build === 'esm' ? undefined : yield* attempt(offer(sourcesAlone(run, manifest, files)));
  if (sources && fits(sources)) return take(sources);

  // 3. The whole package with mends, or with none where only its users need CommonJS.
  if (wholeWay) whole ??= yield* attemptWhole(run, manifest, wholeWay);
  if (whole && fits(whole) && (users.length === 0 || !whole.hasMends)) return take(whole);

  // 4. It is held back.
  const first = whole ?? sources;
  if (unsafe && first) return take(first);
  // The way with less to mend is the one to tell of. Where a tool rules out the whole package, both are.
  const ofWhole = whole && [...whole.blockers, ...users];
  const isSourcesNearer = sources && (!ofWhole || sources.blockers.length < ofWhole.length);
  const isRuledOut = whole?.blockers.some(({ file }) => file === manifest.path);
  const causes = isSourcesNearer
    ? sources.blockers
    : [...(ofWhole ?? []), ...((isRuledOut && sources?.blockers) || [])];
  const byPlace = new Map<string, Blocker>();
  for (const cause of causes) {
    const key = `${cause.file} ${cause.offset || cause.cause}`;
    if (!byPlace.has(key)) byPlace.set(key, cause);
  }
  return { causes: [...byPlace.values()], nearest: isSourcesNearer ? sources : whole };
}

/** The CommonJS packages that have TypeScript in the run, each with all its scripts. */
function packagesOf({ project, planned, lookup }: NativeRun): Map<Manifest, string[]> {
  const packages = new Map<Manifest, string[]>();
  const ownerOf = (file: string): Manifest | undefined => project.manifests.nearest(path.dirname(file));
  for (const file of planned) {
    const manifest = isTypeScript(file) && !formatOfExtension(file) ? ownerOf(file) : undefined;
    if (manifest && !manifest.error && manifest.fields.type !== 'module') packages.set(manifest, []);
  }
  for (const { sources } of new Set([...packages.keys()].map((manifest) => lookup.programs.toolchainOf(manifest.path))))
    for (const file of sources.filter(isSource)) packages.get(ownerOf(file) as Manifest)?.push(file);
  return packages;
}

/** A package that stays has the errors that its nearest way would have left. The others merely follow from its staying. */
function muteConsequences(plans: FilePlan[], nearest: Trial | undefined): void {
  const keyOf = (plan: FilePlan, { code, offset }: FilePlan['findings'][number]): string =>
    `${plan.path} ${offset} ${code}`;
  const left = new Set(nearest?.plans.flatMap((plan) => plan.findings.map((finding) => keyOf(plan, finding))));
  for (const plan of plans) {
    plan.findings = plan.findings.filter((finding) => {
      const { code } = finding;
      if (code === 'node-module-format') return false;
      if (!nearest) return code !== 'node-interop' && code !== 'node-json';
      return !/^(node-|would-break)/.test(code) || left.has(keyOf(plan, finding));
    });
  }
}

/** Where TypeScript is too old, all else waits for its upgrade. Returns whether it is. */
function reportOutdated(run: NativeRun, manifest: Manifest | undefined, plans: FilePlan[]): boolean {
  const all = plans.flatMap(({ outdated }) => outdated ?? []);
  const outdated = all.find(({ wanted }) => wanted === '5.7') ?? all[0];
  if (!outdated) return false;
  for (const plan of plans)
    plan.findings = plan.findings.filter(
      ({ code }) => SEVERITIES[code] !== 'error' || !/^(node-|would-break)/.test(code),
    );
  const { findings, withoutModuleType } = run.requests;
  withoutModuleType.delete(manifest);
  for (const [key, { file, code }] of findings)
    if (
      code === 'would-break' &&
      (all.some((one) => one.file === file) || run.project.manifests.nearest(path.dirname(file)) === manifest)
    )
      findings.delete(key);
  const message = `--native takes TypeScript ${outdated.wanted} or later here, and this package has ${outdated.version}. Upgrade it, and run again.`;
  run.requests.reportOnce(manifest?.path ?? outdated.file, 'would-break', { message });
  return true;
}

/** Plans the run for each way that some package wants to try, and at last for the ways that are taken. */
export async function chooseWays(
  run: NativeRun,
  plan: () => Promise<FilePlan[]>,
): Promise<{ plans: FilePlan[]; decisions: Decision[] }> {
  const byPackage = (plans: FilePlan[]): Map<Manifest | undefined, FilePlan[]> => {
    const groups = new Map<Manifest | undefined, FilePlan[]>();
    for (const one of plans) append(groups, run.project.manifests.nearest(path.dirname(one.path)), one);
    return groups;
  };
  const packages = [...packagesOf(run)].map(([manifest, files]) => ({
    manifest,
    files,
    steps: run.settings.build !== 'esm' && needsCompiler(run, files) ? undefined : choose(run, manifest, files),
    choice: { causes: [] } as Choice,
  }));
  let plans: FilePlan[] | undefined;
  let groups = byPackage([]);
  for (let isChanged = true; isChanged; ) {
    isChanged = plans === undefined;
    for (const one of packages) {
      const step = one.steps?.next(groups.get(one.manifest) ?? []);
      if (!step) continue;
      if (step.done) [one.steps, one.choice] = [undefined, step.value];
      const way = step.done ? step.value.candidate?.way : step.value.way;
      isChanged ||= !step.done || way !== run.ways.get(one.manifest);
      if (way) run.ways.set(one.manifest, way);
      else run.ways.delete(one.manifest);
    }
    if (!isChanged) break;
    plans = await plan();
    groups = byPackage(plans);
  }
  const outdated = new Set(
    [...groups].filter(([manifest, own]) => reportOutdated(run, manifest, own)).map(([manifest]) => manifest),
  );
  const decisions = packages.map(({ manifest, files, choice: { candidate, causes, nearest } }): Decision => {
    if (!candidate) muteConsequences(groups.get(manifest) ?? [], nearest);
    run.requests.withoutModuleType.delete(manifest);
    return { manifest, files, candidate, causes: outdated.has(manifest) ? [] : causes };
  });
  return { plans: plans ?? [], decisions };
}
