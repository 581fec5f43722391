/**
 * Next.js does not follow `./a.js` to a.ts. Its `extensionAlias` option does that for webpack, and not for Turbopack,
 * which builds by default since version 16.
 * https://github.com/vercel/next.js/issues/82945
 */

import type { Command } from './commands/command.ts';
import { refusingScripts, uncheckedAsModule } from './core/needs.ts';
import type { Tool } from './core/tool.ts';

export const next: Tool = {
  programs: /^next$/,
  needsCommonJs: (setup) => (setup.calls(/^next$/).length > 0 ? uncheckedAsModule('Next.js') : undefined),
  usesIn(setup) {
    const calls = setup.calls(/^next$/);
    const all = setup.settings(/^next\.config\./, []);
    if (calls.length + all.length === 0) return [];
    const isWebpack = ({ words }: Command): boolean =>
      words.includes('--webpack') ||
      words[0] === 'start' ||
      (setup.versionIn('next', '<16') !== undefined && !words.some((word) => word.startsWith('--turbo')));
    const followsScripts = all.some((one) => one.find('extensionAlias').length > 0) && calls.every(isWebpack);
    const file = all[0]?.file ?? setup.manifest.path;
    const review = followsScripts ? undefined : refusingScripts('Next.js', file);
    return [{ name: 'Next.js', file, output: 'loaded', inputs: [setup.folder], reach: 'imports', review }];
  },
};
