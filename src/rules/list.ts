import type { Rule } from './context.ts';
import { reportGenerated } from './generated.ts';
import { completeForNode } from './node/complete.ts';
import { reportFields } from './node/fields.ts';
import { reportInterop } from './node/interop.ts';
import { markScriptless } from './node/scriptless.ts';
import { reportNodeSyntax } from './node/syntax.ts';
import { reportNodeUnresolved } from './node/unresolved.ts';
import { holdBackMarks } from './readers/old-marks.ts';
import { satisfyReaders } from './readers/satisfy.ts';
import { reportComputed } from './specifiers/computed.ts';
import { correctSpecifiers } from './specifiers/correct.ts';
import { writeSpecifiers } from './specifiers/write.ts';
import { markTypes } from './types/mark.ts';
import { reportMissingExports } from './types/missing-exports.ts';
import { writeTypes } from './types/write.ts';

/** The rules, in the order in which they need each other's results. */
export const RULES: readonly Rule[] = [
  markTypes,
  markScriptless,
  holdBackMarks,
  correctSpecifiers,
  satisfyReaders,
  completeForNode,
  writeSpecifiers,
  writeTypes,
  reportMissingExports,
  reportComputed,
  reportNodeSyntax,
  reportNodeUnresolved,
  reportInterop,
  reportFields,
  reportGenerated,
];
