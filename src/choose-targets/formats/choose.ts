/** `--native`: whether each CommonJS package switches to ES modules or keeps its format. */

import path from 'node:path';
import { indexBy } from '../../base/append.ts';
import type { Placed } from '../../base/blocker.ts';
import { once } from '../../base/memoize.ts';
import type { FilePlan } from '../../context/file-plan.ts';
import { needsCompiler } from '../../context/module-format.ts';
import type { Kept, Outdated, PackageFormat } from '../../context/package-format.ts';
import type { FindingCode } from '../../contract/report.ts';
import { isBefore } from '../../project/compiler.ts';
import type { Manifest } from '../../project/manifests.ts';
import { isRelative } from '../../resolve/resolution.ts';
import { formatOfExtension, isSource, isTypeScript } from '../../text/extensions.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';
import type { Decisions } from '../decisions.ts';
import type { LoaderDecision } from '../loaders/decision.ts';
import { gainsInterop, runsAsKept } from './keep.ts';
import { configsOfPackage, type PackageInRun } from './package.ts';
import { type ProposedSwitch, proposeSwitch, withCommands } from './switch.ts';

/** A CommonJS package whose format is to be decided. */
export interface Candidate extends PackageInRun {
  /** What a switch would change, and what blocks it. Absent if the options or the code rule a switch out. */
  proposal: ProposedSwitch | undefined;
  /** Whether Node could run all its sources with no switch. */
  runsAsKept: () => boolean;
  gainsInterop: () => boolean;
}

const UNDECIDED: Kept = { kind: 'kept', gainsInterop: true, blockers: [], isPublished: false };

function packagesOf({ edited, lookup }: Decisions, commands: readonly NodeCommand[]): PackageInRun[] {
  const { ownerOf } = lookup.manifests;
  const manifests = new Set(
    [...edited].flatMap((file) => (isTypeScript(file) && !formatOfExtension(file) && ownerOf(file)) || []),
  );
  const commandsIn = indexBy(commands, ({ manifest }) => [manifest]);
  return [...manifests]
    .filter(({ error }) => !error)
    .map((manifest) => ({
      manifest,
      files: lookup.programs.toolchainOf(manifest.path).sourcesOf(manifest).filter(isSource),
      commands: commandsIn(manifest),
    }));
}

function outdatedOf(run: Decisions, own: PackageInRun): Outdated | undefined {
  const { lookup, edited, settings } = run;
  const version = lookup.versionOf('typescript', own.manifest.folder);
  if (!version || !isBefore(version, '5.7') || settings.unsafe) return undefined;
  const files = own.files.filter(
    (file) => edited.has(file) && lookup.factsOf(file)?.sites.some(({ text }) => isRelative(text)),
  );
  const roles = configsOfPackage(run, { ...own, files }).map(lookup.programs.toolchainOf(own.manifest.path).roleOf);
  const wanted = roles.every(({ onlyChecks }) => onlyChecks) ? '5.0' : '5.7';
  return roles.some((role) => isBefore(role.version, wanted)) ? { kind: 'outdated', version, wanted } : undefined;
}

function maySwitch({ settings, lookup, edited, project }: Decisions, { files }: PackageInRun): boolean {
  if (settings.build || settings.follow) return settings.build === 'esm';
  return !files.some((file) => {
    if (!edited.has(file) || !isTypeScript(file) || lookup.roles.isTest(file)) return false;
    const facts = lookup.factsOf(file);
    // A folder of sources that has its own "type": "module" shows that the build is meant to stay CommonJS.
    return (
      (facts && needsCompiler(file, facts)) || project.manifests.scopeOf(path.dirname(file))?.fields.type === 'module'
    );
  });
}

/** The choice of format, as docs/node.md states it. */
function formatOf({ settings }: Decisions, candidate: Candidate): PackageFormat {
  const { proposal } = candidate;
  const { blockers = [], isPublished = false } = proposal ?? {};
  const kept = (): Kept => ({ kind: 'kept', gainsInterop: candidate.gainsInterop(), blockers, isPublished });
  if (!proposal) return kept();
  const { format, changesTools, movesFiles } = proposal;
  const isPossible = blockers.length === 0 || settings.unsafe;
  if (settings.build === 'esm') return isPossible ? format : kept();
  if (isPublished || !isPossible) return kept();
  const isSimple = blockers.length === 0 && !changesTools && (settings.scripts || !movesFiles);
  return isSimple || !candidate.runsAsKept() ? format : kept();
}

/** Decides from the facts of the files, before any of them is planned. */
export function decideFormats(
  before: Decisions,
  commands: readonly NodeCommand[],
): { decisions: Decisions; candidates: Candidate[] } {
  if (!before.settings.native) return { decisions: before, candidates: [] };
  const packages = packagesOf(before, commands);
  const assumed = new Map<Manifest | undefined, PackageFormat>();
  for (const own of packages) {
    const format = outdatedOf(before, own) ?? (own.manifest.fields.type === 'module' ? undefined : UNDECIDED);
    if (format) assumed.set(own.manifest, format);
  }
  // Every package is judged as if all of them kept their format, so the order of the packages does not matter.
  const run = before.with({ formats: assumed });
  const candidates = packages
    .filter(({ manifest }) => assumed.get(manifest) === UNDECIDED)
    .map(
      (own): Candidate => ({
        ...own,
        proposal: maySwitch(run, own) ? proposeSwitch(run, own) : undefined,
        runsAsKept: once(() => runsAsKept(run, own)),
        gainsInterop: once(() => gainsInterop(run, own)),
      }),
    );
  const formats = new Map(assumed);
  for (const candidate of candidates) formats.set(candidate.manifest, formatOf(run, candidate));
  return { decisions: before.with({ formats }), candidates };
}

/** These findings mark code that works as CommonJS and would fail as an ES module, so they block a switch. */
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

function blockersIn(
  { settings, lookup }: Decisions,
  { path: file, held, findings, isCheckedForNode }: FilePlan,
): Placed[] {
  if (formatOfExtension(file) || lookup.manifests.scopeOf(path.dirname(file))?.fields.type === 'module') return [];
  // A missing export is `undefined` in CommonJS and fatal in an ES module. That code is broken already, so `--build
  // esm` goes ahead.
  const codes = settings.build === 'esm' || !isCheckedForNode ? FATAL : [...FATAL, 'missing-export'];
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
 * The formats after a look at the plans. A few blockers show only there: a specifier that is held back, an import that no
 * rewrite fits, and a command that keeps its loader. A package with one of those keeps its format after all.
 */
export function revertBlockedSwitches(
  run: Decisions,
  candidates: Candidate[],
  planOf: (file: string) => FilePlan,
  loaders: LoaderDecision[],
): Map<Manifest | undefined, PackageFormat> {
  const formats = new Map(run.formats);
  const keptCommands = loaders.flatMap(({ command, blockers }) => (blockers.length > 0 ? command : []));
  const keptIn = indexBy(keptCommands, ({ manifest }) => [manifest]);
  for (const candidate of candidates) {
    const { manifest, files, proposal } = candidate;
    if (!proposal || !run.switchOf(manifest)) continue;
    const found = files.filter((file) => run.edited.has(file)).flatMap((file) => blockersIn(run, planOf(file)));
    const revised = withCommands({ ...proposal, blockers: [...proposal.blockers, ...found] }, keptIn(manifest));
    formats.set(manifest, formatOf(run, { ...candidate, proposal: revised }));
  }
  return formats;
}
