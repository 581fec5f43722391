import path from 'node:path';
import { splitBare } from '../../project/packages.ts';
import { isInNodeModules, isWithin, toPosix } from '../../project/paths.ts';
import { DATA, isComponent, isDeclaration, isJavaScript } from '../../text/extensions.ts';
import { aliasTargets } from '../aliases.ts';
import { compilerPath } from '../compiler.ts';
import { mappedTargets, RUNTIME_CONDITIONS } from '../mappings.ts';
import { EXTERNAL, type Resolution } from '../resolution.ts';
import { fileAt, isPackage, probeAt, type RouteStart } from './start.ts';
import { resolveSubpath } from './subpath.ts';
import { resolveWorkspace } from './workspace.ts';

export function resolveAlias(from: RouteStart, specifier: string): Resolution {
  const all = specifier.startsWith('/') ? [] : aliasTargets(from.place.config, specifier);
  // `"*": ["node_modules/*"]` only says again where packages are.
  const targets = all.filter(({ base }) => !toPosix(base).endsWith(`/node_modules/${specifier}`));
  if (targets.length === 0 && all.length > 0) return EXTERNAL;
  for (const { base, alias } of targets) {
    const found = fileAt(from, base, specifier, 'alias');
    if (found.kind === 'missing') continue;
    if (found.kind === 'file' && alias.key.startsWith('*') && isToolsData(from, specifier, found.path)) continue;
    // If the mapping names the file in full, the specifier cannot be ambiguous.
    const endsAtFile = from.project.files.isFile(base) && !alias.target.endsWith('*');
    if (!endsAtFile && found.kind !== 'file') return found;
    const file = found.kind === 'file' && !endsAtFile ? found.path : base;
    // tsc passes over files such as `a.mts` for `a`, and may then find another at a later target.
    if (targets.length > 1 && file !== base) {
      const files = targets.flatMap((target) => compilerPath(from.project, target.base) ?? []);
      const checked = (from.prober.isTypesFirst ? files.find((one) => !isJavaScript(one)) : undefined) ?? files[0];
      if (checked && checked !== compilerPath(from.project, base))
        return { kind: 'ambiguous', candidates: [checked, file] };
    }
    const rivalry = againstPackage(from, specifier, file, alias.key.startsWith('*'));
    if (rivalry) return rivalry;
    const spelling = found.kind === 'file' && !endsAtFile ? found.spelling : undefined;
    const holds = spelling !== undefined && aliasLeadsTo(from, spelling, file);
    return {
      ...(found.kind === 'file' && found),
      kind: 'file',
      path: file,
      route: 'alias',
      alias,
      spelling: holds ? spelling : undefined,
    };
  }
  const tried = targets.map(({ base }) => base);
  const awaited = targets.filter(
    ({ base, alias }) => alias.key !== '*' && (isInNodeModules(base) || from.project.configs.outputOf(base)),
  );
  return awaited.length > 0 ? { kind: 'kept', files: awaited.map(({ base }) => base) } : { kind: 'missing', tried };
}

/** tsc adds no `.json` and no `.vue`, so `firebase` means the package, whatever firebase.json lies under `baseUrl`. */
function isToolsData(from: RouteStart, specifier: string, file: string): boolean {
  const extension = path.extname(file);
  if (specifier.endsWith(extension)) return false;
  if (!DATA.includes(extension)) return isComponent(file) && isPackage(from, specifier);
  return splitBare(specifier).subpath === '' || isPackage(from, specifier);
}

/** Whether the first target that finds anything for this text is the file, with no guessing. */
function aliasLeadsTo(from: RouteStart, specifier: string, file: string): boolean {
  const hit = aliasTargets(from.place.config, specifier).find(
    ({ base }) => probeAt(from, base, specifier).kind !== 'missing',
  );
  return hit?.base === file;
}

/** What to make of an alias that leads to `file` but that Node would read as something else. */
function againstPackage(
  from: RouteStart,
  specifier: string,
  file: string,
  matchesAll: boolean,
): Resolution | undefined {
  const kept: Resolution = { kind: 'kept', files: [file] };
  if (isInNodeModules(file)) return kept;
  if (specifier.startsWith('#')) {
    // `paths` that repeat package.json's `imports` for tsc.
    const mapped = resolveSubpath(from, specifier);
    return mapped.kind === 'missing' ? undefined : mapped;
  }
  if (!isPackage(from, specifier)) return undefined;
  const { name, subpath } = splitBare(specifier);
  const found = from.project.packages.find(name, from.place.folder);
  const isOwnFile = found?.isLocal === true && isWithin(found.folder, from.project.files.real(file));
  if (isDeclaration(file) && !isOwnFile) return kept;
  if (matchesAll && !isOwnFile) {
    return specifier.endsWith(`/${path.basename(file)}`)
      ? undefined
      : { kind: 'ambiguous', candidates: [file], reason: 'package' };
  }
  // `paths` that repeat a workspace's entry points: a longer specifier would miss its `exports`.
  const isExported = subpath === '' || mappedTargets(found?.manifest, `.${subpath}`, RUNTIME_CONDITIONS).length > 0;
  if (!isOwnFile || !isExported) return undefined;
  const exported = resolveWorkspace(from, specifier);
  return exported.kind === 'file' && exported.path === from.project.files.real(file) ? exported : kept;
}
