/**
 * What a command would do differently without its loader. What fails in the same way with and without it does not
 * count.
 */

import path from 'node:path';
import { blocker } from '../../base/blocker.ts';
import { IGNORE_LINE, install } from '../../base/fixes.ts';
import { memoize, once } from '../../base/memoize.ts';
import type { FilePlan, PlannedFinding } from '../../context/file-plan.ts';
import { type FindingCode, SEVERITIES } from '../../contract/report.ts';
import { isObject } from '../../project/json.ts';
import { type Manifest, targetsIn } from '../../project/manifests.ts';
import { plugAndPlayOf } from '../../project/package-manager.ts';
import { splitBare } from '../../project/packages.ts';
import { isWithin } from '../../project/paths.ts';
import { isGeneratedName, isJavaScript, isSource, isTypeScript } from '../../text/extensions.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';
import { WITHOUT_MODULES } from '../../tools/package-managers.ts';
import type { Decisions } from '../decisions.ts';
import { trackedTexts } from '../tracked-text.ts';
import { blockersInBuiltFiles } from './built-files.ts';
import { childrenOf, messagingChildOf } from './children.ts';
import type { LoaderBlocker } from './decision.ts';
import { foldersHandedOn, sourcesLoadedFrom } from './folders.ts';

/** These warnings mark code that may rely on the loader. */
const TELLING: readonly FindingCode[] = ['computed-specifier', 'node-asset', 'platform-variants'];
/** In a CommonJS `.js` file these findings do not keep a loader, because `require` behaves the same without it. */
const PASSED_THROUGH: readonly FindingCode[] = ['computed-specifier', 'unresolved', 'node-unresolved'];
/** The end of a computed specifier that no loader completes or compiles. */
const NEEDS_NO_LOADER = /\.(node|[cm]js)['"`]\)*$/;

const COMPUTED = blocker(
  'doubt',
  'this specifier is computed at run time, so the codemod cannot correct it',
  IGNORE_LINE,
);

export class Differences {
  private readonly run: Decisions;
  private readonly planOf: (file: string) => FilePlan;

  /** `planOf` also plans a file outside the run, to tell whether it needs anything. */
  constructor(run: Decisions, planOf: Differences['planOf']) {
    this.run = run;
    this.planOf = planOf;
  }

  private readonly childrenOf = memoize((file: string) => childrenOf(this.run, file));

  private readonly foldersOf = memoize((file: string) => foldersHandedOn(this.run, file));

  private readonly isBuilt = (file: string): boolean => {
    const toolchain = this.run.lookup.programs.toolchainOf(file);
    return isJavaScript(file) && (toolchain.outputFolderOf(file) !== undefined || isGeneratedName(file));
  };

  /** The user's sources that a command loads. */
  filesOf({ entries, isInEnvironment }: NodeCommand): Set<string> {
    const isOwn = (file: string): boolean => isSource(file) && !this.isBuilt(file);
    const reached = new Set(entries.filter(isOwn));
    for (const file of reached) {
      const started = this.childrenOf(file).flatMap((one) =>
        one.file && (isInEnvironment || !one.isUnrelated) ? one.file : [],
      );
      const handed = sourcesLoadedFrom(this.foldersOf(file));
      for (const next of [...this.planOf(file).loads.keys(), ...started, ...handed]) if (isOwn(next)) reached.add(next);
    }
    return reached;
  }

  /** What keeps a command on its loader. `--unsafe` overrides the blockers of the kind `doubt`. */
  of(command: NodeCommand, files: readonly string[]): LoaderBlocker[] {
    const inFiles = files.flatMap((file) => [
      ...this.inFile(file),
      ...this.inPackages(command, file),
      ...this.inChildren(command, file),
      ...this.inFolders(file),
      ...this.inBuiltFiles(file),
      ...this.underWatch(command, file),
      ...this.underPlugAndPlay(file),
    ]);
    return [...this.underNodeModules(command, files), ...inFiles].filter(
      ({ kind }) => !(kind === 'doubt' && this.run.settings.unsafe),
    );
  }

  private isPassedThrough(file: string): boolean {
    const { lookup } = this.run;
    return (
      isJavaScript(file) &&
      (this.run.targetOf(file).format ?? (lookup.factsOf(file)?.isModule ? 'module' : '')) !== 'module'
    );
  }

  private isDifference(file: string, { code, offset = 0, isSameWithLoader }: PlannedFinding): boolean {
    if (isSameWithLoader || (PASSED_THROUGH.includes(code) && this.isPassedThrough(file))) return false;
    if (code !== 'computed-specifier') return SEVERITIES[code] === 'error' || TELLING.includes(code);
    const tree = this.run.lookup.treeOf(file);
    const call = tree?.callAt(offset);
    const text = tree && call ? tree.slice(call) : '';
    return !NEEDS_NO_LOADER.test(text) && !(call?.type === 'CallExpression' && /\.json['"`]\)*$/.test(text));
  }

  readonly inFile = memoize((file: string): LoaderBlocker[] => {
    const { lookup, edited } = this.run;
    const plan = this.planOf(file);
    const found = plan.findings
      .filter((finding) => this.isDifference(file, finding))
      .map(({ code, offset, message }): LoaderBlocker => {
        const why = code === 'computed-specifier' ? COMPUTED : blocker('finding', message);
        return { ...why, file, offset, code };
      });
    const held = plan.held
      .filter((one) => !found.some(({ offset }) => offset === one.offset))
      .map(
        (one): LoaderBlocker => ({
          ...one,
          code: 'would-break',
          cause: `'${one.specifier}' was not changed, because ${one.cause}`,
        }),
      );
    const isLeft = edited.has(file)
      ? !plan.isCheckedForNode && isTypeScript(file)
      : plan.edits.length > 0 || (!plan.isCheckedForNode && isTypeScript(file));
    if (!isLeft || found.length + held.length > 0) return [...found, ...held];
    const why = edited.has(file)
      ? 'left to another tool'
      : (lookup.whyExcluded(file) ?? 'outside the paths of this run');
    return [
      {
        file,
        offset: plan.edits[0]?.start,
        code: 'node-unresolved',
        ...blocker('node-error', `this file is not ready for Node, and is ${why}`),
      },
    ];
  });

  /** A package that is not installed fails with the loader too, unless its name is an alias in the loader's tsconfig. */
  private inPackages({ config }: NodeCommand, file: string): LoaderBlocker[] {
    const { resolver } = this.run.lookup;
    return this.planOf(file).absent.flatMap(({ offset, specifier, isRequired }): LoaderBlocker | LoaderBlocker[] => {
      const place = { file, offset, code: 'node-unresolved' } as const;
      if (resolver.resolve(specifier, resolver.placeUnder(config, file)).kind === 'file')
        return {
          ...place,
          ...blocker('node-error', `'${specifier}' is an alias in the tsconfig that the loader reads`),
        };
      const { subpath } = splitBare(specifier);
      if (isRequired || subpath === '' || /\.([cm]?js|json)$/.test(subpath)) return [];
      const cause = `'${specifier}' may need an extension, and its package is not installed`;
      return { ...place, ...blocker('doubt', cause, install(path.dirname(file))) };
    });
  }

  private inChildren({ isInEnvironment }: NodeCommand, file: string): LoaderBlocker[] {
    return this.childrenOf(file)
      .filter(({ isExact, isUnrelated }) => !isExact && (isInEnvironment || !isUnrelated))
      .map(({ offset, file: script }) => ({
        file,
        offset,
        code: 'node-unresolved',
        kind: script ? 'node-error' : 'doubt',
        cause: script
          ? `this starts ${this.run.lookup.show(script)} under a name that only the loader completes`
          : 'this starts a script that inherits the loader, and the codemod cannot tell which',
        fixes: ["name the script by its file's real name", ...(script ? [] : [IGNORE_LINE])],
      }));
  }

  private inFolders(file: string): LoaderBlocker[] {
    return this.foldersOf(file)
      .filter(({ needsNoLoader }) => !needsNoLoader)
      .map(({ offset, name, written }) => ({
        file,
        offset,
        code: 'node-unresolved',
        ...blocker(
          'doubt',
          `this hands ${written} to ${name}, which may need the loader to load those files`,
          IGNORE_LINE,
        ),
      }));
  }

  private readonly inBuiltFiles = memoize((file: string) => blockersInBuiltFiles(this.run, file, this.isBuilt));

  /**
   * Under `node --watch`, a child or a worker reports its imports as messages.
   * https://github.com/nodejs/node/issues/65044
   */
  private underWatch({ isWatching }: NodeCommand, file: string): LoaderBlocker[] {
    const offset = isWatching ? messagingChildOf(this.run, file) : undefined;
    if (offset === undefined) return [];
    const cause = 'node --watch would send messages of its own from this child or worker';
    return [{ file, offset, code: 'node-unresolved', ...blocker('different-result', cause, 'watch with nodemon') }];
  }

  private underPlugAndPlay(file: string): LoaderBlocker[] {
    const { isEsmBySyntax, absent } = this.planOf(file);
    const imported = absent.find(({ isRequired }) => !isRequired);
    const served = imported && plugAndPlayOf(this.run.project, path.dirname(file));
    if (!served || (served === 'both' && !isEsmBySyntax)) return [];
    return [{ ...WITHOUT_MODULES, file, offset: imported.offset, code: 'node-unresolved' }];
  }

  /** The lines of the repository that copy a workspace, with those that it depends on, into a node_modules folder. */
  private readonly deployments = once(() =>
    [...trackedTexts(this.run.session).values()].flatMap(
      (text) => (text.includes('deploy') && text.match(/\bpnpm\b.*[ \t]deploy[ \t].*/g)) || [],
    ),
  );

  private isDeployed(manifest: Manifest): boolean {
    const { workspaces } = this.run.project;
    const names = (line: string, { fields, folder }: Manifest): boolean =>
      line
        .split(/[\s="'{}]|\.\.\./)
        .some((word) => word === fields.name || path.basename(word) === path.basename(folder));
    const members = workspaces.around(manifest.folder);
    const isInjected = Object.values(
      isObject(manifest.fields.dependenciesMeta) ? manifest.fields.dependenciesMeta : {},
    ).some((meta) => isObject(meta) && meta.injected);
    return (
      isInjected || this.deployments().some((line) => names(line, manifest) || !members.some((one) => names(line, one)))
    );
  }

  /** Node strips no types under node_modules, where a published package and the dependencies of a deployed one end up. */
  private underNodeModules(command: NodeCommand, files: readonly string[]): LoaderBlocker[] {
    const { manifest, file, offset, name, isShebang } = command;
    const { fields, folder } = manifest;
    const sources = files.filter(isTypeScript);
    const reason = (message: string): LoaderBlocker[] => [
      {
        file,
        offset,
        code: 'loader-kept',
        kind: 'node-error',
        cause: `${message}, where Node strips no types`,
        fixes: ['ship built JavaScript'],
      },
    ];
    const bins = [fields, fields.publishConfig].flatMap((own) =>
      isObject(own) ? [own.bin, isObject(own.directories) && own.directories.bin] : [],
    );
    const isBin = isShebang && targetsIn(bins).some((target) => isWithin(path.resolve(folder, target), file));
    if (!fields.private && sources.length > 0 && (isBin || /^(pre|post)?install$/.test(name)))
      return reason('those who install this package run it from node_modules');
    const copied = sources.find((source) => !isWithin(folder, source));
    return copied && this.isDeployed(manifest)
      ? reason(`pnpm copies ${this.run.lookup.show(copied)} into node_modules`)
      : [];
  }
}
