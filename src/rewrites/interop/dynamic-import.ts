import type * as t from '@babel/types';
import { nameOf } from '../../syntax/nodes.ts';
import { Space } from '../../syntax/scope.ts';
import { accessOf, type Mention } from '../../syntax/tree/mentions.ts';
import type { Tree } from '../../syntax/tree/tree.ts';

export type Access = Pick<Mention, 'members' | 'role' | 'taken'>;

/** What is done with the namespace that `import()` gives, where that can be followed. */
export function accessesOfImport(tree: Tree, offset: number): Access[] {
  const call = tree.callAt(offset);
  const parent = call && tree.parentOf(call);
  const holder = parent && tree.parentOf(parent);
  const through = (id: t.Node | undefined, inside: t.Node): Access[] => {
    if (id?.type === 'ObjectPattern')
      return [
        {
          members: [],
          role: 'destructured',
          taken: id.properties.flatMap((item) => (item.type === 'RestElement' ? [] : (nameOf(item.key) ?? []))),
        },
      ];
    const name = nameOf(id) ?? '';
    const declaration = tree.scopeOf(inside)?.find(name, Space.Value);
    return declaration ? tree.mentionsOf(name, declaration).filter(({ space }) => space === 'value') : [];
  };
  if (parent?.type === 'AwaitExpression') {
    if (holder?.type === 'ExpressionStatement') return [];
    return holder?.type === 'VariableDeclarator' ? through(holder.id, parent) : [accessOf(parent, tree.parentOf)];
  }
  if (parent?.type !== 'MemberExpression' || nameOf(parent.property) !== 'then' || holder?.type !== 'CallExpression')
    return [];
  const [callback] = holder.arguments;
  if (callback?.type !== 'ArrowFunctionExpression' && callback?.type !== 'FunctionExpression') return [];
  const { body, params } = callback;
  return through(params[0], (body.type === 'BlockStatement' ? body.body[0] : undefined) ?? body);
}
