/**
 * Angular's builders, and ng-packagr for libraries.
 * https://angular.dev/reference/configs/workspace-config
 */

import path from 'node:path';
import { RERUN } from '../base/fixes.ts';
import type { Config } from '../project/tsconfig.ts';
import { literalAt, stringsIn } from '../settings-files/literal.ts';
import { isSource, isTypeScript } from '../text/extensions.ts';
import { flagOf } from './commands/words.ts';
import { copying, scriptAskedFor } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { Need, SpecifierEdit, ToolUse } from './core/use.ts';

/** The builders that bundle with esbuild, which follows `./a.js` to a.ts. The others have a webpack that does not. */
const WITH_ESBUILD = /^@angular\/build:|:(application|browser-esbuild)$/;

/** Since 20 it bundles declarations, and until 22.2 it finds them only from a specifier with no extension. */
function ofLibrary(setup: PackageSetup, file: string, { before, after }: SpecifierEdit): Need[] {
  if (before === after || !isSource(after) || setup.versionIn('ng-packagr', '<20.0.0 || >=22.2.0')) return [];
  const cause = 'ng-packagr before 22.2 cannot follow an extension in the declarations that it bundles';
  return [{ kind: 'tool-error', file, cause, fixes: ['upgrade ng-packagr', 'pass --ignore for the library'] }];
}

function reviewOf(file: string, builder: string, config: Config, replaced: string[], edit: SpecifierEdit): Need[] {
  const { before, after, target } = edit;
  if (before === after) return [];
  // TypeScript refuses to rewrite a name that leads to another file (TS2876).
  if (isTypeScript(after) && replaced.includes(target))
    return [
      {
        kind: 'tool-error',
        cause: `Angular's "fileReplacements" put another file in its place, which tsc refuses for a .ts specifier`,
        fixes: [RERUN.toJs],
      },
    ];
  if (WITH_ESBUILD.test(builder) || !scriptAskedFor(edit, config)) return [];
  const cause = `Angular's webpack builder "${builder.replace(/.*:/, '')}" does not follow ./a.js to a.ts`;
  return [{ kind: 'tool-error', file, cause, fixes: ['move to the builders of @angular/build'] }];
}

/** The targets in angular.json, or in a project.json of Nx. Their paths start at `root`. */
function usesOf(setup: PackageSetup, file: string, root: string): ToolUse[] {
  const settings = setup.read(file);
  const replaced = settings.paths('replace').map((name) => path.resolve(root, name));
  return settings
    .find('architect', 'targets')
    .flatMap(({ properties }) => properties)
    .flatMap(({ value: target }) => {
      const builder = String((literalAt(target, ['builder']) ?? literalAt(target, ['executor']))?.value);
      const given =
        /angular/.test(builder) && !/lint/.test(builder)
          ? stringsIn(target).filter((text) => /tsconfig[^/]*\.json$/.test(text))
          : [];
      return [...new Set(given)]
        .flatMap((name) => setup.config(root, name) ?? [])
        .map((config): ToolUse => {
          const review = (edit: SpecifierEdit): Need[] =>
            /ng-packagr|:package$/.test(builder)
              ? ofLibrary(setup, file, edit)
              : reviewOf(file, builder, config, replaced, edit);
          return { name: 'Angular', file, config, output: 'loaded', inputs: [], needsEmit: true, review };
        });
    });
}

export const angular: Tool = {
  programs: /^(ng|ng-packagr)$/,
  usesIn(setup) {
    const { folder, manifest, project } = setup;
    const isNx = setup.named(/^nx\.json$/).length > 0 && setup.dependsOn('@angular/core');
    const files = isNx ? project.tree.below(folder).flatMap((below) => setup.named(/^project\.json$/, below.path)) : [];
    const libraries = setup.calls(/^ng-packagr$/).map((call): ToolUse => {
      const given = flagOf(call, '--config', '-c');
      const config = given ? setup.config(call.cwd, given) : undefined;
      const file = manifest.path;
      const own = copying('ng-packagr', file, [folder], 'give it your tsconfig with --config');
      if (!config)
        return { ...own, review: (edit) => [...ofLibrary(setup, file, edit), ...(own.review?.(edit) ?? [])] };
      return {
        name: 'Angular',
        file,
        config,
        output: 'built',
        inputs: [],
        review: (edit) => ofLibrary(setup, file, edit),
      };
    });
    return [
      ...[...setup.named(/^angular\.json$/), ...files].flatMap((file) => usesOf(setup, file, folder)),
      ...libraries,
    ];
  },
};
