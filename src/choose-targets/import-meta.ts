/** Whether a file may use `import.meta`. Every reader has to accept it: tsc, and each tool that loads the file. */

import { isBuiltin } from 'node:module';
import path from 'node:path';
import { indexBy } from '../base/append.ts';
import type { Blocker } from '../base/blocker.ts';
import { blocker } from '../base/blocker.ts';
import { memoize, weakMemoize } from '../base/memoize.ts';
import type { Lookup } from '../context/lookup.ts';
import type { Session } from '../context/session.ts';
import type { FileTarget, ImportMetaSupport } from '../context/target.ts';
import type { Manifest } from '../project/manifests.ts';
import { ancestors } from '../project/paths.ts';
import { isTypeScript } from '../text/extensions.ts';
import { importMetaInConfigFile } from '../tools/config-files.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';
import type { MetaMembers, ToolUse } from '../tools/core/use.ts';
import type { Decided } from './decided.ts';

const MODULES_WITH_META = /^(es20[2-9]|esnext|preserve|system)/;

/** A program that loads a file, and how much of `import.meta` it has there. */
interface MetaReader {
  members: MetaMembers | undefined;
  /** What it does with the file, as the start of a sentence. */
  cause: string;
  bundler?: string;
}

/** The files that a tool starts from: its entries if those are known, or else each that it may be meant for. */
function entriesOf({ programs, roles, textOf }: Lookup, use: ToolUse): readonly string[] {
  if (use.entries) return use.entries;
  if (use.testsImport) return roles.testsOf(use);
  const given = [...programs.inputsOf(use), ...(use.config ? programs.filesOf(use.config) : [])];
  if (use.runsTests) {
    const isSetup = (file: string): boolean => /setup/i.test(path.basename(file));
    return given.filter((file) => (roles.isTest(file) && !roles.hasOwnRunner(file)) || isSetup(file));
  }
  if (use.runsScripts || use.output !== 'loaded') return given;
  // A bundler is not given scripts, tests or config files, unless its own config names them.
  const isNamed = (file: string): boolean =>
    path.basename(use.file) !== 'package.json' && file !== use.file && textOf(use.file).includes(path.parse(file).name);
  const isAside = (file: string): boolean => roles.isScript(file) || roles.isTest(file) || roles.isConfig(file);
  return given.filter((file) => !isAside(file) || (isNamed(file) && !roles.isConfig(file)));
}

/** The files that each kind of reader loads. They are worked out once in a run. */
const loadedIn = weakMemoize(({ lookup }: Session) => {
  const { imports, programs, roles } = lookup;
  const sourcesOf = (manifest: Manifest | undefined): readonly string[] =>
    manifest ? programs.toolchainOf(manifest.path).sourcesOf(manifest) : [];
  const isBuilt = (file: string): boolean => !roles.isScript(file) && !roles.isTest(file) && !roles.isConfig(file);
  const loadsCode = ({ output }: ToolUse): boolean => output !== 'none' && output !== 'declarations';
  return {
    byTool: memoize((use: ToolUse) => imports.reachedFrom(entriesOf(lookup, use))),
    byUnknownBuild: memoize((manifest: Manifest | undefined) =>
      imports.reachedFrom(sourcesOf(manifest).filter(isBuilt)),
    ),
    /** Under each file, the config files in TypeScript that are that file or import it. */
    configFiles: memoize(({ sources }: Toolchain) =>
      indexBy(
        sources.filter((file) => isTypeScript(file) && roles.isConfig(file)),
        (file) => imports.reachedFrom([file]),
      ),
    ),
    /** The tools that lack some of `import.meta` or that bundle, listed by package. */
    tools: memoize(({ uses }: Toolchain) =>
      indexBy(
        uses.filter((use) => loadsCode(use) && (use.importMeta !== 'all' || use.bundles)),
        ({ file, inputs }) => [lookup.manifests.ownerOf(file), ...inputs.map(lookup.manifests.nearest)],
      ),
    ),
  };
});

