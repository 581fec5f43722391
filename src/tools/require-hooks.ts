/**
 * Hooks that teach `require` to compile TypeScript or to follow aliases. None of them takes `./a.js` for a.ts.
 * https://babeljs.io/docs/babel-register
 * https://github.com/swc-project/swc-node#swc-noderegister
 * https://github.com/dividab/tsconfig-paths#how-to-use
 */

import { RERUN } from '../base/fixes.ts';
import { babelRewrites } from './babel.ts';
import { isRelativeText, scriptAskedFor } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { Need, SpecifierEdit } from './core/use.ts';
import { swcRewrites } from './swc.ts';

const COMPILERS = ['@babel/register', '@swc/register', '@swc-node/register', 'esbuild-register', 'sucrase/register'];
const ALIASERS = ['tsconfig-paths', 'module-alias'];

/** The hook that turns `./a.ts` into `./a.js` and then cannot find that, if there is one. */
function rewritingHookOf(setup: PackageSetup): string | undefined {
  if (setup.dependsOn('@babel/register') && babelRewrites(setup)) return '@babel/register';
  return setup.dependsOn('@swc/register') && swcRewrites(setup) ? '@swc/register' : undefined;
}

function ofCompilers(setup: PackageSetup, rewriter: string | undefined, edit: SpecifierEdit): Need[] {
  if (!scriptAskedFor(edit, rewriter ? 'always' : undefined)) return [];
  // Only the hook for ES modules of @swc-node/register has a resolver of its own.
  const hook = rewriter ?? COMPILERS.find((name) => setup.loadsHook(name) && !setup.namesHook(`${name}/esm`));
  const fixes = [rewriter ? 'turn the rewriting of extensions off for that hook' : RERUN.toTs];
  const cause = `${hook} does not follow ./a.js to a.ts`;
  return hook ? [{ kind: 'tool-error', file: setup.manifest.path, cause, fixes }] : [];
}

/** These find the file themselves, before the resolver of ts-node or any other is asked. */
function ofAliasers(setup: PackageSetup, edit: SpecifierEdit): Need[] {
  const asked = scriptAskedFor(edit, undefined)?.text;
  const isAlias = asked !== undefined && !isRelativeText(asked) && !asked.startsWith('#');
  const hook = isAlias && ALIASERS.find((name) => setup.loadsHook(name));
  // Over built output, they find the very file that the alias names.
  return hook && ['ts-node', 'ts-mocha', ...COMPILERS].some((name) => setup.loadsHook(name))
    ? [
        {
          kind: 'tool-error',
          cause: `${hook} does not follow an alias that ends in .js to a.ts`,
          fixes: [RERUN.relative],
        },
      ]
    : [];
}

export const requireHooks: Tool = {
  commonJsHooks: { packages: COMPILERS, pattern: new RegExp(`(${COMPILERS.join('|')})(?!/(esm|loader))`) },
  loaders: [
    { name: 'esbuild-register', hooks: /^esbuild-register(\/loader)?$/, commonJsOnly: /register$/ },
    {
      name: '@swc-node/register',
      hooks: /^@swc-node\/register(\/esm(-register)?)?$/,
      commonJsOnly: /\/register$/,
    },
    { name: 'tsconfig-paths', hooks: /^tsconfig-paths\/register(\.js)?$/ },
  ],
  usesIn(setup) {
    const rewriter = rewritingHookOf(setup);
    const review = (edit: SpecifierEdit): Need[] => [...ofCompilers(setup, rewriter, edit), ...ofAliasers(setup, edit)];
    const hook = COMPILERS.find((name) => setup.dependsOn(name));
    const use = {
      name: hook ?? 'A require hook',
      file: setup.manifest.path,
      inputs: [setup.folder],
      runsScripts: true,
      loader: hook,
    };
    const loadsModules = ['esm', 'loader'].some((mode) => hook && setup.namesHook(`${hook}/${mode}`));
    return [
      { ...use, output: hook ? 'loaded' : 'none', importMetaInModules: loadsModules ? 'all' : undefined, review },
    ];
  },
};
