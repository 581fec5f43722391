/** `--aliases relative` and `--aliases subpath`: turns a tsconfig alias into a form that Node runs. */

import path from 'node:path';
import type { Blocker } from '../../base/blocker.ts';
import { blocker } from '../../base/blocker.ts';
import { RERUN } from '../../base/fixes.ts';
import { memoize, weakMemoize } from '../../base/memoize.ts';
import type { Context, Reference } from '../../context/context.ts';
import type { Problem } from '../../context/file-plan.ts';
import type { Lookup } from '../../context/lookup.ts';
import { needsExtension } from '../../context/module-format.ts';
import { readsMappings } from '../../project/compiler.ts';
import { isObject } from '../../project/json.ts';
import type { Manifest } from '../../project/manifests.ts';
import { compare, isWithin, relative, relativeSpecifier, toPosix } from '../../project/paths.ts';
import type { Config } from '../../project/tsconfig.ts';
import { mappedTargets, RUNTIME_CONDITIONS } from '../../resolve/mappings.ts';
import type { AliasMatch, FileResolution } from '../../resolve/resolution.ts';
import { spell } from '../../resolve/spell.ts';
import type { Site } from '../../syntax/facts.ts';
import { emittedName } from '../../text/extensions.ts';

interface Subpath {
  key: string;
  target: string;
  specifier: string;
}

/** What replaces an alias, with the entry of `imports` that it needs, or why nothing does. */
interface WithoutAlias {
  text?: string;
  entry?: Reference['entry'];
  refusal?: Problem;
}

