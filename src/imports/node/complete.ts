/** `--node`: completes what Node's `import` needs of a specifier, and reports the specifiers that it cannot load. */

import path from 'node:path';
import { type Fix, KEEP_COMPILER, RERUN } from '../../base/fixes.ts';
import type { Reference, RuleContext } from '../../planning/context.ts';
import { isImported, nodeTargetOf } from '../../planning/node-target.ts';
import { isRelative } from '../../resolve/resolution.ts';
import type { Site } from '../../syntax/facts.ts';
import { DATA, hasJsxExtension, isJavaScript, isSource } from '../../text/extensions.ts';
import { unsafeIfShown } from '../readers/unsafe.ts';
import { reportUnconverted } from './unconverted.ts';

function completeJson(context: RuleContext, site: Site): void {
  const { attributes, statement } = site;
  const quote = context.source.text[site.end] === '"' ? '"' : "'";
  const attribute = `{ type: ${quote}json${quote} }`;
  const report = (message: string, ...fixes: Fix[]): void => context.reportAt(site, 'node-json', { message, fixes });
  const types = context.marks.get(statement)?.types ?? [];
  const takesNames = statement?.bindings.some(
    (binding) => binding.form === 'named' && binding.name !== 'default' && !binding.isType && !types.includes(binding),
  );
  const takesAll = statement?.kind === 'export-star' || statement?.bindings.some(({ form }) => form === 'namespace');

  const isComplete = attributes && attributes.keyword !== 'assert';
  const { blocker: blocked, raised = [] } = isComplete ? {} : context.target.attributesOn(site.kind);
  for (const config of raised) context.requests.attributes.add(config);
  const isByName = takesNames || (takesAll && !attributes);
  if (blocked)
    reportUnconverted(
      context,
      'node-json',
      site.start - 1,
      { message: `Node needs "with ${attribute}" here, which ${blocked.cause}.`, fixes: blocked.fixes },
      site,
    );
  else if (isByName)
    report(
      'In Node, a JSON module has only a default export.',
      `import the default with ${attribute} and read its properties`,
      RERUN.native,
    );
  else if (isComplete) return;
  else if (attributes) context.edit('attribute', attributes.start, attributes.start + 'assert'.length, 'with');
  else if (site.isParenthesized) report(`Node needs { with: ${attribute} } as the second argument here.`, 'add it');
  else
    context.edit(
      'attribute',
      site.end + 1,
      site.end + 1,
      site.kind === 'static' ? ` with ${attribute}` : `, { with: ${attribute} }`,
    );
}

function reportUnloadable(context: RuleContext, reference: Reference): void {
  const { settings } = context;
  const { site, text } = reference;
  const resolution = reference.resolution.kind === 'file' ? reference.resolution : nodeTargetOf(context, reference);
  if (resolution.kind !== 'file') return;
  const isAlias =
    'route' in resolution && resolution.route === 'alias' && !isRelative(text) && settings.aliases === 'keep';
  if (isAlias) {
    context.reportAt(site, 'node-alias', {
      message: `Node cannot find '${text}', because it does not read the "paths" or "baseUrl" of a tsconfig.`,
      fixes: [RERUN.relative, 'run with --aliases subpath'],
      candidates: [resolution.path],
    });
  }
  if (site.kind === 'require-resolve' || site.kind === 'meta-resolve') return;
  if (!isSource(resolution.path) && !['', ...DATA, '.wasm'].includes(path.extname(resolution.path))) {
    context.reportAt(site, 'node-asset', {
      message: `Node cannot import '${text}' without a loader.`,
      fixes: ['read the file with node:fs', 'keep a bundler for this code'],
    });
  } else if (hasJsxExtension(resolution.path) && !hasJsxExtension(context.file) && !context.facts.jsx) {
    context.reportAt(site, 'node-jsx', {
      message: `Node cannot load '${text}', or any other .tsx or .jsx file.`,
      fixes: KEEP_COMPILER,
    });
  }
}

function completePath(context: RuleContext, site: Site): string {
  const { lookup, place, settings, file } = context;
  const text = lookup.completePackagePath(site.text, place.folder) ?? site.text;
  const isTyped = (specifier: string): boolean =>
    Boolean(lookup.declarationsOf(specifier, place)) || lookup.ambient.declaring(specifier, place).length > 0;
  if (text === site.text || settings.unsafe || isJavaScript(file) || isTyped(text) || !isTyped(site.text)) return text;
  context.reportAt(site, 'would-break', {
    message: `'${site.text}' was not changed, because tsc finds no declarations for '${text}', which is the path that Node needs.`,
    fixes: ["import from the package's root", 'declare that path', ...unsafeIfShown(context, ['type-error'])],
  });
  return site.text;
}

function complete(context: RuleContext, reference: Reference): void {
  const { site, resolution, isErased } = reference;
  if (isErased || site.kind === 'mock') return;
  reportUnloadable(context, reference);
  if (!isImported(context, site)) return;

  const isPackage = resolution.kind === 'external' && resolution.specifier === undefined;
  const text = isPackage ? completePath(context, site) : reference.text;
  reference.text = text;
  const loaded = resolution.kind === 'file' ? resolution : nodeTargetOf(context, reference);
  const isJson =
    loaded.kind === 'file' ? loaded.path.endsWith('.json') : resolution.kind === 'external' && text.endsWith('.json');
  if (isJson && site.kind !== 'meta-resolve' && !(resolution.kind === 'file' && resolution.suffix))
    completeJson(context, site);
}

export function completeForNode(context: RuleContext): void {
  if (context.target.isForNode) for (const reference of context.references) complete(context, reference);
}
