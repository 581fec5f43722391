import { isBuiltin } from 'node:module';
import path from 'node:path';
import { splitBare } from '../project/packages.ts';
import type { Project } from '../project/project.ts';
import { requiredFile, resolveAsNode } from './as-node.ts';
import { looksLikeFolder } from './probe.ts';
import { withTail } from './tail.ts';

/** `pkg/deep` as `import` needs it: the file that `require` or a bundler finds for it. */
export function completePackagePath(project: Project, specifier: string, folder: string): string | undefined {
  const { name, subpath } = splitBare(specifier);
  const found = subpath && !isBuiltin(specifier) ? project.packages.find(name, folder) : undefined;
  if (!found) return undefined;
  if (found.manifest?.fields.exports) {
    // A wildcard such as `"./*": "./lib/*"` passes the missing extension on.
    const forms = ['', '.js', '.mjs', '.cjs', '.json', '/index.js'].map((tail) => specifier + tail);
    return forms.find((form) => resolveAsNode(project, form, folder, 'import').kind === 'file');
  }
  const base = path.resolve(found.folder, `.${subpath}`);
  const file = requiredFile(project, base, looksLikeFolder(specifier));
  return file ? withTail(specifier, base, file) : undefined;
}
