/** What in a package's tools and code prevents a switch to `"type": "module"`. No file needs to be planned for this. */

import path from 'node:path';
import type { Blocker, Placed } from '../../base/blocker.ts';
import { blocker } from '../../base/blocker.ts';
import { upgradeTypeScript } from '../../base/fixes.ts';
import type { Context } from '../../context/context.ts';
import { compiledToRequire, wasModule } from '../../context/module-format.ts';
import { isBefore } from '../../project/compiler.ts';
import { withoutDependencies } from '../../project/manifests.ts';
import { plugAndPlayOf } from '../../project/package-manager.ts';
import { relative } from '../../project/paths.ts';
import { isRelative } from '../../resolve/resolution.ts';
import { type Loss, lostForGood, lostGlobals } from '../../rewrites/commonjs/changes.ts';
import { asksForMain } from '../../rewrites/commonjs/main-module.ts';
import { assignsExports } from '../../rewrites/interop/mismatches.ts';
import { scanSpecifiers } from '../../syntax/scan-specifiers.ts';
import { formatOfExtension, isDeclaration, isJavaScript, isSource, isTypeScript } from '../../text/extensions.ts';
import { overlapsAny } from '../../text/splices.ts';
import { importMetaInConfigFile } from '../../tools/config-files.ts';
import { TOOLS } from '../../tools/core/list.ts';
import { uncheckedAsModule } from '../../tools/core/needs.ts';
import type { PackageSetup } from '../../tools/core/package-setup.ts';
import { WITHOUT_MODULES } from '../../tools/package-managers.ts';
import type { Decisions } from '../decisions.ts';
import { textsByOwner } from '../tracked-text.ts';
import { NEEDS_COMMONJS } from './commonjs-files.ts';
import { configsOfPackage, type PackageInRun } from './package.ts';

function inConfigs(run: Decisions, own: PackageInRun): Placed[] {
  const { lookup } = run;
  const { path: file } = own.manifest;
  const toolchain = lookup.programs.toolchainOf(file);
  const configs = configsOfPackage(run, own);
  const modules = configs
    .filter((config) => toolchain.roleOf(config).builds)
    .flatMap((config) => {
      const uses = toolchain.usesOf(config).filter(({ output }) => output === 'built');
      const usual = compiledToRequire(config) ? 'own' : 'es';
      return uses.length > 0 ? uses.map(({ module = usual }) => module) : usual;
    });
  const nearest = new Set(
    own.files.flatMap((one) => (lookup.roles.isData(one) ? [] : (lookup.resolver.placeOf(one).config ?? []))),
  );
  const old = configs.map(({ compiler }) => compiler().version).find((version) => isBefore(version, '4.7'));
  const excluded = lookup.whyExcluded(file);
  const found: Placed[] = [...nearest]
    .filter(({ error }) => error)
    .map((config) => ({ ...blocker('unknown', 'this tsconfig cannot be read', 'fix it'), file: config.path }));
  const add = (...why: Parameters<typeof blocker>): number => found.push({ ...blocker(...why), file });
  if (old)
    add(
      'type-error',
      `TypeScript ${old} cannot compile for Node's ES modules`,
      upgradeTypeScript(own.manifest.folder, '5.7'),
    );
  if (excluded) add('unknown', `its package.json is ${excluded}`, 'run the codemod on that file too');
  if (new Set(modules).size > 1 || modules.includes('commonjs'))
    add('different-result', 'one of its builds must be CommonJS', 'keep only the build of ES modules');
  return found;
}

/** The places outside known commands that load a `require` hook, such as a shell script or AVA's config. */
function strayHooks(
  run: Decisions,
  setup: PackageSetup,
  { manifest, commands }: Omit<PackageInRun, 'files'>,
): Placed[] {
  const { lookup, project } = run;
  const hooks = TOOLS.flatMap(({ commonJsHooks = [] }) => commonJsHooks).filter(({ packages }) =>
    packages.some((name) => setup.loadsHook(name)),
  );
  if (hooks.length === 0) return [];
  const pattern = new RegExp(hooks.map((hook) => hook.pattern.source).join('|'), 'g');
  const known = commands.flatMap((command) => command.without());
  const root = project.workspaces.rootOf(manifest.folder) ?? manifest.folder;
  const owners = new Set([manifest, project.manifests.in(root) ?? manifest]);
  return [...owners].flatMap(textsByOwner(run.session)).flatMap(([file, text]) => {
    const owner = lookup.manifests.ownerOf(file);
    const isAbout = owner === manifest || (owner?.folder === root && text.includes(relative(root, manifest.folder)));
    if (!isAbout || /\.(mdx?|txt|rst)$|[\\/]\.(vscode|idea)[\\/]/i.test(file) || lookup.roles.isData(file)) return [];
    // A source that registers a hook does so for other files, often those of its users. That is too weak a reason
    // to refuse a switch that was asked for.
    if (run.settings.build === 'esm' && isTypeScript(file) && !lookup.roles.isConfig(file)) return [];
    const starts =
      isSource(file) && !lookup.roles.isConfig(file)
        ? scanSpecifiers(/ts-node|register/.test(text) ? text : '').flatMap((one) =>
            one.match(pattern) ? text.indexOf(one) : [],
          )
        : [...withoutDependencies(file, text).matchAll(pattern)].map(({ index }) => index);
    const own = known.filter((edit) => edit.file === file);
    const offset = starts.find((start) => !overlapsAny({ start, end: start + 2 }, own));
    const cause = 'this starts a hook that loads only CommonJS, through a program that the codemod does not know';
    return offset === undefined ? [] : { kind: 'unknown', file, offset, cause, fixes: ['run that code with node'] };
  });
}

