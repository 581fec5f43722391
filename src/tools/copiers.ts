/**
 * Sucrase, `bun build --no-bundle`, builder-bob, Nuxt's module builder, and the bundlers of declarations.
 * https://callstack.github.io/react-native-builder-bob/build#esm
 * https://github.com/nuxt/module-builder#project-structure
 * https://github.com/alangpierce/sucrase#usage
 * https://bun.com/docs/bundler
 * https://github.com/TypeStrong/dts-bundle
 */

import path from 'node:path';
import { type Literal, literalAt, stringsIn } from '../settings-files/literal.ts';
import { isTypeScript } from '../text/extensions.ts';
import { switchOf } from './commands/words.ts';
import { evidenceOf } from './core/evidence.ts';
import { copying } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolUse } from './core/use.ts';

/** They join tsc's declarations by their text, and look for a.ts.d.ts. */
const DECLARATION_BUNDLERS = ['dts-bundle', 'dts-generator', 'npm-dts'];

/** A target of scripts copies specifiers, unless it has `"esm": true`. */
function bobUses(setup: PackageSetup): ToolUse[] {
  return setup.settings(/^bob\.config\./, [], 'react-native-builder-bob').flatMap((settings) => {
    const targets = settings.find('targets').flatMap(({ properties }) => properties.map(({ value }) => value));
    const copies = (target: Literal): boolean =>
      /^(commonjs|module)$/.test(stringsIn(target)[0] ?? '') && literalAt(target, ['1', 'esm'])?.value !== true;
    const source = path.resolve(setup.folder, settings.paths('source')[0] ?? '.');
    const remedy = 'give each of its targets "esm": true';
    return targets.some(copies) ? copying('react-native-builder-bob', settings.file, [source], remedy) : [];
  });
}

/** Small tools that take specifiers as they are, and have no setting for that. */
export const copiers: Tool = {
  programs: /^(sucrase|dts-bundle|dts-generator|npm-dts|bob|nuxt-module-build)$/,
  usesIn(setup) {
    const file = setup.manifest.path;
    const unbundled = setup.calls(/^bun$/).filter((call) => switchOf(call, '--no-bundle'));
    return [
      ...setup.calls(/^sucrase$/).map((call) => copying('Sucrase', file, setup.inputsOf(call))),
      ...unbundled.map((call) => copying('bun build --no-bundle', file, setup.inputsOf(call))),
      ...bobUses(setup),
      ...setup
        .calls(/^nuxt-module-build$/)
        .slice(0, 1)
        .map(() => copying("Nuxt's module builder", file, [path.join(setup.folder, 'src/runtime')])),
      ...DECLARATION_BUNDLERS.filter(
        (name) => setup.dependsOn(name) && evidenceOf(setup, new RegExp(`${name}(?!-)`)),
      ).map(
        (name): ToolUse => ({
          name,
          file,
          output: 'copied',
          inputs: [setup.folder],
          review: ({ before, after }) =>
            before !== after && isTypeScript(after)
              ? [
                  {
                    kind: 'tool-error',
                    file,
                    cause: `tsc leaves .ts in declarations, which ${name} does not follow`,
                    fixes: ['bundle the declarations with rollup-plugin-dts'],
                  },
                ]
              : [],
        }),
      ),
    ];
  },
};