/** The entry of `imports` that does an alias's work, and the specifier of a file under it. */
function subpathFor(alias: AliasMatch, file: string, manifest: Manifest): Subpath {
  const [prefix = '', keySuffix] = alias.key.split('*');
  const name = prefix.replace(/^[@~$#^/]+/, '').replace(/:/g, '/');
  const [start = '', targetSuffix] = alias.target.split('*');
  if (keySuffix === undefined || targetSuffix === undefined) {
    const key = `#${name.replace(/\/$/, '') || path.basename(alias.target).replace(/\..*/, '')}`;
    return { key, target: relativeSpecifier(manifest.folder, file), specifier: key };
  }
  // A folder's `main` can lead out of the alias's folder.
  const stem = file.startsWith(start) ? start : path.join(manifest.folder, path.sep);
  const folder = stem.endsWith(path.sep) ? stem.slice(0, -1) : path.dirname(stem);
  const head = `#${name && alias.isFirst && stem === start ? name : `${path.basename(folder)}/`}`;
  const target = `./${relative(manifest.folder, `${stem}*`)}`;
  return { key: `${head}*`, target, specifier: head + toPosix(file.slice(stem.length)) };
}

/**
 * The target of each key that a package's aliases would become. Of two aliases with one key, the first one in use gets
 * it.
 */
const targetsOfKeys = weakMemoize(({ programs, manifests, resolver, specifiersOf }: Lookup) =>
  memoize((manifest: Manifest): Map<string, string> => {
    const sources = programs.toolchainOf(manifest.path).sourcesWithin(manifest.folder);
    const subpaths = sources
      .filter((file) => manifests.scopeOf(path.dirname(file)) === manifest)
      .sort(compare)
      .flatMap((file) => specifiersOf(file).map((specifier) => resolver.resolve(specifier, resolver.placeOf(file))))
      .flatMap((found) =>
        found.kind === 'file' && found.alias && isWithin(manifest.folder, found.path)
          ? subpathFor(found.alias, found.path, manifest)
          : [],
      );
    return new Map(subpaths.reverse().map(({ key, target }) => [key, target]));
  }),
);

/** The entry that a subpath needs, unless package.json has it already. */
function entryFor(manifest: Manifest, { key, target, specifier }: Subpath, file: string): Reference['entry'] {
  const [existing] = mappedTargets(manifest, specifier, RUNTIME_CONDITIONS);
  const isThere = existing !== undefined && path.resolve(manifest.folder, existing) === file;
  return isThere ? undefined : { manifest, key, target };
}

function whyUnusable(context: Context, manifest: Manifest, subpath: Subpath, file: string): Blocker | undefined {
  const { lookup } = context;
  const where = lookup.show(manifest.path);
  const { imports = {} } = manifest.fields;
  if (manifest.error || !isObject(imports)) return blocker('unknown', `${where} cannot be read`, 'fix that file');
  if (!entryFor(manifest, subpath, file)) return undefined;
  const [existing] = mappedTargets(manifest, subpath.specifier, RUNTIME_CONDITIONS);
  const isTaken = existing !== undefined || Object.hasOwn(imports, subpath.key);
  // tsc looks at `paths` before `imports`.
  const elsewhere = lookup.resolver.resolve(subpath.specifier, context.place);
  if (isTaken || (elsewhere.kind === 'file' && elsewhere.path !== file))
    return blocker('different-result', `${subpath.key} already means something else`, 'rename the alias or that key');
  const excluded = lookup.whyExcluded(manifest.path);
  if (excluded)
    return blocker(
      'node-error',
      `${where} is ${excluded}`,
      `add "${subpath.key}": "${subpath.target}" to its "imports" by hand`,
    );
  if ((targetsOfKeys(lookup)(manifest).get(subpath.key) ?? subpath.target) !== subpath.target)
    return blocker('different-result', `another alias in this package needs ${subpath.key}`, 'rename one of them');
  return undefined;
}

function asSubpath(context: Context, site: Site, file: string, alias: AliasMatch): WithoutAlias {
  const { settings, place } = context;
  const manifest = context.lookup.manifests.scopeOf(place.folder);
  let blocked = blocker('node-error', 'there is no package.json', 'add one');
  if (manifest && !isWithin(manifest.folder, file))
    blocked = blocker('node-error', 'its file is outside the package', 'import it by the name of its own package');
  else if (manifest) {
    const subpath = subpathFor(alias, file, manifest);
    const unusable = whyUnusable(context, manifest, subpath, file);
    const isExact = settings.to === 'ts' || subpath.specifier === subpath.key;
    const text = isExact ? subpath.specifier : emittedName(subpath.specifier, place.config?.options.jsx === 'preserve');
    if (!unusable) return { text, entry: entryFor(manifest, subpath, file) };
    blocked = unusable;
  }
  const refusal = {
    message: `'${site.text}' cannot become a # import, because ${blocked.cause}.`,
    fixes: [...blocked.fixes, RERUN.relative],
    candidates: [file],
  };
  return { refusal };
}

/** `--native`: a # import suits a file that Node runs and that every configuration only checks. */
function fittingSubpath(context: Context, file: string, alias: AliasMatch): WithoutAlias | undefined {
  const { manifest, lookup } = context;
  if (context.target.isAlsoCommonJs || lookup.manifests.scopeOf(context.place.folder) !== manifest) return undefined;
  if (!manifest || lookup.manifests.ownerOf(file) !== manifest || context.target.format !== 'module') return undefined;
  const toolchain = lookup.programs.toolchainOf(context.file);
  const suits = (config: Config): boolean =>
    toolchain.roleOf(config).onlyChecks && readsMappings(context.target.compilerOf(config));
  const isCopied = lookup.programs.toolsOf(context.file).some(({ output }) => output === 'copied');
  if (isCopied || !lookup.programs.configsReading(context.file).every(suits)) return undefined;
  const subpath = subpathFor(alias, file, manifest);
  if (whyUnusable(context, manifest, subpath, file)) return undefined;
  return { text: subpath.specifier, entry: entryFor(manifest, subpath, file) };
}

/** It has no text if the specifier is no alias, or the run keeps aliases. */
export function withoutAlias(context: Context, site: Site, target: FileResolution): WithoutAlias {
  const { lookup, settings, place } = context;
  const { aliases, to } = settings;
  if (!target.alias || aliases === 'keep') return {};
  if (aliases === 'subpath') return asSubpath(context, site, target.path, target.alias);
  const fitting = aliases === 'fitting' ? fittingSubpath(context, target.path, target.alias) : undefined;
  if (fitting) return fitting;
  const exact = relativeSpecifier(place.folder, target.path);
  const spelling = { exact, written: exact, style: to, needsExtension: needsExtension(context, site) };
  return { text: spell(lookup.resolver, place, target, spelling) ?? exact };
}
