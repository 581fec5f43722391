/** What TypeScript makes of a specifier that ends in `.ts`. */

import path from 'node:path';
import type { Blocker, BlockerKind } from '../../base/blocker.ts';
import { blocker } from '../../base/blocker.ts';
import { type Fix, IGNORE_LINE, RERUN, upgradeTypeScript } from '../../base/fixes.ts';
import type { Context, Reference } from '../../context/context.ts';
import { isBefore } from '../../project/compiler.ts';
import type { Config } from '../../project/tsconfig.ts';
import { rootDirOf } from '../../project/tsconfig.ts';
import { isRelative } from '../../resolve/resolution.ts';
import type { Site } from '../../syntax/facts.ts';
import { followsMissedCall, transformedAround } from '../../syntax/tree/found-by-tsc.ts';
import { formatOfExtension, isDeclaration, isJavaScript, isTypeScript } from '../../text/extensions.ts';
import type { Toolchain } from '../../tools/core/toolchain.ts';

export const ALLOW = 'allowImportingTsExtensions';
export const REWRITE = 'rewriteRelativeImportExtensions';

/** Whether a specifier, as the run leaves it, spells the name of a TypeScript file that runs. */
export function namesTypeScript({ resolution, text }: Reference): boolean {
  return resolution.kind === 'file' && isTypeScript(text) && isTypeScript(resolution.path);
}

/** Whether a configuration has an option under which tsc takes `./a.ts`. */
export function acceptsTypeScript(config: Config, toolchain: Toolchain): boolean {
  const { rewriteRelativeImportExtensions, allowImportingTsExtensions } = config.options;
  return Boolean(
    rewriteRelativeImportExtensions || (allowImportingTsExtensions && toolchain.roleOf(config).onlyChecks),
  );
}

/** Whether the checker resolves a site. */
export function isChecked({ file }: Context, { kind }: Site): boolean {
  return (
    kind === 'static' || kind === 'dynamic' || kind === 'import-equals' || (kind === 'require' && isJavaScript(file))
  );
}

/** Whether the checker takes `.ts` at a site only under one of the two options. */
export function needsOption(context: Context, { site, isErased }: Reference, version: string): boolean {
  if (isDeclaration(context.file)) return false;
  return site.needsOption || (isErased ? isBefore(version, '5.2') : isChecked(context, site));
}

/** The offset between two projects must be the same for their sources as for their output (TS2878). */
function buildsElsewhere(own: Config, other: Config): boolean {
  const outputOf = (config: Config): string =>
    (config.options.outDir ? config.outputs[0] : undefined) ?? rootDirOf(config);
  return path.relative(rootDirOf(own), rootDirOf(other)) !== path.relative(outputOf(own), outputOf(other));
}

/** A kind of specifier in which tsc leaves `.ts`. */
function leftAlone(context: Context, config: Config, kind: BlockerKind, what: string, fix: Fix): Blocker {
  const { programs, show } = context.lookup;
  const uses = programs
    .toolchainOf(config.path)
    .usesOf(config)
    .filter(({ isOnlyDeclared }) => !isOnlyDeclared);
  const use = uses.find(({ output }) => output === 'built') ?? uses.find(({ output }) => output === 'loaded');
  const who = use && use.name !== 'tsc' ? `${use.name} (see ${show(use.file)})` : 'tsc';
  const cause = `${who} compiles with ${show(config.path)}, and does not rewrite .ts in ${what}`;
  return blocker(kind, cause, fix, RERUN.toJs);
}

/** The specifiers that tsc neither rewrites nor accepts under the rewrite option. */
export function whyRejected(context: Context, reference: Reference, config: Config): Blocker | undefined {
  const { resolution, text, site } = reference;
  // A statement that says `type` is rejected like any other.
  if (resolution.kind !== 'file' || site.kind === 'type' || isDeclaration(context.file)) return undefined;
  const { programs, resolver } = context.lookup;
  const rejected = (what: string, fix: Fix): Blocker =>
    leftAlone(context, config, isChecked(context, site) ? 'rejected-extension' : 'unrewritten', what, fix);
  if (isRelative(text)) {
    const owner = programs.ownerOf(config, resolution.path);
    if (!owner || programs.ownerOf(config, context.file) || !buildsElsewhere(config, owner)) return undefined;
    const found = rejected('an import into a project that builds elsewhere', 'import that project by its package name');
    return { ...found, file: config.path };
  }
  if (text.startsWith('#')) return rejected('a # import', 'write a relative path');
  // If this tsconfig cannot resolve the import today, the edit breaks nothing for it.
  if (resolver.resolve(site.text, resolver.placeUnder(config, context.file)).kind !== 'file') return undefined;
  return rejected(
    'an alias or a package path',
    resolution.alias ? RERUN.relative : 'import the package by an entry point',
  );
}

/** The places in which the rewrite option skips a relative specifier. */
export function whyNotRewritten(context: Context, { site, isErased }: Reference, config: Config): Blocker | undefined {
  const { source, file, facts } = context;
  if (isErased || site.isForSources) return undefined;
  const unrewritten = (what: string, fix: Fix = 'use an import there'): Blocker =>
    leftAlone(context, config, 'unrewritten', what, fix);
  if (site.kind === 'require' && !isJavaScript(file)) return unrewritten('require() in a TypeScript file');
  if (site.kind === 'require-resolve') return unrewritten('require.resolve()');
  if (site.kind === 'meta-resolve') return unrewritten('import.meta.resolve()');
  if (site.kind === 'mock') return unrewritten('a mocking call', 'run the tests from their sources');
  if (source.text[site.end] === '`') return unrewritten('a template literal', 'write it in quotes');
  const { version, module, target, definesFields } = context.target.compilerOf(config);
  const built = context.lookup.programs
    .toolchainOf(file)
    .usesOf(config)
    .filter(({ output }) => output === 'built');
  const listing = [module, ...built.map((use) => use.module)].find((one) => /^(umd|amd|system)$/.test(one ?? ''));
  if (listing)
    return {
      ...unrewritten(`the dependencies of a module under "${listing}"`, 'bundle that format'),
      file: config.path,
    };
  if ((site.kind !== 'dynamic' && site.kind !== 'require') || !isBefore(version, '7.0')) return undefined;

  // A flag may lower the target of one build.
  const lowest = Math.min(target, ...built.flatMap((use) => use.target ?? []));
  const keepsJsx = /^(preserve|react-native)$/.test(config.options.jsx ?? '');
  const emit = { target: lowest, definesFields: definesFields && lowest === target, keepsJsx };
  const around = transformedAround(context.tree(), site.start, emit);
  const call = site.kind === 'dynamic' ? 'an import()' : 'a require()';
  if (around)
    return {
      ...unrewritten(`${call} inside ${around} before TypeScript 7`),
      fixes: [`move it to a plain function at the top level`, IGNORE_LINE, RERUN.toJs],
    };
  if (followsMissedCall(context.tree(), site.start, emit))
    return unrewritten(`${call} after one in syntax that it transforms`, 'move it above that one');
  // When TypeScript 5.7 emits ES modules, it does not rewrite an `import()` inside another call, nor any later one.
  if (isBefore(version, '5.8') && module !== 'commonjs')
    return unrewritten('every import() before TypeScript 5.8', upgradeTypeScript(path.dirname(config.path), '5.8'));
  const isForced =
    config.options.moduleDetection === 'force' ||
    config.compiler().module.startsWith('node') ||
    formatOfExtension(file);
  return site.kind === 'dynamic' && !facts.isModule && !isForced
    ? unrewritten('import() in a file that is not a module', 'add "export {}"')
    : undefined;
}
