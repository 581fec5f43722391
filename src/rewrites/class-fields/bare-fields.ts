import type * as t from '@babel/types';
import type { Context } from '../../context/context.ts';
import { endOf, spanOf, startOf } from '../../syntax/nodes.ts';
import { readOutline, type Tree } from '../../syntax/tree/tree.ts';
import { hasJsxExtension, isTypeScript } from '../../text/extensions.ts';
import { overlapsAny } from '../../text/splices.ts';
import { exposedFields, fieldName } from '../core/classes.ts';
import type { Rewrite } from '../core/layout.ts';
import { mayIntercept } from './inherited.ts';

/** Writes `declare`, which takes neither `override` nor `!`, before a field that Node would otherwise define. */
export function fieldRewrite({ text }: Tree, field: t.ClassProperty): Rewrite {
  const modifiers = { start: startOf(field), end: startOf(field.key) };
  const mark = text.indexOf('!', endOf(field.key));
  return [
    { ...modifiers, text: `declare ${text.slice(modifiers.start, modifiers.end).replace(/\boverride\s+/, '')}` },
    ...(field.definite ? [{ start: mark, end: mark + 1, text: '' }] : []),
  ];
}

/** How tsc compiled the file, if it has fields for which that matters. */
function compilerFor({
  facts,
  file,
  place: { config },
}: Context): { definesFields: boolean; target: number } | undefined {
  return facts.hasTellingFields && isTypeScript(file) && config && !config.error ? config.compiler() : undefined;
}

/** Most files have no such field, which the outline shows without a parse by Babel. */
function fieldsIn({ file, source, tree }: Context, find: (tree: Tree) => t.ClassProperty[]): t.ClassProperty[] {
  const outline = readOutline(file, source.text);
  return outline && find(outline).length === 0 ? [] : find(tree());
}

/** The fields for which tsc emitted nothing, where it would change behaviour if Node defined them as `undefined`. */
export function gainedFields(context: Context): t.ClassProperty[] {
  const compiler = compilerFor(context);
  if (!compiler) return [];
  const { definesFields, target } = compiler;
  // Below ES2022, tsc leaves out a static one even where it defines the others.
  if (definesFields && (target >= 2022 || !context.source.text.includes('static'))) return [];
  return fieldsIn(context, (tree) => {
    const isIntercepted = (owner: t.Class, name: string): boolean =>
      isForStripping(context) && mayIntercept(context, owner, name, tree);
    return exposedFields(tree, isIntercepted).filter((field) => field.static || !definesFields);
  });
}

/** Node runs neither decorators nor JSX, so such a file keeps its compiler, which goes on assigning. */
function isForStripping({ file, facts }: Context): boolean {
  return !hasJsxExtension(file) && facts.constructs.every(({ construct }) => construct !== 'decorator');
}

/** The fields with an initializer that tsc assigned, and that would hide something of a base once Node defines them. */
export function hidingFields(context: Context): t.ClassProperty[] {
  if (compilerFor(context)?.definesFields !== false || !isForStripping(context)) return [];
  return fieldsIn(context, (tree) =>
    tree
      .all('ClassDeclaration', 'ClassExpression')
      .flatMap((owner) =>
        owner.body.body.filter(
          (member): member is t.ClassProperty =>
            member.type === 'ClassProperty' &&
            Boolean(member.value) &&
            !member.static &&
            !overlapsAny(spanOf(member), context.facts.ignored) &&
            mayIntercept(context, owner, fieldName(member), tree),
        ),
      ),
  );
}
