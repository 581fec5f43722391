/** A package that keeps its format. It has no `type`, so Node tells each file's format from its syntax. */

import type { Blocker } from '../../base/blocker.ts';
import type { Context } from '../../context/context.ts';
import type { ConfigRequests } from '../../context/requests.ts';
import { withImports } from '../../imports/with-imports.ts';
import type { Manifest } from '../../project/manifests.ts';
import { hasConstruct } from '../../rewrites/core/rewriter.ts';
import { differsInCommonJsBuild, lacksInterop, mismatchesOf } from '../../rewrites/interop/mismatches.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { TOOLS } from '../../tools/core/list.ts';
import type { Decisions } from '../decisions.ts';
import type { LoaderDecision } from '../loaders/decision.ts';
import { configsOfPackage, contextsOf, filesUnder, type PackageInRun } from './package.ts';

function someSource(run: Decisions, { files }: PackageInRun, test: (context: Context) => boolean): boolean {
  return files.some((file) => {
    const [context] = contextsOf(run, [file]);
    return context?.target.becomesModule && test(context);
  });
}

function needsSwitch(bare: Context): boolean {
  if (hasConstruct(bare, 'export-assignment')) return true;
  const context = withImports(bare);
  const { references, moduleSyntax, facts, file } = context;
  const isModule = moduleSyntax !== undefined || references.some(({ site }) => site.kind === 'import-equals');
  const requiresSource = references.some(
    ({ site, text }) => site.kind === 'require' && isTypeScript(text) && isTypeScript(file),
  );
  return (
    (facts.mentionsCommonJs && (isModule || requiresSource) && context.target.importMeta().members === 'none') ||
    references.some(
      ({ site, text, isErased }) =>
        text.endsWith('.json') &&
        !isErased &&
        site.kind !== 'require' &&
        context.target.attributesOn(site.kind).blocker,
    ) ||
    mismatchesOf(context).some(differsInCommonJsBuild)
  );
}

/** Whether every source has a form that suits both Node and its other readers. */
export function runsAsKept(run: Decisions, own: PackageInRun): boolean {
  return !someSource(run, own, needsSwitch);
}

/** `esModuleInterop` changes what `import * as` gives, so the run must be able to rewrite each file that has one. */
export function gainsInterop(run: Decisions, own: PackageInRun): boolean {
  const { lookup, edited } = run;
  const needsDefault = (context: Context): boolean =>
    mismatchesOf(context).some(({ module }) => module.format !== 'json') ||
    context.references.some(
      ({ site, isErased, text }) =>
        !isErased &&
        (site.kind === 'import-equals' || (text.endsWith('.json') && !context.target.attributesOn(site.kind).blocker)),
    );
  if (!someSource(run, own, (context) => lacksInterop(context) && needsDefault(withImports(context)))) return false;
  const isFollowed = (file: string): boolean =>
    (edited.has(file) && lookup.manifests.ownerOf(file) === own.manifest) ||
    !/\bimport\s*\*\s*as\s+[\w$]+\s+from\s*['"][^.]/.test(lookup.textOf(file));
  return configsOfPackage(run, own)
    .filter((config) => !config.compiler().hasInterop)
    .every((config) => !lookup.whyExcluded(config.path) && filesUnder(run, config).every(isFollowed));
}

/** Why a tool needs `"type": "commonjs"`. It no longer does once all its commands have lost their loader. */
export function relianceOf({ lookup }: Decisions, manifest: Manifest, loaders: LoaderDecision[]): Blocker | undefined {
  const setup = lookup.programs.toolchainOf(manifest.path).setups.get(manifest);
  return TOOLS.flatMap((tool) => (setup && tool.needsTypeField?.(setup)) ?? []).find(({ program }) => {
    const own = loaders.filter(
      ({ command }) => command.manifest === manifest && command.programs.some((name) => program?.test(name)),
    );
    return own.length === 0 || own.some(({ blockers }) => blockers.length > 0);
  });
}

/** The packages with ES modules that will say `"type": "commonjs"` after the run, and why. */
export function packagesLeftAsCommonJs(
  run: Decisions,
  requests: ConfigRequests,
  loaders: LoaderDecision[],
): Map<Manifest, Blocker | undefined> {
  const { lookup } = run;
  const asked = new Set(
    [...requests.toolNeeds.values()].flatMap(({ need }) =>
      need.kind === 'setting' && need.keys.type ? need.file : [],
    ),
  );
  const leftAsCommonJs = new Map<Manifest, Blocker | undefined>();
  for (const manifest of requests.withModules.keys()) {
    const isWritten = manifest.fields.type === 'commonjs';
    const reliance = isWritten || asked.has(manifest.path) ? relianceOf(run, manifest, loaders) : undefined;
    const isFixed = run.formats.get(manifest)?.kind !== 'kept' || lookup.whyExcluded(manifest.path);
    if (reliance || (isWritten && isFixed)) leftAsCommonJs.set(manifest, reliance);
  }
  return leftAsCommonJs;
}
