/** Holds back the edits that would break a reader of the file, and asks for the settings that the others need. */

import type { Context, Reference } from '../../planning/context.ts';
import { isJavaScript, isTypeScript } from '../../text/extensions.ts';
import { type Breakage, breakagesOf, needsOf, ofOutput, type Readers } from './breakages.ts';
import { acceptsTypeScript, isChecked, namesTypeScript, needsOption, whyRejected } from './compiler-view.ts';
import { unsafeIfShown } from './unsafe.ts';

function readersOf({ lookup: { programs }, file }: Context): Readers {
  const tools = programs.toolsOf(file).filter(({ review, runsTests }) => review || runsTests);
  return { toolchain: programs.toolchainOf(file), configs: programs.holdersOf(file), tools };
}

/** Returns whether the edit is held back. */
function holdBack(context: Context, reference: Reference, readers: Readers): boolean {
  const { settings, requests } = context;
  const { site } = reference;
  const breakages = breakagesOf(context, reference, readers);
  const firm = settings.unsafe ? [] : breakages;
  const [first] = firm;
  if (!first) {
    for (const { file, inOutput, fixes } of breakages)
      if (file && inOutput) requests.reportOnce(file, 'not-rewritten-on-emit', { message: inOutput, fixes });
    return false;
  }
  const { file, cause, fixes } = firm.find((breakage) => breakage.file) ?? first;
  const message = `${file ? 'Specifiers were' : `'${site.text}' was`} not changed, because ${cause}.`;
  const problem = {
    message,
    cause,
    fixes: [
      ...fixes,
      ...unsafeIfShown(
        context,
        firm.map(({ shownBy }) => shownBy),
      ),
    ],
  };
  // An old TypeScript is then the one error of the package.
  const isTold = context.lookup.formatOf(context.manifest)?.kind === 'outdated';
  if (file && !isTold) requests.reportOnce(file, 'would-break', problem);
  else if (!isTold) context.reportAt(site, 'would-break', problem);
  reference.text = site.text;
  reference.isHeld = true;
  context.plan.held.push({ offset: site.start - 1, specifier: site.text, cause, fixes });
  return true;
}

function askOfReaders(context: Context, reference: Reference, readers: Readers): void {
  const { requests, plan } = context;
  const { toolchain, configs, tools } = readers;
  const isForEdit = reference.text !== reference.site.text;
  for (const tool of tools) {
    for (const need of needsOf(context, reference, tool)) {
      if (need.kind === 'lint')
        requests.reportOnce(need.file, 'lint-conflict', { message: need.message, fixes: need.fixes });
      if (need.kind !== 'setting' && need.kind !== 'key') continue;
      plan.needsSettings ||= isForEdit;
      requests.needSetting({ tool, need, isForEdit });
    }
  }
  if (!namesTypeScript(reference)) return;
  let breakage: Breakage | undefined;
  for (const config of configs) {
    breakage ??= ofOutput(context, reference, config, readers);
    const isNeeded = needsOption(context, reference, toolchain.roleOf(config).version);
    const isRejected = isChecked(context, reference.site) && whyRejected(context, reference, config) !== undefined;
    requests.needOption(config, { toolchain, isNeeded, isRejected, isForEdit: isForEdit && (isNeeded || isRejected) });
    plan.needsSettings ||= isForEdit && (isRejected || (isNeeded && !acceptsTypeScript(config, toolchain)));
  }
  if (breakage?.inOutput)
    context.reportAt(reference.site, 'not-rewritten-on-emit', { message: breakage.inOutput, fixes: breakage.fixes });
}

function reportUnknownBuild({ requests, manifest, settings }: Context, { toolchain }: Readers): void {
  const unknown = toolchain.unknownBuildOf(manifest);
  if (!unknown || settings.verify.length > 0) return;
  const { name, line } = unknown.script;
  requests.reportOnce(line.file, 'unknown-build', {
    message: `The script "${name}" runs ${unknown.program}, and the codemod cannot tell whether that accepts the new specifiers.`,
    fixes: ['run that script to check', 'run with --verify auto'],
    cause: 'unknown build',
  });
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

export function satisfyReaders(context: Context): void {
  const references = context.references.filter((reference) => concernsReaders(context, reference));
  if (references.length === 0) return;
  const readers = readersOf(context);
  for (const reference of references) {
    if (reference.text === reference.site.text || !holdBack(context, reference, readers))
      askOfReaders(context, reference, readers);
  }
  if (references.some(({ site, text }) => text !== site.text)) reportUnknownBuild(context, readers);
}
