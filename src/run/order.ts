import type { FileCheck, Rule } from '../planning/context.ts';
import { holdBackMarks } from '../rules/builds/old-marks.ts';
import { satisfyReaders } from '../rules/builds/satisfy.ts';
import { reportInterop } from '../rules/node/changed-imports.ts';
import { completeForNode } from '../rules/node/complete.ts';
import { moveEarlyCode } from '../rules/node/early-code.ts';
import { reportFields } from '../rules/node/fields.ts';
import { reportFormat } from '../rules/node/format.ts';
import { noteLoads, requestEntryPoints } from '../rules/node/loads.ts';
import { markScriptless } from '../rules/node/scriptless.ts';
import { reportNodeSyntax } from '../rules/node/syntax.ts';
import { completeTypePaths } from '../rules/node/type-paths.ts';
import { reportNodeUnresolved } from '../rules/node/unresolved.ts';
import { reportComputed } from '../rules/specifiers/computed.ts';
import { correctSpecifiers } from '../rules/specifiers/correct.ts';
import { reportInMarkup } from '../rules/specifiers/in-markup.ts';
import { writeSpecifiers } from '../rules/specifiers/write.ts';
import { markTypes } from '../rules/types/mark.ts';
import { reportMissingExports } from '../rules/types/missing-exports.ts';
import { writeTypes } from '../rules/types/write.ts';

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
  noteLoads,
  moveEarlyCode,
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
