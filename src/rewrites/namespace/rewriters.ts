/** `--erasable`: namespaces, and the aliases of their members. */

import type { Context } from '../../planning/context.ts';
import { declaredFormat } from '../../planning/module-format.ts';
import { hasConstruct, hasIsolatedDeclarations, type Rewriter, shapeOf } from '../core/rewriter.ts';
import { formOfNamespace } from './form.ts';
import { aliasRewrites } from './import-aliases.ts';
import { keywordRewrites, namespaceRewrite } from './object.ts';

/** The top level of a script is shared with every other, which may add to its namespaces and use its aliases. */
function isShared(context: Context): boolean {
  return !context.facts.isModule && declaredFormat(context) !== 'module';
}

export const rewriteKeywords: Rewriter = (context) =>
  hasConstruct(context, 'module-keyword', 'namespace') ? keywordRewrites(context.tree()) : [];

export const rewriteImportAliases: Rewriter = (context) =>
  hasConstruct(context, 'import-alias') && !isShared(context)
    ? aliasRewrites(context.tree(), (names) => shapeOf(context.lookup.tracer.local(context.file, names)))
    : [];

/** One that holds another waits until that has become a constant. */
export const rewriteNamespaces: Rewriter = (context) => {
  if (!hasConstruct(context, 'namespace') || isShared(context)) return [];
  const tree = context.tree();
  return tree.all('TSModuleDeclaration').flatMap((node) => {
    const form = formOfNamespace(tree, node);
    return form && !hasIsolatedDeclarations(context.lookup, context.file) ? [namespaceRewrite(tree, form)] : [];
  });
};
