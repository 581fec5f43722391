/** What a file is to its package: a source, a test, or data that a test reads. */

import path from 'node:path';
import { indexBy } from '../base/append.ts';
import { memoize } from '../base/memoize.ts';
import type { Manifest } from '../project/manifests.ts';
import { isWithin, relative } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { readText } from '../project/read.ts';
import { isRelative } from '../resolve/resolution.ts';
import { isTypeScript } from '../text/extensions.ts';
import { CONFIG_NAME } from '../tools/core/config-names.ts';
import type { NodeCommand } from '../tools/core/node-commands.ts';
import type { ToolUse } from '../tools/core/use.ts';
import type { ImportGraph } from './import-graph.ts';
import type { Programs } from './programs.ts';
import type { Sources } from './sources.ts';

const TEST_FOLDER = /(^|\/)(__(tests?|mocks)__|tests?|specs?|e2e)\//;
const TEST_NAME = /[.-](test|spec|e2e)\.[cm]?[jt]sx?$/;
const DATA_FOLDER = /^(.*\/)?(_*(fixtures?|templates?|test-?data)_*|(__tests?__|tests?|specs?|e2e)\/[^/]+)\//;

export class FileRoles {
  private readonly project: Project;
  private readonly programs: Programs;
  private readonly imports: ImportGraph;
  private readonly sources: Sources;
  private readonly named: () => string[];

  /** `named` gives the paths of the run. */
  constructor(project: Project, programs: Programs, imports: ImportGraph, sources: Sources, named: () => string[]) {
    this.project = project;
    this.programs = programs;
    this.imports = imports;
    this.sources = sources;
    this.named = named;
  }

  private ownerOf(file: string): Manifest | undefined {
    return this.project.manifests.ownerOf(file);
  }

  isTest(file: string): boolean {
    return TEST_NAME.test(file) || TEST_FOLDER.test(relative(this.ownerOf(file)?.folder ?? this.project.cwd, file));
  }

  /** Whether a file is a test of Jest or Vitest, and not of a runner that has Node load its tests. */
  isRunnersTest(file: string): boolean {
    if (!this.isTest(file) || this.hasOwnRunner(file)) return false;
    const toolchain = this.programs.toolchainOf(file);
    const owner = this.ownerOf(file);
    if (owner && toolchain.setups.get(owner)?.calls(/^(_?mocha|ava|tap|jasmine)$/).length) return false;
    return toolchain.usesAbove(file).some(({ runsTests }) => runsTests);
  }

  /** Whether a file belongs to a runner that its tests import, such as `node:test` or Playwright. */
  hasOwnRunner(file: string): boolean {
    if (this.sources.specifiersOf(file).includes('node:test')) return true;
    return this.programs
      .toolchainOf(file)
      .usesAbove(file)
      .some((use) => use.testsImport && this.loadedByRunner(use).has(file));
  }

  private readonly loadedByRunner = memoize((use: ToolUse) => this.imports.reachedFrom(this.testsOf(use)));

  /** The files that import a runner's package, directly or through other files, and those that its config names. */
  readonly testsOf = memoize((use: ToolUse): string[] => {
    const given = this.programs.inputsOf(use).filter((file) => !this.isConfig(file));
    const found = new Set(
      given.filter((file) => this.sources.specifiersOf(file).some((text) => use.testsImport?.test(text))),
    );
    const importersOf = indexBy(found.size > 0 ? given : [], this.imports.importsOf);
    for (const file of found) for (const importer of importersOf(file)) found.add(importer);
    return [...found, ...(use.setupFiles ?? [])];
  });

  /** Whether a file lies where a tool looks for its config or its set-up. */
  isConfig(file: string): boolean {
    const [top = '', ...below] = relative(this.ownerOf(file)?.folder ?? this.project.cwd, file).split('/');
    return below.length > 0
      ? top.startsWith('.')
      : CONFIG_NAME.test(top) || /(test|jest|mocha).*setup|setup.*(test|jest)/i.test(top);
  }

