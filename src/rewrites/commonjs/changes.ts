import type { Context } from '../../planning/context.ts';
import { startOf } from '../../syntax/nodes.ts';
import { overtakenCode } from './order.ts';

export const OVERTAKEN =
  'this code would run after a later import, which it ran before. Move it to a module of its own and import that, or move it below';

/** What a file that tsc compiled to CommonJS would do differently as an ES module. */
export function changesAsModule(context: Context): { offset: number; cause: string }[] {
  const { topThis } = context.facts;
  const overtaken = overtakenCode(context);
  return [
    ...(topThis === undefined
      ? []
      : [
          { offset: topThis, cause: '"this" at the top level is undefined, where it was the exports. Use their names' },
        ]),
    ...(overtaken ? [{ offset: startOf(overtaken.first), cause: OVERTAKEN }] : []),
  ];
}
