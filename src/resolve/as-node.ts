/** Resolution as Node does it, which knows nothing of tsconfig and guesses nothing for `import`. */

import { isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Manifest, stringField } from '../project/manifests.ts';
import { splitBare } from '../project/packages.ts';
import { child, isInNodeModules } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { isTypeScript } from '../text/extensions.ts';
import { mappedTargets } from './mappings.ts';
import { looksLikeFolder } from './probe.ts';
import { isRelative } from './resolution.ts';

export type LoadMode = 'import' | 'require';

export type NodeResolution =
  | { kind: 'file'; path: string }
  | { kind: 'builtin' }
  /** A package that is declared and not installed, or a `data:` URL. */
  | { kind: 'unknown' }
  | Missing;

export interface Missing {
  kind: 'missing';
  /** Completes "Node cannot load it: …". */
  cause: string;
  fixes: string[];
  /** The path that it looks for, if it gets that far. */
  wanted?: string;
  /** The package.json whose `exports` or `main` leads there. */
  manifest?: Manifest;
  /** No package of that name is installed or declared. */
  isUnknownPackage?: boolean;
}

const missing = (cause: string, ...fixes: string[]): Missing => ({ kind: 'missing', cause, fixes });

function through(manifest: Manifest | undefined, found: NodeResolution): NodeResolution {
  return found.kind === 'missing' ? { manifest, ...found } : found;
}

/** The file that `require` finds for a path. */
export function requiredFile({ files, manifests }: Project, base: string, isFolder = false): string | undefined {
  const asFile = (target: string): string | undefined =>
    ['', '.js', '.json', '.node'].map((extension) => target + extension).find((file) => files.isFile(file));
  const main = stringField(manifests.in(base), 'main');
  const entry = main === undefined ? undefined : path.resolve(base, main);
  return (
    (isFolder ? undefined : asFile(base)) ??
    (entry && (asFile(entry) ?? asFile(child(entry, 'index')))) ??
    asFile(child(base, 'index'))
  );
}

function atFile(project: Project, file: string | undefined, wanted: string): NodeResolution {
  if (!file || !project.files.isFile(file))
    return {
      ...missing(
        `it looks for ${project.show(wanted)}, which does not exist`,
        'build or generate that file',
        'name one that exists',
      ),
      wanted,
    };
  const real = project.files.real(file);
  if (isInNodeModules(real) && isTypeScript(real))
    return missing(
      'it leads to TypeScript under node_modules, where Node strips no types',
      'use a built version of the package',
    );
  return { kind: 'file', path: real };
}

function atPath(project: Project, specifier: string, folder: string, mode: LoadMode): NodeResolution {
  const base = path.resolve(folder, specifier);
  if (mode === 'require') return atFile(project, requiredFile(project, base, looksLikeFolder(specifier)), base);
  let file: string | undefined = base;
  try {
    if (/[%#?:\\\t\n]/.test(specifier)) file = fileURLToPath(new URL(specifier, pathToFileURL(child(folder, ''))));
  } catch {
    file = undefined;
  }
  if (file === base || (file && project.files.isFile(file))) return atFile(project, file, file);
  return project.files.isFile(base)
    ? missing('it reads the specifier of an import as a URL', 'write %, # and ? as %25, %23 and %3F', 'rename the file')
    : atFile(project, undefined, base);
}

function throughField(project: Project, manifest: Manifest, request: string, mode: LoadMode): NodeResolution {
  const [target] = mappedTargets(manifest, request, ['node', mode, 'module-sync', 'node-addons']);
  if (target === undefined)
    return missing(`${project.show(manifest.path)} does not map ${request} for ${mode}`, 'use a path that it maps');
  if (target.startsWith('.')) return atPath(project, target, manifest.folder, 'import');
  return target.startsWith('#')
    ? missing('its mapping leads to another # import', 'map it to a file')
    : resolveAsNode(project, target, manifest.folder, mode);
}

export function resolveAsNode(project: Project, specifier: string, folder: string, mode: LoadMode): NodeResolution {
  // The Node that runs the code may have more built-ins than this one.
  if (isBuiltin(specifier) || specifier.startsWith('node:')) return { kind: 'builtin' };
  if (isRelative(specifier) || path.isAbsolute(specifier) || specifier.startsWith('file:'))
    return atPath(project, specifier, folder, mode);
  if (specifier.startsWith('data:')) return { kind: 'unknown' };
  const own = project.manifests.scopeOf(folder);
  if (specifier.startsWith('#'))
    return own ? throughField(project, own, specifier, mode) : missing('there is no package.json to map it', 'add one');
  const { name, subpath } = splitBare(specifier);
  const found = project.packages.find(name, folder);
  if (!found)
    return project.packages.isKnown(name, folder)
      ? { kind: 'unknown' }
      : {
          ...missing('no such package is installed or declared', 'add the package', 'replace what a bundler supplied'),
          isUnknownPackage: true,
        };
  if (found.manifest?.fields.exports)
    return through(found.manifest, throughField(project, found.manifest, `.${subpath}`, mode));
  if (subpath) return atPath(project, `.${subpath}`, found.folder, mode);
  const main = path.resolve(found.folder, stringField(found.manifest, 'main') ?? 'index.js');
  return through(found.manifest, atFile(project, requiredFile(project, found.folder, true), main));
}
