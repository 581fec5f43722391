/** Adds the settings that files outside the run need, because an earlier run has corrected their imports. */

import type { Decisions } from '../choose-targets/decisions.ts';
import { Context } from '../context/context.ts';
import { ConfigRequests } from '../context/requests.ts';
import { acceptsTypeScript } from '../imports/readers/compiler-view.ts';
import { settingsAsWritten } from '../imports/readers/satisfy.ts';
import type { Config } from '../project/tsconfig.ts';
import { isTypeScript } from '../text/extensions.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';

/** The configurations that may gain the rewrite option for an edit of this run, themselves or through a base. */
function startingToRewrite(requests: ConfigRequests, toolchain: Toolchain): Set<Config> {
  const edited = [...requests.options].flatMap(([config, need]) =>
    need.isForEdit && !acceptsTypeScript(config, toolchain) ? config : [],
  );
  // The option may go in any of their bases.
  const layers = new Set(edited.flatMap((config) => config.layers.map(({ path }) => path)));
  return new Set(toolchain.tsconfigs.all.filter(({ path }) => layers.has(path)).flatMap(toolchain.extendersOf));
}

/** What the readers of a file need for its specifiers as they are. */
function askReadersOf(run: Decisions, file: string, requests: ConfigRequests): void {
  const { source, analysis } = run.session.sources.load(file);
  if (!source || analysis.kind !== 'read' || !analysis.facts) return;
  for (const request of settingsAsWritten(new Context(run, file, { source, facts: analysis.facts })))
    requests.add(request);
}

/**
 * Two kinds of configuration matter: those under the paths of the run, and those that start to rewrite imports, since
 * that affects every file which they read.
 */
export function requestForOutsideFiles(run: Decisions, planned: readonly string[], requests: ConfigRequests): void {
  const { lookup } = run;
  const [first] = planned;
  if (first === undefined) return;
  const toolchain = lookup.programs.toolchainOf(first);
  const outside = toolchain.sources.filter((file) => !lookup.isInRun(file));
  if (outside.length === 0) return;

  const rewriting = startingToRewrite(requests, toolchain);
  const matters = (config: Config): boolean => rewriting.has(config) || lookup.isInRun(config.path);
  const asked = new ConfigRequests();
  for (const file of outside) {
    const isCorrected = lookup.specifiersOf(file).some(isTypeScript);
    if (isCorrected && lookup.programs.configsReading(file).some(matters)) askReadersOf(run, file, asked);
  }
  for (const [config, need] of asked.options) if (matters(config)) requests.needOption(config, need);
  for (const wanted of asked.toolNeeds.values()) {
    const { file, config } = wanted.tool;
    if (lookup.isInRun(file) || (config && rewriting.has(config))) requests.needSetting(wanted);
  }
}
