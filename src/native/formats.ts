/** `--native`: whether each CommonJS package switches to ES modules or keeps its format. */

import path from 'node:path';
import { indexBy } from '../base/append.ts';
import type { Placed } from '../base/blocker.ts';
import { once } from '../base/memoize.ts';
import type { FindingCode } from '../contract/report.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import { needsCompiler } from '../planning/module-format.ts';
import type { Kept, Outdated, PackageFormat } from '../planning/package-format.ts';
import type { Verdict } from '../planning/verdict.ts';
import { isBefore } from '../project/compiler.ts';
import type { Manifest } from '../project/manifests.ts';
import { isRelative } from '../resolve/resolution.ts';
import { formatOfExtension, isSource, isTypeScript } from '../text/extensions.ts';
import type { NodeCommand } from '../tools/core/node-commands.ts';
import { gainsInterop, runsAsKept } from './keep-format.ts';
import { configsOfPackage, type NativeRun, type Package } from './native-run.ts';
import { type Proposal, proposeSwitch, withCommands } from './whole-package.ts';

export interface Decision extends Package {
  /** The switch, with what stands against it. Absent if it is out of the question. */
  proposal: Proposal | undefined;
  /** Whether Node could run all its sources with no switch. */
  runsAsKept: () => boolean;
  gainsInterop: () => boolean;
}

const UNDECIDED: Kept = { kind: 'kept', gainsInterop: true, obstacles: [], isPublished: false };

function packagesOf({ planned, lookup }: NativeRun, commands: readonly NodeCommand[]): Package[] {
  const { ownerOf } = lookup.manifests;
  const manifests = new Set(
    [...planned].flatMap((file) => (isTypeScript(file) && !formatOfExtension(file) && ownerOf(file)) || []),
  );
  const commandsIn = indexBy(commands, ({ manifest }) => [manifest]);
  return [...manifests]
    .filter(({ error }) => !error)
    .map((manifest) => ({
      manifest,
      files: lookup.programs.toolchainOf(manifest.path).sourcesOf(manifest).filter(isSource),
      commands: [...commandsIn(manifest)],
    }));
}

function outdatedOf(run: NativeRun, own: Package): Outdated | undefined {
  const { lookup, planned, settings } = run;
  const version = lookup.versionOf('typescript', own.manifest.folder);
  if (!version || !isBefore(version, '5.7') || settings.unsafe) return undefined;
  const files = own.files.filter(
    (file) => planned.has(file) && lookup.factsOf(file)?.sites.some(({ text }) => isRelative(text)),
  );
  const roles = configsOfPackage(run, { ...own, files }).map(lookup.programs.toolchainOf(own.manifest.path).roleOf);
  const wanted = roles.every(({ onlyChecks }) => onlyChecks) ? '5.0' : '5.7';
  return roles.some((role) => isBefore(role.version, wanted)) ? { kind: 'outdated', version, wanted } : undefined;
}

function maySwitch({ settings, lookup, planned, project }: NativeRun, { files }: Package): boolean {
  if (settings.build || settings.follow) return settings.build === 'esm';
  return !files.some((file) => {
    if (!planned.has(file) || !isTypeScript(file) || lookup.roles.isTest(file)) return false;
    const facts = lookup.factsOf(file);
    // A folder of sources that has its own "type": "module" shows that the build is meant to stay CommonJS.
    return (
      (facts && needsCompiler(file, facts)) || project.manifests.scopeOf(path.dirname(file))?.fields.type === 'module'
    );
  });
}

/** The first that fits, in the order of docs/node.md. */
function formatOf({ settings }: NativeRun, decision: Decision): PackageFormat {
  const { proposal } = decision;
  const { obstacles = [], isPublished = false } = proposal ?? {};
  const isClear = obstacles.length === 0;
  const kept = (): Kept => ({
    kind: 'kept',
    gainsInterop: decision.gainsInterop(),
    obstacles,
    isPublished,
  });
  if (!proposal) return kept();
  const { format, changesTools, movesFiles } = proposal;
  const isPlain = !changesTools && !movesFiles;
  if (settings.build === 'esm') return isClear || settings.unsafe ? format : kept();
  if (isClear && !isPublished && (settings.scripts ? !changesTools : isPlain)) return format;
  if (decision.runsAsKept()) return kept();
  return (isClear && (!isPublished || isPlain)) || settings.unsafe ? format : kept();
}

/** Decides from the facts of the files, before any of them is planned. */
export function decideFormats(run: NativeRun, commands: readonly NodeCommand[]): Decision[] {
  const packages = packagesOf(run, commands).filter((own) => {
    const format = outdatedOf(run, own) ?? (own.manifest.fields.type === 'module' ? undefined : UNDECIDED);
    if (format) run.formats.set(own.manifest, format);
    return format === UNDECIDED;
  });
  const decisions = packages.map(
    (own): Decision => ({
      ...own,
      proposal: maySwitch(run, own) ? proposeSwitch(run, own) : undefined,
      runsAsKept: once(() => runsAsKept(run, own)),
      gainsInterop: once(() => gainsInterop(run, own)),
    }),
  );
  for (const decision of decisions) run.formats.set(decision.manifest, formatOf(run, decision));
  return decisions;
}

/** Findings that leave code which worked as CommonJS, and would not as an ES module. */
const FATAL: readonly FindingCode[] = [
  'ambiguous',
  'platform-variants',
  'declaration-only',
  'build-relative',
  'would-break',
  'node-alias',
  'node-json',
  'node-interop',
  'node-module-format',
];

function obstaclesIn({ settings, lookup }: NativeRun, { path: file, held, findings, isJudged }: FilePlan): Placed[] {
  if (formatOfExtension(file) || lookup.manifests.scopeOf(path.dirname(file))?.fields.type === 'module') return [];
  // A name that a module lacks was undefined, and now stops its importer from loading. That code is broken already.
  const codes = settings.build === 'esm' || !isJudged ? FATAL : [...FATAL, 'missing-export'];
  return [
    ...held.map((one) => ({ ...one, cause: `'${one.specifier}' cannot be corrected: ${one.cause}` })),
    ...findings
      .filter(
        ({ code, offset, isSameWithLoader }) =>
          codes.includes(code) && !isSameWithLoader && !held.some((one) => one.offset === offset),
      )
      .map(({ offset, message, fixes = [] }): Placed => ({ kind: 'finding', file, offset, cause: message, fixes })),
  ];
}

/**
 * A few doubts show only in a finished plan: a specifier that is held back, an import that no rewrite fits, a command that
 * keeps its loader. Returns the packages that give up their switch for one, and so must be planned again.
 */
export function giveWay(
  run: NativeRun,
  decisions: Decision[],
  planOf: (file: string) => FilePlan,
  verdicts: Verdict[],
): Set<Manifest> {
  const changed = new Set<Manifest>();
  for (const decision of decisions) {
    const { manifest, files, proposal } = decision;
    if (!proposal || !run.lookup.switchOf(manifest)) continue;
    const found = files.filter((file) => run.planned.has(file)).flatMap((file) => obstaclesIn(run, planOf(file)));
    const kept = verdicts.filter(({ command, blockers }) => command.manifest === manifest && blockers.length > 0);
    const doubted = withCommands(
      { ...proposal, obstacles: [...proposal.obstacles, ...found] },
      kept.map(({ command }) => command),
    );
    if (found.length + kept.length === 0) continue;
    run.formats.set(manifest, UNDECIDED);
    run.formats.set(manifest, formatOf(run, { ...decision, proposal: doubted }));
    if (!run.lookup.switchOf(manifest)) changed.add(manifest);
  }
  return changed;
}
