/** `--node`: reports the code that does not fit the format in which Node runs its file. */

import { RERUN } from '../base/fixes.ts';
import type { CheckContext } from '../context/check.ts';
import { unconvertedFinding } from '../imports/node/unconverted.ts';
import {
  hasFormatChecked,
  type Loss,
  lossAt,
  lostForGood,
  lostGlobal,
  lostGlobals,
  runsAsModule,
  wasCommonJs,
} from '../rewrites/commonjs/changes.ts';
import { overtakenCode } from '../rewrites/commonjs/order.ts';
import { missingStatement } from '../rewrites/commonjs/stay-module.ts';
import { startOf } from '../syntax/nodes.ts';
import { formatOfExtension } from '../text/extensions.ts';

function reportLoss(context: CheckContext, { offset, cause, fixes, instead, isIdle, global }: Loss): void {
  const message = `Node runs this file as an ES module, ${cause}.`;
  const meta = instead ? context.target.importMeta() : undefined;
  const reader = (global === 'require' ? meta?.againstCreateRequire : meta?.blocker)?.cause;
  const note = reader && `${reader}, so it cannot use ${instead}.`;
  const problem = { message, note, fixes: instead && !reader ? [`use ${instead}`, RERUN.native] : fixes };
  if (isIdle) context.report('node-module-format', offset, { ...problem, isSameWithLoader: true });
  else if (instead) context.add(unconvertedFinding(context, 'node-module-format', offset, problem));
  else
    context.report(
      context.target.packageFormat?.kind === 'kept' ? 'would-break' : 'node-module-format',
      offset,
      problem,
    );
}

/** Code that tsc's CommonJS ran before a later import, unless the run has moved it. */
function overtakenIn(context: CheckContext): Loss[] {
  const overtaken = context.hasMovedCode || context.target.isRunnersTest ? undefined : overtakenCode(context);
  if (!overtaken) return [];
  const cause = 'in which this code would run after a later import';
  return [lossAt(startOf(overtaken.first), cause, 'move it to a module of its own and import that')];
}

/** Reports an ES module that Node would run as CommonJS. */
function reportTakenForCommonJs(context: CheckContext): void {
  const { file, moduleSyntax } = context;
  const missing = missingStatement(context);
  if (missing)
    context.report('node-module-format', undefined, {
      message:
        'Once its types are stripped this file has no import or export, so Node runs it as CommonJS, in sloppy mode.',
      fixes: [`add ${missing === 'use strict' ? "'use strict'" : '"export {}"'}`, RERUN.native],
    });
  if (moduleSyntax !== undefined && formatOfExtension(file))
    context.report('node-module-format', moduleSyntax, {
      message: 'This file is CommonJS by its extension, and Node does not convert import or export.',
      fixes: ['rename it to .mts or .mjs', 'use require and module.exports'],
    });
}

export function reportFormat(context: CheckContext): void {
  if (!hasFormatChecked(context)) return;
  if (context.target.format !== 'module') reportTakenForCommonJs(context);
  if (!runsAsModule(context)) return;
  const losses = wasCommonJs(context)
    ? [...lostGlobals(context), ...lostForGood(context), ...overtakenIn(context)]
    : context.facts.commonJsGlobals.map(({ start, name }) => lostGlobal(start, name));
  for (const loss of new Map(losses.map((one) => [one.offset, one])).values()) reportLoss(context, loss);
}
