import type { Context } from '../../planning/context.ts';
import type { Site } from '../../syntax/facts.ts';

/** Warns if a path is missing only because its package has not been built, and returns whether it is. */
export function reportNotBuilt(context: Context, site: Site, wanted: string): boolean {
  const { lookup, file } = context;
  const folder = lookup.programs.toolchainOf(file).unbuiltFolderOf(wanted);
  if (folder === undefined) return false;
  context.reportAt(site, 'not-built', {
    message: `'${site.text}' leads into ${lookup.show(folder)}, which has not been built yet.`,
    fixes: ['build it before you run this code'],
    subject: folder,
  });
  return true;
}
