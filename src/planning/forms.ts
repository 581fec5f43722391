/** Which forms of an ES module a file may use. Each of its readers has to accept them: tsc, and every tool that loads it. */

import path from 'node:path';
import { indexBy } from '../base/append.ts';
import type { Blocker } from '../base/blocker.ts';
import { blocker } from '../base/blocker.ts';
import type { Fix } from '../base/fixes.ts';
import { upgradeTypeScript } from '../base/fixes.ts';
import { memoize, weakMemoize } from '../base/memoize.ts';
import { isBefore } from '../project/compiler.ts';
import type { Manifest } from '../project/manifests.ts';
import { ancestors } from '../project/paths.ts';
import type { Site } from '../syntax/facts.ts';
import { isTypeScript } from '../text/extensions.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { ToolUse } from '../tools/core/use.ts';
import type { Context } from './context.ts';
import type { Lookup } from './lookup.ts';
import { compilerAfter, declaredFormat, fitted, isInBothFormats } from './module-format.ts';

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
const loadedIn = weakMemoize((lookup: Lookup) => {
  const { imports, programs, roles } = lookup;
  const sourcesOf = (manifest: Manifest | undefined): readonly string[] =>
    manifest ? programs.toolchainOf(manifest.path).sourcesOf(manifest) : [];
  return {
    byTool: memoize((use: ToolUse) => imports.reachedFrom(entriesOf(lookup, use))),
    byUnknownBuild: memoize((manifest: Manifest | undefined) =>
      imports.reachedFrom(sourcesOf(manifest).filter((file) => !roles.isScript(file) && !roles.isTest(file))),
    ),
    byConfigFiles: memoize(({ sources }: Toolchain) =>
      imports.reachedFrom(
        sources.filter((file) => isTypeScript(file) && roles.isConfig(file) && !roles.isRunByNode(file)),
      ),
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

/** The tools that load a file and lack some of `import.meta`. */
function lackingTools({ lookup, file, manifest }: Context): ToolUse[] {
  const toolchain = lookup.programs.toolchainOf(file);
  const { tools, byTool } = loadedIn(lookup);
  const isDropped = (use: ToolUse): boolean =>
    Boolean(use.runsScripts) && !use.importMeta && use.file === manifest?.path && lookup.losesHooks(file);
  const around = [...lookup.imports.packagesReaching(toolchain, manifest)].flatMap((one) =>
    ancestors(one?.folder ?? path.dirname(file)).map(lookup.manifests.nearest),
  );
  return toolchain
    .inOrder([...new Set(around)].flatMap(tools(toolchain)))
    .filter((use) => !isDropped(use) && byTool(use).has(file));
}

/** The reader that takes a file for CommonJS, as the start of a sentence. Nothing if the file may use `import.meta`. */
export function againstImportMeta(context: Context): string | undefined {
  const { lookup, file, place, manifest } = context;
  const toolchain = lookup.programs.toolchainOf(file);
  const isShared = isInBothFormats(context);
  // A loader or a test runner is judged below, by those that it does load.
  const counts = (use: ToolUse): boolean => !isShared || !(use.runsScripts || use.runsTests);
  for (const config of lookup.programs.holdersOf(file).filter((one) => lookup.programs.holds(one, file, counts))) {
    const { module } = compilerAfter(context, config);
    if (module.startsWith('node') && declaredFormat(context) === 'module') continue;
    if (isShared && toolchain.roleOf(config).builds) return 'The CommonJS build compiles this file too';
    if (!MODULES_WITH_META.test(module)) return `${lookup.show(config.path)} checks this file as CommonJS`;
  }
  if (!isShared) return undefined;
  if (place.config?.error) return `${lookup.show(place.config.path)} may compile this file to CommonJS`;
  const tool = lackingTools(context).find(({ importMeta }) => !importMeta);
  if (tool) return `${tool.name} compiles this file too, and not to an ES module`;
  const { byUnknownBuild, byConfigFiles } = loadedIn(lookup);
  const unknown = toolchain.unknownBuildOf(manifest);
  if (unknown && byUnknownBuild(manifest).has(file))
    return `The script "${unknown.script.name}" may compile this file to CommonJS`;
  return byConfigFiles(toolchain).has(file) ? "A tool's config file imports this file too" : undefined;
}

/** Whether a file that may use `import.meta` has a reader that knows only its `url`. */
export function hasOnlyMetaUrl(context: Context): boolean {
  return isInBothFormats(context) && lackingTools(context).length > 0;
}

/** Why tsc would refuse import attributes at a site. The cause completes "… here, which". */
export function againstAttributes(context: Context, { kind }: Site): Blocker | undefined {
  const { programs, show } = context.lookup;
  const { file } = context;
  const toolchain = programs.toolchainOf(file);
  for (const config of programs.holdersOf(file)) {
    const compiler = compilerAfter(context, config);
    const isOutdated =
      context.settings.native && /^(es\d+|node16)$/.test(compiler.module) && declaredFormat(context) === 'module';
    const { module, version } = isOutdated ? fitted(compiler) : compiler;
    if (isOutdated) context.requests.attributes.add(config);
    const uses = toolchain.usesOf(config);
    const flagged = uses.find((use) => use.module && !MODULES_WITH_ATTRIBUTES.test(use.module));
    const overriding = isInBothFormats(context) && uses.find(({ moduleMode }) => moduleMode);
    let obstacle: [cause: string, fix: Fix] | undefined;
    if (isBefore(version, '5.3'))
      obstacle = [`TypeScript ${version} cannot parse`, upgradeTypeScript(path.dirname(config.path), '5.3')];
    else if (!MODULES_WITH_ATTRIBUTES.test(module))
      obstacle = [
        `the "module" option of ${show(config.path)} does not allow`,
        isInBothFormats(context) ? READ_JSON : 'set it to nodenext, esnext or preserve',
      ];
    else if (flagged) obstacle = [`the --module ${flagged.module} of a script does not allow`, 'drop that build'];
    else if (overriding) obstacle = [`${overriding.name} refuses when it compiles to CommonJS`, READ_JSON];
    else if (module.startsWith('node') && kind === 'static' && declaredFormat(context) !== 'module')
      obstacle = ['tsc refuses on an import that it compiles to require()', READ_JSON];
    if (obstacle) return blocker('type-error', ...obstacle);
  }
  return undefined;
}
