/** The last steps of `--native` and `--scripts`, once every source has its plan. */

import path from 'node:path';
import type { ConfigPlans } from '../planning/config-plans.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import type { Manifest } from '../project/manifests.ts';
import { child } from '../project/paths.ts';
import { lineEndAt } from '../text/lines.ts';
import { dependentsOf } from './blockers.ts';
import { fieldsFor } from './folder-manifest.ts';
import type { Candidate, Decision, NativeRun } from './native-run.ts';
import { Differences } from './scripts/differences.ts';
import { loaderCommandsIn } from './scripts/find.ts';
import { judgeCommands } from './scripts/judge.ts';
import { rewriteCommands } from './scripts/rewrite.ts';
import { setCompilers } from './settings.ts';

function reportHeld(plans: ConfigPlans, { causes }: Decision): void {
  for (const { file, offset, cause } of causes) {
    const message = `The package stays CommonJS, ${cause.startsWith('of ') ? 'because' : 'since'} ${cause}`;
    plans.report(file, 'would-break', { message: `${message}.` }, offset);
  }
}

function reportSwitched(plans: ConfigPlans, manifest: Manifest): void {
  const fields = ['exports', 'main', 'bin'].filter((field) => manifest.fields[field]).map((field) => `"${field}"`);
  const rest = [
    ...(fields.length > 0 ? [`its ${fields.join(' and ')}, and those who require() them`] : []),
    ...dependentsOf(plans, manifest)
      .slice(0, 3)
      .map(({ folder }) => `the workspace ${plans.lookup.show(folder)}`),
  ];
  const advice =
    rest.length > 0
      ? `Check what still assumes CommonJS: ${rest.join('; ')}.`
      : 'Check any script or deployment that assumes CommonJS.';
  plans.report(manifest.path, 'format-changed', {
    message: `This package is now made of ES modules, and so is its build. ${advice}`,
  });
}

/** Returns the files that it touches. */
function takeWay(plans: ConfigPlans, manifest: Manifest, { way, edits }: Candidate): string[] {
  const text = plans.lookup.textOf(manifest.path);
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const markers = [...way.markers].map(([folder, type]) => {
    const file = child(folder, 'package.json');
    plans.create(
      file,
      `${JSON.stringify({ type, ...fieldsFor(manifest, folder) }, null, indent)}\n`.replaceAll(
        '\n',
        lineEndAt(text, 0),
      ),
    );
    return file;
  });
  for (const [file, to] of way.renames) plans.rename(file, to);
  for (const { file, splice } of edits) plans.splice(file, splice);
  if (way.kind === 'whole') {
    plans.set(manifest.path, { type: 'module' });
    reportSwitched(plans, manifest);
  }
  return [manifest.path, ...markers, ...edits.map(({ file }) => file)];
}

/** Returns the sets of files that are written together or not at all. */
export function finishForNode(
  run: NativeRun,
  plans: ConfigPlans,
  decisions: Decision[],
  filePlans: FilePlan[],
  planOf: (file: string) => FilePlan,
): string[][] {
  const configs = setCompilers(plans, decisions, filePlans);
  const manifests = [
    ...new Set(filePlans.flatMap((plan) => run.lookup.manifests.nearest(path.dirname(plan.path)) ?? [])),
  ];
  const commands = loaderCommandsIn(
    run,
    manifests,
    filePlans.map((plan) => [plan.path, plan.source?.text ?? '']),
  );
  const verdicts = run.settings.scripts ? judgeCommands(run, commands, new Differences(run, planOf)) : [];
  const together = run.settings.scripts ? rewriteCommands(run, plans, manifests, verdicts) : [];
  for (const command of commands) {
    const isKept = verdicts.find((one) => one.command === command)?.reasons.length !== 0;
    if (isKept && command.needsCommonJs && run.lookup.isSwitched(command.manifest))
      for (const { file, ...splice } of command.asModule ?? []) plans.splice(file, splice);
  }
  const offspringOf = new Map(filePlans.map((plan) => [plan.path, plan.offspring.map((one) => one.path)]));
  return together.concat(
    decisions.flatMap((decision) => {
      const { manifest, files, candidate } = decision;
      reportHeld(plans, decision);
      if (!candidate) return [];
      const settings = [
        ...takeWay(plans, manifest, candidate),
        ...(configs.get(decision) ?? []).map((config) => config.path),
      ];
      return [[...files, ...files.flatMap((file) => offspringOf.get(file) ?? []), ...settings]];
    }),
  );
}
