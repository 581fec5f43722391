/**
 * The switch to `"type": "module"`, which changes every `.js` file of a package: what it takes, and what stands against
 * it.
 */

import path from 'node:path';
import type { Placed } from '../../base/blocker.ts';
import { RERUN } from '../../base/fixes.ts';
import type { Context } from '../../context/context.ts';
import type { Switched } from '../../context/package-format.ts';
import { readsMappings } from '../../project/compiler.ts';
import { isObject } from '../../project/json.ts';
import { type Manifest, targetsIn } from '../../project/manifests.ts';
import { isWithin } from '../../project/paths.ts';
import { isRelative } from '../../resolve/resolution.ts';
import { formatOfExtension, isJavaScript, isTypeScript } from '../../text/extensions.ts';
import type { FileSplice } from '../../text/splices.ts';
import type { NodeCommand } from '../../tools/core/node-commands.ts';
import type { ToolUse } from '../../tools/core/use.ts';
import type { Decisions } from '../decisions.ts';
import { blockersInCode, blockersInTools } from './blockers.ts';
import { keepCommonJs } from './commonjs-files.ts';
import { blockersInDeclarations, blockersInLaunchers } from './outside-modules.ts';
import { contextsOf, type PackageInRun } from './package.ts';

export interface ProposedSwitch {
  format: Switched;
  blockers: Placed[];
  /** Others may `require()` its build. */
  isPublished: boolean;
  /** It renames CommonJS files, or gives their folder a package.json. */
  movesFiles: boolean;
  /** It moves a test runner or a loader to an experimental mode. */
  changesTools: boolean;
}

function isPublished({ project, lookup }: Decisions, { path: own, folder, fields }: Manifest): boolean {
  const isBuilt = (target: string): boolean => {
    const file = path.resolve(folder, target);
    if (isTypeScript(file) || file.endsWith('.json')) return false;
    const isOutput = project.configs.outputOf(file) || lookup.programs.toolchainOf(own).isOutput(file);
    const isBesideSource =
      project.isOutputOf(file.replace(/js$/, 'ts'), file) && project.files.isFile(file.replace(/js$/, 'ts'));
    return (
      Boolean(isOutput) || isBesideSource || project.files.kind(file) !== undefined || path.dirname(file) !== folder
    );
  };
  const entries = [fields, fields.publishConfig].flatMap((one) =>
    isObject(one) ? targetsIn([one.main, one.exports]) : [],
  );
  // With no entry point, `require()` takes index.js. https://nodejs.org/api/modules.html#folders-as-modules
  return !fields.private && (entries.length > 0 ? entries : fields.version ? ['index.js'] : []).some(isBuilt);
}

function losesTypes({ lookup, file, place, facts }: Context): boolean {
  if (!isTypeScript(file) || !place.config || readsMappings(place.config.compiler())) return false;
  return facts.sites.some(
    ({ kind, text }) => kind !== 'require' && !isRelative(text) && lookup.isTypedOutsideExports(text, place),
  );
}

/** Whether a file will have code that only an ES module can: `import.meta`, or an import attribute. */
function becomesModuleOnly(context: Context): boolean {
  const { lookup, file, facts, source } = context;
  const isJson = facts.sites.some((site) => {
    const found =
      site.kind === 'dynamic' || (site.kind === 'static' && !site.statement?.isType)
        ? context.resolve(site)
        : undefined;
    return (found?.kind === 'file' ? found.path : found && site.text)?.endsWith('.json');
  });
  const hasGlobals = facts.mentionsCommonJs && /\b(require|__dirname|__filename|module\.parent)\b/.test(source.text);
  return (
    !lookup.roles.isConfig(file) &&
    (isJson || source.text.includes('import.meta') || (hasGlobals && !context.target.isRunnersTest))
  );
}

/** A test runner that loads CommonJS has to move to its ES module mode if such code reaches it. */
function moveTests(
  { lookup }: Decisions,
  manifest: Manifest,
  modules: Context[],
): { edits: FileSplice[]; blockers: Placed[] } | undefined {
  const runnersOf = ({ file }: Context): ToolUse[] =>
    lookup.programs.toolsOf(file).filter(({ moduleMode }) => moduleMode);
  const reached = new Set(
    modules.filter((one) => runnersOf(one).length > 0 && becomesModuleOnly(one)).flatMap(runnersOf),
  );
  if (reached.size === 0) return undefined;
  const [edits, blockers]: [FileSplice[], Placed[]] = [[], []];
  for (const { name, file, moduleMode } of reached) {
    const own = isWithin(manifest.folder, file) ? moduleMode?.edits() : undefined;
    const cause = `import.meta would reach ${name}, and the codemod cannot move this config to its ES module mode`;
    if (own) edits.push(...own);
    else blockers.push({ kind: 'test-error', file, cause, fixes: ['move it by hand'] });
    for (const { file: test, facts, source } of modules)
      for (const { start } of facts.sites.filter(({ kind }) => kind === 'mock')) {
        const doubt = moduleMode?.againstMock(source.text.slice(Math.max(0, start - 60), start));
        if (doubt) blockers.push({ ...doubt, file: test, offset: start - 1 });
      }
  }
  return { edits, blockers };
}

/** Adds to a switch the edits, or the blockers, of the commands that keep a loader for CommonJS. */
export function withCommands(proposal: ProposedSwitch, commands: readonly NodeCommand[]): ProposedSwitch {
  const own = commands.filter(({ needsCommonJs }) => needsCommonJs);
  const edits = own.flatMap(({ asModule = [] }) => asModule);
  const blockers = own
    .filter(({ asModule }) => !asModule)
    .map(
      ({ file, offset, loaders, doubt }): Placed => ({
        kind: 'tool-error',
        file,
        offset,
        cause: `${loaders[0]?.name} loads only CommonJS in this command`,
        fixes: doubt?.fixes ?? [RERUN.scripts, 'run it with node'],
      }),
    );
  return {
    ...proposal,
    format: { ...proposal.format, edits: [...proposal.format.edits, ...edits] },
    blockers: [...proposal.blockers, ...blockers],
    changesTools: proposal.changesTools || edits.length > 0,
  };
}

export function proposeSwitch(run: Decisions, own: PackageInRun): ProposedSwitch {
  const { manifest, files, commands } = own;
  const { folders, renames, edits, blockers, kept } = keepCommonJs(run, manifest, files);
  const changing = files.filter((file) => !kept.has(file) && !formatOfExtension(file));
  const modules = contextsOf(run, changing);
  const tests = moveTests(run, manifest, modules);
  const published = isPublished(run, manifest);
  const proposal: ProposedSwitch = {
    format: {
      kind: 'switched',
      commonJsFolders: folders,
      renames,
      edits: [...edits, ...(tests?.edits ?? [])],
      movesTests: tests !== undefined,
      keepsResolution: modules.some(losesTypes),
    },
    blockers: [
      ...blockersInTools(run, own, published || run.settings.build === 'esm'),
      ...blockers,
      ...(tests?.blockers ?? []),
      ...blockersInCode(run, changing, modules),
      ...blockersInDeclarations(
        run,
        changing.filter((file) => ![...folders].some((folder) => isWithin(folder, file))),
      ),
      ...blockersInLaunchers(run, manifest, [...new Set([...files.filter(isJavaScript), ...kept])], changing),
    ],
    isPublished: published,
    movesFiles: folders.size + renames.size > 0,
    changesTools: tests !== undefined,
  };
  // Under --scripts, only the commands that keep their loader count, and those are known once the files are planned.
  return run.settings.scripts ? proposal : withCommands(proposal, commands);
}
