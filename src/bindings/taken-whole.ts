import type { Resolver } from '../resolve/resolver.ts';
import { type Site, Use } from '../syntax/facts.ts';
import { isDeclaration } from '../text/extensions.ts';
import type { Sources } from './sources.ts';

function takesWhole({ kind, statement }: Site): boolean {
  if (!statement || statement.isType) return kind === 'dynamic';
  const isImport = statement.kind === 'import' || statement.kind === 'import-equals';
  return (
    statement.kind === 'export-star' ||
    statement.bindings.some(({ form, uses }) => form === 'namespace' && (!isImport || (uses & ~Use.Type) !== 0))
  );
}

/** The files whose whole namespace some others use at run time. */
export function filesTakenWhole(resolver: Resolver, sources: Sources, importers: Iterable<string>): Set<string> {
  return new Set(
    [...importers].flatMap((file) =>
      (isDeclaration(file) ? [] : (sources.factsOf(file)?.sites ?? [])).filter(takesWhole).flatMap(({ text }) => {
        const found = resolver.resolve(text, resolver.placeOf(file));
        return found.kind === 'file' ? found.path : [];
      }),
    ),
  );
}
