/**
 * Vitest loads tests through Vite, and gives each both `import.meta` and the globals of CommonJS.
 * https://vitest.dev/config/
 */

import type { Tool } from './core/tool.ts';
import { viteReview } from './vite.ts';

export const vitest: Tool = {
  programs: /^vitest$/,
  usesIn(setup) {
    const calls = setup.calls(/^vitest$/);
    if (calls.length === 0 && !setup.project.packages.isKnown('vitest', setup.folder)) return [];
    const all = setup.settings(/^vitest([.-].+)?\.(config|workspace)\./, calls);
    const review = viteReview(
      'Vitest',
      all,
      Boolean(setup.versionIn('vite', '<6.1.0') ?? setup.versionIn('vitest', '<3')),
    );
    return [
      {
        name: 'Vitest',
        file: setup.manifest.path,
        output: 'loaded',
        inputs: [setup.folder],
        reach: 'workspaces',
        runsTests: true,
        importMeta: 'all',
        review,
      },
    ];
  },
};
