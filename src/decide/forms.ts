/** Which forms of an ES module a file may use. Each of its readers has to accept them: tsc, and every tool that loads it. */

import path from 'node:path';
import { indexBy } from '../base/append.ts';
import type { Blocker } from '../base/blocker.ts';
import { blocker } from '../base/blocker.ts';
import type { Fix } from '../base/fixes.ts';
import { upgradeTypeScript } from '../base/fixes.ts';
import { memoize, weakMemoize } from '../base/memoize.ts';
import type { Lookup } from '../planning/lookup.ts';
import { fitted } from '../planning/module-format.ts';
import type { Session } from '../planning/session.ts';
import type { Attributes, ImportMetaSupport } from '../planning/target.ts';
import type { Compiler } from '../project/compiler.ts';
import { isBefore } from '../project/compiler.ts';
import type { Manifest } from '../project/manifests.ts';
import { ancestors } from '../project/paths.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Site } from '../syntax/facts.ts';
import { isTypeScript } from '../text/extensions.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { ToolUse } from '../tools/core/use.ts';
import type { Decided } from './decided.ts';

const MODULES_WITH_META = /^(es20[2-9]|esnext|preserve|system)/;
const MODULES_WITH_ATTRIBUTES = /^(esnext|node18|node20|nodenext|preserve)$/i;
const READ_JSON = 'move the data to a .ts file';

/** The files that a tool starts from: its entries if those are known, or else each that it may be meant for. */
function entriesOf({ programs, roles, textOf }: Lookup, use: ToolUse): string[] {
  if (use.entries) return use.entries;
  const given = [...programs.inputsOf(use), ...(use.config ? programs.filesOf(use.config) : [])];
  if (use.runsTests)
    return given.filter((file) => roles.isTest(file) || roles.isConfig(file) || /setup/i.test(path.basename(file)));
  if (use.runsScripts || use.output !== 'loaded') return given;
  const isNamed = (file: string): boolean =>
    path.basename(use.file) !== 'package.json' && textOf(use.file).includes(path.parse(file).name);
  return given.filter((file) => !roles.isScript(file) || isNamed(file));
}

/** The files that each kind of reader loads. They are worked out once in a run. */
const loadedIn = weakMemoize(({ lookup }: Session) => {
  const { imports, programs, roles } = lookup;
  const sourcesOf = (manifest: Manifest | undefined): readonly string[] =>
    manifest ? programs.toolchainOf(manifest.path).sourcesOf(manifest) : [];
  return {
    byTool: memoize((use: ToolUse) => imports.reachedFrom(entriesOf(lookup, use))),
    byUnknownBuild: memoize((manifest: Manifest | undefined) =>
      imports.reachedFrom(sourcesOf(manifest).filter((file) => !roles.isScript(file) && !roles.isTest(file))),
    ),
    /** Those that lack some of `import.meta`, under each package that they are in. */
    tools: memoize(({ uses }: Toolchain) =>
      indexBy(
        uses.filter(({ importMeta, output }) => importMeta !== 'all' && output !== 'none' && output !== 'declarations'),
        ({ file, inputs }) => [lookup.manifests.ownerOf(file), ...inputs.map(lookup.manifests.nearest)],
      ),
    ),
  };
});

/** The files that tools load as their config, or that those import. */
const loadedAsConfig = weakMemoize((run: Decided) => {
  const { imports, roles } = run.lookup;
  const isForTool = (file: string): boolean => isTypeScript(file) && roles.isConfig(file) && !run.isStartedByNode(file);
  return memoize(({ sources }: Toolchain) => imports.reachedFrom(sources.filter(isForTool)));
});

/** The tools that load a file and lack some of `import.meta`. */
function lackingTools(run: Decided, file: string): ToolUse[] {
  const { lookup } = run;
  const manifest = lookup.manifests.ownerOf(file);
  const toolchain = lookup.programs.toolchainOf(file);
  const { tools, byTool } = loadedIn(run.session);
  const isOnlyForNode = (): boolean =>
    run.withoutHooks.has(manifest) && lookup.roles.isScript(file) && run.isStartedByNode(file);
  const isDropped = (use: ToolUse): boolean =>
    Boolean(use.runsScripts) && !use.importMeta && use.file === manifest?.path && isOnlyForNode();
  const around = [...lookup.imports.packagesReaching(toolchain, manifest)].flatMap((one) =>
    ancestors(one?.folder ?? path.dirname(file)).map(lookup.manifests.nearest),
  );
  return toolchain
    .inOrder([...new Set(around)].flatMap(tools(toolchain)))
    .filter((use) => !isDropped(use) && byTool(use).has(file));
}

