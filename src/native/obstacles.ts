/** `--native`: what in a file keeps its package from becoming ES modules. */

import type { FindingCode } from '../contract/report.ts';
import type { Context } from '../planning/context.ts';
import { compilerAfter, isCommonJsScript } from '../planning/module-format.ts';
import { readsMappings } from '../project/compiler.ts';
import { changesAsModule } from '../rewrites/commonjs/changes.ts';
import { globalMentions } from '../rewrites/commonjs/forms.ts';
import { isUnreachable } from '../rewrites/core/reach.ts';
import { losesAssignment, mismatchesOf } from '../rewrites/interop/mismatches.ts';
import { NOT_TYPESCRIPT } from '../rules/node/syntax.ts';
import { COMMONJS_GLOBALS } from '../syntax/read-facts.ts';
import { formatOfExtension, isTypeScript } from '../text/extensions.ts';

/** Findings that leave code which worked as CommonJS, and would not as an ES module. */
const FATAL: readonly FindingCode[] = [
  'ambiguous',
  'platform-variants',
  'declaration-only',
  'node-alias',
  'node-json',
  'node-interop',
];

/** The types that tsc would no longer find. */
function lostTypes(context: Context): { offset: number; cause: string }[] {
  const { lookup, place, references, settled } = context;
  const isStricter =
    place.config && !readsMappings(place.config.compiler()) && readsMappings(compilerAfter(context, place.config));
  return references.flatMap(({ site, text, resolution }) => {
    if (
      resolution.kind === 'external' &&
      isStricter &&
      isTypeScript(context.file) &&
      site.kind !== 'require' &&
      lookup.isTypedOutsideExports(site.text, place)
    )
      return {
        offset: site.start,
        cause: `under nodenext, tsc finds no types for '${text}' in its package's "exports". Upgrade that, or import a path that it exports`,
      };
    if (resolution.kind !== 'file' || !losesAssignment(context, resolution.path)) return [];
    const isNamed =
      site.statement?.bindings.some(({ form, name }) => form === 'named' && name !== 'default') &&
      !settled.has(site.text);
    return isNamed || site.needsOption
      ? { offset: site.start, cause: `the types of '${text}' hang on its "export =". Export them by name there` }
      : [];
  });
}

function obstaclesIn(context: Context): { offset: number; cause: string }[] {
  const { facts, plan, references } = context;
  const held = references.find(({ isHeld }) => isHeld);
  const declared = new Set(
    context.isForNode
      ? mismatchesOf(context).flatMap(({ kind, binding }) => (kind === 'declared' ? (binding?.start ?? []) : []))
      : [],
  );
  const fatal = plan.findings.filter(
    ({ code, offset, specifier }) => FATAL.includes(code) && specifier !== undefined && !declared.has(offset),
  );
  const globals =
    facts.mentionsCommonJs && context.isForNode ? globalMentions(context.tree(), ...COMMONJS_GLOBALS) : [];
  const assignment = facts.constructs.find(({ construct }) => construct === 'export-assignment');

  return [
    ...(held ? [{ offset: held.site.start, cause: 'a specifier is held back. See the finding for that' }] : []),
    ...fatal.map(({ offset, code, message }) => ({
      offset,
      cause: `${code}: ${message.replace(/(,? or run with --native)?\.$/, '')}`,
    })),
    ...globals
      .filter((mention) => !isUnreachable(context.tree(), mention))
      .map(({ start, name, members }) => ({
        offset: start,
        cause: `an ES module has no ${[name, ...members.slice(0, 1)].join('.')}. Use import and export there, or make the file .cts or .cjs`,
      })),
    ...(assignment
      ? [{ offset: assignment.start, cause: 'an ES module has no "export =". Write "export default"' }]
      : []),
    ...(context.isForNode ? changesAsModule(context) : []),
    ...lostTypes(context),
  ];
}

/** Notes what a file says about the switch of its package. It runs last, and so sees what is left. */
export function surveyForSwitch(context: Context): void {
  const { settings, lookup, manifest, requests, file, facts, marks } = context;
  if (!settings.native) return;
  const isErasable =
    facts.constructs.every(({ construct }) => NOT_TYPESCRIPT.includes(construct)) &&
    [...marks.keys()].every((one) => one?.kind !== 'import-equals');
  if (isErasable && facts.ignored.length === 0) requests.erasable.add(file);
  if (!manifest || !lookup.isSwitched(manifest)) return;
  const own = requests.switches.get(manifest) ?? { files: [], hasGlobalTypes: false };
  requests.switches.set(manifest, own);
  own.files.push(file);
  if (facts.component || formatOfExtension(file) || isCommonJsScript(file, facts)) return;
  const declarations =
    isTypeScript(file) && !facts.isModule ? [...(lookup.exportsOf(file)?.table.locals.values() ?? [])].flat() : [];
  own.hasGlobalTypes ||= declarations.some((meaning) => meaning.kind !== 'value' || meaning.isAmbient);
  context.plan.obstacles.push(...obstaclesIn(context));
}
