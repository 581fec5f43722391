/**
 * A repository's tsconfigs as one graph: what each extends, the tools that run it, and whether it is a project or only a
 * base. Who reads a file, and where a setting goes, both follow from it.
 */

import path from 'node:path';
import { indexBy } from '../../base/append.ts';
import { memoize } from '../../base/memoize.ts';
import { compare } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import type { Config } from '../../project/tsconfig.ts';
import { type Role, roleOf } from './configs-in-use.ts';
import type { ToolUse } from './use.ts';

/** What is known of the package that a tsconfig lies in. */
export interface Neighbourhood {
  hasUnknownBuild(config: Config): boolean;
  /** Whether a script, a workflow or a config file that the codemod cannot follow has the tsconfig's name. */
  isMentioned(config: Config): boolean;
  /** Whether ESLint's config file has its name. */
  isLinted(config: Config): boolean;
}

export class TsconfigGraph {
  /** Bases come before those that extend them. */
  readonly all: Config[];
  /** The tools that hand a tsconfig to TypeScript. */
  readonly usesOf: (config: Config) => readonly ToolUse[];
  private readonly byBase: (file: string) => readonly Config[];
  private readonly byReference: (file: string) => readonly Config[];
  private readonly around: Neighbourhood;

  constructor(project: Project, found: Iterable<Config>, uses: readonly ToolUse[], around: Neighbourhood) {
    const readable = (config: Config): Config[] => [config.withoutBase ?? config].filter(({ error }) => !error);
    const named = [...found, ...uses.flatMap(({ config }) => config ?? [])].flatMap(readable);
    // A base may have any name.
    const bases = [...new Set(named.flatMap(({ layers }) => layers.slice(1).map((layer) => layer.path)))]
      .filter((file) => !file.includes('node_modules') && !project.git.ignoresFile(file))
      .flatMap((file) => readable(project.configs.read(file)));
    this.all = [...new Set([...named, ...bases])].sort(
      (a, b) => a.layers.length - b.layers.length || compare(a.path, b.path),
    );
    this.usesOf = indexBy(uses, ({ config }) => (config ? [config] : []));
    this.byBase = indexBy(this.all, ({ layers }) => layers.map((layer) => layer.path));
    this.byReference = indexBy(this.all, ({ references }) => references);
    this.around = around;
  }

  /** A tsconfig, and each one that extends it. */
  extendersOf({ path: file }: Pick<Config, 'path'>): readonly Config[] {
    return this.byBase(file);
  }

  private isRun(config: Config): boolean {
    return this.usesOf(config).length + this.byReference(config.path).length > 0;
  }

  /** Others extend it, nothing runs it, and it names no files. */
  private readonly isOnlyExtended = memoize(
    (config: Config): boolean =>
      this.extendersOf(config).length > 1 &&
      config.layers.every(({ json }) => json.include === undefined && json.files === undefined) &&
      !this.isRun(config),
  );

  /**
   * A base compiles nothing, nor does a tsconfig that only a linter reads. A file that is called tsconfig.json is a
   * project in any case, since editors use it.
   */
  readonly isProject = memoize((config: Config): boolean => {
    if (isDefaultName(config) || this.isRun(config)) return true;
    const isLinters = (): boolean => this.around.isLinted(config) && !this.around.hasUnknownBuild(config);
    return !(this.isOnlyExtended(config) || isLinters()) || this.around.isMentioned(config);
  });

  /** Such a tsconfig.json reads only the files that have no nearer one, and not all that lies below it. */
  servesOnlyEditors(config: Config): boolean {
    return this.isOnlyExtended(config) && isDefaultName(config) && !this.around.hasUnknownBuild(config);
  }

  readonly roleOf = memoize(
    (config: Config): Role =>
      roleOf(config, {
        usesOf: this.usesOf,
        extenders: this.extendersOf(config),
        referrers: this.byReference(config.path),
        hasUnknownBuild: this.around.hasUnknownBuild(config),
      }),
  );
}

function isDefaultName(config: Config): boolean {
  return /^[jt]sconfig\.json$/.test(path.basename(config.path));
}
