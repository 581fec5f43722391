import {
  emittedName,
  extensionOf,
  isFoundWithoutExtension,
  isJavaScript,
  withoutExtension,
} from '../text/extensions.ts';
import type { FileResolution, Place } from './resolution.ts';
import type { Resolver } from './resolver.ts';

type SpellingStyle = 'ts' | 'js' | 'none';

interface Spelling {
  /** The specifier that names the real file. */
  exact: string;
  written: string;
  style: SpellingStyle;
  /** tsc adds no extension and no index at this site. */
  needsExtension: boolean;
}

/** The forms of a specifier in a style, the best first. */
function formsOf({ exact, written, style, needsExtension }: Spelling, target: FileResolution, place: Place): string[] {
  const emitted = emittedName(exact, place.config?.options.jsx === 'preserve');
  if (style === 'js' || needsExtension || target.route === 'mapping' || !isFoundWithoutExtension(exact))
    return [emitted];
  const stem = withoutExtension(exact);
  const forms = [stem.replace(/\/index$/, ''), stem, emitted];
  // A folder with a `main` is shorter still.
  if (!extensionOf(written) && !target.isCaseCorrected && written.length < (forms[0] ?? '').length)
    forms.unshift(written);
  return forms;
}

/** The specifier in the wanted style, or nothing if each of its forms would reach another file. */
export function spell(
  resolver: Resolver,
  place: Place,
  target: FileResolution,
  spelling: Spelling,
): string | undefined {
  if (spelling.style === 'ts') return spelling.exact;
  return formsOf(spelling, target, place).find((form) => {
    if (form === spelling.exact) return true;
    const found = resolver.resolve(form, place);
    // tsc knows nothing of `--prefer js`: it would take the TypeScript file.
    return (
      found.kind === 'file' &&
      found.path === target.path &&
      !found.isCaseCorrected &&
      !(found.isPreferred && isJavaScript(found.path))
    );
  });
}
