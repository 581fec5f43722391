/**
 * webpack and Rspack, with ts-loader or another compiler.
 * https://webpack.js.org/configuration/resolve/#resolveextensionalias
 * https://github.com/TypeStrong/ts-loader#configfile
 */

import type { Config } from '../project/tsconfig.ts';
import { type Literal, literalAt, stringsIn } from '../settings-files/literal.ts';
import { extensionOf } from '../text/extensions.ts';
import { babelRewrites } from './babel.ts';
import { evidenceOf } from './core/evidence.ts';
import { bundlerEntries, keepMatching } from './core/keyed.ts';
import { followsType, purposeOf, type Rewriting, scriptAskedFor } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { Need, ToolUse } from './core/use.ts';
import { swcRewrites } from './swc.ts';

const PROGRAMS = /^(webpack(-cli|-dev-server)?|rspack)$/;
const USUAL_NAME = /^(webpack|rspack)([.-].+)?\.[cm]?[jt]s$/;

/** Packages write `./a.js` too, and may ship a.ts beside it, so the script comes first. */
const ALIASES: Record<string, string[]> = {
  '.js': ['.js', '.ts', '.tsx'],
  '.jsx': ['.jsx', '.tsx'],
  '.mjs': ['.mjs', '.mts'],
  '.cjs': ['.cjs', '.cts'],
};

/** `fixed` is why the codemod cannot edit these settings, whatever their form. */
export function webpackReview(
  setup: PackageSetup,
  settings: ToolSettings,
  rewriting: Rewriting,
  fixed?: string,
): ToolUse['review'] {
  const entries = bundlerEntries(settings);
  const aliases = settings.find('extensionAlias');
  const old = setup.versionIn('webpack', '<5.74.0');
  const root = settings.at();
  const keyPaths = root?.kind === 'list' ? root.properties.map(({ key = '' }) => [key]) : [[]];
  return (edit): Need[] => {
    const asked = scriptAskedFor(edit, rewriting);
    const needs = keepMatching('webpack', entries, edit, asked?.text);
    const ending = extensionOf(asked?.text ?? '');
    if (!asked || aliases.some((one) => stringsIn(literalAt(one, [ending])).includes(extensionOf(edit.target))))
      return needs;
    const { ifRewritten } = asked;
    if (old) {
      const cause = `webpack ${old} cannot ${purposeOf(asked.text, edit)}`;
      return [
        { kind: 'tool-error', file: settings.file, cause, fixes: ['upgrade webpack to 5.74 or later'], ifRewritten },
      ];
    }
    const wanted = keyPaths.map((keyPath) => {
      const own = stringsIn(settings.at(...keyPath, 'resolve', 'extensionAlias', ending));
      const keys = { [ending]: [...new Set([...own, ...(ALIASES[ending] ?? [])])] };
      return settings.setting([...keyPath, 'resolve', 'extensionAlias'], keys, purposeOf(asked.text, edit));
    });
    return [
      ...needs,
      ...wanted.map((setting) => ({ ...setting, ifRewritten, whyNotEditable: fixed ?? setting.whyNotEditable })),
    ];
  };
}

/** The files that webpack may be given, less those that only another one imports. */
function settingsOf(setup: PackageSetup): ToolSettings[] {
  const named = setup.settings(USUAL_NAME, setup.calls(PROGRAMS));
  const isWhole = (one: ToolSettings): boolean => one.find('entry', 'module', 'resolve').length > 0;
  const isPart = (one: ToolSettings): boolean =>
    named.some((other) => other !== one && other.files.some(({ file }) => file === one.file));
  // Where configurations are merged, the base that names the loader gets the setting for all.
  const bases = named.flatMap((one) => {
    const isMerged = one.files[0]?.imports.includes('webpack-merge');
    const base =
      isMerged &&
      one.files
        .slice(1)
        .map(({ file }) => setup.read(file))
        .find((part) => part.at('module'));
    return base || (isPart(one) && !isWhole(one) ? [] : one);
  });
  return [...new Map(bases.map((one) => [one.file, one])).values()];
}

/** Unless it is given a path, ts-loader looks upwards from the file that it compiles, which may be any of the package. */
function configsOfTsLoader(setup: PackageSetup, settings: ToolSettings): Config[] {
  const options = settings.find('configFile', 'tsConfig');
  const names = options.flatMap(({ value }) => (typeof value === 'string' && !/[\\/]/.test(value) ? value : []));
  const searched = options.length === 0 ? setup.configsBelow() : names.flatMap((name) => setup.configsBelow(name));
  const named = names.length < options.length ? setup.configsNamed(settings, ['configFile', 'tsConfig']) : [];
  return [...new Set([...searched, ...named])];
}

/** Whether every ts-loader of a config is told not to check types. https://github.com/TypeStrong/ts-loader#transpileonly */
function transpilesOnly(settings: ToolSettings): boolean {
  const isLoader = ({ value }: Literal): boolean =>
    typeof value === 'string' && /\b(ts|awesome-typescript)-loader/.test(value);
  const loaders = settings.files.flatMap(({ all }) => all.filter(isLoader));
  const options = settings.find('transpileOnly');
  return loaders.length > 0 && options.length >= loaders.length && options.every(({ value }) => value === true);
}

export const webpack: Tool = {
  programs: PROGRAMS,
  configsForTsNode: USUAL_NAME,
  needsCommonJs: (setup) =>
    settingsOf(setup).length + setup.calls(PROGRAMS).length > 0 ? followsType('webpack') : undefined,
  usesIn(setup) {
    const all = settingsOf(setup);
    const isDeclared = setup.declares('ts-loader') && setup.declares('webpack') && !setup.dependsOn('@nestjs/cli');
    const isHidden = all.length === 0 && isDeclared && evidenceOf(setup, /\b(webpack|ts-loader)\b/) !== undefined;
    return (isHidden ? [setup.read(setup.manifest.path, 'webpack')] : all).flatMap((settings): ToolUse[] => {
      const isTsLoader =
        settings.names(/\b(ts|awesome-typescript)-loader/) ||
        (setup.dependsOn('ts-loader') && !settings.names(/(babel|swc|esbuild)-loader/));
      const use = { file: settings.file, output: 'loaded' } as const;
      const fixed = isHidden ? 'the codemod found no webpack config file' : undefined;
      const onlyTranspiles = transpilesOnly(settings);
      if (isTsLoader)
        return configsOfTsLoader(setup, settings).map((config) => ({
          ...use,
          name: 'webpack with ts-loader',
          config,
          inputs: [],
          needsEmit: !onlyTranspiles,
          onlyTranspiles,
          review: webpackReview(setup, settings, config, fixed),
        }));
      const rewrites =
        (settings.names(/babel-loader/) && babelRewrites(setup, settings)) ||
        (settings.names(/swc-loader/) && swcRewrites(setup, settings));
      return [
        {
          ...use,
          name: 'webpack',
          inputs: [setup.folder],
          review: webpackReview(setup, settings, rewrites ? 'always' : undefined),
        },
      ];
    });
  },
  outputsIn(setup) {
    const calls = setup.calls(PROGRAMS);
    return setup.outputsOf(
      calls,
      ['--output-path', '-o'],
      setup.settings(USUAL_NAME, calls).flatMap((one) => one.paths('path')),
      'dist',
    );
  },
};
