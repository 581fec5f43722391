import { isBuiltin } from 'node:module';
import path from 'node:path';
import { stringField } from '../project/manifests.ts';
import { splitBare } from '../project/packages.ts';
import { child } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { looksLikeFolder } from './probe.ts';
import { withTail } from './tail.ts';

/** `pkg/deep` as `import` needs it: the file that `require` finds in a package that has no `exports`. */
export function completePackagePath(
  { files, manifests, packages }: Project,
  specifier: string,
  folder: string,
): string | undefined {
  const { name, subpath } = splitBare(specifier);
  const found = subpath && !isBuiltin(specifier) ? packages.find(name, folder) : undefined;
  if (!found || found.manifest?.fields.exports) return undefined;
  const base = path.resolve(found.folder, `.${subpath}`);
  const asFile = (target: string): string | undefined =>
    ['', '.js', '.json'].map((extension) => target + extension).find((file) => files.isFile(file));
  const main = stringField(manifests.in(base), 'main');
  const entry = main === undefined ? undefined : path.resolve(base, main);
  const file =
    (looksLikeFolder(specifier) ? undefined : asFile(base)) ??
    (entry && (asFile(entry) ?? asFile(child(entry, 'index')))) ??
    asFile(child(base, 'index'));
  return file ? withTail(specifier, base, file) : undefined;
}
