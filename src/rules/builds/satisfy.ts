/** Holds back the edits that would break a reader of the file, and asks for the settings that the others need. */

import type { Context, Reference } from '../../planning/context.ts';
import type { Config } from '../../project/tsconfig.ts';
import { isRelative } from '../../resolve/resolution.ts';
import type { ToolUse } from '../../tools/core/use.ts';
import { breakagesOf, needsOf, ofOutput, type Readers } from './breakages.ts';
import { isChecked, namesTypeScript, needsOption, whyRejected } from './compiler-view.ts';

/** Telling whether a program holds a file can mean following all its imports, so those that lack nothing are spared. */
function readersOf({ lookup: { programs }, file }: Context, references: Reference[]): Readers {
  const toolchain = programs.toolchainOf(file);
  const isChanged = references.some(({ site, text }) => text !== site.text);
  const mayLack = (config: Config): boolean =>
    config.options.rewriteRelativeImportExtensions
      ? config.references.length > 0 || references.some(({ text, site }) => site.kind !== 'static' || !isRelative(text))
      : !config.options.allowImportingTsExtensions || !toolchain.roleOf(config).onlyChecks;
  const matters = ({ review, runsTests }: ToolUse): boolean => Boolean(review || runsTests);
  return {
    toolchain,
    configs: toolchain.configs.filter((config) => (isChanged || mayLack(config)) && programs.holds(config, file)),
    tools: toolchain.uses.filter((tool) => matters(tool) && programs.reads(tool, file)),
  };
}

/** Returns whether the edit is held back. */
function holdBack(context: Context, reference: Reference, readers: Readers): boolean {
  const { settings, requests } = context;
  const { site } = reference;
  const breakages = breakagesOf(context, reference, readers);
  const firm = settings.unsafe ? [] : breakages;
  const [first] = firm;
  if (!first) {
    for (const { file, inOutput } of breakages)
      if (file && inOutput) requests.reportOnce(file, 'not-rewritten-on-emit', inOutput);
    return false;
  }
  for (const { outdated } of firm)
    if (outdated && !context.plan.outdated?.wanted.startsWith('5.7')) context.plan.outdated = outdated;
  const { file, cause } = firm.find((breakage) => breakage.file) ?? first;
  if (file)
    requests.reportOnce(
      file,
      'would-break',
      `Specifiers stay as they are, since ${cause}. --unsafe corrects them anyway.`,
    );
  else context.reportAt(site, 'would-break', `'${site.text}' stays, since ${cause}. --unsafe corrects it anyway.`);
  reference.text = site.text;
  reference.isHeld = true;
  context.plan.hasHeldEdits = true;
  return true;
}

function askOfReaders(context: Context, reference: Reference, readers: Readers): void {
  const { requests, plan } = context;
  const { toolchain, configs, tools } = readers;
  for (const tool of tools) {
    for (const need of needsOf(context, reference, tool)) {
      if (need.kind === 'lint') requests.reportOnce(need.file, 'lint-conflict', need.message);
      if (need.kind !== 'setting' && need.kind !== 'key') continue;
      requests.toolNeeds.set(`${tool.config?.path} ${JSON.stringify(need)}`, { tool, need });
      plan.dependsOn.add(need.file);
    }
  }
  if (!namesTypeScript(reference)) return;
  let warning: string | undefined;
  for (const config of configs) {
    warning ??= ofOutput(context, reference, config, readers)?.inOutput;
    const need = requests.options.get(config) ?? { toolchain, isNeeded: false, isRejected: false };
    need.isNeeded ||= needsOption(context, reference, toolchain.roleOf(config).version);
    need.isRejected ||= isChecked(context, reference.site) && whyRejected(context, reference, config) !== undefined;
    requests.options.set(config, need);
    plan.dependsOn.add(config.path);
  }
  if (warning) context.reportAt(reference.site, 'not-rewritten-on-emit', warning);
}

function reportUnknownBuild({ requests, manifest, settings }: Context, { toolchain }: Readers): void {
  const unknown = toolchain.unknownBuildOf(manifest);
  if (!unknown || settings.verify.length > 0) return;
  const { script, manifest: owner } = unknown.command;
  const message = `The script "${script}" runs ${unknown.program}, which the codemod cannot read. To prove that the build survives, run with --verify "npm run ${script}".`;
  requests.reportOnce(owner.path, 'unknown-build', message);
}

export function satisfyReaders(context: Context): void {
  const references = context.references.filter(
    (reference) =>
      reference.resolution.kind === 'file' && (reference.text !== reference.site.text || namesTypeScript(reference)),
  );
  if (references.length === 0) return;
  const readers = readersOf(context, references);
  for (const reference of references) {
    if (reference.text === reference.site.text || !holdBack(context, reference, readers))
      askOfReaders(context, reference, readers);
  }
  if (references.some(({ site, text }) => text !== site.text)) reportUnknownBuild(context, readers);
}
