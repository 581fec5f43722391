/** A package that keeps its format. It has no `type`, so Node tells each file's format from its syntax. */

import type { Blocker } from '../base/blocker.ts';
import type { ConfigPlans } from '../planning/config-plans.ts';
import type { Context } from '../planning/context.ts';
import { againstAttributes, againstImportMeta } from '../planning/forms.ts';
import type { Verdict } from '../planning/verdict.ts';
import type { Manifest } from '../project/manifests.ts';
import { hasConstruct } from '../rewrites/core/rewriter.ts';
import { isTorn, lacksInterop, mismatchesOf } from '../rewrites/interop/mismatches.ts';
import { survey } from '../rules/survey.ts';
import { propertyNamed, readLiteral } from '../settings-files/literal.ts';
import { withoutEntries } from '../settings-files/set-keys.ts';
import { isTypeScript } from '../text/extensions.ts';
import { TOOLS } from '../tools/core/list.ts';
import { configsOfPackage, contextFor, filesUnder, type NativeRun, type Package } from './native-run.ts';

function someSource(run: NativeRun, { files }: Package, test: (context: Context) => boolean): boolean {
  return files.some((file) => {
    const context = contextFor(run, file);
    return context?.isConverted && test(context);
  });
}

function needsSwitch(context: Context): boolean {
  if (hasConstruct(context, 'export-assignment')) return true;
  const { references, moduleSyntax, facts, file } = survey(context);
  const isModule = moduleSyntax !== undefined || references.some(({ site }) => site.kind === 'import-equals');
  const requiresSource = references.some(
    ({ site, text }) => site.kind === 'require' && isTypeScript(text) && isTypeScript(file),
  );
  return (
    (facts.mentionsCommonJs && (isModule || requiresSource) && againstImportMeta(context) !== undefined) ||
    references.some(
      ({ site, text, isErased }) =>
        text.endsWith('.json') && !isErased && site.kind !== 'require' && againstAttributes(context, site),
    ) ||
    mismatchesOf(context).some(isTorn)
  );
}

/** Whether every source has a form that suits both Node and its other readers. */
export function runsAsKept(run: NativeRun, own: Package): boolean {
  return !someSource(run, own, needsSwitch);
}

/** `esModuleInterop` changes what `import * as` gives, so the run must be able to rewrite each file that has one. */
export function gainsInterop(run: NativeRun, own: Package): boolean {
  const { lookup, planned } = run;
  const needsDefault = (context: Context): boolean =>
    lacksInterop(context) &&
    (mismatchesOf(survey(context)).some(({ module }) => module.format !== 'json') ||
      context.references.some(
        ({ site, isErased, text }) =>
          !isErased && (site.kind === 'import-equals' || (text.endsWith('.json') && !againstAttributes(context, site))),
      ));
  if (!someSource(run, own, needsDefault)) return false;
  const isFollowed = (file: string): boolean =>
    (planned.has(file) && lookup.manifests.ownerOf(file) === own.manifest) ||
    !/\bimport\s*\*\s*as\s+[\w$]+\s+from\s*['"][^.]/.test(lookup.textOf(file));
  return configsOfPackage(run, own)
    .filter((config) => !config.compiler().hasInterop)
    .every((config) => !lookup.whyExcluded(config.path) && filesUnder(run, config).every(isFollowed));
}

/** The tool that relies on `"type": "commonjs"`, unless its commands lose their loader. */
function relianceOf({ lookup }: NativeRun, manifest: Manifest, verdicts: Verdict[]): Blocker | undefined {
  const setup = lookup.programs.toolchainOf(manifest.path).setups.get(manifest);
  return TOOLS.flatMap((tool) => (setup && tool.needsTypeField?.(setup)) ?? []).find(({ program }) => {
    const own = verdicts.filter(
      ({ command }) => command.manifest === manifest && command.programs.some((name) => program?.test(name)),
    );
    return own.length === 0 || own.some(({ blockers }) => blockers.length > 0);
  });
}

/** The packages with ES modules that will say `"type": "commonjs"` after the run, and why. */
export function stuckPackages(run: NativeRun, verdicts: Verdict[]): Map<Manifest, Blocker | undefined> {
  const { lookup, requests } = run;
  const asked = new Set(
    [...requests.toolNeeds.values()].flatMap(({ need }) =>
      need.kind === 'setting' && need.keys.type ? need.file : [],
    ),
  );
  const stuck = new Map<Manifest, Blocker | undefined>();
  for (const manifest of requests.withModules.keys()) {
    const isWritten = manifest.fields.type === 'commonjs';
    const reliance = isWritten || asked.has(manifest.path) ? relianceOf(run, manifest, verdicts) : undefined;
    const isFixed = lookup.formatOf(manifest)?.kind !== 'kept' || lookup.whyExcluded(manifest.path);
    if (reliance || (isWritten && isFixed)) stuck.set(manifest, reliance);
  }
  return stuck;
}

/** `"type": "commonjs"` goes where a source needs that, and is not added for a tool that no longer needs it. */
export function settleTypeFields(run: NativeRun, plans: ConfigPlans, verdicts: Verdict[]): void {
  const { lookup, requests } = run;
  const stuck = stuckPackages(run, verdicts);
  for (const [key, { need }] of requests.toolNeeds) {
    const manifest = need.kind === 'setting' && need.keys.type ? lookup.manifests.ownerOf(need.file) : undefined;
    if (manifest && (lookup.switchOf(manifest) || !relianceOf(run, manifest, verdicts))) requests.toolNeeds.delete(key);
  }
  for (const [manifest, file] of requests.withModules) {
    const reliance = stuck.get(manifest);
    if (stuck.has(manifest) && !reliance) continue;
    requests.withModules.delete(manifest);
    const text = lookup.textOf(manifest.path);
    const root = readLiteral(manifest.path, text);
    const field = propertyNamed(root, 'type');
    if (reliance) {
      const message = `Node cannot run ES modules such as ${lookup.show(file)} under "type": "commonjs", which is needed because ${reliance.cause}.`;
      plans.report(manifest.path, 'would-break', { message, fixes: reliance.fixes, stopsModules: true }, field?.start);
    } else if (root && field)
      for (const splice of withoutEntries(text, root, [field])) plans.splice(manifest.path, splice);
  }
}
