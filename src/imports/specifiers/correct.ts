/** Makes each specifier name its file, or says why it cannot. */

import path from 'node:path';
import type { Context, Reference, RuleContext } from '../../planning/context.ts';
import { needsExtension } from '../../planning/module-format.ts';
import { looksLikeFolder } from '../../resolve/probe.ts';
import { type FileResolution, isRelative } from '../../resolve/resolution.ts';
import { spell } from '../../resolve/spell.ts';
import type { Site } from '../../syntax/facts.ts';
import { isDeclaration, isJavaScript } from '../../text/extensions.ts';
import { withoutAlias } from './aliases.ts';
import { isBuildOutput, meansOutputBeside } from './build-output.ts';
import { reportUnresolved } from './unresolved.ts';

/** `import.meta.resolve('./')` asks for a folder's URL, and gets it. */
function asksForFolder({ lookup, place }: Context, site: Site): boolean {
  if (site.kind !== 'meta-resolve' || !isRelative(site.text)) return false;
  if (looksLikeFolder(site.text)) return true;
  const isFolder = lookup.files.kind(path.resolve(place.folder, site.text)) === 'folder';
  return isFolder && lookup.resolver.resolve(site.text, place).kind === 'missing';
}

function nameFile(context: RuleContext, reference: Reference, target: FileResolution, canBeErased: boolean): string {
  const { site } = reference;
  const { lookup, settings, place } = context;
  let { to } = settings;
  if (isDeclaration(target.path) && !canBeErased && target.spelling !== undefined) {
    // Nothing in a declaration file runs, but it cannot spell `.d.ts` for a value either (TS2846).
    if (!isDeclaration(context.file) && !isBuildOutput(context, target.path)) {
      context.reportAt(site, 'declaration-only', {
        message: `'${site.text}' leads only to a declaration file, and this import needs more than types.`,
        fixes: ['add or build the JavaScript file beside it', 'import only types'],
        candidates: [target.path],
      });
    }
    if (!isDeclaration(context.file) || (to === 'ts' && !context.target.switched)) return site.text;
    if (to === 'ts') to = 'js';
  }

  const suffix = target.suffix ?? '';
  const written = site.text.slice(0, site.text.length - suffix.length);
  let text = withoutAlias(context, reference, target);
  if (text === undefined && target.spelling !== undefined) {
    const spelling = { exact: target.spelling, written, style: to, needsExtension: needsExtension(context, site) };
    text = spell(lookup.resolver, place, target, spelling) ?? reportUnspellable(context, site, target);
  }
  if (context.targetOf(target.path).newPath) text = text?.replace(/\.js$/, '.cjs');
  return text === undefined ? site.text : text + suffix;
}

function reportUnspellable(context: RuleContext, site: Site, target: FileResolution): undefined {
  context.reportAt(site, 'ambiguous', {
    message: `'${site.text}' was not changed, because its spelling under --to ${context.settings.to} could name another file.`,
    fixes: ['rename or delete that file', 'keep this spelling'],
    candidates: [target.path],
  });
}

function referenceOf(context: RuleContext, site: Site): Reference {
  const marks = context.marks.get(site.statement);
  const isErased = site.kind === 'type' || marks?.isTypeOnly === true;
  if (asksForFolder(context, site)) return { site, resolution: { kind: 'kept', files: [] }, text: site.text, isErased };
  const resolution = context.resolve(site);
  if (resolution.kind === 'file' && meansOutputBeside(context, resolution))
    return { site, resolution: { kind: 'kept', files: [resolution.path] }, text: site.text, isErased };
  const reference: Reference = { site, resolution, text: site.text, isErased };
  if (resolution.kind !== 'file') reportUnresolved(context, site, resolution, !isErased && isJavaScript(site.text));
  else reference.text = nameFile(context, reference, resolution, isErased || marks?.needsNoValue === true);
  return reference;
}

export function correctSpecifiers(context: RuleContext): void {
  for (const site of context.facts.sites) context.references.push(referenceOf(context, site));
}
