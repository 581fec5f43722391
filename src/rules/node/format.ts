/** `--node`: reports the code that does not fit the format in which Node runs its file. */

import path from 'node:path';
import { RERUN } from '../../base/fixes.ts';
import type { FindingCode } from '../../contract/report.ts';
import type { Context } from '../../planning/context.ts';
import type { Problem } from '../../planning/file-plan.ts';
import { againstImportMeta } from '../../planning/forms.ts';
import { declaredFormat, isInBothFormats, needsCompiler, wasModule } from '../../planning/module-format.ts';
import { type Loss, lossAt, lostForGood, lostGlobal, lostGlobals } from '../../rewrites/commonjs/changes.ts';
import { overtakenCode } from '../../rewrites/commonjs/order.ts';
import { missingStatement } from '../../rewrites/commonjs/stay-module.ts';
import type { Site } from '../../syntax/facts.ts';
import { startOf } from '../../syntax/nodes.ts';
import { formatOfExtension, isJavaScript } from '../../text/extensions.ts';
import { moveEarlyCode } from './early-code.ts';

/** Reports code that only an ES module could replace. In a package that keeps its format, that edit is held back. */
export function reportUnconverted(
  context: Context,
  code: FindingCode,
  offset: number,
  problem: Problem,
  site?: Site,
): void {
  const format = context.lookup.formatOf(context.manifest);
  if (format?.kind !== 'kept' || !isInBothFormats(context)) {
    context.report(code, offset, problem, site);
    return;
  }
  const folder = context.manifest?.folder;
  const fixes = [
    ...(problem.fixes ?? []),
    ...(format.isPublished && format.obstacles.length === 0 ? [{ ...RERUN.buildEsm, folder }] : []),
  ];
  context.report('would-break', offset, { ...problem, fixes, cause: problem.message, needsSwitch: true }, site);
}

function reportLoss(context: Context, { offset, cause, fixes, instead, isIdle }: Loss): void {
  const message = `Node runs this file as an ES module, ${cause}.`;
  const reader = instead && againstImportMeta(context);
  const note = reader && `${reader}, so it cannot use ${instead}.`;
  const problem = { message, note, fixes: instead && !reader ? [`use ${instead}`, RERUN.native] : fixes };
  if (isIdle) context.report('node-module-format', offset, { ...problem, isSameWithLoader: true });
  else if (instead) reportUnconverted(context, 'node-module-format', offset, problem);
  else
    context.report(
      context.lookup.formatOf(context.manifest)?.kind === 'kept' ? 'would-break' : 'node-module-format',
      offset,
      problem,
    );
}

/** Code that tsc's CommonJS ran before a later import. `--native` moves it, unless the file will not run anyway. */
function overtakenIn(context: Context, mayMove: boolean): Loss[] {
  const overtaken = overtakenCode(context);
  if (!overtaken || (mayMove && moveEarlyCode(context, overtaken.lastImport))) return [];
  const cause = 'in which this code would run after a later import';
  return [lossAt(startOf(overtaken.first), cause, 'move it to a module of its own and import that')];
}

/** Returns whether Node runs the file as an ES module, once no `"type": "commonjs"` is in the way. */
function checkFormat(context: Context): boolean {
  const { file, lookup, plan, requests, moduleSyntax } = context;
  if (declaredFormat(context) === 'module') return true;
  const missing = missingStatement(context);
  if (missing)
    context.report('node-module-format', undefined, {
      message:
        'Once its types are stripped this file has no import or export, so Node runs it as CommonJS, in sloppy mode.',
      fixes: [`add ${missing === 'use strict' ? "'use strict'" : '"export {}"'}`, RERUN.native],
    });
  if (moduleSyntax === undefined) return false;
  if (formatOfExtension(file)) {
    context.report('node-module-format', moduleSyntax, {
      message: 'This file is CommonJS by its extension, and Node does not convert import or export.',
      fixes: ['rename it to .mts or .mjs', 'use require and module.exports'],
    });
    return false;
  }
  const scope = lookup.manifests.scopeOf(path.dirname(file));
  plan.isDetected = true;
  if (scope && !requests.withModules.has(scope)) requests.withModules.set(scope, file);
  return true;
}

export function reportFormat(context: Context): void {
  const { facts, file, lookup, manifest, plan } = context;
  const isRunnersTest = context.isForNode && lookup.roles.isRunnersTest(file);
  if (!context.isForNode || (isRunnersTest && !lookup.switchOf(manifest)?.movesTests)) return;
  if ((isInBothFormats(context) && needsCompiler(file, facts)) || !checkFormat(context)) return;
  // A script for browsers may ask whether `module` is there, and so may a file that was an ES module all along.
  const isSettled = wasModule(context) || (isJavaScript(file) && !facts.isModule);
  const losses = isSettled
    ? facts.commonJsGlobals.map(({ start, name }) => lostGlobal(start, name))
    : [...lostGlobals(context), ...lostForGood(context)];
  const mayMove =
    context.settings.native && context.isConverted && losses.every(({ isIdle }) => isIdle) && plan.held.length === 0;
  const early = isSettled || isRunnersTest ? [] : overtakenIn(context, mayMove);
  for (const loss of [...new Map([...losses, ...early].map((one) => [one.offset, one])).values()])
    reportLoss(context, loss);
}
