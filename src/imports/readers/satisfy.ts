/** Holds back the edits that would break a reader of the file, and asks for the settings that the others need. */

import type { Blocker } from '../../base/blocker.ts';
import { type Fix, RERUN } from '../../base/fixes.ts';
import type { Context, Reference } from '../../context/context.ts';
import type { ConfigRequest } from '../../context/requests.ts';
import { type Additions, combined, findingAt, type RuleResult } from '../../context/rule.ts';
import { emittedName, isJavaScript, isTypeScript } from '../../text/extensions.ts';
import type { Readers } from './blockers.ts';
import { blockersOf } from './blockers.ts';
import { namesTypeScript } from './compiler-view.ts';
import { settingsFor, unknownBuildsOf, warningFor } from './settings.ts';
import { unsafeIfShown } from './unsafe.ts';

function readersOf({ lookup: { programs }, file, target }: Context): Readers {
  const tools = programs.toolsOf(file).filter((use) => (use.review || use.runsTests) && target.isReadBy(use));
  return { toolchain: programs.toolchainOf(file), configs: programs.configsReading(file), tools };
}

/**
 * In a package of ES modules, tsc wants an extension in every file. Node never loads a test of Jest or Vitest, so where a
 * reader refuses `./a.ts` there, `./a.js` will do.
 */
function spelledForRunner(context: Context, reference: Reference, readers: Readers): Reference {
  const { target, settings } = context;
  const isModuleTest = target.changes === 'modules' && target.format === 'module' && target.isRunnersTest;
  const isImport = ['static', 'dynamic', 'type'].includes(reference.site.kind);
  if (!isModuleTest || !isImport || settings.unsafe || !isTypeScript(reference.text)) return reference;
  if (blockersOf(context, reference, readers).length === 0) return reference;
  const other = { ...reference, text: emittedName(reference.text, context.place.config?.options.jsx === 'preserve') };
  return blockersOf(context, other, readers).length === 0 ? other : reference;
}

/** `--to js` is no way out if a reader refuses that spelling too, and would send the user back, nor is `--to ts`. */
function leadsBack(context: Context, reference: Reference, readers: Readers, fix: Fix): boolean {
  const { text, site, resolution } = reference;
  if ((fix !== RERUN.toJs && fix !== RERUN.toTs) || resolution.kind !== 'file') return false;
  const [other, opposite] =
    fix === RERUN.toJs ? [emittedName(text, false), RERUN.toTs] : [resolution.spelling ?? text, RERUN.toJs];
  return (
    other !== site.text &&
    blockersOf(context, { ...reference, text: other }, readers).some(({ fixes }) => fixes.includes(opposite))
  );
}

/** `--unsafe` makes the edit anyway, and warns of what the build will write. */
function overridden(blockers: readonly Blocker[]): Additions {
  const requests = blockers.flatMap((one): ConfigRequest[] => {
    const problem = warningFor(one);
    return one.file && problem ? [{ kind: 'finding', file: one.file, code: 'not-rewritten-on-emit', problem }] : [];
  });
  return { requests, isUnsafe: true };
}

/** What to report for an edit that is held back. */
function heldBack(context: Context, reference: Reference, readers: Readers, blockers: readonly Blocker[]): Additions {
  const { site } = reference;
  // One that holds for a whole tsconfig or package is reported once, at that file.
  const first = blockers.find(({ file }) => file) ?? blockers[0];
  if (!first) return {};
  const held = [{ ...first, file: context.file, offset: site.start - 1, specifier: site.text }];
  // Under `--native`, an outdated TypeScript is reported once for the package, and nothing else is.
  if (context.target.packageFormat?.kind === 'outdated') return { held };

  const { file, cause } = first;
  const kinds = blockers.map(({ kind }) => kind);
  const fixes = [
    ...first.fixes.filter((fix) => !leadsBack(context, reference, readers, fix)),
    ...unsafeIfShown(context, kinds),
  ];
  if (file) return { held, requests: [{ kind: 'held', file, problem: { message: cause, cause, fixes } }] };
  const message = `'${site.text}' was not changed, because ${cause}.`;
  return { held, findings: [findingAt(site, 'would-break', { message, cause, fixes })] };
}

/** Whether a specifier is changed by this run, or has a spelling that an earlier run may have left without its settings. */
function concernsReaders({ settings }: Context, reference: Reference): boolean {
  const { resolution, text, site } = reference;
  if (resolution.kind !== 'file') return false;
  if (text !== site.text || namesTypeScript(reference)) return true;
  // Many projects have always written ./a.js, with a resolver of their own, so this counts only on request.
  return (
    settings.to === 'js' && settings.addsSettingsFor === 'all' && isJavaScript(text) && isTypeScript(resolution.path)
  );
}

export function satisfyReaders(context: Context): RuleResult {
  if (!context.references.some((reference) => concernsReaders(context, reference))) return {};
  const readers = readersOf(context);
  const parts: Additions[] = [];
  const marks = new Map(context.marks);
  let isAnyEdited = false;

  const references = context.references.map((given): Reference => {
    if (!concernsReaders(context, given)) return given;
    const { site } = given;
    const reference = given.text === site.text ? given : spelledForRunner(context, given, readers);
    const blockers = reference.text === site.text ? [] : blockersOf(context, reference, readers);
    if (blockers.length > 0 && !context.settings.unsafe) {
      parts.push(heldBack(context, reference, readers, blockers));
      if (blockers.some(({ keepsStatement }) => keepsStatement)) marks.delete(site.statement);
      return { ...reference, text: site.text, isHeld: true };
    }
    if (blockers.length > 0) parts.push(overridden(blockers));
    parts.push(settingsFor(context, reference, readers));
    isAnyEdited ||= reference.text !== site.text;
    return reference;
  });

  if (isAnyEdited) parts.push({ requests: unknownBuildsOf(context, readers) });
  return { ...combined(parts), marks, references };
}

/** What the readers of a file need for its specifiers as they are written. */
export function settingsAsWritten(context: Context): readonly ConfigRequest[] {
  const readers = readersOf(context);
  return context.facts.sites.flatMap((site) => {
    const isErased = site.kind === 'type' || site.statement?.isType === true;
    const reference = { site, text: site.text, resolution: context.resolve(site), isErased };
    return concernsReaders(context, reference) ? (settingsFor(context, reference, readers).requests ?? []) : [];
  });
}

/** What the readers of a file need for an import that the run wants to add. Nothing if one of them refuses it. */
export function settingsForNewImport(context: Context, reference: Reference): Additions | undefined {
  const readers = readersOf(context);
  if (!context.settings.unsafe && blockersOf(context, reference, readers).length > 0) return undefined;
  return combined([settingsFor(context, reference, readers), { requests: unknownBuildsOf(context, readers) }]);
}
