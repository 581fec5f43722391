/** The webpack inside Cypress, Storybook and Karma, whose `extensionAlias` the codemod cannot set. */

import { RERUN } from '../base/fixes.ts';
import { readText } from '../project/read.ts';
import { babelRewrites } from './babel.ts';
import { scriptsAt } from './core/entries.ts';
import { type Rewriting, scriptAskedFor } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { Need, ToolUse } from './core/use.ts';
import { swcRewrites } from './swc.ts';

function refusing(name: string, file: string, rewriting: Rewriting, fix: string): ToolUse['review'] {
  return (edit): Need[] => {
    const asked = scriptAskedFor(edit, rewriting);
    const cause = `the webpack of ${name} does not follow ./a.js to a.ts`;
    return asked ? [{ kind: 'tool-error', file, cause, fixes: [fix, RERUN.toTs], ifRewritten: asked.ifRewritten }] : [];
  };
}

/**
 * Its ts-loader only transpiles, and obeys the rewrite option. Its preprocessor has had an `extensionAlias` since 3.1.2,
 * which came out between two releases of Cypress 14.5. https://github.com/cypress-io/cypress/issues/28805
 */
function cypressUses(setup: PackageSetup): ToolUse[] {
  const [config] = setup.named(/^cypress\.(config\.[cm]?[jt]s|json)$/);
  const isRun = config !== undefined || setup.calls(/^cypress$/).length > 0;
  if (!isRun || setup.versionIn('cypress', '>=14.5.4') || /file:preprocessor/.test(config ? readText(config) : ''))
    return [];
  const file = config ?? setup.manifest.path;
  const specs = ['cypress', '**/*.cy.*'].flatMap((pattern) => scriptsAt(setup.project, setup.folder, pattern));
  const configs = new Set(specs.map((spec) => setup.project.configs.of(spec)));
  return [...configs].flatMap((own) => {
    const inputs = specs.filter((spec) => setup.project.configs.of(spec) === own);
    const review = refusing('Cypress', file, own, 'upgrade Cypress to 14.5.4 or later');
    return own && !own.error
      ? { name: 'Cypress', file, config: own, output: 'loaded', inputs, onlyTranspiles: true, review }
      : [];
  });
}

/** A tool whose own config file has the options of its webpack. */
function hostedUses(setup: PackageSetup, name: string, settings: ToolSettings, inputs: string[]): ToolUse[] {
  const { file } = settings;
  if (settings.find('extensionAlias').length > 0) return [];
  const fix = `add resolve.extensionAlias to its webpack options`;
  const use = { name, file, output: 'loaded' as const, inputs };
  if (settings.names(/\bts-loader/))
    return setup
      .configsBelow()
      .map((config) => ({ ...use, config, needsEmit: true, review: refusing(name, file, config, fix) }));
  const rewrites = babelRewrites(setup, settings) || swcRewrites(setup, settings);
  return [{ ...use, reach: 'imports', review: refusing(name, file, rewrites ? 'always' : undefined, fix) }];
}

/** https://storybook.js.org/docs/builders/webpack */
function storybookUses(setup: PackageSetup): ToolUse[] {
  const [file] = setup.named(/^main\.[cm]?[jt]s$/, `${setup.folder}/.storybook`);
  if (!file || !/webpack|@storybook\/(nextjs(?!-vite)|angular)/.test(readText(file))) return [];
  return hostedUses(setup, 'Storybook', setup.read(file), scriptsAt(setup.project, setup.folder, '**/*.stories.*'));
}

/** Where it imports a webpack config file, that one gets the setting. https://github.com/codymikol/karma-webpack#usage */
function karmaUses(setup: PackageSetup): ToolUse[] {
  return setup
    .named(/^karma\b.*\.[cm]?[jt]s$/)
    .filter((file) => /-loader\b/.test(readText(file)))
    .flatMap((file) => hostedUses(setup, 'Karma', setup.read(file), [setup.folder]));
}

export const innerWebpack: Tool = {
  usesIn: (setup) => [...cypressUses(setup), ...storybookUses(setup), ...karmaUses(setup)],
};
