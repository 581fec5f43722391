/**
 * Nx. Each target of a project is a command: the one that it names, or one that does what its executor does.
 * https://nx.dev/docs/reference/project-configuration
 * https://nx.dev/docs/technologies/build-tools/esbuild/executors
 */

import path from 'node:path';
import { weakMemoize } from '../base/memoize.ts';
import type { JsonObject } from '../project/json.ts';
import { isObject, readData, stringsOf } from '../project/json.ts';
import { child, relative } from '../project/paths.ts';
import type { Line } from '../settings-files/command-lines.ts';
import { lineOf, readOnlyLine } from '../settings-files/command-lines.ts';
import { literalAt } from '../settings-files/literal.ts';
import type { Script } from './commands/command.ts';
import { copying } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import { ToolSettings } from './core/tool-settings.ts';

/** Options in braces are filled in. Any other executor is taken for a program that the codemod does not know. */
const EXECUTORS: [executor: RegExp, command: string][] = [
  [/\/js:tsc$/, 'tsc -p {tsConfig} --noEmit false'],
  [/\/js:swc$/, 'swc {projectRoot} --config-file {projectRoot}/.swcrc'],
  [/\/esbuild:esbuild$/, 'tsc -p {tsConfig} --noEmit && esbuild --bundle {main}'],
  [/\/jest:jest$/, 'jest --config {jestConfig}'],
  [/\/vite(st)?:test$/, 'cd {projectRoot} && vitest run'],
  [/\/vite:build$/, 'cd {projectRoot} && vite build'],
  [/\/next:build$/, 'cd {projectRoot} && next build'],
  // Angular's own file reads these targets.
  [/angular/, 'ng'],
  [/^nx:(noop|run-script)$|\/js:(copy-workspace-modules|prune-lockfile)$/, ':'],
];

interface NxTarget {
  name: string;
  executor: string;
  /** Its options, over those that nx.json gives it, with the `projectRoot`. */
  options: JsonObject;
  /** The options of each of its configurations. */
  variants: JsonObject[];
  file: string;
  /** The commands that it names. */
  lines: Line[];
}

function objectAt(value: unknown, key: string): JsonObject {
  return isObject(value) && isObject(value[key]) ? value[key] : {};
}

function linesOf(settings: ToolSettings, name: string): Line[] {
  const target = settings.at('targets', name);
  const listed = literalAt(target, ['options', 'commands'])?.properties ?? [];
  return [
    literalAt(target, ['command']),
    literalAt(target, ['options', 'command']),
    ...listed.map(({ value }) => literalAt(value, ['command']) ?? value),
  ].flatMap((literal) => (literal && lineOf(settings.file, settings.files[0]?.text ?? '', literal)) ?? []);
}

function targetsOf(setup: PackageSetup, folder: string, defaults: JsonObject): NxTarget[] {
  const [file] = setup.named(/^project\.json$/, folder);
  const manifest = setup.project.manifests.in(folder);
  const settings = file ? setup.read(file) : manifest?.fields.nx && setup.read(manifest.path, 'nx');
  if (!(settings instanceof ToolSettings)) return [];
  return Object.entries(objectAt(file ? readData(file) : manifest?.fields.nx, 'targets')).map(([name, target]) => {
    const [executor = stringsOf(objectAt(defaults, name).executor)[0] ?? ''] = stringsOf(
      isObject(target) && target.executor,
    );
    const layers = [objectAt(defaults, name), objectAt(defaults, executor), target];
    const options = Object.assign({}, ...layers.map((layer) => objectAt(layer, 'options')));
    return {
      name,
      executor,
      options: { ...options, projectRoot: relative(setup.folder, folder) || '.', workspaceRoot: '.' },
      variants: layers.flatMap((layer) => Object.values(objectAt(layer, 'configurations')).filter(isObject)),
      file: settings.file,
      lines: linesOf(settings, name),
    };
  });
}

/** The targets of every project, for the package that has nx.json. */
const allTargets = weakMemoize((setup: PackageSetup): NxTarget[] => {
  const { project, folder } = setup;
  if (!project.files.kindIn(folder, 'nx.json')) return [];
  const defaults = objectAt(readData(child(folder, 'nx.json')), 'targetDefaults');
  return project.tree.below(folder).flatMap((below) => targetsOf(setup, below.path, defaults));
});

/** An option may itself have a placeholder, as in `{projectRoot}/tsconfig.json`. */
function filledIn(text: string, options: JsonObject): string {
  const fill = (one: string): string => one.replace(/\{(\w+)\}/g, (whole, key) => stringsOf(options[key])[0] ?? whole);
  return fill(fill(text));
}

function scriptsOfTarget(
  { manifest, folder }: PackageSetup,
  { name, executor, options, variants, file, lines }: NxTarget,
): Script[] {
  if (lines.length === 0) {
    const command = EXECUTORS.find(([pattern]) => pattern.test(executor))?.[1] ?? executor.replace(/^nx:.*/, ':');
    const texts = new Set([{}, ...variants].map((variant) => filledIn(command, { ...options, ...variant })));
    return [...texts].map((text) => ({ manifest, name, line: readOnlyLine(file, text), cwd: folder }));
  }
  const cwd = path.resolve(folder, filledIn(stringsOf(options.cwd)[0] ?? '.', options));
  return lines.map((line) => {
    const text = filledIn(line.text, options);
    return {
      manifest,
      name,
      cwd,
      line: text === line.text ? line : readOnlyLine(file, text, () => line.place(0, 0, '').start),
    };
  });
}

export const nx: Tool = {
  scriptsIn: (setup) => allTargets(setup).flatMap((target) => scriptsOfTarget(setup, target)),
  // Without bundling, the executor compiles the project and each library that it imports, file by file.
  usesIn: (setup) =>
    allTargets(setup)
      .filter(({ executor }) => executor.endsWith('/esbuild:esbuild'))
      .filter(({ options, variants }) => [options, ...variants].some(({ bundle }) => bundle === false))
      .map(({ file }) => ({
        ...copying("Nx's esbuild executor", file, [path.dirname(file)], 'set "bundle": true'),
        reach: 'imports',
      })),
};
