/** `--node`: reports what tsc finds and Node does not. */
import path from 'node:path';
import { SEVERITIES } from '../../contract/report.ts';
import type { Context, Reference } from '../../planning/context.ts';
import { nodeTargetOf } from '../../planning/node-target.ts';
import { isInNodeModules } from '../../project/paths.ts';
import type { Site } from '../../syntax/facts.ts';
import { extensionOf, isJavaScript, isTypeScript, substitutesFor, withoutExtension } from '../../text/extensions.ts';

function check(context: Context, reference: Reference): void {
  const { site, resolution, text, isErased } = reference;
  const { plan, settings } = context;
  if (isErased || site.kind === 'mock' || site.kind === 'meta-resolve') return;
  const found = nodeTargetOf(context, reference);
  if (found.kind === 'file' && !isInNodeModules(found.path) && site.kind !== 'require-resolve')
    plan.loads.set(found.path, { offset: site.start - 1, specifier: site.text });
  // The other spellings are for built output.
  if (found.kind !== 'missing' || (resolution.kind === 'file' && settings.to !== 'ts') || reference.isHeld) return;
  const isReported = plan.findings.some(
    ({ offset, code }) => offset === site.start - 1 && SEVERITIES[code] === 'error',
  );
  if (isReported || (!site.statement && context.tree().isGuarded(site.start))) return;
  context.reportAt(site, 'node-unresolved', {
    message: `Node cannot load '${text}': ${found.cause}.`,
    fixes: found.fixes,
  });
}

function checkUrl(context: Context, site: Site): void {
  const { files } = context.lookup;
  const file = path.resolve(context.place.folder, site.text);
  if (!isJavaScript(file) || files.isFile(file) || context.settings.to !== 'ts') return;
  const source = substitutesFor(extensionOf(file))
    .map((extension) => withoutExtension(file) + extension)
    .find((one) => isTypeScript(one) && files.isFile(one));
  if (source)
    context.reportAt(site, 'node-unresolved', {
      message: `'${site.text}' exists only in the built output.`,
      fixes: ['name its source file', 'choose the extension at run time'],
      candidates: [source],
    });
}

export function reportNodeUnresolved(context: Context): void {
  if (!context.isForNode) return;
  for (const reference of context.references) check(context, reference);
  for (const site of context.facts.urls) checkUrl(context, site);
}
