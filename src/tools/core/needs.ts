/** The needs that several tools share. */

import type { Blocker } from '../../base/blocker.ts';
import { type Fix, RERUN } from '../../base/fixes.ts';
import type { Config } from '../../project/tsconfig.ts';
import { emittedName, extensionOf, isJavaScript, isTypeScript } from '../../text/extensions.ts';
import type { Need, SpecifierEdit, ToolUse } from './use.ts';

export function isRelativeText(text: string): boolean {
  return /^\.\.?(\/|$)/.test(text);
}

/** Whether a specifier that runs has the name of its TypeScript file, from this run or from an earlier one. */
export function loadsTypeScript({ after, isErased }: SpecifierEdit): boolean {
  return !isErased && isTypeScript(after);
}

/** Whether a specifier that runs gains the name of its TypeScript file. */
export function gainsTypeScript({ before, after, isErased }: SpecifierEdit): boolean {
  return !isErased && isTypeScript(after) && !isTypeScript(before);
}

/** What turns `./a.ts` into `./a.js` before a tool resolves it: TypeScript under a configuration, or another compiler. */
export type Rewriting = Config | 'always' | undefined;

/** The name of a script that a tool will be asked for in place of a TypeScript file. */
export function scriptAskedFor(
  edit: SpecifierEdit,
  rewriting: Rewriting,
): { text: string; ifRewritten: boolean } | undefined {
  const { after, target, isErased } = edit;
  if (isErased || !isTypeScript(target)) return undefined;
  if (isJavaScript(after)) return { text: after, ifRewritten: false };
  if (!rewriting || !isRelativeText(after) || !isTypeScript(after)) return undefined;
  const keepsJsx = rewriting !== 'always' && rewriting.options.jsx === 'preserve';
  return { text: emittedName(after, keepsJsx), ifRewritten: rewriting !== 'always' };
}

export function purposeOf(asked: string, { target }: SpecifierEdit): string {
  return `follow ./a${extensionOf(asked)} to a${extensionOf(asked) === '.js' ? '.ts' : extensionOf(target)}`;
}

/** The review of a tool that does not follow `./a.js` to a.ts, and has no setting for that. */
export function refusingScripts(name: string, file: string): ToolUse['review'] {
  const limit: Need = {
    kind: 'tool-error',
    file,
    cause: `${name} does not follow ./a.js to a.ts`,
    fixes: [RERUN.toTs],
  };
  return (edit) => (scriptAskedFor(edit, undefined) ? [limit] : []);
}

/** A linter. `conflictOf` names the rule that forbids a specifier's new extension, and how to set that rule. */
export function linting(
  name: string,
  file: string,
  inputs: string[],
  conflictOf: (extension: string, edit: SpecifierEdit) => { rule: string; fix: string } | undefined,
): ToolUse {
  const review = (edit: SpecifierEdit): Need[] => {
    const extension = extensionOf(edit.after);
    const conflict = extension === extensionOf(edit.before) ? undefined : conflictOf(extension, edit);
    if (!conflict) return [];
    const message = `The ${name} rule ${conflict.rule} forbids the spelling that the specifiers now have.`;
    return [{ kind: 'lint', file, message, fixes: [conflict.fix] }];
  };
  return { name, file, output: 'none', inputs, reach: 'workspaces', review };
}

/** A tool that writes each file with its specifiers as they are. */
export function copying(name: string, file: string, inputs: string[], ...own: Fix[]): ToolUse {
  const [cause, fixes] = [`${name} copies specifiers into its output as they are`, [...own, RERUN.toJs]];
  const review = (edit: SpecifierEdit): Need[] =>
    gainsTypeScript(edit) ? [{ kind: 'unrewritten', file, cause, fixes }] : [];
  return { name, file, output: 'copied', inputs, review };
}

/** A tool that writes each file, and rewrites `.ts` only in the relative specifiers of some kinds of import. */
export function rewriting(name: string, file: string, inputs: string[], kinds: SpecifierEdit['kind'][]): ToolUse {
  const review = (edit: SpecifierEdit): Need[] => {
    const isRelative = isRelativeText(edit.after);
    if (!gainsTypeScript(edit) || (isRelative && (kinds.includes(edit.kind) || edit.kind === 'mock'))) return [];
    const cause = `${name} does not rewrite .ts in ${isRelative ? 'this form of import' : 'an alias'}`;
    const fixes = [isRelative ? 'use an import statement' : RERUN.relative, RERUN.toJs];
    return [{ kind: 'unrewritten', cause, fixes }];
  };
  return { name, file, output: 'copied', inputs, review };
}

export function followsType(name: string): Blocker {
  return {
    kind: 'different-result',
    cause: `"type": "module" would change the format or the file names of what ${name} writes`,
    fixes: ['switch that build to ES modules by hand'],
  };
}

export function uncheckedAsModule(name: string): Blocker {
  return {
    kind: 'unknown',
    cause: `the codemod cannot tell whether ${name} works under "type": "module"`,
    fixes: ['add that field by hand, check the build, and run again'],
  };
}
