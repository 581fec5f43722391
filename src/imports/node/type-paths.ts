import path from 'node:path';
import type { Context, Reference } from '../../context/context.ts';
import type { RuleResult } from '../../context/rule.ts';
import { splitBare } from '../../project/packages.ts';
import { emittedName, extensionOf, isDeclaration, isSource } from '../../text/extensions.ts';

function completed({ lookup, place, file }: Context, reference: Reference): Reference {
  const { site, resolution, isErased } = reference;
  const isTypeSite = (isErased || isDeclaration(file)) && site.kind !== 'import-equals';
  if (!isTypeSite || resolution.kind !== 'external' || resolution.specifier !== undefined) return reference;
  const { name, subpath } = splitBare(site.text);
  const declarations = subpath ? lookup.declarationsOf(site.text, place) : undefined;
  if (!declarations || isSource(site.text) || lookup.ambient.declaring(site.text, place).length > 0) return reference;
  // A package of types alone has no script to name, and tsc takes the name that one would have.
  const emitted = path.basename(emittedName(declarations, false));
  const guesses = lookup.packages.find(name, place.folder)?.manifest?.fields.exports
    ? []
    : [site.text + extensionOf(emitted), `${site.text.replace(/\/$/, '')}/${emitted}`];
  const forms = [lookup.completePackagePath(site.text, place.folder) ?? [], guesses].flat();
  const text = forms.find((form) => lookup.declarationsOf(form, place) === declarations) ?? site.text;
  return { ...reference, text };
}

/** `--native`: under `nodenext`, tsc adds no extension to a deep package path of an ES module, even one of types. */
export function completeTypePaths(context: Context): RuleResult {
  const { target, place } = context;
  if (!target.switched || !place.config || target.format !== 'module') return {};
  if (!target.compilerOf(place.config).module.startsWith('node')) return {};
  return { references: context.references.map((reference) => completed(context, reference)) };
}
