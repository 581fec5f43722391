/** What a file is to its package: a source, a test, or data that a test reads. */

import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import type { Programs } from '../bindings/programs.ts';
import type { Sources } from '../bindings/sources.ts';
import type { Manifest } from '../project/manifests.ts';
import { child, isWithin, relative } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { readText } from '../project/read.ts';
import { isRelative } from '../resolve/resolution.ts';
import type { Resolver } from '../resolve/resolver.ts';
import { isTypeScript } from '../text/extensions.ts';

const TEST_FOLDER = /(^|\/)(__(tests?|mocks)__|tests?|specs?|e2e)\//;
const TEST_NAME = /[.-](test|spec|e2e)\.[cm]?[jt]sx?$/;
const DATA_FOLDER = /^(.*\/)?(_*(fixtures?|templates?|test-?data)_*|(__tests?__|tests?|specs?|e2e)\/[^/]+)\//;

export class FileRoles {
  private readonly project: Project;
  private readonly programs: Programs;
  private readonly resolver: Resolver;
  private readonly sources: Sources;
  private readonly named: () => string[];

  /** `named` gives the paths of the run. */
  constructor(project: Project, programs: Programs, resolver: Resolver, sources: Sources, named: () => string[]) {
    this.project = project;
    this.programs = programs;
    this.resolver = resolver;
    this.sources = sources;
    this.named = named;
  }

  private ownerOf(file: string): Manifest | undefined {
    return this.project.manifests.nearest(path.dirname(file));
  }

  isTest(file: string): boolean {
    return TEST_NAME.test(file) || TEST_FOLDER.test(relative(this.ownerOf(file)?.folder ?? this.project.cwd, file));
  }

  /** Whether only Jest or Vitest loads a file. */
  isRunnersTest(file: string): boolean {
    if (!this.isTest(file) || this.sources.specifiersOf(file).includes('node:test')) return false;
    const toolchain = this.programs.toolchainOf(file);
    const owner = this.ownerOf(file);
    if (owner && toolchain.setups.get(owner)?.calls(/^(_?mocha|ava|tap|jasmine)$/).length) return false;
    return toolchain.uses.some((use) => use.runsTests && use.inputs.some((input) => isWithin(input, file)));
  }

  /** Whether a package has folders of ES modules beside a build that is CommonJS. */
  readonly hasModuleFolders = memoize(({ folder, fields }: Manifest): boolean => {
    const { files, manifests } = this.project;
    const isMarked = (below: string): boolean =>
      manifests.in(below)?.fields.type === 'module' &&
      manifests.nearest(below)?.folder === folder &&
      !this.project.configs.outputOf(below) &&
      !this.project.git.ignoresFolder(below);
    const names = [...(files.list(folder) ?? [])].filter(
      ([name, kind]) => kind === 'folder' && !TEST_FOLDER.test(`${name}/`) && !DATA_FOLDER.test(`${name}/`),
    );
    return fields.type !== 'module' && names.some(([name]) => isMarked(child(folder, name)));
  });

  /** The package around one that is no workspace of it, and that no path of the run names. */
  private outerOf(manifest: Manifest): Manifest | undefined {
    const { folder } = manifest;
    const isApart =
      this.project.workspaces.around(folder).includes(manifest) ||
      this.named().some((given) => isWithin(folder, given));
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
  readonly isBystander = memoize(
    (manifest: Manifest | undefined): boolean =>
      manifest !== undefined &&
      this.outerOf(manifest) !== undefined &&
      !this.programs
        .toolchainOf(manifest.path)
        .sources.some((file) => isWithin(manifest.folder, file) && isTypeScript(file)),
  );

  /** Whether a file is a test's data: it lies apart, no tsconfig includes it, and no import leads into or out of its folder. */
  isData(file: string): boolean {
    const owner = this.ownerOf(file);
    return owner !== undefined && DATA_FOLDER.test(relative(owner.folder, file)) && this.dataOf(owner).has(file);
  }

  private readonly dataOf = memoize((manifest: Manifest): Set<string> => {
    const { configs, sources } = this.programs.toolchainOf(manifest.path);
    const own = sources.filter((file) => isWithin(manifest.folder, file));
    const importsOf = (file: string): string[] =>
      this.sources.specifiersOf(file).flatMap((text) => {
        const found = this.resolver.resolve(text, this.resolver.placeOf(file));
        return found.kind === 'file' ? found.path : [];
      });
    const data = new Set(
      own.filter((file) => {
        const folder = DATA_FOLDER.exec(relative(manifest.folder, file))?.[0];
        if (!folder || configs.length === 0) return false;
        const home = path.resolve(manifest.folder, folder);
        if (
          configs.some(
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
