import type { Context, Reference } from '../../context/context.ts';
import { compiledToRequire, wasModule } from '../../context/module-format.ts';
import { isImported } from '../../context/node-target.ts';
import type { Binding } from '../../syntax/facts.ts';
import { memberImportRewrite } from '../core/import-clause.ts';
import type { Rewriter } from '../core/rewriter.ts';
import { valueMentions } from './mismatches.ts';

/** A member that `require` gave, and that the package's ES module does not have in that place. */
export interface LostMember {
  reference: Reference;
  binding: Binding;
  member: string;
  /** The name under which it can be imported, if any. */
  exported: string | undefined;
}

export function lostMembers(context: Context): LostMember[] {
  const { lookup, place, references } = context;
  if (wasModule(context) || !compiledToRequire(place.config)) return [];
  return references.flatMap((reference) => {
    const { site, resolution, isErased, text } = reference;
    if (isErased || resolution.kind !== 'external' || site.statement?.kind !== 'import' || !isImported(context, site))
      return [];
    return site.statement.bindings.flatMap((binding) => {
      const form = binding.name === 'default' ? 'default' : binding.form;
      const twins = form === 'named' ? undefined : lookup.runtime.twinsOf(text, place.folder);
      if (!twins || form === 'named') return [];
      const members = new Set(
        valueMentions(context, binding).flatMap(({ members, taken }) => members[0] ?? taken ?? []),
      );
      return [...members]
        .filter((member) => twins.lacks(form, member))
        .map((member) => ({ reference, binding, member, exported: twins.exportFor(member) }));
    });
  });
}

/** `--native`: imports by name what only a package's CommonJS had as a member, such as `Server` of ws. */
export const importLostMembers: Rewriter = (context) =>
  !context.target.becomesModule || !context.target.isForNode
    ? []
    : lostMembers(context).map(({ binding, member, exported }) =>
        exported === undefined ? [] : memberImportRewrite(context.tree(), binding, member, exported),
      );
