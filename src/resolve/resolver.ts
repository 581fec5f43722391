import { isBuiltin } from 'node:module';
import path from 'node:path';
import { memoize } from '../lazy.ts';
import { stringsOf } from '../project/json.ts';
import type { Manifest } from '../project/manifests.ts';
import { splitBare } from '../project/packages.ts';
import { isInNodeModules, isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import type { Config } from '../project/tsconfig.ts';
import { aliasTargets } from './aliases.ts';
import { assetDeclaration, compilerPath } from './compiler.ts';
import { isDeclaration, isTypeScript } from './extensions.ts';
import { caseVariants } from './letter-case.ts';
import { mappedTargets, RUNTIME_CONDITIONS } from './mappings.ts';
import { looksLikeFolder, type Preference, type Probe, Prober } from './probe.ts';
import { type FileResolution, isRelative, type Place, type Resolution } from './resolution.ts';
import { changeTail, withTail } from './tail.ts';
import { throughMapping } from './through-mapping.ts';

const EXTERNAL: Resolution = { kind: 'external' };
const SCHEME = /^[a-z][a-z\d+.-]*:/i;

/** Finds the file that a specifier names. Each specifier is resolved once per folder. */
export class Resolver {
  private readonly project: Project;
  private readonly prefer: Preference | undefined;

  constructor(project: Project, prefer: Preference | undefined) {
    this.project = project;
    this.prefer = prefer;
  }

  private readonly placesUnder = memoize((config: Config | undefined) =>
    memoize((folder: string): Place => ({ folder, config })),
  );
  private readonly answersAt = memoize((place: Place) => memoize((text: string) => this.withSuffix(text, place)));
  private readonly proberFor = memoize(
    (config: Config | undefined) => new Prober(this.project, this.prefer, stringsOf(config?.options.moduleSuffixes)),
  );

  placeOf(file: string): Place {
    return this.placesUnder(this.project.configs.of(file))(path.dirname(file));
  }

  resolve(specifier: string, place: Place): Resolution {
    return this.answersAt(place)(specifier);
  }

  /** `require` takes `?` and `#` as part of a name, so the whole text is tried first. */
  private withSuffix(specifier: string, place: Place): Resolution {
    const whole = this.inAnyCase(specifier, place);
    const cut = specifier.slice(1).search(/[?#]/) + 1;
    if (cut === 0 || (whole.kind !== 'missing' && whole.kind !== 'external')) return whole;
    const resolution = this.inAnyCase(specifier.slice(0, cut), place);
    return resolution.kind === 'file' ? { ...resolution, suffix: specifier.slice(cut) } : resolution;
  }

  private inAnyCase(specifier: string, place: Place): Resolution {
    const exact = this.exactly(specifier, place);
    if (exact.kind !== 'missing') return exact;
    const mayBePackage = this.mayBePackage(specifier, place);
    // `react` is no misspelling of React.tsx.
    if (mayBePackage && (splitBare(specifier).subpath === '' || this.isPackage(specifier, place))) return EXTERNAL;
    const matches = new Map<string, FileResolution>();
    for (const variant of exact.tried.flatMap((base) => caseVariants(this.project.files, specifier, base))) {
      const found = this.exactly(variant, place);
      if (found.kind === 'ambiguous' || found.kind === 'variants') return found;
      if (found.kind === 'file') matches.set(found.path, { ...found, spelling: found.spelling ?? variant });
    }
    const [match, other] = matches.values();
    if (other) return { kind: 'ambiguous', candidates: [...matches.keys()] };
    if (match) return { ...match, isCaseCorrected: true };
    return mayBePackage ? EXTERNAL : exact;
  }

  /** `baseUrl` and the pattern `*` match every name, so a miss there means a package. */
  private mayBePackage(specifier: string, place: Place): boolean {
    if (isRelative(specifier) || specifier.startsWith('#')) return false;
    const [target] = aliasTargets(place.config, specifier);
    return !target || target.alias.key.startsWith('*') || SCHEME.test(specifier) || this.isPackage(specifier, place);
  }

  private isPackage(specifier: string, place: Place): boolean {
    return isBuiltin(specifier) || this.project.packages.isKnown(splitBare(specifier).name, place.folder);
  }

  private exactly(specifier: string, place: Place): Resolution {
    // tsc takes a backslash as a separator; Node's `import` does too, `require` only on Windows.
    if (specifier.includes('\\') || specifier.includes('\0'))
      return isRelative(specifier) ? { kind: 'missing', tried: [] } : EXTERNAL;
    if (isRelative(specifier)) return this.relative(specifier, place);
    if (specifier === '' || specifier.startsWith('node:')) return EXTERNAL;
    const aliased = this.aliased(specifier, place);
    if (aliased.kind !== 'missing') return aliased;
    const other = specifier.startsWith('#') ? this.subpath(specifier, place) : this.inWorkspace(specifier, place);
    return other.kind === 'missing' ? { kind: 'missing', tried: [...aliased.tried, ...other.tried] } : other;
  }

  private probe(base: string, specifier: string, place: Place): Probe {
    return this.proberFor(place.config).probe(base, looksLikeFolder(specifier));
  }

  private at(base: string, specifier: string, place: Place, route: FileResolution['route']): Resolution {
    const found = this.probe(base, specifier, place);
    if (found.kind === 'missing') {
      const declaration = assetDeclaration(this.project.files, base);
      return declaration ? { kind: 'kept', files: [declaration] } : { kind: 'missing', tried: [base] };
    }
    if (found.kind !== 'file') return found;
    // Node strips no types under node_modules.
    if (isInNodeModules(found.path) && (isTypeScript(found.path) || isDeclaration(found.path))) {
      if (isInNodeModules(this.project.files.real(found.path))) return { kind: 'kept', files: [found.path] };
    }
    return { ...found, route, spelling: withTail(specifier, base, found.path) };
  }

  private relative(specifier: string, place: Place): Resolution {
    const base = path.resolve(place.folder, specifier);
    const direct = this.at(base, specifier, place, 'relative');
    if (direct.kind !== 'missing') return direct;

    const rootDirs = place.config?.rootDirs ?? [];
    const [own] = rootDirs.filter((root) => isWithin(root, base)).sort((a, b) => b.length - a.length);
    for (const root of own === undefined ? [] : rootDirs) {
      const twin = this.probe(path.join(root, path.relative(own ?? '', base)), specifier, place);
      if (twin.kind !== 'missing') return { kind: 'kept', files: twin.kind === 'file' ? [twin.path] : twin.candidates };
    }
    return this.percentEncoded(specifier, place) ?? direct;
  }

  /** To `import`, a specifier is a URL. */
  private percentEncoded(specifier: string, place: Place): Resolution | undefined {
    let decoded: string;
    try {
      decoded = decodeURI(specifier.replace(/%23/g, '#').replace(/%3f/gi, '?'));
    } catch {
      return undefined;
    }
    if (decoded === specifier || /[\\\0]/.test(decoded)) return undefined;
    const found = this.at(path.resolve(place.folder, decoded), decoded, place, 'relative');
    if (found.kind !== 'file') return found.kind === 'missing' ? undefined : found;
    return { ...found, spelling: found.spelling && changeTail(specifier, decoded, found.spelling) };
  }

  private aliased(specifier: string, place: Place): Resolution {
    const targets = specifier.startsWith('/') ? [] : aliasTargets(place.config, specifier);
    for (const { base, alias } of targets) {
      const found = this.at(base, specifier, place, 'alias');
      if (found.kind === 'missing') continue;
      // Where the mapping ends at a file, no specifier could pick its rival.
      const endsAtFile = this.project.files.isFile(base) && !alias.target.endsWith('*');
      if (!endsAtFile && found.kind !== 'file') return found;
      const file = found.kind === 'file' && !endsAtFile ? found.path : base;
      // tsc passes over files such as `a.mts` for `a`, and may then find another at a later target.
      if (targets.length > 1 && file !== base && !compilerPath(this.project, base)) {
        const checked = targets.map((target) => compilerPath(this.project, target.base)).find(Boolean);
        if (checked) return { kind: 'ambiguous', candidates: [checked, file] };
      }
      const rivalry = this.againstPackage(specifier, place, file, alias.key.startsWith('*'));
      if (rivalry) return rivalry;
      const spelling = found.kind === 'file' && !endsAtFile ? found.spelling : undefined;
      const holds = spelling !== undefined && this.aliasLeadsTo(spelling, place, file);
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
      ({ base, alias }) => alias.key !== '*' && (isInNodeModules(base) || this.project.configs.outputOf(base)),
    );
    return awaited.length > 0 ? { kind: 'kept', files: awaited.map(({ base }) => base) } : { kind: 'missing', tried };
  }

  /** Whether the first target that finds anything for this text is the file, with no guessing. */
  private aliasLeadsTo(specifier: string, place: Place, file: string): boolean {
    const hit = aliasTargets(place.config, specifier).find(
      ({ base }) => this.probe(base, specifier, place).kind !== 'missing',
    );
    return hit?.base === file;
  }

  /** What to make of an alias that leads to `file` but that Node would read as something else. */
  private againstPackage(specifier: string, place: Place, file: string, matchesAll: boolean): Resolution | undefined {
    const kept: Resolution = { kind: 'kept', files: [file] };
    if (isInNodeModules(file)) return kept;
    if (specifier.startsWith('#')) {
      // `paths` that repeat package.json's `imports` for tsc.
      const mapped = this.subpath(specifier, place);
      return mapped.kind === 'missing' ? undefined : mapped;
    }
    if (!this.isPackage(specifier, place)) return undefined;
    const { name, subpath } = splitBare(specifier);
    const found = this.project.packages.find(name, place.folder);
    const isOwnFile = found?.isLocal === true && isWithin(found.folder, this.project.files.real(file));
    if (isDeclaration(file) && !isOwnFile) return kept;
    if (matchesAll && !isOwnFile) {
      return specifier.endsWith(`/${path.basename(file)}`)
        ? undefined
        : { kind: 'ambiguous', candidates: [file], reason: 'package' };
    }
    // `paths` that repeat a workspace's entry points: a longer specifier would miss its `exports`.
    const isExported = subpath === '' || mappedTargets(found?.manifest, `.${subpath}`, RUNTIME_CONDITIONS).length > 0;
    if (!isOwnFile || !isExported) return undefined;
    const exported = this.inWorkspace(specifier, place);
    return exported.kind === 'file' && exported.path === this.project.files.real(file) ? exported : kept;
  }

  private mapped(manifest: Manifest, name: string, specifier: string, { config }: Place): Resolution {
    const conditions = stringsOf(config?.options.customConditions);
    return throughMapping(this.project, this.proberFor(config), { manifest, name, conditions }, specifier);
  }

  private subpath(specifier: string, place: Place): Resolution {
    const manifest = this.project.manifests.nearest(place.folder);
    const found: Resolution = manifest ? this.mapped(manifest, '', specifier, place) : { kind: 'missing', tried: [] };
    // The mapping may be in the file that cannot be read.
    return found.kind === 'missing' && (manifest?.error || place.config?.error) ? { kind: 'kept', files: [] } : found;
  }

  private inWorkspace(specifier: string, place: Place): Resolution {
    const { name, subpath } = splitBare(specifier);
    const found =
      subpath.length > 1 && !place.config?.error ? this.project.packages.find(name, place.folder) : undefined;
    if (!found?.isLocal || isBuiltin(specifier)) return { kind: 'missing', tried: [] };
    const { manifest } = found;
    if (manifest?.fields.exports) {
      const mapped = this.mapped(manifest, name, specifier, place);
      return mapped.kind === 'stale' || mapped.kind === 'kept' ? EXTERNAL : mapped;
    }
    return this.at(path.join(found.folder, subpath).replace(/[\\/]$/, ''), specifier, place, 'workspace');
  }
}
