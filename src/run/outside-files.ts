/** Adds the settings that files outside the run need, because an earlier run has corrected their imports. */

import { Context } from '../planning/context.ts';
import { FilePlan } from '../planning/file-plan.ts';
import { ConfigRequests } from '../planning/requests.ts';
import type { Config } from '../project/tsconfig.ts';
import { acceptsTypeScript } from '../rules/builds/compiler-view.ts';
import { satisfyReaders } from '../rules/builds/satisfy.ts';
import { isTypeScript } from '../text/extensions.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { Session } from './session.ts';

/** The configurations that may gain the rewrite option for an edit of this run, themselves or through a base. */
function startingToRewrite({ requests }: Session, toolchain: Toolchain): Set<Config> {
  const edited = [...requests.options].flatMap(([config, need]) =>
    need.isForEdit && !acceptsTypeScript(config, toolchain) ? config : [],
  );
  return new Set(edited.flatMap(toolchain.extendersOf));
}

/** What the readers of a file need for its specifiers as they are. */
function askReadersOf({ lookup, sources, settings }: Session, file: string, requests: ConfigRequests): void {
  const { source, analysis } = sources.load(file);
  if (!source || analysis.kind !== 'read' || !analysis.facts) return;
  const context = new Context({ settings, lookup, requests }, new FilePlan(file), source, analysis.facts);
  for (const site of analysis.facts.sites) {
    const isErased = site.kind === 'type' || site.statement?.isType === true;
    context.references.push({ site, text: site.text, resolution: context.resolve(site), isErased });
  }
  satisfyReaders(context);
}

/**
 * Two kinds of configuration matter: those under the paths of the run, and those that start to rewrite imports, since
 * that affects every file which they read.
 */
export function requestForOutsideFiles(session: Session, planned: readonly string[]): void {
  const { lookup, sources, requests } = session;
  const [first] = planned;
  if (first === undefined) return;
  const toolchain = lookup.programs.toolchainOf(first);
  const outside = toolchain.sources.filter((file) => !lookup.isInRun(file));
  if (outside.length === 0) return;

  const rewriting = startingToRewrite(session, toolchain);
  const matters = (config: Config): boolean => rewriting.has(config) || lookup.isInRun(config.path);
  const asked = new ConfigRequests();
  for (const file of outside) {
    const isCorrected = sources.specifiersOf(file).some(isTypeScript);
    if (isCorrected && lookup.programs.holdersOf(file).some(matters)) askReadersOf(session, file, asked);
  }
  for (const [config, need] of asked.options) if (matters(config)) requests.needOption(config, need);
  for (const wanted of asked.toolNeeds.values()) {
    const { file, config } = wanted.tool;
    if (lookup.isInRun(file) || (config && rewriting.has(config))) requests.needSetting(wanted);
  }
}
