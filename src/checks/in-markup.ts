import type { CheckContext } from '../context/check.ts';

/** Markup is never edited, so a specifier in it that the run would have changed is reported. */
export function reportInMarkup(context: CheckContext): void {
  const { facts, settings } = context;
  for (const site of facts.component?.inMarkup ?? []) {
    const target = context.resolve(site);
    if (target.kind !== 'file') continue;
    const isInexact = settings.to === 'ts' && (target.spelling ?? site.text) + (target.suffix ?? '') !== site.text;
    if (isInexact || (target.alias && settings.aliases !== 'keep'))
      context.reportAt(site, 'components-skipped', {
        message: `'${site.text}' is in markup, which the codemod does not edit.`,
        fixes: ['correct it by hand'],
        candidates: [target.path],
      });
  }
}
