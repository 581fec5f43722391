/** Holds back the edits that would break a reader of the file, and asks for the settings that the others need. */

import type { Blocker } from '../../base/blocker.ts';
import { type Fix, RERUN } from '../../base/fixes.ts';
import { AUTO } from '../../contract/options.ts';
import type { Context, Reference, RuleContext } from '../../planning/context.ts';
import type { Problem } from '../../planning/file-plan.ts';
import { emittedName, isJavaScript, isTypeScript } from '../../text/extensions.ts';
import { commandKey } from '../../tools/core/unknown-builds.ts';
import type { Readers } from './blockers.ts';
import { blockersOf, needsOf, ofOutput } from './blockers.ts';
import { acceptsTypeScript, isChecked, namesTypeScript, needsOption, whyRejected } from './compiler-view.ts';
import { unsafeIfShown } from './unsafe.ts';

function readersOf({ lookup: { programs }, file, target }: Context): Readers {
  const tools = programs.toolsOf(file).filter((use) => (use.review || use.runsTests) && target.isReadBy(use));
  return { toolchain: programs.toolchainOf(file), configs: programs.holdersOf(file), tools };
}

/** The warning for a `.ts` specifier that a build does not rewrite. Nothing for any other kind of blocker. */
function warningFor({ kind, cause, fixes }: Blocker): Problem | undefined {
  if (kind === 'unrewritten') return { message: `The built output will name a .ts file, because ${cause}.`, fixes };
  return kind === 'rejected-extension'
    ? { message: `There will be a type error, because ${cause}.`, fixes }
    : undefined;
}

/**
 * In a package of ES modules, tsc wants an extension in every file. Node never loads a test of Jest or Vitest, so where a
 * reader refuses `./a.ts` there, `./a.js` will do.
 */
function spellForRunner(context: RuleContext, reference: Reference, readers: Readers): void {
  const { target, settings } = context;
  const isModuleTest = target.changes === 'modules' && target.format === 'module' && target.isRunnersTest;
  const isImport = ['static', 'dynamic', 'type'].includes(reference.site.kind);
  if (!isModuleTest || !isImport || settings.unsafe || !isTypeScript(reference.text)) return;
  if (blockersOf(context, reference, readers).length === 0) return;
  const text = emittedName(reference.text, context.place.config?.options.jsx === 'preserve');
  if (blockersOf(context, { ...reference, text }, readers).length === 0) reference.text = text;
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

/** Returns whether the edit is held back. */
function holdBack(context: RuleContext, reference: Reference, readers: Readers): boolean {
  const { settings, requests } = context;
  const { site } = reference;
  const blockers = blockersOf(context, reference, readers);
  // One that holds for a whole tsconfig or package is reported once, at that file.
  const first = blockers.find(({ file }) => file) ?? blockers[0];
  if (!first || settings.unsafe) {
    context.plan.isUnsafe ||= first !== undefined;
    for (const one of blockers) {
      const warning = warningFor(one);
      if (one.file && warning) requests.reportOnce(one.file, 'not-rewritten-on-emit', warning);
    }
    return false;
  }
  const { file, cause, fixes } = first;
  const message = file ? cause : `'${site.text}' was not changed, because ${cause}.`;
  const problem = {
    message,
    cause,
    fixes: [
      ...fixes.filter((fix) => !leadsBack(context, reference, readers, fix)),
      ...unsafeIfShown(
        context,
        blockers.map(({ kind }) => kind),
      ),
    ],
  };
  // Under `--native`, an outdated TypeScript is reported once for the package, and nothing else is.
  const isTold = context.target.packageFormat?.kind === 'outdated';
  if (file && !isTold) requests.hold(file, problem);
  else if (!isTold) context.reportAt(site, 'would-break', problem);
  reference.text = site.text;
  reference.isHeld = true;
  if (blockers.some(({ keepsStatement }) => keepsStatement)) context.marks.delete(site.statement);
  context.plan.held.push({ ...first, file: context.file, offset: site.start - 1, specifier: site.text });
  return true;
}

function askOfReaders(context: RuleContext, reference: Reference, readers: Readers): void {
  const { requests, plan } = context;
  const { toolchain, configs, tools } = readers;
  const isForEdit = reference.text !== reference.site.text;
  for (const tool of tools) {
    for (const need of needsOf(context, reference, tool)) {
      if (need.kind === 'lint')
        requests.reportOnce(need.file, 'lint-conflict', { message: need.message, fixes: need.fixes });
      if (need.kind !== 'setting' && need.kind !== 'key') continue;
      // A tsconfig's section for a tool may be written in a base.
      const homes = need.file === tool.config?.path ? tool.config.layers.map((layer) => layer.path) : [need.file];
      for (const home of isForEdit ? homes : []) plan.reliesOn.add(home);
      requests.needSetting({ tool, need, isForEdit });
    }
  }
  if (!namesTypeScript(reference)) return;
  let blocked: Blocker | undefined;
  for (const config of configs) {
    blocked ??= ofOutput(context, reference, config, readers);
    const isNeeded = needsOption(context, reference, toolchain.roleOf(config).version);
    const isRejected = isChecked(context, reference.site) && whyRejected(context, reference, config) !== undefined;
    requests.needOption(config, { toolchain, isNeeded, isRejected, isForEdit: isForEdit && (isNeeded || isRejected) });
    if (isForEdit && (isRejected || (isNeeded && !acceptsTypeScript(config, toolchain))))
      for (const layer of config.layers) plan.reliesOn.add(layer.path);
  }
  const warning = blocked && warningFor(blocked);
  if (warning) context.reportAt(reference.site, 'not-rewritten-on-emit', warning);
}

function reportUnknownBuild({ requests, manifest, settings }: RuleContext, { toolchain }: Readers): void {
  const all = toolchain.unknownBuildsAround(manifest);
  // The checks may settle the first, and then the next one is reported.
  for (const { script, program, command } of settings.verify.length > 0 ? all : all.slice(0, 1)) {
    requests.reportOnce(script.line.file, 'unknown-build', {
      message: `The script "${script.name}" runs ${program}, and the codemod cannot tell whether that accepts the new specifiers.`,
      fixes: ['run that script to check', ...(settings.verify.includes(AUTO) ? [] : ['run with --verify auto'])],
      cause: 'unknown build',
      provenBy: commandKey(command),
    });
  }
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

export function satisfyReaders(context: RuleContext): void {
  const references = context.references.filter((reference) => concernsReaders(context, reference));
  if (references.length === 0) return;
  const readers = readersOf(context);
  for (const reference of references) {
    if (reference.text !== reference.site.text) spellForRunner(context, reference, readers);
    if (reference.text === reference.site.text || !holdBack(context, reference, readers))
      askOfReaders(context, reference, readers);
  }
  if (references.some(({ site, text }) => text !== site.text)) reportUnknownBuild(context, readers);
}

/** Returns whether the file's readers accept an import that the run wants to add, and if so asks for their settings. */
export function admitNewImport(context: RuleContext, reference: Reference): boolean {
  const readers = readersOf(context);
  if (!context.settings.unsafe && blockersOf(context, reference, readers).length > 0) return false;
  askOfReaders(context, reference, readers);
  reportUnknownBuild(context, readers);
  return true;
}