/** Why tsc would refuse `import.meta` in a file. https://www.typescriptlang.org/tsconfig/#module */
function compilerBlocker({ lookup, targetOf }: Decided, file: string): Blocker | undefined {
  const { programs, resolver, show } = lookup;
  const target = targetOf(file);
  // A loader or a test runner counts only for the files that it does load, which `toolsLoading` works out.
  const counts = (use: ToolUse): boolean => !target.isAlsoCommonJs || !(use.runsScripts || use.runsTests);
  for (const config of programs.configsReading(file).filter((one) => programs.holds(one, file, counts))) {
    const { module } = target.compilerOf(config);
    if (module.startsWith('node') && target.format === 'module') continue;
    if (target.isAlsoCommonJs && programs.toolchainOf(file).roleOf(config).builds)
      return blocker('build-error', 'The CommonJS build compiles this file too');
    if (!MODULES_WITH_META.test(module))
      return blocker('type-error', `${show(config.path)} checks this file as CommonJS`);
  }
  const { config } = resolver.placeOf(file);
  const isUnread = target.isAlsoCommonJs && config?.error;
  return isUnread ? blocker('unknown', `${show(config.path)} may compile this file to CommonJS`) : undefined;
}

function membersFor(use: ToolUse, target: FileTarget): MetaMembers | undefined {
  if (target.isAlsoCommonJs) return use.importMeta;
  // Jest compiles to CommonJS in any package, until it is moved to its ES module mode.
  if (use.moduleMode && !target.switched?.movesTests) return undefined;
  return use.importMetaInModules ?? use.importMeta;
}

function toolsLoading(run: Decided, file: string): MetaReader[] {
  const { manifests, programs, imports } = run.lookup;
  const target = run.targetOf(file);
  const toolchain = programs.toolchainOf(file);
  const { tools, byTool } = loadedIn(run.session);
  const around = [...imports.packagesReaching(toolchain, manifests.ownerOf(file))].flatMap((one) =>
    ancestors(one?.folder ?? path.dirname(file)).map(manifests.nearest),
  );
  return toolchain
    .inOrder([...new Set(around)].flatMap(tools(toolchain)))
    .filter((use) => byTool(use).has(file) && target.isReadBy(use))
    .map((use) => ({
      members: membersFor(use, target),
      cause: `${use.name} compiles this file too, and may not keep it an ES module`,
      bundler: use.bundles ? use.name : undefined,
    }));
}

/** A switch has asked about the package's builds already. */
function unknownBuildsLoading(run: Decided, file: string): MetaReader[] {
  const manifest = run.lookup.manifests.ownerOf(file);
  const unknown = run.switchOf(manifest)
    ? undefined
    : run.lookup.programs.toolchainOf(file).unknownCompilerOf(manifest);
  if (!unknown || !loadedIn(run.session).byUnknownBuild(manifest).has(file)) return [];
  return [{ members: undefined, cause: `The script "${unknown.script.name}" may compile this file to CommonJS` }];
}

/** A tool loads its config file by its own means, and with it all that the file imports. */
function configFilesLoading(run: Decided, file: string): MetaReader[] {
  const { programs, manifests, show } = run.lookup;
  const toolchain = programs.toolchainOf(file);
  return loadedIn(run.session)
    .configFiles(toolchain)(file)
    .filter((config) => !run.isStartedByNode(config))
    .flatMap((config) => {
      const isModule = run.targetOf(config).format === 'module';
      // In a package of ES modules, a set-up file is loaded as the tests are.
      if (isModule && /setup/i.test(path.basename(config))) return [];
      const owner = manifests.ownerOf(config);
      const setup = owner && toolchain.setups.get(owner);
      const members = setup && importMetaInConfigFile(setup, config, isModule);
      const what = config === file ? 'this config file' : `${show(config)}, which imports this file,`;
      return { members, cause: `The tool that loads ${what} may compile it to CommonJS` };
    });
}

/** Whether a bundler has anything to follow in the `require()` calls of a file. */
function requiresBundledCode({ lookup }: Decided, file: string): boolean {
  const { sites = [], computed = [] } = lookup.factsOf(file) ?? {};
  return computed.length > 0 || sites.some(({ kind, text }) => kind === 'require' && !isBuiltin(text));
}

export function importMetaIn(run: Decided, file: string): ImportMetaSupport {
  const refused = (why: Blocker): ImportMetaSupport => ({ members: 'none', blocker: why, againstCreateRequire: why });
  const byCompiler = compilerBlocker(run, file);
  if (byCompiler) return refused(byCompiler);

  const readers = [toolsLoading, unknownBuildsLoading, configFilesLoading].flatMap((find) => find(run, file));
  const lacking = readers.find(({ members }) => !members);
  if (lacking) return refused(blocker('tool-error', lacking.cause));
  const bundler = requiresBundledCode(run, file) ? readers.find((reader) => reader.bundler)?.bundler : undefined;
  return {
    members: readers.some(({ members }) => members === 'url') ? 'url' : 'all',
    againstCreateRequire: bundler ? blocker('build-error', `${bundler} bundles what this file requires`) : undefined,
  };
}
