import { isBefore } from '../../project/compiler.ts';
import type { Statement } from '../../syntax/facts.ts';
import type { Context, Marks } from '../context.ts';

/** The first TypeScript that reads a statement with these marks. */
function versionFor({ kind }: Statement, { isTypeOnly }: Marks): string {
  if (!isTypeOnly) return '4.5';
  return kind === 'export-star' ? '5.0' : kind === 'import-equals' ? '4.2' : '3.8';
}

/** Holds back the marks that the package's TypeScript cannot parse. */
export function holdBackMarks({ marks, place: { config }, settings, requests }: Context): void {
  const version = config?.compiler().version;
  if (!config || !version || settings.unsafe || !isBefore(version, '5.0')) return;
  for (const [statement, wanted] of marks) {
    if (!statement || statement.isType || (!wanted.isTypeOnly && wanted.types.every(({ isType }) => isType))) continue;
    if (!isBefore(version, versionFor(statement, wanted))) continue;
    marks.set(statement, { isTypeOnly: false, types: [], needsNoValue: wanted.isTypeOnly });
    const message = `Some "type" marks are left out, since TypeScript ${version} cannot read them. Upgrade it to 5.0 or later. --unsafe adds them anyway.`;
    requests.reportOnce(config.path, 'would-break', message);
  }
}
