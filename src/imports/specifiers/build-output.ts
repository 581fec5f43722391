/** Imports of what a build writes. They are right as they are, whether or not the build has run. */

import type { Context } from '../../context/context.ts';
import type { PlannedFinding } from '../../context/file-plan.ts';
import { findingAt } from '../../context/rule.ts';
import type { FileResolution } from '../../resolve/resolution.ts';
import type { Site } from '../../syntax/facts.ts';
import { emittedName, isJavaScript } from '../../text/extensions.ts';

/** The warning for a path that is missing only because its package has not been built. */
export function notBuiltFinding(context: Context, site: Site, wanted: string): PlannedFinding | undefined {
  const { lookup, file } = context;
  const folder = lookup.programs.toolchainOf(file).unbuiltFolderOf(wanted);
  if (folder === undefined) return undefined;
  return findingAt(site, 'not-built', {
    message: `'${site.text}' leads into ${lookup.show(folder)}, which has not been built yet.`,
    fixes: ['build it before you run this code'],
    subject: folder,
  });
}

export function isBuildOutput({ lookup, file }: Context, target: string): boolean {
  return lookup.programs.toolchainOf(file).outputFolderOf(target) !== undefined;
}

/** Such a path could not be completed before a build, and a run must not depend on whether there has been one. */
export function leadsIntoOutput(context: Context, target: FileResolution): boolean {
  const { lookup, settings, file } = context;
  if (target.route !== 'relative' || context.target.isForNode || settings.to !== 'ts') return false;
  const isBuilt = isJavaScript(target.path) && lookup.isUntracked(target.path) && isBuildOutput(context, target.path);
  return isBuilt && !isBuildOutput(context, file);
}

/**
 * Whether an import that leads to a source means the JavaScript that tsc writes beside that source. So it does in a
 * JavaScript file, which tsc cannot compile in place, and through the name of a package.
 */
export function meansOutputBeside(context: Context, target: FileResolution): boolean {
  const { lookup, file } = context;
  const { isForNode } = context.target;
  const isFromOutside = isJavaScript(file) || target.route === 'workspace';
  if (!isFromOutside || isForNode || !lookup.isOutputOf(target.path, emittedName(target.path, false))) return false;
  const toolchain = lookup.programs.toolchainOf(target.path);
  return lookup.programs.configsReading(target.path).some((config) => toolchain.roleOf(config).builds);
}
