/**
 * Metro, the bundler of React Native and Expo. For `./a` it prefers a twin such as a.ios.ts, and it does not follow
 * `./a.js` to a.ts.
 * https://metrobundler.dev/docs/resolution
 */

import { memoize, weakMemoize } from '../base/memoize.ts';
import type { Manifest } from '../project/manifests.ts';
import { dependenciesOf } from '../project/manifests.ts';
import type { Project } from '../project/project.ts';
import { stringsIn } from '../settings-files/literal.ts';
import { refusingScripts } from './core/needs.ts';
import { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';

const CONFIG_NAME = /^metro\.config\./;
const USUAL = ['ios', 'android', 'native', 'web'];
/** Other projects have such names for files that they import one by one, so these count only beside Metro. */
const OTHERS = [
  'windows',
  'win32',
  'win',
  'macos',
  'visionos',
  'harmony',
  'kepler',
  'tv',
  'tvos',
  'ios.tv',
  'android.tv',
];

function usesMetro(manifest: Manifest): boolean {
  return dependenciesOf(manifest).some((name) => /^(metro|expo|react-native(-(windows|macos|tvos))?)$/.test(name));
}

/** The platforms of all the applications in a package or a monorepo, since any of them may load a shared file. */
function platformsIn(project: Project, root: string): string[] {
  const applications = [project.manifests.in(root) ?? [], project.workspaces.around(root)].flat().filter(usesMetro);
  const configured = applications
    .flatMap((manifest) => new PackageSetup(project, manifest, []).settings(CONFIG_NAME, []))
    .flatMap((settings) => settings.find('platforms').flatMap(stringsIn));
  return [...USUAL, ...(applications.length > 0 ? OTHERS : []), ...configured];
}

const suffixesOf = weakMemoize((project: Project) =>
  memoize((root: string) => platformsIn(project, root).map((name) => `.${name}`)),
);

/** The endings, such as `.ios`, that mark a file in a folder as one platform's twin. */
export function platformSuffixes(project: Project, folder: string): string[] {
  const root = project.workspaces.rootOf(folder) ?? project.manifests.nearest(folder)?.folder ?? folder;
  return suffixesOf(project)(root);
}

export const metro: Tool = {
  programs: /^(metro|react-native|expo)$/,
  usesIn(setup) {
    if (!usesMetro(setup.manifest)) return [];
    const file = setup.named(CONFIG_NAME)[0] ?? setup.manifest.path;
    const review = refusingScripts('Metro', file);
    return [{ name: 'Metro', file, output: 'loaded', inputs: [setup.folder], reach: 'imports', review }];
  },
};
