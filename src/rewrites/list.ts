import { rewriteAssertions } from './assertion/rewriters.ts';
import { declareFields, moveInitializers, rewriteParameters } from './class-fields/rewriters.ts';
import {
  importDotenv,
  importJest,
  rewriteExportAssignment,
  rewriteGlobals,
  rewriteLazyRequires,
  rewriteRequireCalls,
  rewriteRequireImports,
} from './commonjs/rewriters.ts';
import { stayModule } from './commonjs/stay-module.ts';
import type { Rewriter } from './core/rewriter.ts';
import { inlineAmbientEnums } from './declared-enum/rewriters.ts';
import { hoistEnums, rewriteEnums, rewriteEnumUses } from './enum/rewriters.ts';
import { importLostMembers } from './interop/lost-members.ts';
import { rewriteInterop } from './interop/rewriters.ts';
import { rewriteImportAliases, rewriteKeywords, rewriteNamespaces } from './namespace/rewriters.ts';

/** `--erasable`. The uses of an enum go before the enum, and a namespace after what it holds. */
export const ERASERS: readonly Rewriter[] = [
  rewriteAssertions,
  rewriteKeywords,
  rewriteImportAliases,
  rewriteEnumUses,
  hoistEnums,
  rewriteEnums,
  moveInitializers,
  rewriteParameters,
  declareFields,
  rewriteNamespaces,
];

/** Under `--follow`, for a file that only uses a rewritten enum. */
export const ADAPTERS: readonly Rewriter[] = [rewriteEnumUses];

/** `--native` */
export const CONVERTERS: readonly Rewriter[] = [
  importDotenv,
  importJest,
  inlineAmbientEnums,
  rewriteInterop,
  rewriteRequireImports,
  importLostMembers,
  rewriteExportAssignment,
  rewriteRequireCalls,
  rewriteLazyRequires,
  stayModule,
  rewriteGlobals,
];
