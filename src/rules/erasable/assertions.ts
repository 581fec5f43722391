import { assertionRewrites } from '../../syntax/rewrites/assertions.ts';
import { hasConstruct, type Rewriter } from '../rewriter.ts';

export const rewriteAssertions: Rewriter = (context) =>
  hasConstruct(context, 'type-assertion', 'loose-assertion') ? assertionRewrites(context.localTree()) : [];
