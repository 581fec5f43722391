/**
 * The workspaces that a package manager's filters select. A filter that cannot be read selects them all.
 * https://pnpm.io/filtering
 * https://docs.npmjs.com/cli/using-npm/workspaces#running-commands-in-the-context-of-workspaces
 * https://yarnpkg.com/cli/workspaces/foreach
 */

import path from 'node:path';
import { append } from '../../base/append.ts';
import { weakMemoize } from '../../base/memoize.ts';
import { compileGlob, isGlob } from '../../project/globs.ts';
import type { Manifest } from '../../project/manifests.ts';
import { dependenciesOf, stringField } from '../../project/manifests.ts';
import { isWithin } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { escapePattern } from '../../text/patterns.ts';

/** `!...^name{folder}[since]^...`, in which each part is optional. */
const FILTER = /^(!?)(\.\.\.\^?)?(.*?)(\^?\.\.\.)?$/;

interface Graph {
  named: Map<string, Manifest[]>;
  dependencies: Map<Manifest, Manifest[]>;
  dependents: Map<Manifest, Manifest[]>;
}

const graphOf = weakMemoize((members: readonly Manifest[]): Graph => {
  const graph: Graph = { named: new Map(), dependencies: new Map(), dependents: new Map() };
  for (const member of members) append(graph.named, stringField(member, 'name') ?? '', member);
  for (const member of members) {
    for (const other of dependenciesOf(member).flatMap((name) => graph.named.get(name) ?? [])) {
      append(graph.dependencies, member, other);
      append(graph.dependents, other, member);
    }
  }
  return graph;
});

/** What some workspaces lead to, directly or not. */
function reachable(start: readonly Manifest[], edges: Map<Manifest, Manifest[]>): Manifest[] {
  const reached = new Set(start.flatMap((member) => edges.get(member) ?? []));
  for (const member of reached) for (const next of edges.get(member) ?? []) reached.add(next);
  return [...reached];
}

/** The workspaces that a name, a path or a pattern of either stands for. Nothing if there are none. */
function matching(project: Project, cwd: string, pattern: string): readonly Manifest[] | undefined {
  const { workspaces, manifests, files } = project;
  const members = workspaces.around(cwd);
  const named = graphOf(members).named.get(pattern);
  if (named) return named;
  if (/[$%[]/.test(pattern)) return undefined;

  const root = workspaces.rootOf(cwd) ?? cwd;
  const place = pattern.replace(/^\{([^,]*)\}$/, '$1');
  // pnpm takes a path from the working folder and npm from the root. A folder stands for the workspaces in it.
  const folders = [cwd, root].map((from) => path.resolve(from, place));
  const globs = isGlob(place) ? [cwd, root].map((from) => compileGlob(files, from, place)) : [];
  // pnpm also finds a name without its scope.
  const name = new RegExp(`^(@[^/]+/)?${escapePattern(pattern).replaceAll('\\*', '.*')}$`);
  const found = [...members, ...[manifests.in(root) ?? []].flat()].filter(
    (member) =>
      name.test(stringField(member, 'name') ?? '') ||
      folders.some((folder) => isWithin(folder, member.folder)) ||
      globs.some((glob) => glob.matches(member.folder)),
  );
  return found.length > 0 ? found : undefined;
}

export function selectWorkspaces(project: Project, cwd: string, filters: readonly string[]): readonly Manifest[] {
  const members = project.workspaces.around(cwd);
  const { dependencies, dependents, named } = graphOf(members);
  const wanted: Manifest[] = [];
  const unwanted = new Set<Manifest>();
  for (const filter of filters) {
    const [, not, above = '', pattern = '', below = ''] = FILTER.exec(filter) ?? [];
    // To leave out too much would not be safe, so only an exact name leaves anything out.
    if (not) {
      for (const member of above || below ? [] : (named.get(pattern) ?? [])) unwanted.add(member);
      continue;
    }
    const found = matching(project, cwd, pattern);
    if (!found) return members;
    const users = above ? reachable(found, dependents) : [];
    const used = below ? reachable([...found, ...users], dependencies) : [];
    wanted.push(...((above + below).includes('^') ? [] : found), ...users, ...used);
  }
  const all = filters.every((filter) => filter.startsWith('!')) ? members : new Set(wanted);
  return [...all].filter((member) => !unwanted.has(member));
}
