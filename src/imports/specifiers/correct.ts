/** Makes each specifier name its file, or says why it cannot. */

import path from 'node:path';
import type { Context, Reference } from '../../context/context.ts';
import type { PlannedFinding } from '../../context/file-plan.ts';
import { needsExtension } from '../../context/module-format.ts';
import { findingAt, type RuleResult } from '../../context/rule.ts';
import { looksLikeFolder } from '../../resolve/probe.ts';
import { type FileResolution, isRelative, type Resolution } from '../../resolve/resolution.ts';
import { spell } from '../../resolve/spell.ts';
import type { Site } from '../../syntax/facts.ts';
import { isDeclaration, isJavaScript } from '../../text/extensions.ts';
import { withoutAlias } from './aliases.ts';
import { isBuildOutput, leadsIntoOutput, meansOutputBeside } from './build-output.ts';
import { unresolvedFinding } from './unresolved.ts';

/** `import.meta.resolve('./')` asks for a folder's URL, and gets it. */
function asksForFolder({ lookup, place }: Context, site: Site): boolean {
  if (site.kind !== 'meta-resolve' || !isRelative(site.text)) return false;
  if (looksLikeFolder(site.text)) return true;
  const isFolder = lookup.files.kind(path.resolve(place.folder, site.text)) === 'folder';
  return isFolder && lookup.resolver.resolve(site.text, place).kind === 'missing';
}

/** A specifier with its new text, and what there is to report about it. */
interface Corrected {
  reference: Reference;
  findings: PlannedFinding[];
}

function declarationOnly(site: Site, target: FileResolution): PlannedFinding {
  return findingAt(site, 'declaration-only', {
    message: `'${site.text}' leads only to a declaration file, and this import needs more than types.`,
    fixes: ['add or build the JavaScript file beside it', 'import only types'],
    candidates: [target.path],
  });
}

function unspellable({ settings }: Context, site: Site, target: FileResolution): PlannedFinding {
  return findingAt(site, 'ambiguous', {
    message: `'${site.text}' was not changed, because its spelling under --to ${settings.to} could name another file.`,
    fixes: ['rename or delete that file', 'keep this spelling'],
    candidates: [target.path],
  });
}

function nameFile(context: Context, reference: Reference, target: FileResolution, canBeErased: boolean): Corrected {
  const { site } = reference;
  const { lookup, settings, place } = context;
  let { to } = settings;
  if (isDeclaration(target.path) && !canBeErased && target.spelling !== undefined) {
    if (!isDeclaration(context.file))
      return { reference, findings: isBuildOutput(context, target.path) ? [] : [declarationOnly(site, target)] };
    // Nothing in a declaration file runs, but it cannot spell `.d.ts` for a value either (TS2846).
    if (to === 'ts' && !context.target.switched) return { reference, findings: [] };
    if (to === 'ts') to = 'js';
  }

  const suffix = target.suffix ?? '';
  const written = site.text.slice(0, site.text.length - suffix.length);
  const { text: replaced, entry, refusal } = withoutAlias(context, site, target);
  const findings = refusal ? [findingAt(site, 'node-alias', refusal)] : [];
  let text = replaced;
  if (text === undefined && target.spelling !== undefined) {
    const spelling = { exact: target.spelling, written, style: to, needsExtension: needsExtension(context, site) };
    text = spell(lookup.resolver, place, target, spelling);
    if (text === undefined) findings.push(unspellable(context, site, target));
  }
  if (text === undefined) return { reference, findings };
  if (context.targetOf(target.path).newPath) text = text.replace(/\.js$/, '.cjs');
  return { reference: { ...reference, text: text + suffix, entry }, findings };
}

/** Which file a specifier names, and the text that spells that file. */
export function referenceOf(context: Context, site: Site): Corrected {
  const marks = context.marks.get(site.statement);
  const isErased = site.kind === 'type' || marks?.isTypeOnly === true;
  const unchanged = (resolution: Resolution): Reference => ({ site, resolution, text: site.text, isErased });
  if (asksForFolder(context, site)) return { reference: unchanged({ kind: 'kept', files: [] }), findings: [] };

  const resolution = context.resolve(site);
  if (resolution.kind !== 'file') {
    const found = unresolvedFinding(context, site, resolution, !isErased && isJavaScript(site.text));
    return { reference: unchanged(resolution), findings: found ? [found] : [] };
  }
  if (meansOutputBeside(context, resolution) || leadsIntoOutput(context, resolution))
    return { reference: unchanged({ kind: 'kept', files: [resolution.path] }), findings: [] };
  return nameFile(context, unchanged(resolution), resolution, isErased || marks?.needsNoValue === true);
}

export function correctSpecifiers(context: Context): RuleResult {
  const all = context.facts.sites.map((site) => referenceOf(context, site));
  return { references: all.map(({ reference }) => reference), findings: all.flatMap(({ findings }) => findings) };
}
