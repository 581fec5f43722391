import { declaredFormat } from '../../planning/module-format.ts';
import { memberImportRewrite } from '../../syntax/rewrites/import-clause.ts';
import { lostMembers } from '../node/lost-members.ts';
import type { Rewriter } from '../rewriter.ts';

/** `--native`: imports by name what only a package's CommonJS had as a member, such as `Server` of ws. */
export const importLostMembers: Rewriter = (context) =>
  declaredFormat(context) !== 'module' || !context.isForNode
    ? []
    : lostMembers(context).map(({ binding, member, exported }) =>
        exported === undefined ? [] : memberImportRewrite(context.tree(), binding, member, exported),
      );
