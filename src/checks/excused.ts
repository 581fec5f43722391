/** An error is something that a person must fix. This turns the others into warnings. */

import path from 'node:path';
import type { Environment } from '../context/context.ts';
import type { FilePlan, PlannedFinding } from '../context/file-plan.ts';
import type { FindingCode } from '../contract/report.ts';
import { fixtureFolderOf } from '../project/fixtures.ts';
import { isInNodeModules, isWithin } from '../project/paths.ts';
import type { Config } from '../project/tsconfig.ts';
import type { ToolUse } from '../tools/core/use.ts';

const ABOUT_IMPORTS: readonly FindingCode[] = ['unresolved', 'ambiguous', 'declaration-only', 'missing-export'];
const TEMPLATES = /^(.*?(?:^|\/)_*(?:templates?|boilerplates?|scaffolds?|blueprints?)_*)\//;
const TYPE_TEST = /\.(test-d|spec-d|tst)\.[cm]?tsx?$|(^|\/)(test-d|dtslint|type-?tests?)\//;
const SUPPRESSED = /@ts-(ignore|expect-error)\b[^\n]*\n[^\n]*$/;

/** The folder of templates or fixtures that a file lies in, if nothing outside that folder compiles or imports the file. */
function unreadFolderOf({ lookup, settings }: Environment, file: string): string | undefined {
  const templates = TEMPLATES.exec(lookup.show(file))?.[1];
  const folder =
    fixtureFolderOf(lookup.manifests, settings.cwd, file) ?? (templates && path.resolve(settings.cwd, templates));
  if (!folder) return undefined;
  const toolchain = lookup.programs.toolchainOf(file);
  // A tsconfig inside the folder is a part of the template. A loader such as ts-node compiles only what is imported.
  const readsAll = ({ output }: ToolUse): boolean => output !== 'loaded';
  const compiles = (config: Config): boolean =>
    !isWithin(folder, config.path) &&
    toolchain.usesOf(config).some(readsAll) &&
    lookup.programs.holds(config, file, readsAll);
  const isCompiled = lookup.programs.configsReading(file).some(compiles);
  return isCompiled || lookup.imports.importedFromOutside(toolchain, folder).has(file) ? undefined : folder;
}

/** Why a finding needs no fix, as a sentence. */
function excuseFor(
  environment: Environment,
  plan: FilePlan,
  { code, offset = 0, wanted = [] }: PlannedFinding,
): string | undefined {
  const { lookup } = environment;
  const isAboutImport = ABOUT_IMPORTS.includes(code);
  if (!isAboutImport && code !== 'parse-error') return undefined;
  const before = plan.source?.text.slice(Math.max(0, offset - 2000), offset) ?? '';
  if (isAboutImport && code !== 'ambiguous' && SUPPRESSED.test(before)) return 'A comment tells tsc to accept that.';
  if (code === 'declaration-only' && TYPE_TEST.test(lookup.show(plan.path)))
    return 'This is a test of types, which nothing runs.';
  if (wanted.some(isInNodeModules)) return 'It leads into node_modules, where the package may not be installed yet.';
  // A rule such as *.js is about build output, and says nothing of a missing source.
  const sourcesAt = (base: string): string[] => [base.replace(/\.([cm]?)js$/, '.$1ts'), `${base}.ts`];
  if (wanted.flatMap(sourcesAt).some(lookup.isUntracked)) return 'Git ignores that path, so it is probably generated.';
  if (code === 'unresolved' && lookup.resolver.placeOf(plan.path).config?.missingBase?.startsWith('.'))
    return 'Its tsconfig extends a file that has not been generated yet.';
  const folder = unreadFolderOf(environment, plan.path);
  return folder && `Nothing compiles or imports this file of ${lookup.show(folder)}.`;
}

/** Where Node is to run a file, what stops it stays an error. */
export function withExcuses(environment: Environment, plan: FilePlan): PlannedFinding[] {
  if (plan.findings.length === 0 || environment.targetOf(plan.path).isForNode) return plan.findings;
  return plan.findings.map((finding) => {
    const note = excuseFor(environment, plan, finding);
    return note ? { ...finding, code: 'left-as-written', note, fixes: [], cause: note } : finding;
  });
}
