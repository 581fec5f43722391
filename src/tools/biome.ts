/**
 * Biome's useImportExtensions wants a relative import to have its file's extension, unless its options name another.
 * https://biomejs.dev/linter/rules/use-import-extensions/
 */

import type { Literal } from '../settings-files/literal.ts';
import { literalAt } from '../settings-files/literal.ts';
import { emittedName, extensionOf } from '../text/extensions.ts';
import { isRelativeText, linting } from './core/needs.ts';
import type { Tool } from './core/tool.ts';

const RULE = 'useImportExtensions';

/** The option that makes the rule want another extension than a file's own, with that extension. */
function overrideOf(rule: Literal, target: string): { option: string; extension: string } | undefined {
  const mapped = literalAt(rule, ['options', 'extensionMappings', extensionOf(target).slice(1)])?.value;
  if (typeof mapped === 'string') return { option: 'extensionMappings', extension: `.${mapped}` };
  const isForced = literalAt(rule, ['options', 'forceJsExtensions'])?.value === true;
  return isForced ? { option: 'forceJsExtensions', extension: extensionOf(emittedName(target, false)) } : undefined;
}

export const biome: Tool = {
  programs: /^biome$/,
  usesIn: (setup) =>
    setup.settings(/^\.?biome\.jsonc?$/, []).flatMap((settings) =>
      settings
        .find(RULE)
        .filter((rule) => (literalAt(rule, ['level']) ?? rule).value !== 'off')
        .map((rule) =>
          linting('Biome', settings.file, [setup.folder], (extension, { after, target }) => {
            const override = overrideOf(rule, target);
            if (!isRelativeText(after) || extension === (override?.extension ?? extensionOf(target))) return undefined;
            return { rule: RULE, fix: override ? `remove its option "${override.option}"` : 'turn the rule off' };
          }),
        ),
    ),
};
