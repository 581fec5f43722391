/** What a package shows against a way before its files are planned. */

import path from 'node:path';
import type { Blocker } from '../planning/way.ts';
import { isBefore } from '../project/compiler.ts';
import { isObject } from '../project/json.ts';
import { declaredRange, type Manifest, stringField } from '../project/manifests.ts';
import type { Config } from '../project/tsconfig.ts';
import { isRelative } from '../resolve/resolution.ts';
import { scanSpecifiers } from '../syntax/scan-specifiers.ts';
import {
  formatOfExtension,
  hasJsxExtension,
  isDeclaration,
  isJavaScript,
  isSource,
  isTypeScript,
} from '../text/extensions.ts';
import type { NativeRun } from './native-run.ts';

export const NEEDS_COMMONJS =
  /\brequire\s*[.(]|\b__(dir|file)name\b|\bmodule\.exports\b|\bexports\.\w+\s*=|\bexport\s*=/;

export function at(file: string, cause: string, offset = 0): Blocker {
  return { file, offset, cause };
}

/** Whether Node could not run a package's sources in any format. */
export function needsCompiler({ lookup, planned }: NativeRun, files: string[]): boolean {
  return files.some((file) => {
    const facts =
      planned.has(file) && isTypeScript(file) && !lookup.roles.isTest(file) ? lookup.factsOf(file) : undefined;
    return (
      facts &&
      ((facts.jsx && hasJsxExtension(file)) || facts.constructs.some(({ construct }) => construct === 'decorator'))
    );
  });
}

/** The configurations that a package compiles its files with. A base that other packages share is left to them. */
export function configsOfPackage({ lookup }: Pick<NativeRun, 'lookup'>, manifest: Manifest, files: string[]): Config[] {
  const toolchain = lookup.programs.toolchainOf(manifest.path);
  const owners = new Set(files.map((file) => lookup.resolver.placeOf(file).config));
  return toolchain.configs.filter((config) => {
    const isOwn =
      owners.has(config) ||
      lookup.manifests.nearest(path.dirname(config.path)) === manifest ||
      toolchain.usesOf(config).length > 0;
    return isOwn && files.some((file) => lookup.programs.holds(config, file) && !lookup.roles.isData(file));
  });
}

/** A file that would become an ES module, and that the run cannot make one. */
export function unplanned({ lookup, planned }: NativeRun, file: string): Blocker[] {
  if (formatOfExtension(file) || (planned.has(file) && lookup.factsOf(file)) || lookup.roles.isData(file)) return [];
  const isInexact = scanSpecifiers(lookup.textOf(file)).some((text) => isRelative(text) && !isSource(text));
  if (!isInexact && (isDeclaration(file) || !NEEDS_COMMONJS.test(lookup.textOf(file)))) return [];
  const why = planned.has(file)
    ? 'cannot be read, or opts out'
    : `is ${lookup.whyExcluded(file) ?? 'outside the paths'}`;
  return [
    at(file, `this file needs edits, and ${why}. Run on it too, or make it ${isJavaScript(file) ? '.cjs' : '.cts'}`),
  ];
}

export function blockersOfAnyWay({ lookup }: NativeRun, manifest: Manifest, files: string[]): Blocker[] {
  const configs = new Set(
    files.flatMap((file) => (lookup.roles.isData(file) ? [] : (lookup.resolver.placeOf(file).config ?? []))),
  );
  const excluded = lookup.whyExcluded(manifest.path);
  return [
    ...[...configs].flatMap((config) => {
      if (config.error) return at(config.path, 'this file cannot be read. Mend it');
      const { version } = config.compiler();
      return isBefore(version, '4.7')
        ? at(manifest.path, `TypeScript ${version} cannot compile for Node's ES modules. Upgrade it to 5.7 or later`)
        : [];
    }),
    ...(excluded ? [at(manifest.path, `its package.json is ${excluded}. Run on that too`)] : []),
  ];
}

function targetsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return isObject(value) || Array.isArray(value) ? Object.values(value).flatMap(targetsIn) : [];
}

/** The other workspaces that depend on a package, and are CommonJS. */
export function dependentsOf({ lookup }: Pick<NativeRun, 'lookup'>, manifest: Manifest): Manifest[] {
  const name = stringField(manifest, 'name');
  return lookup.programs
    .toolchainOf(manifest.path)
    .manifests.filter(
      (other) =>
        name &&
        other !== manifest &&
        declaredRange(other, name) !== undefined &&
        other.fields.type !== 'module' &&
        !lookup.isSwitched(other),
    );
}

/** Those who `require()` a package that is published with a build. */
export function usersOf({ project, lookup }: NativeRun, manifest: Manifest): Blocker[] {
  const toolchain = lookup.programs.toolchainOf(manifest.path);
  const isBuilt = (target: string): boolean => {
    const file = path.resolve(manifest.folder, target);
    if (isTypeScript(file) || file.endsWith('.json')) return false;
    return (
      Boolean(project.configs.outputOf(file)) ||
      toolchain.isOutput(file) ||
      project.files.kind(file) !== undefined ||
      path.dirname(file) !== manifest.folder
    );
  };
  const { main, exports, private: isPrivate } = manifest.fields;
  if (isPrivate || !targetsIn([main, exports]).some(isBuilt)) return [];
  return [
    at(
      manifest.path,
      'those who require() it need its build as it is. To publish ES modules, in a major version, pass --build esm',
    ),
  ];
}
