import { RERUN } from '../base/fixes.ts';
import { isComponent, isTypeScript } from '../text/extensions.ts';
import { switchOf } from './commands/words.ts';
import { bundlerEntries, keepMatching } from './core/keyed.ts';
import { followsType, scriptAskedFor } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { ToolUse } from './core/use.ts';

const USUAL_NAME = /^vite\.config\./;

/** Vite follows every spelling, but before 6.1 it takes `./a.js` for a.ts only in TypeScript. */
export function viteReview(name: string, all: ToolSettings[], isOld: boolean): ToolUse['review'] {
  const entries = all.flatMap(bundlerEntries);
  return (edit) =>
    isOld && scriptAskedFor(edit, undefined) && !isTypeScript(edit.file) && !isComponent(edit.file)
      ? [
          {
            kind: 'tool-error',
            cause: 'Vite before 6.1 follows ./a.js to a.ts only from TypeScript',
            fixes: ['upgrade Vite', RERUN.toTs],
          },
        ]
      : keepMatching(name, entries, edit);
}

/** A library or a build for the server may be CommonJS. https://vite.dev/guide/build#library-mode */
function isNamedByType(setup: PackageSetup): boolean {
  const calls = setup.calls(/^vite$/);
  return (
    calls.some((call) => switchOf(call, '--ssr')) ||
    setup.settings(USUAL_NAME, calls).some((one) => one.find('lib', 'ssr').length > 0)
  );
}

export const vite: Tool = {
  programs: /^vite(-node)?$/,
  needsCommonJs: (setup) => (isNamedByType(setup) ? followsType('Vite') : undefined),
  usesIn(setup) {
    const calls = setup.calls(/^vite(-node)?$/);
    const all = setup.settings(USUAL_NAME, calls);
    if (calls.length + all.length === 0 && !setup.dependsOn('vite')) return [];
    const review = viteReview('Vite', all, setup.versionIn('vite', '<6.1.0') !== undefined);
    const file = all[0]?.file ?? setup.manifest.path;
    // Where it only serves Vitest, it builds nothing.
    const bundles = setup.calls(/^vite$/).length > 0;
    const importMeta = bundles && isNamedByType(setup) ? undefined : 'all';
    return [{ name: 'Vite', file, output: 'loaded', inputs: [setup.folder], importMeta, bundles, review }];
  },
  outputsIn(setup) {
    const calls = setup.calls(/^vite$/).filter(({ words }) => words[0] === 'build');
    return setup.outputsOf(
      calls,
      ['--outDir'],
      setup.settings(USUAL_NAME, calls).flatMap((one) => one.paths('outDir')),
      'dist',
    );
  },
};