/** Names the first reader that takes a file for CommonJS. */
function commonJsReaderOf(run: Decided, file: string): Blocker | undefined {
  const { programs, resolver, manifests, show } = run.lookup;
  const target = run.targetOf(file);
  const toolchain = programs.toolchainOf(file);
  // A loader or a test runner counts only for the files that it does load, which `lackingTools` works out.
  const counts = (use: ToolUse): boolean => !target.isAlsoCommonJs || !(use.runsScripts || use.runsTests);
  for (const config of programs.holdersOf(file).filter((one) => programs.holds(one, file, counts))) {
    const { module } = target.compilerOf(config);
    if (module.startsWith('node') && target.format === 'module') continue;
    if (target.isAlsoCommonJs && toolchain.roleOf(config).builds)
      return blocker('build-error', 'The CommonJS build compiles this file too');
    if (!MODULES_WITH_META.test(module))
      return blocker('type-error', `${show(config.path)} checks this file as CommonJS`);
  }
  if (!target.isAlsoCommonJs) return undefined;
  const { config } = resolver.placeOf(file);
  if (config?.error) return blocker('unknown', `${show(config.path)} may compile this file to CommonJS`);
  const tool = lackingTools(run, file).find(({ importMeta }) => !importMeta);
  if (tool) return blocker('tool-error', `${tool.name} compiles this file too, and not to an ES module`);
  const manifest = manifests.ownerOf(file);
  const unknown = toolchain.unknownBuildOf(manifest);
  if (unknown && loadedIn(run.session).byUnknownBuild(manifest).has(file))
    return blocker('unknown', `The script "${unknown.script.name}" may compile this file to CommonJS`);
  const isInConfig = loadedAsConfig(run)(toolchain).has(file);
  return isInConfig ? blocker('unknown', "A tool's config file imports this file too") : undefined;
}

export function importMetaIn(run: Decided, file: string): ImportMetaSupport {
  const reader = commonJsReaderOf(run, file);
  if (reader) return { members: 'none', blocker: reader };
  return { members: run.targetOf(file).isAlsoCommonJs && lackingTools(run, file).length > 0 ? 'url' : 'all' };
}

/** Why tsc, or a tool that compiles with it, would refuse import attributes under one tsconfig. */
function attributesBlocker(
  run: Decided,
  file: string,
  kind: Site['kind'],
  config: Config,
  { module, version }: Compiler,
): Blocker | undefined {
  const { isAlsoCommonJs, format } = run.targetOf(file);
  const refusal = (cause: string, fix: Fix): Blocker => blocker('type-error', cause, fix);
  if (isBefore(version, '5.3'))
    return refusal(`TypeScript ${version} cannot parse`, upgradeTypeScript(path.dirname(config.path), '5.3'));
  if (!MODULES_WITH_ATTRIBUTES.test(module))
    return refusal(
      `the "module" option of ${run.lookup.show(config.path)} does not allow`,
      isAlsoCommonJs ? READ_JSON : 'set it to nodenext, esnext or preserve',
    );
  const uses = run.lookup.programs.toolchainOf(file).usesOf(config);
  const flagged = uses.find((use) => use.module && !MODULES_WITH_ATTRIBUTES.test(use.module));
  if (flagged) return refusal(`the --module ${flagged.module} of a script does not allow`, 'drop that build');
  const overriding = isAlsoCommonJs && uses.find(({ moduleMode }) => moduleMode);
  if (overriding) return refusal(`${overriding.name} refuses when it compiles to CommonJS`, READ_JSON);
  if (module.startsWith('node') && kind === 'static' && format !== 'module')
    return refusal('tsc refuses on an import that it compiles to require()', READ_JSON);
  return undefined;
}

export function attributesIn(run: Decided, file: string, kind: Site['kind']): Attributes {
  const target = run.targetOf(file);
  const raised: Config[] = [];
  for (const config of run.lookup.programs.holdersOf(file)) {
    const compiler = target.compilerOf(config);
    const isRaised = run.settings.native && /^(es\d+|node16)$/.test(compiler.module) && target.format === 'module';
    if (isRaised) raised.push(config);
    const found = attributesBlocker(run, file, kind, config, isRaised ? fitted(compiler) : compiler);
    if (found) return { blocker: found, raised };
  }
  return { raised };
}
