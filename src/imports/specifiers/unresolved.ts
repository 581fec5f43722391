/** The findings for a specifier that names no single file. */

import path from 'node:path';
import type { Context } from '../../context/context.ts';
import type { PlannedFinding, Problem } from '../../context/file-plan.ts';
import { isImported } from '../../context/node-target.ts';
import { findingAt } from '../../context/rule.ts';
import { targetsIn } from '../../project/manifests.ts';
import { child } from '../../project/paths.ts';
import { rootDirOf } from '../../project/tsconfig.ts';
import { settle } from '../../resolve/probe.ts';
import { type FileResolution, isRelative, type Resolution } from '../../resolve/resolution.ts';
import type { Site } from '../../syntax/facts.ts';
import { DATA, isDeclaration, isSource } from '../../text/extensions.ts';
import { isBuildOutput, notBuiltFinding } from './build-output.ts';

function ambiguity(text: string, { candidates, reason }: Extract<Resolution, { kind: 'ambiguous' }>): Problem {
  if (reason === 'package')
    return {
      message: `'${text}' is both a file under "baseUrl" and a package or built-in module.`,
      fixes: ['write a relative path for the file', 'rename it'],
    };
  if (reason === 'conditions')
    return {
      message: `'${text}' maps to files with different extensions under different conditions.`,
      fixes: ['give them the same extension', 'put the extensions in package.json'],
    };
  return {
    message: `'${text}' could name more than one file.`,
    fixes: settle(candidates, 'ts')
      ? ['delete the stale file', 'choose with --prefer ts or --prefer js']
      : ['write the full name of the one that you mean'],
  };
}

/** The file that a path names from the place of this one in tsc's output. */
function fromOutput(context: Context, { text }: Site): string | undefined {
  const { resolver, programs } = context.lookup;
  return programs
    .configsReading(context.file)
    .filter(({ options }) => options.outDir)
    .map((config) =>
      resolver.placeUnder(config, path.join(config.outputs[0] ?? '', path.relative(rootDirOf(config), context.file))),
    )
    .map((place) => resolver.resolve(text, place))
    .find((found) => found.kind === 'file')?.path;
}

/** A file that may well be absent, such as local settings: it has its extension, and is loaded inside a `try`. */
function isOptionalFile({ source, tree }: Context, site: Site): boolean {
  const hasExtension = isSource(site.text) || DATA.includes(path.extname(site.text));
  return !site.statement && hasExtension && source.text.includes('catch') && tree().isGuarded(site.start);
}

/** The file that the package.json in a folder names for it. */
function mainOf({ lookup }: Context, folder: string): string | undefined {
  const manifest = lookup.files.kind(folder) === 'folder' ? lookup.manifests.scopeOf(folder) : undefined;
  const [main] = manifest?.folder === folder ? targetsIn([manifest.fields.main, manifest.fields.exports]) : [];
  return main && path.resolve(folder, main);
}

/** Neither full name would do for a folder whose `main` and `types` differ: one loses the types, and the other cannot load. */
function isCodeAndItsTypes(context: Context, { text }: Site, candidates: readonly string[]): boolean {
  const hasBoth = candidates.length === 2 && candidates.filter(isDeclaration).length === 1;
  return hasBoth && isRelative(text) && mainOf(context, path.resolve(context.place.folder, text)) !== undefined;
}

function missingFinding(context: Context, site: Site, tried: string[]): PlannedFinding | undefined {
  const { lookup, place } = context;
  const { files } = lookup;
  const { text } = site;
  if (site.isOptional || isOptionalFile(context, site)) return undefined;
  if (!isRelative(text) && lookup.ambient.declaring(text, place).some(({ name }) => !name.startsWith('*')))
    return undefined;
  const built = isRelative(text) ? fromOutput(context, site) : undefined;
  if (built) {
    return findingAt(site, 'build-relative', {
      message: `'${text}' is right for this file's place in the built output, and wrong for its source.`,
      fixes: ['set "rootDir" and "outDir" so that both have the same depth, and write the path from here'],
      candidates: [built],
    });
  }
  // Node's `import` completes no path, so there a build would not help.
  const needsEdit = context.target.isForNode && isImported(context, site) && path.extname(text) === '';
  const places = needsEdit ? [] : tried.flatMap((base) => (path.extname(text) ? base : child(base, 'index.js')));
  const mains = needsEdit ? [] : tried.flatMap((base) => mainOf(context, base) ?? []);
  for (const wanted of [...mains, ...places]) {
    const notBuilt = notBuiltFinding(context, site, wanted);
    if (notBuilt) return notBuilt;
  }
  const similar = tried.flatMap((base) => {
    const folder = path.dirname(base);
    return files.namesLike(folder, path.basename(base)).map((name) => child(folder, name));
  });
  let problem: Problem = {
    message: `'${text}' names no file.`,
    fixes: ['correct the path', 'generate the file and run again'],
  };
  if (text.includes('\\'))
    problem = {
      message: `'${text}' has a backslash, which only some tools take for a separator.`,
      fixes: ['write it with / and run again'],
    };
  else if (text.startsWith('#') && tried.length === 0)
    problem = {
      message: `'${text}' matches no key of "imports" in package.json.`,
      fixes: ['add one', 'correct the specifier'],
    };
  return findingAt(site, 'unresolved', {
    ...problem,
    wanted: tried,
    candidates: similar.filter((file) => files.isFile(file)).sort(),
  });
}

export function unresolvedFinding(
  context: Context,
  site: Site,
  resolution: Exclude<Resolution, FileResolution>,
  isRun: boolean,
): PlannedFinding | undefined {
  const { lookup } = context;
  switch (resolution.kind) {
    case 'ambiguous':
      if (!context.target.isForNode && resolution.candidates.every((file) => isBuildOutput(context, file)))
        return undefined;
      if (!context.target.isForNode && isCodeAndItsTypes(context, site, resolution.candidates)) return undefined;
      return findingAt(site, 'ambiguous', { ...ambiguity(site.text, resolution), candidates: resolution.candidates });
    case 'variants':
      return findingAt(site, 'platform-variants', {
        message: `'${site.text}' was not changed, because the bundler picks its file by platform.`,
        fixes: context.settings.node ? ['to run it on Node, name one of the files'] : [],
        candidates: resolution.candidates,
      });
    case 'stale':
      return findingAt(site, 'stale-mapping', {
        message: `'${site.text}' is mapped to a file that does not exist.`,
        fixes: [`point its entry in the "imports" of ${lookup.show(resolution.manifest)} at the real file`],
        candidates: [resolution.path],
      });
    case 'kept':
      if (!isRelative(site.text) || !isRun || !resolution.files[0]) return undefined;
      return notBuiltFinding(context, site, resolution.files[0]);
    case 'missing':
      return missingFinding(context, site, resolution.tried);
    default:
      return undefined;
  }
}
