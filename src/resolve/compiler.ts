/** The file that tsc reads for a path. It takes the first match, whereas `probe` looks for all of them. */
import path from 'node:path';
import type { FileSystem } from '../project/file-system.ts';
import { type Manifest, stringField } from '../project/manifests.ts';
import { child, isInNodeModules } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { extensionOf, isJavaScript, substitutesFor, withoutExtension } from '../text/extensions.ts';

export function compilerFile(files: FileSystem, file: string): string | undefined {
  const folder = path.dirname(file);
  const name = path.basename(file);
  const first = (stem: string, written: string): string | undefined =>
    substitutesFor(written)
      .map((extension) => stem + extension)
      .find((candidate) => files.kindIn(folder, candidate) === 'file');
  const extension = extensionOf(name);
  const found = (extension ? first(withoutExtension(name), extension) : undefined) ?? first(name, '');
  return found === undefined ? undefined : child(folder, found);
}

/** The entry points that a package.json names, in the order that tsc tries them. */
export function compilerEntries(manifest: Manifest | undefined): string[] {
  return ['typings', 'types', 'main'].flatMap((field) => stringField(manifest, field) ?? []);
}

export function compilerFolder({ files, manifests }: Project, folder: string): string | undefined {
  const entries = compilerEntries(manifests.in(folder)).map((entry) => path.resolve(folder, entry));
  const found = [...entries.flatMap((entry) => [entry, child(entry, 'index')]), child(folder, 'index')].flatMap(
    (entry) => compilerFile(files, entry) ?? [],
  );
  // In a package, tsc looks for declarations everywhere before it takes a script.
  return (isInNodeModules(folder) ? found.find((file) => !isJavaScript(file)) : undefined) ?? found[0];
}

export function compilerPath(project: Project, file: string): string | undefined {
  return compilerFile(project.files, file) ?? compilerFolder(project, file);
}

/** `a.d.css.ts` declares `a.css`, under `allowArbitraryExtensions`. */
export function assetDeclaration(files: FileSystem, file: string): string | undefined {
  const declaration = file.replace(/(\.[^./\\]+)$/, '.d$1.ts');
  return declaration !== file && files.isFile(declaration) ? declaration : undefined;
}
