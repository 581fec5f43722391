import path from 'node:path';
import { upgradeTypeScript } from '../../base/fixes.ts';
import type { Context } from '../../context/context.ts';
import type { RuleResult } from '../../context/rule.ts';
import { isBefore } from '../../project/compiler.ts';
import type { Statement } from '../../syntax/facts.ts';
import { isSeparated } from '../types/separate.ts';
import { unsafeIfShown } from './unsafe.ts';

/** The first TypeScript that reads a statement that says `type`, as a whole or inline. */
function versionFor({ kind }: Statement, isWhole: boolean): string {
  if (!isWhole) return '4.5';
  return kind === 'export-star' ? '5.0' : kind === 'import-equals' ? '4.2' : '3.8';
}

/** Holds back the marks that the package's TypeScript cannot parse. */
export function holdBackMarks(context: Context): RuleResult {
  const { config } = context.place;
  const version = config?.compiler().version;
  if (!config || !version || context.settings.unsafe || !isBefore(version, '5.0')) return {};
  const marks = new Map(context.marks);
  let isAnyHeld = false;
  for (const [statement, wanted] of context.marks) {
    if (!statement || statement.isType || (!wanted.isTypeOnly && wanted.types.every(({ isType }) => isType))) continue;
    if (!isBefore(version, versionFor(statement, wanted.isTypeOnly || isSeparated(context, statement)))) continue;
    marks.set(statement, { isTypeOnly: false, types: [], needsNoValue: wanted.isTypeOnly });
    isAnyHeld = true;
  }
  if (!isAnyHeld || context.target.packageFormat?.kind === 'outdated') return { marks };
  const problem = {
    message: `Some "type" keywords were not added, because TypeScript ${version} cannot parse them.`,
    fixes: [upgradeTypeScript(path.dirname(config.path), '5.0'), ...unsafeIfShown(context, ['type-error'])],
  };
  return { marks, requests: [{ kind: 'finding', file: config.path, code: 'would-break', problem }] };
}
