/** `--scripts`: edits the commands that lose their loader, and reports on the others. */

import path from 'node:path';
import { asSentence } from '../base/blocker.ts';
import type { Decisions } from '../choose-targets/decisions.ts';
import type { LoaderDecision } from '../choose-targets/loaders/decision.ts';
import { remainingUses, remainingUsesFor } from '../choose-targets/loaders/uses.ts';
import { declaredRange, type Manifest } from '../project/manifests.ts';
import { isSource } from '../text/extensions.ts';
import { locator } from '../text/lines.ts';
import type { FileSplice } from '../text/splices.ts';
import { LOADERS } from '../tools/core/list.ts';
import type { ConfigPlans } from './config-plans.ts';

/** Node warns when it has to tell an ES module from its syntax, in a package that has no `type`. */
function warningsOf({ detected }: LoaderDecision): string[] {
  return detected.length > 0 ? ['MODULE_TYPELESS_PACKAGE_JSON'] : [];
}

function reportKept({ lookup }: Decisions, plans: ConfigPlans, { command, blockers }: LoaderDecision): void {
  for (const pin of blockers.filter(({ kind }) => kind === 'old-node')) {
    const { file, offset, code, fixes } = pin;
    plans.report(file, code, { message: asSentence(pin), fixes, subject: `${file} ${offset}` }, offset);
  }
  const first = blockers.find(({ kind }) => kind !== 'old-node');
  if (!first) return;
  const { file, offset = 0, code, fixes } = first;
  const place =
    code === 'loader-kept' ? '' : ` because of ${lookup.show(file)}:${locator(lookup.textOf(file))(offset).line}`;
  const what = command.isShebang ? 'This #! line' : `The command "${command.name}"`;
  const problem = {
    message: `${what} keeps ${command.loaders[0]?.name}${place}.`,
    note: asSentence(first),
    fixes: fixes.length > 0 ? fixes : ['fix that and run again'],
  };
  plans.report(command.file, 'loader-kept', problem, command.offset);
}

function reportUnused(run: Decisions, plans: ConfigPlans, manifest: Manifest): void {
  const packages = LOADERS.map(({ name }) => name).filter(
    (name) => declaredRange(manifest, name) !== undefined && remainingUsesFor(run, manifest, name).length === 0,
  );
  if (packages.length === 0) return;
  const says = `uninstall ${packages.length > 1 ? 'them' : 'it'}`;
  plans.report(manifest.path, 'loader-unused', {
    message: `Nothing uses ${packages.join(' or ')} now.`,
    fixes: [{ says, verb: 'uninstall', folder: manifest.folder, packages }],
    cause: 'unused',
  });
}

/** Reports the calls of a loader in files whose commands the codemod does not edit, such as a Dockerfile or a workflow. */
function reportOtherCalls(run: Decisions, plans: ConfigPlans, manifests: Manifest[]): void {
  const { programs, manifests: all, roles, isInRun } = run.lookup;
  const owners = new Set<Manifest | undefined>(manifests);
  const isAboutRun = (file: string): boolean =>
    (isInRun(file) || owners.has(all.ownerOf(file))) && !roles.isSample(all.ownerOf(file));
  // A source may name a loader without starting it. The scripts of package.json have their own findings.
  const holdsCommands = (file: string): boolean =>
    path.basename(file) !== 'package.json' && (!isSource(file) || roles.isConfig(file));
  for (const toolchain of new Set(manifests.map((manifest) => programs.toolchainOf(manifest.path))))
    for (const { name } of LOADERS) {
      const uses = remainingUses(run)(toolchain)(name);
      const decided = new Set(uses.flatMap(({ command }) => command?.without().map(({ file }) => file) ?? []));
      for (const { file, offset, isCall } of uses) {
        if (!isCall || decided.has(file) || !holdsCommands(file) || !isAboutRun(file)) continue;
        const message = `This still starts ${name}, in a file whose commands the codemod does not edit.`;
        plans.report(
          file,
          'loader-kept',
          { message, fixes: ['change it by hand'], subject: `${file} ${offset}` },
          offset,
        );
      }
    }
}

export function rewriteCommands(
  run: Decisions,
  plans: ConfigPlans,
  manifests: Manifest[],
  loaders: LoaderDecision[],
): void {
  const edits = new Map<string, FileSplice>();
  for (const decision of loaders) {
    if (decision.blockers.length > 0) reportKept(run, plans, decision);
    else {
      const own = decision.command.without(warningsOf(decision));
      for (const edit of own) edits.set(`${edit.start} ${edit.text} ${edit.file}`, edit);
    }
  }
  for (const { file, ...splice } of edits.values()) plans.splice(file, splice);
  const freed = loaders.flatMap(({ command, blockers }) => (blockers.length === 0 ? command : []));
  const after = run.with({ freed: new Set(freed) });
  reportOtherCalls(after, plans, manifests);
  for (const manifest of manifests) reportUnused(after, plans, manifest);
}
