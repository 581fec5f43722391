import type { Context } from '../../context/context.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import { isTypeScript } from '../../text/extensions.ts';

/** The uses of a `const enum` that is declared, in this file or for every file, and that no import brings. */
export function unimportedEnums(context: Context): { mention: Mention; file: string }[] {
  const { lookup, place, source, file, facts } = context;
  if (!isTypeScript(file)) return [];
  const isGlobal = (declarer: string): boolean => !lookup.exportsOf(declarer)?.isEsModule;
  const declared = new Map(
    [...(place.config ? lookup.ambient.globalEnumsOf(place.config) : [])].filter(
      ([name, declarer]) => source.text.includes(name) && isGlobal(declarer),
    ),
  );
  for (const { bindings } of facts.statements) for (const { alias } of bindings) declared.delete(alias);
  for (const [name, meanings] of lookup.exportsOf(file)?.table.locals ?? []) {
    if (meanings.some((meaning) => meaning.kind === 'value' && meaning.isAmbient && meaning.form === 'const-enum'))
      declared.set(name, file);
  }
  return [...declared].flatMap(([name, declarer]) =>
    context
      .tree()
      .mentionsOf(name)
      .filter(({ space }) => space === 'value')
      .map((mention) => ({ mention, file: declarer })),
  );
}
