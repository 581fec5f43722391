import { hasConstruct, type Rewriter } from '../core/rewriter.ts';
import { assertionRewrites } from './as.ts';

export const rewriteAssertions: Rewriter = (context) =>
  hasConstruct(context, 'type-assertion', 'loose-assertion') ? assertionRewrites(context.localTree()) : [];
