/** What the tools of a repository do with each tsconfig. */

import path from 'node:path';
import { isBefore } from '../../project/compiler.ts';
import type { Config } from '../../project/tsconfig.ts';
import type { SpecifierEdit, ToolUse } from './use.ts';
import { isBlocker } from './use.ts';

export interface Role {
  /** Nothing needs scripts from it, so it can take `allowImportingTsExtensions`. */
  onlyChecks: boolean;
  /** It writes scripts to the disk. */
  builds: boolean;
  /** Something needs its declarations. */
  declares: boolean;
  /** A script checks it, or one that extends it, under `--noEmit`. */
  isCheckedByFlag: boolean;
  /** The oldest TypeScript that reads its options. */
  version: string;
  /** The tool that carries that TypeScript, if it is not a package's own. */
  carrier?: ToolUse;
}

/** What is known of a tsconfig beyond its own options. */
export interface ConfigRelations {
  usesOf(config: Config): readonly ToolUse[];
  /** The tsconfig itself, and each one that extends it. */
  extenders: readonly Config[];
  /** Those that have it among their `references`. */
  referrers: readonly Config[];
  /** Its package has a build that the codemod cannot read. */
  hasUnknownBuild: boolean;
}

function older(a: string, b: string): string {
  return isBefore(b, a) ? b : a;
}

export function roleOf(config: Config, around: ConfigRelations): Role {
  const { extenders, referrers, hasUnknownBuild } = around;
  const usesOf = (one: Config): ToolUse[] =>
    around.usesOf(one).filter(({ onlyReads, isOnlyDeclared }) => !onlyReads && !isOnlyDeclared);
  const { noEmit, emitDeclarationOnly, outDir, outFile, composite } = config.options;
  const uses = usesOf(config);
  const has = (output: ToolUse['output']): boolean => uses.some((use) => use.output === output);
  // A tsconfig with an `outDir`, or beside an unknown build, is assumed to emit unless it sets `noEmit` or
  // `emitDeclarationOnly`.
  // A bundler that only transpiles explains an `outDir`, and a base that is not installed may have one.
  const isTranspiled = uses.some(({ onlyTranspiles }) => onlyTranspiles);
  const hasOutput = (Boolean(outDir || outFile) && !(isTranspiled && has('none'))) || config.missingBase !== undefined;
  const emitsNoScripts =
    noEmit || emitDeclarationOnly || (!hasUnknownBuild && (has('declarations') || (has('none') && !hasOutput)));
  const builds = has('built') || (!emitsNoScripts && (hasOutput || hasUnknownBuild));
  // tsc lets a project with no files of its own refer to one that emits nothing.
  const isReferenced = referrers.some((one) => one.inputs.length > 0 || usesOf(one).some(({ addsFile }) => addsFile));
  const declares = has('declarations') || Boolean(composite && isReferenced);
  const isCheckedByFlag = extenders.some(
    (one) => !one.options.noEmit && usesOf(one).some(({ output }) => output === 'none'),
  );
  const carriers = extenders.flatMap(around.usesOf).filter(({ onlyReads }) => onlyReads?.typescript);
  const own = extenders.map(({ compiler }) => compiler().version).reduce(older, config.compiler().version);
  const version = carriers.map(({ onlyReads }) => onlyReads?.typescript ?? own).reduce(older, own);
  const carrier = version === own ? undefined : carriers.find(({ onlyReads }) => onlyReads?.typescript === version);
  // It would need `emitDeclarationOnly`, which tsc refused beside `--noEmit` before 5.6 (TS5053).
  const hasNoEmitConflict = declares && isCheckedByFlag && !noEmit && !emitDeclarationOnly && isBefore(version, '5.6');
  const mustEmit = builds || hasNoEmitConflict || uses.some(({ needsEmit }) => needsEmit);
  const onlyChecks = !mustEmit && Boolean(emitsNoScripts || uses.every(({ onlyTranspiles }) => onlyTranspiles));
  return { onlyChecks, builds, declares, isCheckedByFlag, version, carrier };
}

/** Whether one of some tools would break on `./a.ts` once a tsconfig rewrites that to `./a.js`. */
export function refusesRewriting(config: Config, uses: readonly ToolUse[]): boolean {
  const target = path.join(path.dirname(config.path), 'a.ts');
  const edit: SpecifierEdit = { file: target, kind: 'static', before: './a', after: './a.ts', target, isErased: false };
  return uses
    .flatMap(({ review }) => review?.(edit) ?? [])
    .some((need) => need.ifRewritten && (isBlocker(need) || (need.kind === 'setting' && need.whyNotEditable)));
}
