/** Where tsc finds a package's types. */

import path from 'node:path';
import { satisfies } from '../base/semver.ts';
import { isObject, stringsOf } from '../project/json.ts';
import { type Package, splitBare } from '../project/packages.ts';
import { isInNodeModules, isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { emittedName, isJavaScript } from '../text/extensions.ts';
import { bestPattern, fillStar, matchStar } from './aliases.ts';
import { compilerEntries, compilerFile, compilerFolder, compilerPath } from './compiler.ts';
import { mappedTargets } from './mappings.ts';
import type { Place } from './resolution.ts';

/** The compiler whose view of `typesVersions` is taken. */
const TYPESCRIPT_VERSION = '6.0.0';

/** The file that tsc reads for a path or, for output that is not built yet, the source of it. */
export function declarationsAt(project: Project, file: string): string | undefined {
  const found = compilerPath(project, file);
  const built = isInNodeModules(file) || (found && !isJavaScript(found)) ? undefined : project.configs.outputOf(file);
  if (!built) return found;
  const { output, config } = built;
  const home = path.dirname(config.path);
  const sources = (config.rootDir ? [config.rootDir] : [path.join(home, 'src'), home]).map((root) =>
    compilerPath(project, path.join(root, path.relative(output, emittedName(file, false)))),
  );
  return sources.find(Boolean) ?? found;
}

function throughTypesVersions({ manifest }: Package, entry: string): string[] {
  const versions = manifest?.fields.typesVersions;
  const paths =
    isObject(versions) && Object.entries(versions).find(([range]) => satisfies(TYPESCRIPT_VERSION, range))?.[1];
  if (!isObject(paths)) return [];
  const pattern = bestPattern(
    Object.entries(paths).map(([key, targets]) => ({ key, targets: stringsOf(targets) })),
    entry,
  );
  return pattern?.targets.map((target) => fillStar(target, matchStar(pattern.key, entry) ?? '')) ?? [];
}

/** The typed file behind a path in a package. Plain JavaScript counts only in the user's own packages. */
function declarationsIn(
  project: Project,
  found: Package,
  subpath: string,
  custom: readonly string[],
  locate: typeof declarationsAt,
): string | undefined {
  const { folder, manifest } = found;
  const isTyped = (file: string | undefined): boolean => file !== undefined && (found.isLocal || !isJavaScript(file));
  const firstOf = (entries: string[]): string | undefined => {
    const files = entries.map((entry) => locate(project, path.join(folder, entry)));
    return files.find((file) => file && !isJavaScript(file)) ?? files.find(isTyped);
  };
  const exported = ['import', 'require'].flatMap((mode) =>
    mappedTargets(manifest, `.${subpath}`, ['types', 'node', mode, ...custom]),
  );
  const mapped = firstOf(exported);
  if (mapped) return mapped;

  // Under `node10` resolution tsc ignores `exports`, and a package may count on that.
  const entries = subpath ? [subpath.slice(1)] : compilerEntries(manifest);
  const versioned = throughTypesVersions(found, path.posix.normalize(entries[0] ?? 'index'));
  return firstOf([...versioned, ...entries]) ?? [subpath ? undefined : compilerFolder(project, folder)].find(isTyped);
}

/** The declarations of a bare specifier: in its package, else in @types. */
export function packageDeclarations(
  project: Project,
  specifier: string,
  { folder, config }: Place,
  locate = declarationsAt,
): string | undefined {
  const { name, subpath } = splitBare(specifier);
  const custom = stringsOf(config?.options.customConditions);
  for (const candidate of [name, `@types/${name.replace(/^@(.*)\//, '$1__')}`]) {
    const found = project.packages.find(candidate, folder);
    const file = found && declarationsIn(project, found, subpath, custom, locate);
    if (file) return file;
  }
  return undefined;
}

export function isTypedOutsideExports(project: Project, specifier: string, place: Place): boolean {
  const { name, subpath } = splitBare(specifier);
  const found = project.packages.find(name, place.folder);
  if (!found?.manifest?.fields.exports || found.isLocal) return false;
  const declarations = packageDeclarations(project, specifier, place);
  if (!declarations || !isWithin(found.folder, project.files.real(declarations))) return false;
  // A wildcard passes on an extension that the run adds. tsc goes on to the next condition where one has no types.
  const conditions = [['types', 'node', 'import'], ['types', 'node'], ['types'], ['types@>=5', 'import']];
  return !['', '.js', '/index.js'].some((tail) =>
    conditions
      .flatMap((set) => mappedTargets(found.manifest, `.${subpath}${subpath && tail}`, set))
      .some((target) => !isJavaScript(compilerFile(project.files, path.join(found.folder, target)) ?? '.js')),
  );
}

/** The file that tsc reads in place of a script: its declarations if it has any, or its source if it is not built yet. */
export function typedTwin(project: Project, file: string, locate = declarationsAt): string {
  return (isJavaScript(file) && (compilerFile(project.files, file) ?? locate(project, file))) || file;
}
