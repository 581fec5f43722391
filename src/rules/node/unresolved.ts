/** `--node`: reports what tsc finds and Node does not. */

import path from 'node:path';
import { SEVERITIES } from '../../contract/report.ts';
import type { Context, Reference } from '../../planning/context.ts';
import { isImported, nodeLookupOf, nodeTargetOf } from '../../planning/node-target.ts';
import { isInNodeModules } from '../../project/paths.ts';
import type { Missing } from '../../resolve/as-node.ts';
import type { Site } from '../../syntax/facts.ts';
import { extensionOf, isJavaScript, isTypeScript, substitutesFor, withoutExtension } from '../../text/extensions.ts';
import { reportNotBuilt } from '../specifiers/build-output.ts';

function reportMissing(context: Context, { site, resolution, text }: Reference, found: Missing): void {
  const { plan, lookup, place } = context;
  const isReported = plan.findings.some(
    ({ offset, code }) => offset === site.start - 1 && (SEVERITIES[code] === 'error' || code === 'not-built'),
  );
  if (isReported || (!site.statement && context.source.text.includes('catch') && context.tree().isGuarded(site.start)))
    return;
  // Where `paths` sends tsc and a loader to the sources, only Node needs the build.
  const isSentToSources =
    resolution.kind === 'file' ||
    (resolution.kind === 'kept' && resolution.files.some((file) => lookup.files.isFile(file)));
  const isExact = found.manifest || path.extname(text) !== '' || !isImported(context, site);
  if (!isSentToSources && isExact && found.wanted && reportNotBuilt(context, site, found.wanted)) return;
  const unread = found.isUnknownPackage && place.config?.error ? place.config : undefined;
  context.reportAt(site, 'node-unresolved', {
    message: `Node cannot load '${text}': ${found.cause}.`,
    fixes: unread ? [`fix ${lookup.show(unread.path)} first, since it may define this as an alias`] : found.fixes,
    isSameWithLoader: found.isUnknownPackage && !isSentToSources && !unread,
  });
}

function check(context: Context, reference: Reference): void {
  const { site, resolution, isErased } = reference;
  const { plan, settings, requests } = context;
  if (isErased || site.kind === 'mock' || site.kind === 'meta-resolve') return;
  const [direct, found] = [nodeLookupOf(context, reference), nodeTargetOf(context, reference)];
  const mark = { offset: site.start - 1, specifier: site.text };
  if (direct.kind === 'missing' && direct.manifest && direct.wanted && found.kind === 'file') {
    requests.entryPoints.set(direct.wanted, direct.manifest);
    plan.needsSettings = true;
  }
  if (found.kind === 'file' && !isInNodeModules(found.path) && site.kind !== 'require-resolve')
    plan.loads.set(found.path, mark);
  if (
    (found.kind === 'unknown' && !site.text.startsWith('data:')) ||
    (found.kind === 'missing' && found.isUnknownPackage)
  )
    plan.absent.push({ ...mark, isRequired: !isImported(context, site) });
  // The other spellings are for built output.
  if (found.kind === 'missing' && (resolution.kind !== 'file' || settings.to === 'ts') && !reference.isHeld)
    reportMissing(context, reference, found);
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
