/** What the rewrite option would do to the output of a whole tsconfig, and to those who use that output. */

import path from 'node:path';
import { indexBy } from '../base/append.ts';
import type { Blocker } from '../base/blocker.ts';
import { IGNORE_LINE, RERUN, upgradeTypeScript } from '../base/fixes.ts';
import { memoize } from '../base/memoize.ts';
import { isBefore } from '../project/compiler.ts';
import { isObject } from '../project/json.ts';
import { dependenciesOf, isPublished, type Manifest, stringField, targetsIn } from '../project/manifests.ts';
import { isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import type { Config } from '../project/tsconfig.ts';
import { lowestOf } from '../project/versions.ts';
import { readTree, Tree } from '../syntax/tree/tree.ts';
import { isDeclaration, isJavaScript } from '../text/extensions.ts';
import { locator } from '../text/lines.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { Programs } from './programs.ts';
import type { Sources } from './sources.ts';

/** A call whose specifier is computed, which the rewrite option wraps in a helper. */
interface Wrapped {
  file: string;
  offset: number;
  /** It starts with a relative path, from which a bundler tells the files that it may load. */
  isPattern: boolean;
}

/** A quick test that spares most files a parse. */
const MAY_COMPUTE = /\b(import|require)\s*\(\s*(?!(['"])[^'"\n]*\2\s*[,)])/;

export class EmitLimits {
  private readonly project: Project;
  private readonly programs: Programs;
  private readonly sources: Sources;

  constructor(project: Project, programs: Programs, sources: Sources) {
    this.project = project;
    this.programs = programs;
    this.sources = sources;
  }

  private readonly wrappedIn = memoize((file: string): Wrapped[] => {
    const text = this.sources.textOf(file);
    const offsets = !isDeclaration(file) && MAY_COMPUTE.test(text) ? (this.sources.factsOf(file)?.computed ?? []) : [];
    const tree = offsets.length > 0 ? readTree(file, text) : undefined;
    return offsets
      .filter(
        (offset) => isJavaScript(file) || !(tree instanceof Tree) || tree.callAt(offset)?.type === 'ImportExpression',
      )
      .map((offset) => ({ file, offset, isPattern: /^[`'"]\.\.?\//.test(text.slice(offset, offset + 4)) }));
  });

  private wrappedUnder(config: Config, toolchain: Toolchain): Wrapped[] {
    const near = [
      ...config.inputs.flatMap((input) => toolchain.sourcesWithin(input)),
      ...toolchain.sourcesOf(this.project.manifests.ownerOf(config.path)),
    ];
    return [...new Set(near)]
      .flatMap(this.wrappedIn)
      .filter(({ file }) => this.programs.configsReading(file).includes(config));
  }

  private readonly dependentsIn = memoize((toolchain: Toolchain) => indexBy(toolchain.manifests, dependenciesOf));

  /** A package, and those of the repository that depend on it, directly or not. */
  private usersOf(manifest: Manifest, toolchain: Toolchain): Set<Manifest> {
    const users = new Set([manifest]);
    for (const one of users)
      for (const user of this.dependentsIn(toolchain)(stringField(one, 'name') ?? '')) users.add(user);
    return users;
  }

  /** Whether a bundler may read what TypeScript writes under a tsconfig. */
  private isBundled(config: Config, toolchain: Toolchain): boolean {
    const manifest = this.project.manifests.ownerOf(config.path);
    const isBundler = ({ output, runsTests, runsScripts }: Toolchain['uses'][number]): boolean =>
      output === 'loaded' && !runsTests && !runsScripts;
    if (toolchain.usesOf(config).some(isBundler)) return true;
    if (!manifest || !toolchain.roleOf(config).builds) return false;
    const hasBundler = (one: Manifest): boolean =>
      toolchain.usesAbove(one.path).some(isBundler) || toolchain.unknownCompilerOf(one) !== undefined;
    return isPublished(manifest) || [...this.usersOf(manifest, toolchain)].some(hasBundler);
  }

  /** Why a tsconfig that emits must not get the rewrite option, for the helper that the option puts around computed calls. */
  readonly againstRewriting = memoize((config: Config): Blocker | undefined => {
    const { importHelpers, noEmitHelpers, rewriteRelativeImportExtensions } = config.options;
    const toolchain = this.programs.toolchainOf(config.path);
    if (rewriteRelativeImportExtensions || toolchain.roleOf(config).onlyChecks) return undefined;
    const tslib = importHelpers ? this.project.versions.of('tslib', path.dirname(config.path)) : undefined;
    const lacksHelper = importHelpers ? tslib !== undefined && isBefore(tslib, '2.8') : Boolean(noEmitHelpers);
    // Under "commonjs", tsc hides the path from a bundler anyway.
    const modules = [config.compiler().module, ...toolchain.usesOf(config).flatMap(({ module = [] }) => module)];
    if (!lacksHelper && modules.every((module) => module === 'commonjs')) return undefined;
    const call = this.wrappedUnder(config, toolchain).find(({ isPattern }) => lacksHelper || isPattern);
    if (!call || (!lacksHelper && !this.isBundled(config, toolchain))) return undefined;
    const place = `${this.project.show(call.file)}:${locator(this.sources.textOf(call.file))(call.offset).line}`;
    const harm = !lacksHelper
      ? 'hides its files from a bundler'
      : tslib
        ? `tslib ${tslib} lacks`
        : '"noEmitHelpers" leaves out';
    const fix = !lacksHelper
      ? 'write an import() for each file'
      : tslib
        ? 'upgrade tslib to 2.8'
        : 'use "importHelpers" with tslib';
    return {
      kind: 'different-result',
      file: config.path,
      cause: `the rewrite option would wrap the computed import at ${place} in a helper, which ${harm}`,
      fixes: [fix, IGNORE_LINE, RERUN.toJs],
    };
  });

  /** The package whose users read the declarations of a tsconfig as tsc writes them, which is with `.ts` in them. */
  readonly typedPackageOf = memoize((config: Config): Manifest | undefined => {
    const { declaration, composite, emitDeclarationOnly } = config.options;
    const manifest = this.project.manifests.ownerOf(config.path);
    const { builds, declares } = this.programs.toolchainOf(config.path).roleOf(config);
    if (!manifest || !(declares || emitDeclarationOnly || (builds && (declaration || composite)))) return undefined;
    const { types, typings, exports, main } = manifest.fields;
    const named = targetsIn([types, typings, exports]).filter(isDeclaration);
    const entries = (named.length > 0 ? named : targetsIn([main, exports])).map((name) =>
      path.resolve(manifest.folder, name),
    );
    // Declarations that are named elsewhere have been bundled. A package may also be published from its output folder.
    const isElsewhere =
      entries.length > 0 &&
      config.outputs.length > 0 &&
      entries.every(
        (entry) =>
          isWithin(manifest.folder, path.dirname(entry)) && !config.outputs.some((output) => isWithin(output, entry)),
      );
    return isElsewhere ? undefined : manifest;
  });

  /** TypeScript 4 cannot follow `.ts` in declarations. It reports TS2691, or under `skipLibCheck` takes all for `any`. */
  readonly againstDeclarations = memoize((config: Config): Blocker | undefined => {
    const manifest = this.typedPackageOf(config);
    if (!manifest) return undefined;
    const blocked = (who: string, fix: Blocker['fixes'][number]): Blocker => ({
      kind: 'different-result',
      file: config.path,
      cause: `tsc leaves .ts in declarations, which TypeScript 4 cannot follow, and ${who}`,
      fixes: [fix, RERUN.toJs],
    });
    const { peerDependencies: peers } = manifest.fields;
    const range = isObject(peers) && typeof peers.typescript === 'string' ? peers.typescript : '';
    if (isBefore(lowestOf(range) ?? '5.0', '5.0'))
      return blocked(`${this.project.show(manifest.path)} has "${range}" as its peer`, 'raise that range to >=5');
    const toolchain = this.programs.toolchainOf(config.path);
    const old = this.oldWorkspacesIn(toolchain);
    const user =
      old.length > 0 ? old.find((one) => one !== manifest && this.usersOf(manifest, toolchain).has(one)) : undefined;
    return (
      user && blocked(`${this.project.show(user.folder)} reads them with it`, upgradeTypeScript(user.folder, '5.0'))
    );
  });

  private readonly oldWorkspacesIn = memoize((toolchain: Toolchain): Manifest[] => {
    const { workspaces, versions } = this.project;
    return toolchain.manifests.filter(
      (one) => workspaces.has(one.folder, one) && isBefore(versions.of('typescript', one.folder) ?? '5.0', '5.0'),
    );
  });
}
