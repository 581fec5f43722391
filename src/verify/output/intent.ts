/** The imports of packages that the edits of a run mean to add to the built output, or to take out of it. */

import type { FilePlan } from '../../context/file-plan.ts';
import { scanSpecifiers } from '../../syntax/scan-specifiers.ts';

export interface Intent {
  mayAppear: ReadonlySet<string>;
  mayVanish: ReadonlySet<string>;
}

/** Compilers import their helpers from these, and the rewrite option needs one more. */
export const HELPERS = /^(tslib|@swc\/helpers|@babel\/runtime|@oxc-project\/runtime)(\/|$)/;
/** Bundlers import these to stand in for `import.meta` or for `require`, once code has been rewritten to use them. */
const SHIMS = ['module', 'path', 'url'];

/** What a specifier names, whatever its spelling: `node:fs` is `fs`, and `lodash/get.js` is `lodash/get`. */
export function stemOf(specifier: string): string {
  return specifier.replace(/^node:|(\/index)?(\.d)?(\.([cm]?[jt]sx?|json))?$/g, '');
}

export function intentOf(plans: readonly FilePlan[]): Intent {
  const [mayAppear, mayVanish] = [new Set<string>(), new Set<string>()];
  const note = (into: Set<string>, specifiers: readonly string[]): void => {
    for (const specifier of specifiers) into.add(stemOf(specifier));
  };
  for (const { source, edits } of plans) {
    const text = source?.text ?? '';
    for (const { kind, start, end, text: added } of edits) {
      const removed = text.slice(start, end);
      if (kind === 'specifier' && stemOf(removed) !== stemOf(added)) {
        note(mayVanish, [removed]);
        note(mayAppear, [added]);
      } else if (kind === 'type') {
        // A statement that now says `type` loads nothing. Its specifier is the next one.
        note(mayVanish, scanSpecifiers(text.slice(start, text.indexOf('from', end) + 300)).slice(0, 1));
      } else if (kind === 'syntax' || kind === 'create') {
        note(mayVanish, [...scanSpecifiers(removed), ...SHIMS]);
        note(mayAppear, [...scanSpecifiers(added), ...SHIMS]);
      }
    }
  }
  return { mayAppear, mayVanish };
}