  /** The commands of a package and of its monorepo's root that start Node, with or without a loader. */
  commandsAround(manifest: Manifest): NodeCommand[] {
    const { manifests, workspaces } = this.project;
    const root = manifests.in(workspaces.rootOf(manifest.folder) ?? manifest.folder) ?? manifest;
    return [...new Set([manifest, root])].flatMap(this.programs.toolchainOf(manifest.path).nodeCommandsOf);
  }

  /** Whether a file is a script for the repository's own use, which a build has no reason to start from. */
  isScript(file: string): boolean {
    const owner = this.ownerOf(file);
    const name = relative(owner?.folder ?? this.project.cwd, file);
    if (!owner || name.includes('/')) return /^(scripts?|tools?|tasks)\//.test(name);
    return (
      !/^(index|main|app|server|cli)\./.test(name) &&
      this.commandsAround(owner).some(({ entries }) => entries.includes(file))
    );
  }

  /** The package that contains this one. Nothing if this one is a workspace, or if the user named it. */
  outerOf(manifest: Manifest): Manifest | undefined {
    const { folder } = manifest;
    const isApart =
      this.project.workspaces.has(folder, manifest) || this.named().some((given) => isWithin(folder, given));
    return !isApart && isWithin(this.project.topOf(folder), path.dirname(folder)) ? this.ownerOf(folder) : undefined;
  }

  /** Whether a package lies among the tests, fixtures or templates of another. */
  readonly isSample = memoize((manifest: Manifest | undefined): boolean => {
    const outer = manifest && this.outerOf(manifest);
    if (!manifest || !outer) return false;
    const place = `${relative(outer.folder, manifest.folder)}/`;
    return TEST_FOLDER.test(place) || DATA_FOLDER.test(place) || this.isSample(outer);
  });

  /** Whether a package lies inside another and has no TypeScript, as a site of documentation may. */
  readonly isNestedJavaScript = memoize(
    (manifest: Manifest | undefined): boolean =>
      manifest !== undefined &&
      this.outerOf(manifest) !== undefined &&
      !this.programs.toolchainOf(manifest.path).sourcesWithin(manifest.folder).some(isTypeScript),
  );

  /**
   * Whether a file is a test's data: it lies apart, no tsconfig includes it, and no import leads into or out of its
   * folder.
   */
  isData(file: string): boolean {
    const owner = this.ownerOf(file);
    return owner !== undefined && DATA_FOLDER.test(relative(owner.folder, file)) && this.dataOf(owner).has(file);
  }

  private readonly dataOf = memoize((manifest: Manifest): Set<string> => {
    const toolchain = this.programs.toolchainOf(manifest.path);
    const own = toolchain.sourcesWithin(manifest.folder);
    const { importsOf } = this.imports;
    const data = new Set(
      own.filter((file) => {
        const folder = DATA_FOLDER.exec(relative(manifest.folder, file))?.[0];
        if (!folder || toolchain.configs.length === 0) return false;
        const home = path.resolve(manifest.folder, folder);
        if (
          toolchain
            .configsAbove(file)
            .some(
              (config) =>
                !isWithin(home, config.path) && config.includes(file) && (isTypeScript(file) || config.options.allowJs),
            )
        )
          return false;
        const leaves =
          importsOf(file).some((target) => !isWithin(home, target)) ||
          this.sources
            .specifiersOf(file)
            .some((text) => isRelative(text) && !isWithin(home, path.resolve(path.dirname(file), text)));
        return (
          !leaves &&
          !this.named().some((given) => isWithin(home, given)) &&
          !/^\s*(describe|it|test|suite)\(/m.test(readText(file))
        );
      }),
    );
    const pending = own.filter((file) => !data.has(file));
    for (const file of data.size > 0 ? pending : [])
      for (const target of importsOf(file)) if (data.delete(target)) pending.push(target);
    return data;
  });
}
