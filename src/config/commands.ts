/** `--scripts`: edits the commands that lose their loader, and reports on the others. */

import path from 'node:path';
import { append } from '../base/append.ts';
import { asSentence } from '../base/blocker.ts';
import type { PackageCommand } from '../base/fixes.ts';
import type { Decisions } from '../decide/decisions.ts';
import type { LoaderDecision } from '../decide/loaders/decision.ts';
import { trackedTexts } from '../decide/tracked-text.ts';
import { declaredRange, type Manifest, withoutDependencies } from '../project/manifests.ts';
import { isWithin } from '../project/paths.ts';
import { isTypeScript } from '../text/extensions.ts';
import { locator } from '../text/lines.ts';
import { escapePattern } from '../text/patterns.ts';
import { applyEdits, byPosition, type FileSplice } from '../text/splices.ts';
import { LOADERS, TOOLS } from '../tools/core/list.ts';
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
    message: `${what} keeps ${command.loaders[0]?.packages[0]}${place}.`,
    note: asSentence(first),
    fixes: fixes.length > 0 ? fixes : ['fix that and run again'],
  };
  plans.report(command.file, 'loader-kept', problem, command.offset);
}

/** The loaders that each text of the repository still names, once the commands are edited. */
function mentionsOf(run: Decisions, names: string[], edits: FileSplice[]): Map<string, string[]> {
  const patterns = names.map((name) => new RegExp(`(?<![\\w.|{,*(-])${escapePattern(name)}(?![\\w.|,}-])`));
  const mentions = new Map<string, string[]>();
  for (const [file, old] of names.length > 0 ? trackedTexts(run) : []) {
    const base = path.basename(file);
    if (/\.(mdx?|txt)$/.test(file) || /^tsconfig.*\.json$/.test(base)) continue;
    const isLoaded = isTypeScript(file) && TOOLS.some(({ configsForTsNode }) => configsForTsNode?.test(base));
    if (isLoaded) append(mentions, 'ts-node', file);
    if (!names.some((name) => old.includes(name))) continue;
    const text = withoutDependencies(
      file,
      applyEdits(old, edits.filter((edit) => edit.file === file).sort(byPosition)),
    );
    for (const [i, name] of names.entries()) if (patterns[i]?.test(text)) append(mentions, name, file);
  }
  return mentions;
}

function reportUnused(
  run: Decisions,
  plans: ConfigPlans,
  manifests: Manifest[],
  loaders: LoaderDecision[],
  edits: FileSplice[],
): void {
  const declaredBy = (manifest: Manifest): string[] =>
    LOADERS.flatMap(({ packages }) => packages).filter((name) => declaredRange(manifest, name) !== undefined);
  const mentions = mentionsOf(run, [...new Set(manifests.flatMap(declaredBy))], edits);
  // nodemon uses ts-node without naming it.
  for (const { command } of loaders.filter(({ blockers }) => blockers.length > 0))
    for (const name of command.loaders.flatMap(({ packages }) => packages)) append(mentions, name, command.file);
  for (const manifest of manifests) {
    const { folder } = manifest;
    // Another workspace that has the loader too uses its own.
    const isUser = (file: string, name: string): boolean => {
      const owner = run.lookup.manifests.ownerOf(file);
      return !owner || isWithin(owner.folder, folder) || isWithin(folder, file) || !declaredBy(owner).includes(name);
    };
    const packages = declaredBy(manifest).filter((name) => !mentions.get(name)?.some((file) => isUser(file, name)));
    if (packages.length === 0) continue;
    const says = `uninstall ${packages.length > 1 ? 'them' : 'it'}`;
    const fix: PackageCommand = {
      says,
      verb: 'uninstall',
      folder,
      packages,
    };
    plans.report(manifest.path, 'loader-unused', {
      message: `Nothing uses ${packages.join(' or ')} now.`,
      fixes: [fix],
      cause: 'unused',
    });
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
  reportUnused(run, plans, manifests, loaders, [...edits.values()]);
}
