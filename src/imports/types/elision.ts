/** What tsc did with a file's imports under its options. */

import type { Context } from '../../context/context.ts';
import type { CompilerOptions, Config } from '../../project/tsconfig.ts';
import { type Jsx, Use } from '../../syntax/facts.ts';

export interface Elision {
  /** Imports that were used only as types, or not at all, were dropped. */
  dropsUnused: boolean;
  /** Every import statement loaded its module, even one of types alone. */
  keepsStatements: boolean;
  /** The uses that reach the emitted code if the name is a value. */
  emittedUses: number;
  /** Each file had to compile alone, so an export that does not say `type` is a value. */
  isIsolated: boolean;
  /** The names that JSX calls. */
  factories: string[];
}

function factoriesOf(options: CompilerOptions, pragmas: Jsx['pragmas'], hasFragment: boolean): string[] {
  const asksForAutomatic = /^react-jsx/i.test(options.jsx ?? '') || options.jsxImportSource || pragmas.jsximportsource;
  const isAutomatic = pragmas.jsxruntime ? pragmas.jsxruntime === 'automatic' : asksForAutomatic;
  // A pragma names a factory for a reason, even where tsc would pass it over.
  const fallback = isAutomatic ? undefined : (options.jsxFactory ?? options.reactNamespace ?? 'React');
  const fragment = pragmas.jsxfrag ?? (fallback && (options.jsxFragmentFactory ?? fallback));
  return [pragmas.jsx ?? fallback, hasFragment ? fragment : undefined].flatMap((name) => name?.split('.')[0] ?? []);
}

function elisionUnder(config: Config | undefined, jsx: Jsx | undefined): Elision {
  const options = config?.options ?? {};
  const keepsStatements =
    !options.verbatimModuleSyntax && /^(preserve|error)$/i.test(options.importsNotUsedAsValues ?? '');
  let emittedUses: number = Use.Export;
  if (options.emitDecoratorMetadata || config?.error) emittedUses |= Use.Metadata;
  // swc and Babel write metadata by settings of their own.
  else if (options.experimentalDecorators) emittedUses |= Use.Metadata | Use.NullableMetadata;
  // Unset, `strict` is on in TypeScript 6 and off before it. Keeping the import is right for both.
  if (emittedUses & Use.Metadata && !(options.strictNullChecks ?? options.strict)) emittedUses |= Use.NullableMetadata;
  if (config && config.compiler().target < 2015) emittedUses |= Use.AsyncReturn;
  return {
    dropsUnused: !config?.error && !options.verbatimModuleSyntax && !options.preserveValueImports && !keepsStatements,
    keepsStatements,
    emittedUses,
    isIsolated: Boolean(options.verbatimModuleSyntax || options.isolatedModules),
    factories: jsx
      ? [jsx.pragmas, jsx.openingPragmas].flatMap((pragmas) => factoriesOf(options, pragmas, jsx.hasFragment))
      : [],
  };
}

/** An import stays if the file's own configuration keeps it, or one beside that, such as tsconfig.build.json. */
export function elisionOf({ place: { config }, facts: { jsx, component, sites }, lookup, file }: Context): Elision {
  const elision = elisionUnder(config, jsx);
  // Angular injects by a parameter's type under either kind of decorators, and looks past `null`.
  if (sites.some(({ text }) => text.startsWith('@angular/')))
    elision.emittedUses |= Use.Metadata | Use.NullableMetadata;
  // Markup can use any import.
  if (component) elision.dropsUnused = false;
  for (const sibling of config ? lookup.siblingsOf(config) : []) {
    if (!sibling.includes(file)) continue;
    const other = elisionUnder(sibling, sibling.options.jsx ? jsx : undefined);
    elision.dropsUnused &&= other.dropsUnused;
    elision.keepsStatements ||= other.keepsStatements;
    elision.emittedUses |= other.emittedUses;
    elision.factories.push(...other.factories);
  }
  return elision;
}
