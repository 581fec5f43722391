import path from 'node:path';
import { UsageError } from '../base/errors.ts';
import type { Settings } from '../contract/options.ts';
import { isRewritable } from '../text/extensions.ts';
import type { Exclusions } from './exclusions.ts';
import { compileGlob, isGlob } from './globs.ts';
import { child, compare } from './paths.ts';
import type { Project } from './project.ts';

interface Discovery {
  files: string[];
  /** The components that the run passes over. */
  skipped: string[];
  /** Folders that could not be listed, with the error. */
  unreadable: Map<string, unknown>;
}

class FileSearch {
  readonly found = new Set<string>();
  readonly unreadable = new Map<string, unknown>();
  /** An `outDir` can lie beside its project, where the walk may come first. */
  readonly outputs = new Set<string>();
  /** The reason for which the first skipped path was skipped. */
  excluded: string | undefined;
  readonly named: string[] = [];

  private readonly project: Project;
  private readonly exclusions: Exclusions;

  constructor(project: Project, exclusions: Exclusions) {
    this.project = project;
    this.exclusions = exclusions;
  }

  add(given: string): void {
    const { files, cwd } = this.project;
    const target = this.project.locate(given);
    const kind = files.kind(target);
    if (!kind) {
      if (!isGlob(given)) throw new UsageError(`${given} does not exist. Give a file, a folder or a glob.`);
      const { base, matches } = compileGlob(files, cwd, given);
      if (!this.exclusions.ofFolder(base)) this.addBelow(base, matches);
      return;
    }
    if (kind === 'file') this.named.push(target);
    const reason = this.exclusions.ofGiven(target);
    if (reason) this.excluded ??= `${given} is ${reason}`;
    else if (kind === 'folder') this.addBelow(files.real(target));
    else if (isRewritable(target, true)) this.found.add(files.real(target));
  }

  /** A folder that matches is taken whole. */
  private addBelow(root: string, matches?: (file: string) => boolean): void {
    const { project, exclusions } = this;
    const { files, configs, tree } = project;
    const takenWhole = new Set(matches ? [] : [root]);
    for (const { path: folder, files: names } of tree.below(root, (one) => !exclusions.ofFolder(one))) {
      if (!files.list(folder)) this.unreadable.set(folder, files.errors.get(folder));
      for (const output of configs.outputsOf(folder).keys()) this.outputs.add(output);
      if (folder !== root && (takenWhole.has(path.dirname(folder)) || matches?.(folder))) takenWhole.add(folder);
      for (const name of names.filter((one) => isRewritable(one, true))) {
        const file = child(folder, name);
        if ((takenWhole.has(folder) || matches?.(file)) && !exclusions.ofFile(file)) this.found.add(file);
      }
    }
  }
}

/** The source files under the paths that may be rewritten, in a stable order. */
export function discover(project: Project, exclusions: Exclusions, { paths, components }: Settings): Discovery {
  const search = new FileSearch(project, exclusions);
  for (const given of paths) search.add(given);
  const { found, outputs, unreadable } = search;
  const isOutput = (file: string): boolean =>
    outputs.size > 0 && project.files.ancestorsOf(path.dirname(file)).some((above) => outputs.has(above));
  const all = [...found].filter((file) => !isOutput(file)).sort(compare);
  const isTaken = (file: string): boolean => isRewritable(file, components);
  const [files, skipped] = [all.filter(isTaken), all.filter((file) => !isTaken(file))];
  // A commit hook may well pass only files that are excluded. That is no wrong call.
  if (files.length === 0 && unreadable.size === 0 && !search.named.some(isTaken)) {
    const cause = search.excluded ? `: ${search.excluded}` : '';
    const hint = skipped.length > 0 ? ', or pass --components' : '';
    throw new UsageError(
      `No source files in ${paths.join(', ')}${cause}. Give a path with TypeScript or JavaScript files${hint}.`,
    );
  }
  return { files, skipped, unreadable };
}
