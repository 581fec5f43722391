import path from 'node:path';
import type { Manifest } from '../project/manifests.ts';
import type { Project } from '../project/project.ts';
import { isDeclaration } from '../text/extensions.ts';
import { compilerFile } from './compiler.ts';
import { conditionSets, mappedTargets } from './mappings.ts';
import type { Probe, Prober } from './probe.ts';
import type { Resolution } from './resolution.ts';
import { withTail } from './tail.ts';

export interface Mapping {
  manifest: Manifest;
  /** What precedes the request in the specifier: a package's name for `exports`, nothing for `imports`. */
  name: string;
  conditions: readonly string[];
}

/** What one set of conditions makes of a request. */
interface Branch {
  conditions: string[];
  base: string;
  found: Probe;
}

/**
 * Resolves a specifier through `imports` or `exports`. Which conditions hold at run time is unknown, so a new spelling
 * must reach, under every one of them, the file that the old spelling stood for.
 */
export function throughMapping(project: Project, prober: Prober, mapping: Mapping, specifier: string): Resolution {
  const { manifest, name } = mapping;
  const requestOf = (text: string): string => (name ? `.${text.slice(name.length)}` : text);
  const targetOf = (text: string, conditions: string[]): string | undefined =>
    mappedTargets(manifest, requestOf(text), conditions)[0];
  const pathOf = (target: string): string => path.resolve(manifest.folder, target);

  const branches: Branch[] = [];
  for (const conditions of conditionSets(manifest, requestOf(specifier), mapping.conditions)) {
    const target = targetOf(specifier, conditions);
    if (target === undefined) continue;
    if (target.startsWith('.'))
      branches.push({ conditions, base: pathOf(target), found: prober.probe(pathOf(target), false) });
    else if (branches.length === 0) return { kind: 'external', specifier: target };
  }

  const isBuilt = ({ base, found }: Branch): boolean =>
    project.configs.outputOf(base) !== undefined || (found.kind === 'missing' && project.git.ignoresFile(base));
  const live = branches.filter((branch) => branch.found.kind !== 'missing' && !isBuilt(branch));
  const [first] = live.filter(({ base }) => !isDeclaration(base)).concat(live);
  const tried = [...new Set(branches.map(({ base }) => base))];
  if (!first) return branches.some(isBuilt) ? { kind: 'kept', files: tried } : { kind: 'missing', tried };
  if (first.found.kind !== 'file') {
    // If the mapping names the file in full, the specifier cannot be ambiguous.
    const isFixed = project.files.isFile(first.base) && !specifier.endsWith(`/${path.basename(first.base)}`);
    return isFixed ? { kind: 'kept', files: tried } : (first.found as Resolution);
  }

  const file = first.found.path;
  const spelling = withTail(specifier, first.base, file);
  const isReached = ({ conditions, found }: Branch): boolean => {
    const target = spelling === undefined ? undefined : targetOf(spelling, conditions);
    if (target === undefined || found.kind !== 'file') return false;
    return (
      pathOf(target) === found.path ||
      (conditions.includes('types') && compilerFile(project.files, pathOf(target)) === found.path)
    );
  };
  // A missing branch in a folder that does not exist is output that has not been built.
  const awaitsBuild = branches.some((branch) => isBuilt(branch) || !project.files.kind(path.dirname(branch.base)));
  const isExact = live.some(({ base, found }) => found.kind === 'file' && found.path === base && !isDeclaration(base));
  const fixed: Resolution = { kind: 'file', path: file, route: 'mapping', spelling: undefined };
  if (awaitsBuild) return fixed;
  if (live.every(isReached)) {
    const hasTail = spelling?.endsWith(`/${path.basename(file)}`) || spelling !== specifier;
    return hasTail ? { ...fixed, spelling, isPreferred: first.found.isPreferred } : fixed;
  }
  if (isReached(first) && spelling !== specifier) {
    const candidates = new Set(live.flatMap(({ found }) => (found.kind === 'file' ? found.path : [])));
    return { kind: 'ambiguous', candidates: [...candidates], reason: 'conditions' };
  }
  return isExact || isDeclaration(file) ? fixed : { kind: 'stale', path: file, manifest: manifest.path };
}
