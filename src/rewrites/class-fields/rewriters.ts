/** `--erasable`: parameter properties, and the fields that tsc never emitted. */

import { hasConstruct, type Rewriter } from '../core/rewriter.ts';
import { fieldRewrite, gainedFields } from './bare-fields.ts';
import { parameterRewrites } from './parameter-properties.ts';

export const rewriteParameters: Rewriter = (context) => {
  if (!hasConstruct(context, 'parameter-property')) return [];
  const { config } = context.place;
  // With no configuration, the assignments come first: that serves code written for either order.
  const { definesFields = false, target = 0 } = config?.compiler() ?? {};
  return parameterRewrites(context.localTree(), {
    definesFields,
    hasNativeFields: definesFields && target >= 2022 && !config?.error,
    hasExactOptionals: Boolean(config?.options.exactOptionalPropertyTypes),
    hasLegacyDecorators: Boolean(config?.options.experimentalDecorators),
  });
};

export const declareFields: Rewriter = (context) =>
  gainedFields(context).map((field) => fieldRewrite(context.tree(), field));
