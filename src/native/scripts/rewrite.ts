/** `--scripts`: takes the loader out of each command whose files Node can load. */

import path from 'node:path';
import { append } from '../../base/append.ts';
import { SEVERITIES } from '../../contract/report.ts';
import type { ConfigPlans } from '../../planning/config-plans.ts';
import type { FilePlan } from '../../planning/file-plan.ts';
import { formatOfFile } from '../../planning/module-format.ts';
import type { Manifest } from '../../project/manifests.ts';
import { declaredRange } from '../../project/manifests.ts';
import { packageManagerOf } from '../../project/package-manager.ts';
import { isJavaScript, isSource, isTypeScript } from '../../text/extensions.ts';
import { applyEdits, byPosition, type Splice } from '../../text/splices.ts';
import { escapePattern } from '../../tools/core/keyed.ts';
import type { NativeRun } from '../native-run.ts';
import { trackedTexts } from '../tracked-text.ts';
import { LOADERS, type LoaderCommand, readLine } from './command.ts';
import { loaderCommandsOf } from './find.ts';
import { oldNodePins } from './node-version.ts';

/** The first file, of those that some entries reach, that Node may not load as the loader did. */
function unloadable(
  { lookup }: NativeRun,
  plans: ReadonlyMap<string, FilePlan>,
  entries: string[],
): string | undefined {
  const reached = new Set(entries);
  for (const file of reached) {
    const plan = plans.get(file);
    if (!isSource(file)) continue;
    // What JavaScript outside the run needs, such as built output, it needed under the loader too.
    if (!plan?.isJudged && isJavaScript(file)) continue;
    const isOpen = plan?.findings.some(
      ({ code }) => SEVERITIES[code] === 'error' || /^(computed-specifier|node-asset|platform-variants)$/.test(code),
    );
    const isModule = formatOfFile(lookup, file) === 'module' || !lookup.factsOf(file)?.isModule;
    if (!plan?.isJudged || isOpen || !isModule || plan.isRefused || plan.hasHeldEdits) return file;
    for (const next of plan.loads.keys()) reached.add(next);
  }
  return undefined;
}

function ofShebang({ project }: NativeRun, { path: file, source }: FilePlan): LoaderCommand[] {
  const text = /^#!.*/.exec(source?.text ?? '')?.[0];
  const [, head, rest = ''] = /^(#! ?\/usr\/bin\/env +)(.*)/.exec(text ?? '') ?? [];
  if (!text || !head) return [];
  const line = { text: rest.replace(/^-S +/, ''), place: (splice: Splice) => splice };
  return readLine({ project, file, cwd: path.dirname(file), specs: [], hasExec: false }, line, file).map((command) => {
    const edited = command.without && applyEdits(line.text, command.without.toSorted(byPosition));
    // Without -S, env takes the rest of the line for one name.
    const without = edited
      ? [{ start: head.length, end: text.length, text: edited.includes(' ') ? `-S ${edited}` : edited }]
      : undefined;
    return { ...command, without, asModule: undefined };
  });
}

/** `edited` has the new text of each file whose commands changed. */
function reportUnused(run: NativeRun, plans: ConfigPlans, manifest: Manifest, edited: Map<string, Splice[]>): void {
  let unused = LOADERS.flatMap(({ packages }) => packages).filter(
    (name) => declaredRange(manifest, name) !== undefined,
  );
  for (const [file, old] of unused.length > 0 ? trackedTexts(run, manifest.folder) : []) {
    if (/\.(mdx?|txt)$/.test(file) || /^tsconfig.*\.json$/.test(path.basename(file))) continue;
    let text = applyEdits(old, (edited.get(file) ?? []).toSorted(byPosition));
    if (path.basename(file) === 'package.json') text = text.replace(/"\w*[dD]ependencies"\s*:\s*\{[^}]*\}/g, '');
    // Tools load settings that are written in TypeScript through ts-node.
    const isLoaded =
      isTypeScript(file) && /^(jest|webpack|rspack|karma|knexfile|gulpfile)\b/i.test(path.basename(file));
    unused = unused.filter(
      (name) =>
        !(isLoaded && name === 'ts-node') &&
        !new RegExp(`(?<![\\w.|{,*(-])${escapePattern(name)}(?![\\w.|,}-])`).test(text),
    );
  }
  if (unused.length === 0) return;
  const manager = packageManagerOf(run.project, manifest.folder);
  const message = `Nothing uses ${unused.join(' or ')} now. Run: ${manager} ${manager === 'npm' ? 'uninstall' : 'remove'} ${unused.join(' ')}`;
  plans.report(manifest.path, 'loader-unused', { message });
}

/** Without `--scripts`, only ts-node changes, in a package that switches. Returns the files that it edits in each package. */
export function rewriteCommands(run: NativeRun, plans: ConfigPlans, filePlans: FilePlan[]): Map<Manifest, string[]> {
  const { settings, lookup } = run;
  const byPath = new Map(filePlans.map((plan) => [plan.path, plan]));
  const packages = new Map<Manifest, FilePlan[]>();
  for (const plan of filePlans) {
    const manifest = lookup.manifests.nearest(path.dirname(plan.path));
    if (manifest && !lookup.roles.isSample(manifest) && (settings.scripts || lookup.isSwitched(manifest)))
      append(packages, manifest, plan);
  }
  const edited = new Map<string, Splice[]>();
  const touched = new Map<Manifest, string[]>();
  for (const [manifest, own] of packages) {
    const commands = [
      ...loaderCommandsOf(run, manifest),
      ...own.flatMap((plan) => (plan.source?.text.startsWith('#!') ? ofShebang(run, plan) : [])),
    ];
    const pins = settings.scripts && commands.length > 0 ? oldNodePins(run, manifest) : [];
    for (const { file, offset, cause } of settings.unsafe ? [] : pins)
      plans.report(
        file,
        'node-version',
        { message: `Node ${cause} strips no types without a flag, so the commands keep their loader.` },
        offset,
      );
    for (const { file, offset, entries, without, asModule, doubt, isTsNode } of commands) {
      const isWanted = settings.scripts && (pins.length === 0 || settings.unsafe);
      const fault = isWanted && without ? unloadable(run, byPath, entries) : undefined;
      const excluded = lookup.whyExcluded(file);
      const isDropped = isWanted && without && !fault && !excluded;
      const why = doubt ?? (fault ? `Node may not run ${lookup.show(fault)} as it is` : `this file is ${excluded}`);
      if (isWanted && !isDropped)
        plans.report(file, 'loader-kept', { message: `This command keeps its loader, since ${why}.` }, offset);
      for (const splice of (isDropped ? without : isTsNode && lookup.isSwitched(manifest) ? asModule : undefined) ??
        []) {
        plans.splice(file, splice);
        append(edited, file, splice);
        append(touched, manifest, file);
      }
    }
  }
  for (const manifest of settings.scripts ? packages.keys() : []) reportUnused(run, plans, manifest, edited);
  return touched;
}
