import { type Literal, partsOf, propertyNamed } from '../settings-files/literal.ts';
import { extensionOf } from '../text/extensions.ts';
import type { Tool } from './core/tool.ts';

const RULES = [
  'import/extensions',
  'import-x/extensions',
  'n/file-extension-in-import',
  'node/file-extension-in-import',
];

/** Whether a rule's value forbids an extension. The rule of eslint-plugin-import does so by default. */
function forbids(rule: string, literal: Literal, extension: string): boolean {
  const [level = literal, ...options] = literal.kind === 'list' ? literal.properties.map(({ value }) => value) : [];
  if (level.value === 'off' || level.value === 0) return false;
  const own = partsOf(literal).flatMap(
    (part) => propertyNamed(part, extension) ?? propertyNamed(part, extension.slice(1)) ?? [],
  );
  const mode = own.at(-1)?.value.value ?? options.find(({ value }) => typeof value === 'string')?.value;
  return mode === 'never' || (mode === undefined && rule.startsWith('import'));
}

export const eslint: Tool = {
  programs: /^eslint$/,
  usesIn: (setup) =>
    setup.settings(/^(\.eslintrc(\.|$)|eslint\.config\.)/, setup.calls(/^eslint$/), 'eslintConfig').map((settings) => {
      const { file } = settings;
      const rules = RULES.flatMap((rule) =>
        settings
          .find(rule)
          .slice(-1)
          .map((literal) => ({ rule, literal })),
      );
      const isInherited = rules.length === 0 && settings.names(/airbnb-typescript/);
      return {
        name: 'ESLint',
        file,
        output: 'none',
        inputs: rules.length > 0 || isInherited ? [setup.folder] : [],
        reach: 'workspaces',
        review({ before, after }) {
          const extension = extensionOf(after);
          if (!extension || extension === extensionOf(before)) return [];
          const rule = isInherited ? RULES[0] : rules.find((one) => forbids(one.rule, one.literal, extension))?.rule;
          const wanted = rule?.startsWith('import') ? '["error", "ignorePackages"]' : '"off"';
          return rule
            ? [
                {
                  kind: 'lint',
                  file,
                  message: `The ESLint rule ${rule} forbids the extensions that the specifiers now have.`,
                  fixes: [`set the rule to ${wanted}`],
                },
              ]
            : [];
        },
      };
    }),
};
