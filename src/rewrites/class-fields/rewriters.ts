/** `--erasable`: parameter properties, and the fields that tsc never emitted. */

import type { Context } from '../../context/context.ts';
import { isBefore } from '../../project/compiler.ts';
import { fieldName } from '../core/classes.ts';
import { hasConstruct, hasIsolatedDeclarations, type Rewriter } from '../core/rewriter.ts';
import { fieldRewrite, gainedFields, hidingFields } from './bare-fields.ts';
import { mayIntercept } from './inherited.ts';
import { type ClassRules, initializerRewrites, parameterRewrites } from './parameter-properties.ts';

function rulesOf(context: Context): ClassRules {
  const { config } = context.place;
  // With no tsconfig the order is unknown. Assigning the parameters first works for code that expects either.
  const { definesFields = false, target = 0, version = '6.0' } = config?.compiler() ?? {};
  const options = config?.options ?? {};
  return {
    definesFields,
    hasNativeFields: definesFields && target >= 2022 && !config?.error,
    hasExactOptionals: Boolean(options.exactOptionalPropertyTypes),
    hasLegacyDecorators: Boolean(options.experimentalDecorators),
    hasStrictNulls: options.strictNullChecks ?? options.strict ?? !isBefore(version, '6.0'),
    isIntercepted: (owner, field) => mayIntercept(context, owner, fieldName(field), context.tree()),
    needsAnnotations: hasIsolatedDeclarations(context.lookup, context.file),
  };
}

/** This runs before parameter properties are rewritten, so that their assignments end up first, as in tsc's output. */
export const moveInitializers: Rewriter = (context) => {
  const fields = hidingFields(context);
  return fields.length > 0 ? initializerRewrites(context.tree(), fields, rulesOf(context)) : [];
};

export const rewriteParameters: Rewriter = (context) =>
  hasConstruct(context, 'parameter-property') ? parameterRewrites(context.localTree(), rulesOf(context)) : [];

export const declareFields: Rewriter = (context) =>
  gainedFields(context).map((field) => fieldRewrite(context.tree(), field));
