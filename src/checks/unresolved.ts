/** `--node`: reports what tsc finds and Node does not. */

import path from 'node:path';
import type { CheckContext } from '../context/check.ts';
import type { Reference } from '../context/context.ts';
import { isImported, isResolvedByNode, nodeTargetOf } from '../context/node-target.ts';
import { SEVERITIES } from '../contract/report.ts';
import { notBuiltFinding } from '../imports/specifiers/build-output.ts';
import type { Missing } from '../resolve/as-node.ts';
import type { Site } from '../syntax/facts.ts';
import { extensionOf, isJavaScript, isTypeScript, substitutesFor, withoutExtension } from '../text/extensions.ts';

function reportMissing(context: CheckContext, { site, resolution, text }: Reference, found: Missing): void {
  const { lookup, place } = context;
  const isReported = context.reportedAt(site).some((code) => SEVERITIES[code] === 'error' || code === 'not-built');
  if (isReported || (!site.statement && context.source.text.includes('catch') && context.tree().isGuarded(site.start)))
    return;
  // If `paths` maps the package to its sources, tsc and a loader work without a build, and only Node fails.
  const isSentToSources =
    resolution.kind === 'file' ||
    (resolution.kind === 'kept' && resolution.files.some((file) => lookup.files.isFile(file)));
  const isExact = found.manifest || path.extname(text) !== '' || !isImported(context, site);
  const notBuilt = !isSentToSources && isExact && found.wanted && notBuiltFinding(context, site, found.wanted);
  if (notBuilt) {
    context.add(notBuilt);
    return;
  }
  const unread = found.isUnknownPackage && place.config?.error ? place.config : undefined;
  context.reportAt(site, 'node-unresolved', {
    message: `Node cannot load '${text}': ${found.cause}.`,
    fixes: unread ? [`fix ${lookup.show(unread.path)} first, since it may define this as an alias`] : found.fixes,
    isSameWithLoader: found.isUnknownPackage && !isSentToSources && !unread,
  });
}

function check(context: CheckContext, reference: Reference): void {
  const found = nodeTargetOf(context, reference);
  // `--to js` and `--to none` write specifiers for the built output, which Node need not find among the sources.
  const isForOutput = reference.resolution.kind === 'file' && context.settings.to !== 'ts';
  if (found.kind === 'missing' && !isForOutput && !reference.isHeld) reportMissing(context, reference, found);
}

function checkUrl(context: CheckContext, site: Site): void {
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

export function reportNodeUnresolved(context: CheckContext): void {
  if (!context.target.isForNode) return;
  for (const reference of context.references.filter(isResolvedByNode)) check(context, reference);
  for (const site of context.facts.urls) checkUrl(context, site);
}