/** A tool loads its config file by its own means, which differ from one Node to the next. */
function configsInTypeScript({ lookup }: Decisions, setup: PackageSetup, { files }: PackageInRun): Placed[] {
  return files.filter(isTypeScript).flatMap((file) => {
    const name = path.basename(file);
    const isForTsNode = TOOLS.some(({ configsForTsNode }) => configsForTsNode?.test(name));
    const facts =
      isForTsNode || (path.dirname(file) === setup.folder && lookup.roles.isConfig(file))
        ? lookup.factsOf(file)
        : undefined;
    if (!facts || formatOfExtension(file) || (!isForTsNode && !facts.mentionsCommonJs) || lookup.roles.isData(file))
      return [];
    if (importMetaInConfigFile(setup, file, true) || TOOLS.some((tool) => tool.loadsAsModule?.(setup, name, facts)))
      return [];
    return {
      kind: 'unknown',
      file,
      cause: 'the tool of this config file may not load it as an ES module',
      fixes: ['write it in JavaScript, as .cjs or .mjs'],
    };
  });
}

/** What the codemod cannot see into. A switch that `isOnRequest` goes ahead beside an unknown build, with a warning. */
function inUnknownTools({ lookup, project }: Decisions, { manifest }: PackageInRun, isOnRequest: boolean): Placed[] {
  const { path: file, folder } = manifest;
  const found: Blocker[] = [];
  const unknown = lookup.programs.toolchainOf(file).unknownCompilerOf(manifest);
  if (unknown && !isOnRequest) found.push(uncheckedAsModule(unknown.program));
  if (plugAndPlayOf(project, folder) === 'commonjs') found.push(WITHOUT_MODULES);
  return found.map((one) => ({ ...one, file }));
}

export function blockersInTools(run: Decisions, own: PackageInRun, isOnRequest: boolean): Placed[] {
  const { path: file } = own.manifest;
  const setup = run.lookup.programs.toolchainOf(file).setups.get(own.manifest);
  if (!setup) return inConfigs(run, own);
  const needs = TOOLS.flatMap((tool) => tool.needsCommonJs?.(setup) ?? []).map((doubt) => ({ ...doubt, file }));
  return [
    ...inConfigs(run, own),
    ...needs,
    ...inUnknownTools(run, own, isOnRequest),
    ...strayHooks(run, setup, own),
    ...configsInTypeScript(run, setup, own),
  ];
}

/** A file that would become an ES module, and that the run cannot make one. */
function unplanned({ lookup, edited }: Decisions, file: string): Placed[] {
  if ((edited.has(file) && lookup.factsOf(file)) || lookup.roles.isData(file)) return [];
  const isInexact = scanSpecifiers(lookup.textOf(file)).some((text) => isRelative(text) && !isSource(text));
  if (!isInexact && (isDeclaration(file) || !NEEDS_COMMONJS.test(lookup.textOf(file)))) return [];
  const why = edited.has(file)
    ? 'cannot be parsed, or opts out'
    : `is ${lookup.whyExcluded(file) ?? 'outside the paths of this run'}`;
  const fixes = ['run the codemod on it too', `rename it to ${isJavaScript(file) ? '.cjs' : '.cts'}`];
  return [{ kind: 'node-error', file, cause: `this file needs edits, and ${why}`, fixes }];
}

function inModule(context: Context): Placed[] {
  const { file, facts, lookup } = context;
  if (
    wasModule(context) ||
    isDeclaration(file) ||
    (isJavaScript(file) && !facts.isModule) ||
    context.target.isRunnersTest
  )
    return [];
  const isRewritten = ({ offset, instead, isIdle, global }: Loss): boolean =>
    Boolean(instead || isIdle) ||
    asksForMain(context.tree(), offset) ||
    (global === 'module.exports' && isTypeScript(file) && assignsExports(lookup, file));
  const losses = [...lostGlobals(context).filter((loss) => !isRewritten(loss)), ...lostForGood(context)];
  return losses.map((loss) => ({ ...loss, file, cause: `this file would be an ES module, ${loss.cause}` }));
}

/** `files` would change their format, and `modules` are those of them that the run can rewrite. */
export function blockersInCode(run: Decisions, files: string[], modules: Context[]): Placed[] {
  return [...files.flatMap((file) => unplanned(run, file)), ...modules.flatMap(inModule)];
}
