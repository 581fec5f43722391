import type { Context } from '../../context/context.ts';
import type { Statement } from '../../syntax/facts.ts';
import { skipTrivia } from '../../text/trivia.ts';
import { rewriteLiteral } from '../specifiers/literal.ts';

/** How a second statement beside this one ends: ` from '…'` as the run leaves it, if it has that, and its semicolon. */
export function closing({ source, references }: Context, { site, bindings, end }: Statement): string {
  const last = site?.end ?? source.text.indexOf('}', skipTrivia(source.text, bindings.at(-1)?.end ?? 0));
  // Without semicolons, one that opens the next line is not this statement's style.
  const semicolon = /^[^\r\n]*;$/.test(source.text.slice(last + 1, end)) ? ';' : '';
  if (!site) return semicolon;
  const literal = rewriteLiteral(source, site, references.find((one) => one.site === site)?.text ?? site.text);
  const quote = source.text[site.end];
  return ` from ${quote}${literal}${quote}${semicolon}`;
}
