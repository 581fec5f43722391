/** `--node`: completes what Node's `import` needs of a specifier, and reports the specifiers that it cannot load. */

import path from 'node:path';
import { type Fix, KEEP_COMPILER, RERUN } from '../../base/fixes.ts';
import type { Context, Reference } from '../../context/context.ts';
import type { PlannedFinding, Problem } from '../../context/file-plan.ts';
import { isImported, nodeTargetOf } from '../../context/node-target.ts';
import { type Additions, combined, findingAt, type RuleResult } from '../../context/rule.ts';
import { isRelative } from '../../resolve/resolution.ts';
import type { Site } from '../../syntax/facts.ts';
import { DATA, hasJsxExtension, isJavaScript, isSource } from '../../text/extensions.ts';
import { unsafeIfShown } from '../readers/unsafe.ts';
import { unconvertedFinding } from './unconverted.ts';

function completeJson(context: Context, site: Site): Additions {
  const { attributes, statement } = site;
  const quote = context.source.text[site.end] === '"' ? '"' : "'";
  const attribute = `{ type: ${quote}json${quote} }`;
  const types = context.marks.get(statement)?.types ?? [];
  const takesNames = statement?.bindings.some(
    (binding) => binding.form === 'named' && binding.name !== 'default' && !binding.isType && !types.includes(binding),
  );
  const takesAll = statement?.kind === 'export-star' || statement?.bindings.some(({ form }) => form === 'namespace');

  const isComplete = attributes && attributes.keyword !== 'assert';
  const { blocker: blocked, raised = [] } = isComplete ? {} : context.target.attributesOn(site.kind);
  const requests = raised.map((config) => ({ kind: 'attributes', config }) as const);
  const reported = (message: string, ...fixes: Fix[]): Additions => ({
    requests,
    findings: [findingAt(site, 'node-json', { message, fixes })],
  });
  const edited = (start: number, end: number, text: string): Additions => ({
    requests,
    edits: [{ kind: 'attribute', start, end, text }],
  });

  if (blocked) {
    const problem = { message: `Node needs "with ${attribute}" here, which ${blocked.cause}.`, fixes: blocked.fixes };
    return { requests, findings: [unconvertedFinding(context, 'node-json', site.start - 1, problem, site)] };
  }
  if (takesNames || (takesAll && !attributes))
    return reported(
      'In Node, a JSON module has only a default export.',
      `import the default with ${attribute} and read its properties`,
      RERUN.native,
    );
  if (isComplete) return {};
  if (attributes) return edited(attributes.start, attributes.start + 'assert'.length, 'with');
  if (site.isParenthesized) return reported(`Node needs { with: ${attribute} } as the second argument here.`, 'add it');
  return edited(site.end + 1, site.end + 1, site.kind === 'static' ? ` with ${attribute}` : `, { with: ${attribute} }`);
}

function whyUnloadable(context: Context, reference: Reference): PlannedFinding[] {
  const { settings } = context;
  const { site, text } = reference;
  const resolution = reference.resolution.kind === 'file' ? reference.resolution : nodeTargetOf(context, reference);
  if (resolution.kind !== 'file') return [];
  const findings: PlannedFinding[] = [];
  const isAlias =
    'route' in resolution && resolution.route === 'alias' && !isRelative(text) && settings.aliases === 'keep';
  if (isAlias) {
    findings.push(
      findingAt(site, 'node-alias', {
        message: `Node cannot find '${text}', because it does not read the "paths" or "baseUrl" of a tsconfig.`,
        fixes: [RERUN.relative, 'run with --aliases subpath'],
        candidates: [resolution.path],
      }),
    );
  }
  if (site.kind === 'require-resolve' || site.kind === 'meta-resolve') return findings;
  if (!isSource(resolution.path) && !['', ...DATA, '.wasm'].includes(path.extname(resolution.path))) {
    findings.push(
      findingAt(site, 'node-asset', {
        message: `Node cannot import '${text}' without a loader.`,
        fixes: ['read the file with node:fs', 'keep a bundler for this code'],
      }),
    );
  } else if (hasJsxExtension(resolution.path) && !hasJsxExtension(context.file) && !context.facts.jsx) {
    findings.push(
      findingAt(site, 'node-jsx', {
        message: `Node cannot load '${text}', or any other .tsx or .jsx file.`,
        fixes: KEEP_COMPILER,
      }),
    );
  }
  return findings;
}

function isLoaded({ target }: Context, { site, isErased }: Reference): boolean {
  return target.isForNode && !isErased && site.kind !== 'mock';
}

/** The text that Node's `import` needs for a path into a package, or why the path has to stay as it is. */
export function completedPath(context: Context, reference: Reference): { text: string; refusal?: Problem } {
  const { lookup, place, settings, file } = context;
  const { site, resolution } = reference;
  const isPackage = resolution.kind === 'external' && resolution.specifier === undefined;
  if (!isPackage || !isLoaded(context, reference) || !isImported(context, site)) return { text: reference.text };

  const text = lookup.completePackagePath(site.text, place.folder) ?? site.text;
  const isTyped = (specifier: string): boolean =>
    Boolean(lookup.declarationsOf(specifier, place)) || lookup.ambient.declaring(specifier, place).length > 0;
  if (text === site.text || settings.unsafe || isJavaScript(file) || isTyped(text) || !isTyped(site.text))
    return { text };
  const refusal = {
    message: `'${site.text}' was not changed, because tsc finds no declarations for '${text}', which is the path that Node needs.`,
    fixes: ["import from the package's root", 'declare that path', ...unsafeIfShown(context, ['type-error'])],
  };
  return { text: site.text, refusal };
}

function importsJson(context: Context, reference: Reference): boolean {
  const { site, resolution, text } = reference;
  if (!isImported(context, site) || site.kind === 'meta-resolve') return false;
  if (resolution.kind === 'file') return resolution.path.endsWith('.json') && !resolution.suffix;
  const loaded = nodeTargetOf(context, reference);
  return loaded.kind === 'file'
    ? loaded.path.endsWith('.json')
    : resolution.kind === 'external' && text.endsWith('.json');
}

export function completeForNode(context: Context): RuleResult {
  if (!context.target.isForNode) return {};
  const parts: Additions[] = [];
  const references = context.references.map((reference) => {
    if (!isLoaded(context, reference)) return reference;
    const { text, refusal } = completedPath(context, reference);
    const completed = { ...reference, text };
    parts.push({ findings: whyUnloadable(context, reference) });
    if (refusal) parts.push({ findings: [findingAt(reference.site, 'would-break', refusal)] });
    if (importsJson(context, completed)) parts.push(completeJson(context, reference.site));
    return completed;
  });
  return { ...combined(parts), references };
}
