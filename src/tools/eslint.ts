/**
 * ESLint and oxlint, which share the rules that ask for or forbid extensions.
 * https://github.com/import-js/eslint-plugin-import/blob/main/docs/rules/extensions.md
 * https://oxc.rs/docs/guide/usage/linter/rules/import/extensions
 */

import type { Literal } from '../settings-files/literal.ts';
import { partsOf, propertyNamed } from '../settings-files/literal.ts';
import { linting } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { ToolUse } from './core/use.ts';

const RULES = [
  'import/extensions',
  'import-x/extensions',
  'n/file-extension-in-import',
  'node/file-extension-in-import',
];

/** Whether a rule's value forbids an extension. `usual` is the rule's mode when it is given none. */
function forbids(literal: Literal, extension: string, usual: string | undefined): boolean {
  const [level = literal, ...options] = literal.kind === 'list' ? literal.properties.map(({ value }) => value) : [];
  if (level.value === 'off' || level.value === 'allow' || level.value === 0) return false;
  const own = partsOf(literal).flatMap(
    (part) => propertyNamed(part, extension) ?? propertyNamed(part, extension.slice(1)) ?? [],
  );
  const mode = own.at(-1)?.value.value ?? options.find(({ value }) => typeof value === 'string')?.value;
  return (mode ?? usual) === 'never';
}

/** `importMode` is the default of import/extensions, which the two linters differ in. */
function useOf(name: string, setup: PackageSetup, settings: ToolSettings, importMode?: string): ToolUse[] {
  const rules = RULES.flatMap((rule) =>
    settings
      .find(rule)
      .slice(-1)
      .map((literal) => ({ rule, literal })),
  );
  const isInherited = rules.length === 0 && settings.names(/airbnb-typescript/);
  if (rules.length === 0 && !isInherited) return [];
  const use = linting(name, settings.file, [setup.folder], (extension) => {
    const found = rules.find(({ rule, literal }) =>
      forbids(literal, extension, rule.startsWith('import') ? importMode : undefined),
    );
    const rule = isInherited ? RULES[0] : found?.rule;
    const wanted = rule?.startsWith('import') ? '["error", "ignorePackages"]' : '"off"';
    return extension && rule ? { rule, fix: `set the rule to ${wanted}` } : undefined;
  });
  return [use];
}

export const eslint: Tool = {
  programs: /^(eslint|oxlint)$/,
  usesIn: (setup) => [
    ...setup
      .settings(/^(\.eslintrc(\.|$)|eslint\.config\.)/, setup.calls(/^eslint$/), 'eslintConfig')
      .flatMap((settings) => useOf('ESLint', setup, settings, 'never')),
    ...setup
      .settings(/^(\.oxlintrc\.jsonc?$|oxlint\.config\.)/, setup.calls(/^oxlint$/))
      .flatMap((settings) => useOf('oxlint', setup, settings)),
  ],
};
