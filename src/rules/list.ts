import type { Rule } from '../planning/context.ts';
import { holdBackMarks } from './builds/old-marks.ts';
import { satisfyReaders } from './builds/satisfy.ts';
import { rewriteAssertions } from './erasable/assertions.ts';
import { declareFields, rewriteParameters } from './erasable/classes.ts';
import { hoistEnums, rewriteEnums, rewriteEnumUses } from './erasable/enums.ts';
import { rewriteImportAliases, rewriteKeywords, rewriteNamespaces } from './erasable/namespaces.ts';
import { inlineAmbientEnums } from './esm/ambient-enums.ts';
import { rewriteExportAssignment, rewriteGlobals, rewriteRequireCalls, rewriteRequireImports } from './esm/commonjs.ts';
import { rewriteInterop } from './esm/interop.ts';
import { importLostMembers } from './esm/lost-members.ts';
import { surveyForSwitch } from './esm/obstacles.ts';
import { completeTypePaths } from './esm/type-paths.ts';
import { completeForNode } from './node/complete.ts';
import { reportFields } from './node/fields.ts';
import { reportInterop } from './node/interop.ts';
import { markScriptless } from './node/scriptless.ts';
import { reportNodeSyntax } from './node/syntax.ts';
import { reportNodeUnresolved } from './node/unresolved.ts';
import type { Rewriter } from './rewriter.ts';
import { reportComputed } from './specifiers/computed.ts';
import { correctSpecifiers } from './specifiers/correct.ts';
import { reportInMarkup } from './specifiers/in-markup.ts';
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
  completeTypePaths,
  writeSpecifiers,
  writeTypes,
  reportMissingExports,
  reportComputed,
  reportInMarkup,
  reportNodeSyntax,
  reportNodeUnresolved,
  reportInterop,
  reportFields,
  surveyForSwitch,
];

/** `--erasable`. The uses of an enum go before the enum, and a namespace after what it holds. */
export const ERASERS: readonly Rewriter[] = [
  rewriteAssertions,
  rewriteKeywords,
  rewriteImportAliases,
  rewriteEnumUses,
  hoistEnums,
  rewriteEnums,
  rewriteParameters,
  declareFields,
  rewriteNamespaces,
];

/** `--native` */
export const CONVERTERS: readonly Rewriter[] = [
  inlineAmbientEnums,
  rewriteInterop,
  rewriteRequireImports,
  importLostMembers,
  rewriteExportAssignment,
  rewriteRequireCalls,
  rewriteGlobals,
];

/** What the converters need to know of a text. */
export const RULES_BEFORE_REWRITERS: readonly Rule[] = [markTypes, markScriptless, correctSpecifiers, completeForNode];
