import { reportInterop } from '../checks/changed-imports.ts';
import { reportComputed } from '../checks/computed.ts';
import { reportFields } from '../checks/fields.ts';
import { reportFormat } from '../checks/format.ts';
import { reportFixture, reportGenerated } from '../checks/generated.ts';
import { reportInMarkup } from '../checks/in-markup.ts';
import { reportMissingExports } from '../checks/missing-exports.ts';
import { reportNodeSyntax } from '../checks/syntax.ts';
import { reportNodeUnresolved } from '../checks/unresolved.ts';
import type { FileCheck } from '../context/check.ts';
import type { Rule } from '../context/rule.ts';
import { completeForNode } from '../imports/node/complete.ts';
import { listLoads, requestEntryPoints } from '../imports/node/loads.ts';
import { markScriptless } from '../imports/node/scriptless.ts';
import { completeTypePaths } from '../imports/node/type-paths.ts';
import { holdBackMarks } from '../imports/readers/old-marks.ts';
import { satisfyReaders } from '../imports/readers/satisfy.ts';
import { correctSpecifiers } from '../imports/specifiers/correct.ts';
import { writeSpecifiers } from '../imports/specifiers/write.ts';
import { markTypes } from '../imports/types/mark.ts';
import { writeTypes } from '../imports/types/write.ts';

/** The rules that edit, in the order in which they need each other's results. */
export const RULES: readonly Rule[] = [
  markTypes,
  markScriptless,
  holdBackMarks,
  correctSpecifiers,
  satisfyReaders,
  completeForNode,
  completeTypePaths,
  writeSpecifiers,
  writeTypes,
  requestEntryPoints,
  listLoads,
];

/** The checks report what is still wrong after the rules. */
export const CHECKS: readonly FileCheck[] = [
  reportMissingExports,
  reportComputed,
  reportInMarkup,
  reportNodeSyntax,
  reportNodeUnresolved,
  reportInterop,
  reportFields,
  reportFormat,
];

export const CHECKS_OF_CHANGED_FILES: readonly FileCheck[] = [reportGenerated, reportFixture];
