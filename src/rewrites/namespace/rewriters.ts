/** `--erasable`: namespaces, and the aliases of their members. */

import type { Context } from '../../context/context.ts';
import { startOf } from '../../syntax/nodes.ts';
import { hasConstruct, hasIsolatedDeclarations, type Rewriter, shapeOf, typesChanged } from '../core/rewriter.ts';
import { HOLDS_STATE } from '../enum/uses.ts';
import { annotationOf, formOfNamespace, hasLiteral, type NamespaceForm, PRIMITIVE } from './form.ts';
import { aliasRewrites } from './import-aliases.ts';
import { keywordRewrites, namespaceRewrite } from './object.ts';

/** The top level of a script is shared with every other, which may add to its namespaces and use its aliases. */
function isShared(context: Context): boolean {
  return !context.facts.isModule && context.target.format !== 'module';
}

export const rewriteKeywords: Rewriter = (context) =>
  hasConstruct(context, 'module-keyword', 'namespace') ? keywordRewrites(context.tree()) : [];

export const rewriteImportAliases: Rewriter = (context) =>
  hasConstruct(context, 'import-alias') && !isShared(context)
    ? aliasRewrites(
        context.tree(),
        (names) => shapeOf(context.lookup.tracer.local(context.file, names)),
        hasIsolatedDeclarations(context.lookup, context.file),
      )
    : [];

/** A constant's literal widened where it started a variable, and an object's does not. Any file may do that. */
function isWidened({ lookup, file, source }: Context, { name, values }: NamespaceForm): boolean {
  const members = values.flatMap((member) =>
    member.isExported && !annotationOf(member) && hasLiteral([member], PRIMITIVE) ? member.names : [],
  );
  if (members.length === 0) return false;
  const member = `(?:[\\w$]+\\.)*${name}\\.(?:${members.join('|')})`.replace(/(?<=[\w.|:])\$(?!\])/g, '\\$&');
  const target = String.raw`(?:\b(?:let|var|public|private|protected|static)\s+|[(,]\s*|^\s*)[#\w$]+\s*=\s*|\b(?:${HOLDS_STATE.source.slice(1, -1)})\(`;
  const pattern = new RegExp(`(?:${target})${member}\\s*(?:[;,)]|$)`, 'm');
  const toolchain = lookup.programs.toolchainOf(file);
  const packages = lookup.imports.packagesReaching(toolchain, lookup.manifests.ownerOf(file), 'anything');
  const others = [...packages].flatMap((one) => toolchain.sourcesOf(one)).filter((one) => one !== file);
  return [source.text, ...others.map(lookup.textOf)].some((text) => text.includes(`${name}.`) && pattern.test(text));
}

/** A namespace that contains another is rewritten in a later round, after the inner one. */
export const rewriteNamespaces: Rewriter = (context) => {
  if (!hasConstruct(context, 'namespace') || isShared(context)) return [];
  const tree = context.tree();
  return tree.all('TSModuleDeclaration').flatMap((node) => {
    const form = formOfNamespace(tree, node);
    const { lookup, file } = context;
    if (
      !form ||
      hasIsolatedDeclarations(lookup, file) ||
      lookup.modules.isAugmented(file, form.name) ||
      isWidened(context, form)
    )
      return [];
    return { rewrite: namespaceRewrite(tree, form), warning: typesChanged(startOf(node.id)) };
  });
};
