/**
 * Frameworks and bundlers that follow every spelling of a specifier, and of which nothing more has been checked. So the
 * files that they bundle get no `import.meta`, and a package that uses one does not switch to ES modules.
 */

import type { Command } from './commands/command.ts';
import { scriptsAt } from './core/entries.ts';
import { uncheckedAsModule } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';

interface FrameworkBuild {
  name: string;
  programs: RegExp;
  /** The first argument under which it bundles, if it has other work too. */
  subcommand?: string;
  /** The files at which it starts, if those are not simply the package's sources. */
  entries?: string[];
}

const FRAMEWORKS: FrameworkBuild[] = [
  // https://docs.astro.build/en/guides/imports/#typescript
  { name: 'Astro', programs: /^astro$/ },
  // https://bun.com/docs/bundler#format
  { name: 'Bun', programs: /^bun$/, subcommand: 'build' },
  // https://docs.cypress.io/api/node-events/preprocessors-api#Defaults
  { name: 'Cypress', programs: /^cypress$/, entries: ['cypress', '**/*.cy.*'] },
  // https://docusaurus.io/docs/typescript-support
  { name: 'Docusaurus', programs: /^docusaurus$/ },
  // https://docs.expo.dev/guides/customizing-metro/
  { name: 'Expo', programs: /^expo$/ },
  // https://nuxt.com/docs/guide/concepts/esm
  { name: 'Nuxt', programs: /^nux[it]$/ },
  // https://parceljs.org/features/targets/#outputformat
  { name: 'Parcel', programs: /^parcel$/ },
  // https://reactrouter.com/api/framework-conventions/react-router.config.ts#servermoduleformat
  { name: 'React Router', programs: /^(react-router|remix)$/ },
  // https://rolldown.rs/reference/OutputOptions.format
  { name: 'Rolldown', programs: /^rolldown$/ },
  // https://rsbuild.rs/config/output/module
  { name: 'Rsbuild', programs: /^rsbuild$/ },
  // https://storybook.js.org/docs/builders
  { name: 'Storybook', programs: /^storybook$/, entries: ['**/*.stories.*'] },
  // https://vitepress.dev/guide/getting-started#installation
  { name: 'VitePress', programs: /^vitepress$/, entries: ['.vitepress/theme', '*/.vitepress/theme'] },
  // https://developers.cloudflare.com/workers/wrangler/bundling/
  { name: 'Wrangler', programs: /^wrangler$/ },
];

function frameworksIn(setup: PackageSetup): FrameworkBuild[] {
  const bundles = ({ subcommand }: FrameworkBuild, { words }: Command): boolean =>
    !subcommand || words[0] === subcommand;
  return FRAMEWORKS.filter((one) => setup.calls(one.programs).some((call) => bundles(one, call)));
}

export const frameworks: Tool = {
  programs: new RegExp(FRAMEWORKS.map(({ programs }) => programs.source).join('|')),
  needsCommonJs: (setup) => frameworksIn(setup).map(({ name }) => uncheckedAsModule(name))[0],
  usesIn: (setup) =>
    frameworksIn(setup).map(({ name, entries }) => ({
      name,
      file: setup.manifest.path,
      output: 'loaded',
      inputs: [setup.folder],
      entries: entries?.flatMap((pattern) => scriptsAt(setup.project, setup.folder, pattern)),
    })),
};
