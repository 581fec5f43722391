/** Which forms of an ES module a file may use. Each of its readers has to accept them: tsc, and every tool that loads it. */

import path from 'node:path';
import type { Fix } from '../base/fixes.ts';
import { isBefore } from '../project/compiler.ts';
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

const loaded = new WeakMap<object, ReadonlySet<string>>();

/** What a reader loads. It starts from the files that pass a test, and that is worked out once. */
function loadedBy(
  { programs }: Lookup,
  reader: object,
  toolchain: Toolchain,
  isStart: (file: string) => boolean,
): ReadonlySet<string> {
  const files = loaded.get(reader) ?? programs.importedFrom(toolchain.sources.filter(isStart));
  loaded.set(reader, files);
  return files;
}

function startsAt({ programs, roles, textOf }: Lookup, use: ToolUse, file: string): boolean {
  if (use.entries) return use.entries.includes(file);
  if (!programs.reads(use, file)) return false;
  if (use.runsTests) return roles.isTest(file) || roles.isConfig(file) || /setup/i.test(path.basename(file));
  const isNamed = (): boolean =>
    path.basename(use.file) !== 'package.json' && textOf(use.file).includes(path.parse(file).name);
  return Boolean(use.runsScripts) || use.output !== 'loaded' || !roles.isScript(file) || isNamed();
}

/** The tools that load a file and lack some of `import.meta`. */
function lackingTools({ lookup, file, manifest }: Context): ToolUse[] {
  const toolchain = lookup.programs.toolchainOf(file);
  const isDropped = (use: ToolUse): boolean =>
    Boolean(use.runsScripts) && !use.importMeta && use.file === manifest?.path && lookup.losesHooks(file);
  return toolchain.uses.filter(
    (use) =>
      !isDropped(use) &&
      use.importMeta !== 'all' &&
      use.output !== 'none' &&
      use.output !== 'declarations' &&
      loadedBy(lookup, use, toolchain, (one) => startsAt(lookup, use, one)).has(file),
  );
}

/** The reader that takes a file for CommonJS, as the start of a sentence. Nothing if the file may use `import.meta`. */
export function againstImportMeta(context: Context): string | undefined {
  const { lookup, file, place, manifest } = context;
  const toolchain = lookup.programs.toolchainOf(file);
  const isShared = isInBothFormats(context);
  // A loader or a test runner is judged below, by those that it does load.
  const counts = (use: ToolUse): boolean => !isShared || !(use.runsScripts || use.runsTests);
  for (const config of toolchain.configs.filter((one) => lookup.programs.holds(one, file, counts))) {
    const { module } = compilerAfter(context, config);
    if (module.startsWith('node') && declaredFormat(context) === 'module') continue;
    if (isShared && toolchain.roleOf(config).builds) return 'The CommonJS build compiles this file too';
    if (!MODULES_WITH_META.test(module)) return `${lookup.show(config.path)} checks this file as CommonJS`;
  }
  if (!isShared) return undefined;
  if (place.config?.error) return `${lookup.show(place.config.path)} may compile this file to CommonJS`;
  const tool = lackingTools(context).find(({ importMeta }) => !importMeta);
  if (tool) return `${tool.name} compiles this file too, and not to an ES module`;
  const { roles } = lookup;
  const unknown = toolchain.unknownBuildOf(manifest);
  const mayBeBuilt = (one: string): boolean =>
    lookup.manifests.ownerOf(one) === manifest && !roles.isScript(one) && !roles.isTest(one);
  if (unknown && loadedBy(lookup, unknown, toolchain, mayBeBuilt).has(file))
    return `The script "${unknown.script.name}" may compile this file to CommonJS`;
  const isImportedByConfig = loadedBy(
    lookup,
    toolchain,
    toolchain,
    (one) => isTypeScript(one) && roles.isConfig(one) && !roles.isRunByNode(one),
  );
  return isImportedByConfig.has(file) ? "A tool's config file imports this file too" : undefined;
}

/** Whether a file that may use `import.meta` has a reader that knows only its `url`. */
export function hasOnlyMetaUrl(context: Context): boolean {
  return isInBothFormats(context) && lackingTools(context).length > 0;
}

/** Why tsc would refuse import attributes at a site. The cause completes "… here, which". */
export function againstAttributes(context: Context, { kind }: Site): [cause: string, fix: Fix] | undefined {
  const { programs, show } = context.lookup;
  const { file } = context;
  const toolchain = programs.toolchainOf(file);
  for (const config of toolchain.configs) {
    const compiler = compilerAfter(context, config);
    const isOutdated =
      context.settings.native && /^(es\d+|node16)$/.test(compiler.module) && declaredFormat(context) === 'module';
    const { module, version } = isOutdated ? fitted(compiler) : compiler;
    if (isOutdated && programs.holds(config, file)) context.requests.attributes.add(config);
    const uses = toolchain.usesOf(config);
    const flagged = uses.find((use) => use.module && !MODULES_WITH_ATTRIBUTES.test(use.module));
    const overriding = isInBothFormats(context) && uses.find(({ moduleMode }) => moduleMode);
    let obstacle: [string, Fix] | undefined;
    if (isBefore(version, '5.3')) obstacle = [`TypeScript ${version} cannot parse`, 'upgrade TypeScript'];
    else if (!MODULES_WITH_ATTRIBUTES.test(module))
      obstacle = [
        `the "module" option of ${show(config.path)} does not allow`,
        isInBothFormats(context) ? READ_JSON : 'set it to nodenext, esnext or preserve',
      ];
    else if (flagged) obstacle = [`the --module ${flagged.module} of a script does not allow`, 'drop that build'];
    else if (overriding) obstacle = [`${overriding.name} refuses when it compiles to CommonJS`, READ_JSON];
    else if (module.startsWith('node') && kind === 'static' && declaredFormat(context) !== 'module')
      obstacle = ['tsc refuses on an import that it compiles to require()', READ_JSON];
    if (obstacle && programs.holds(config, file)) return obstacle;
  }
  return undefined;
}
