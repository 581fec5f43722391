/** The tools that load a config file in TypeScript by their own means, with no loader of the project's. */

import path from 'node:path';
import { relative } from '../project/paths.ts';
import { CONFIG_NAME } from './core/config-names.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { MetaMembers } from './core/use.ts';

interface ConfigLoader {
  /** The file's path in its package. */
  name: RegExp;
  /** How much of `import.meta` the file has. Absent if it has none, or if that was not checked. */
  importMeta?(setup: PackageSetup, isModule: boolean): MetaMembers | undefined;
}

const CONFIG_LOADERS: ConfigLoader[] = [
  // Vite bundles the file, and defines these in either format. https://vite.dev/config/#configuring-vite
  {
    name: /^(vite(st)?\b|astro\.config\.|\.vitepress\/config)/,
    importMeta: (setup) => ((setup.versionIn('vite', '<5.4') ?? setup.versionIn('vitest', '<3')) ? 'url' : 'all'),
  },
  // https://playwright.dev/docs/test-typescript
  { name: /^playwright\b/, importMeta: (_setup, isModule) => (isModule ? 'all' : undefined) },
  // https://github.com/egoist/bundle-require/blob/main/src/index.ts
  { name: /^tsup\.config\./, importMeta: () => 'url' },
  // These use jiti. https://github.com/unjs/jiti#-features
  { name: /^(eslint|build|nuxt|tailwind|prisma|commitlint|knip)\.config\./, importMeta: () => 'url' },
  // https://tsdown.dev/options/config-file#config-loaders
  { name: /^tsdown\.config\./, importMeta: () => 'url' },
  // These two compile the file to CommonJS.
  // https://nextjs.org/docs/app/api-reference/config/typescript#type-checking-nextjs-configuration-files
  // https://orm.drizzle.team/docs/drizzle-config-file
  { name: /^(next|drizzle)\.config\./ },
];

function loaderOf(folder: string, file: string): ConfigLoader | undefined {
  return CONFIG_LOADERS.find(({ name }) => name.test(relative(folder, file)));
}

export function importMetaInConfigFile(setup: PackageSetup, file: string, isModule: boolean): MetaMembers | undefined {
  return loaderOf(setup.folder, file)?.importMeta?.(setup, isModule);
}

/** Whether the tool of a config file in TypeScript may start ts-node or tsx to load it. */
export function mayNeedLoader(file: string): boolean {
  return CONFIG_NAME.test(path.basename(file)) && !loaderOf(path.dirname(file), file);
}
