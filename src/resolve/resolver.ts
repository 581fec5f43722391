import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import { readsMappings } from '../project/compiler.ts';
import { stringsOf } from '../project/json.ts';
import { splitBare } from '../project/packages.ts';
import type { Project } from '../project/project.ts';
import type { Config } from '../project/tsconfig.ts';
import { emittedName } from '../text/extensions.ts';
import { aliasTargets } from './aliases.ts';
import { compilerPath } from './compiler.ts';
import { declarationsAt } from './declarations.ts';
import { caseVariants } from './letter-case.ts';
import type { ProbeChoices } from './probe.ts';
import { type ProbeMode, Prober } from './probe.ts';
import { EXTERNAL, type FileResolution, isRelative, type Place, type Resolution } from './resolution.ts';
import { resolveAlias } from './routes/alias.ts';
import { resolveRelative } from './routes/relative.ts';
import { isPackage, type RouteStart } from './routes/start.ts';
import { resolveSubpath } from './routes/subpath.ts';
import { resolveWorkspace } from './routes/workspace.ts';
import { buildOf, type ToolchainOf } from './unbuilt.ts';

const SCHEME = /^[a-z][a-z\d+.-]*:/i;

function modeOf(config: Config | undefined): ProbeMode {
  return {
    moduleSuffixes: stringsOf(config?.options.moduleSuffixes),
    isTypesFirst: config !== undefined && !readsMappings(config.compiler()),
  };
}

/** Finds the file that a specifier names. Each specifier is resolved once per folder. */
export class Resolver {
  private readonly project: Project;
  private readonly choices: ProbeChoices;
  private readonly toolchainOf: ToolchainOf;

  constructor(project: Project, choices: ProbeChoices, toolchainOf: ToolchainOf) {
    this.toolchainOf = toolchainOf;
    this.project = project;
    this.choices = choices;
  }

  private readonly placesUnder = memoize((config: Config | undefined) =>
    memoize((folder: string): Place => ({ folder, config })),
  );
  private readonly answersAt = memoize((place: Place) => memoize((text: string) => this.withSuffix(text, place)));
  private readonly proberFor = memoize((mode: string) => new Prober(this.project, this.choices, JSON.parse(mode)));

  private readonly startAt = memoize(
    (place: Place): RouteStart => ({
      project: this.project,
      prober: this.proberFor(JSON.stringify(modeOf(place.config))),
      place,
      toolchainOf: this.toolchainOf,
    }),
  );

  /** The file that tsc reads for a path, also where a script's flag names an output folder that is not built yet. */
  readonly declarationsAt: typeof declarationsAt = (project, file) => {
    const found = declarationsAt(project, file);
    const build = found ? undefined : buildOf(project, this.toolchainOf, file);
    return build ? compilerPath(project, emittedName(build.source, false)) : found;
  };

  placeOf(file: string): Place {
    return this.placesUnder(this.project.configs.of(file))(path.dirname(file));
  }

  /** A file's place as another configuration sees it. */
  placeUnder(config: Config | undefined, file: string): Place {
    return this.placesUnder(config)(path.dirname(file));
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
    if (mayBePackage && (splitBare(specifier).subpath === '' || isPackage(this.startAt(place), specifier)))
      return EXTERNAL;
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
    return (
      !target || target.alias.key.startsWith('*') || SCHEME.test(specifier) || isPackage(this.startAt(place), specifier)
    );
  }

  private exactly(specifier: string, place: Place): Resolution {
    // tsc takes a backslash as a separator; Node's `import` does too, `require` only on Windows.
    if (specifier.includes('\\') || specifier.includes('\0'))
      return isRelative(specifier) ? { kind: 'missing', tried: [] } : EXTERNAL;
    const from = this.startAt(place);
    if (isRelative(specifier)) return resolveRelative(from, specifier);
    if (specifier === '' || specifier.startsWith('node:')) return EXTERNAL;
    const aliased = resolveAlias(from, specifier);
    if (aliased.kind !== 'missing') return aliased;
    const other = specifier.startsWith('#') ? resolveSubpath(from, specifier) : resolveWorkspace(from, specifier);
    return other.kind === 'missing' ? { kind: 'missing', tried: [...aliased.tried, ...other.tried] } : other;
  }
}
