import path from 'node:path';
import type { Decisions } from '../choose-targets/decisions.ts';
import { isWithin } from '../project/paths.ts';
import { unparsableSettings } from '../tools/core/tool-settings.ts';
import type { ConfigPlans } from './config-plans.ts';

/** Reports the config files of the run's tools that cannot be parsed. A source of the run has its own `parse-error`. */
export function reportUnparsableSettings({ project, lookup, session }: Decisions, plans: ConfigPlans): void {
  const hasFilesBelow = (folder: string): boolean =>
    [...plans.requests.owners].some((owner) => isWithin(folder, owner.path));
  for (const { file, error = '' } of unparsableSettings(project)) {
    const owner = lookup.manifests.ownerOf(file);
    const isTold = session.sources.texts.has(file) || file === owner?.path;
    if (isTold || lookup.roles.isSample(owner) || !hasFilesBelow(owner?.folder ?? path.dirname(file))) continue;
    plans.report(file, 'config-error', {
      message: `The codemod cannot use this file: ${error.charAt(0).toLowerCase()}${error.slice(1)}.`,
      note: 'Without it, the codemod cannot tell what its tool needs for the new specifiers.',
      fixes: ['fix the file and run again'],
    });
  }
}
