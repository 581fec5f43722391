import { once } from '../base/memoize.ts';
import type { Settings } from '../contract/options.ts';
import type { FindingCode } from '../contract/report.ts';
import type { Manifest } from '../project/manifests.ts';
import type { Place, Resolution } from '../resolve/resolution.ts';
import type { Binding, Facts, Site, Statement } from '../syntax/facts.ts';
import type { Failure } from '../syntax/parsed.ts';
import { readExcerpt, readTree, Tree } from '../syntax/tree/tree.ts';
import type { Decoded } from '../text/encoding.ts';
import { isDeclaration, isTypeScript } from '../text/extensions.ts';
import type { Edit, FilePlan, Problem } from './file-plan.ts';
import type { Lookup } from './lookup.ts';
import { declaredFormat, isInBothFormats, needsCompiler } from './module-format.ts';
import type { ConfigRequests } from './requests.ts';

const LONG_TEXT = 10_000;

export interface Marks {
  /** After the run the statement says `type` as a whole. */
  isTypeOnly: boolean;
  /** Otherwise, the bindings that are types. */
  types: readonly Binding[];
  /** It takes nothing from a declaration file that a script would have to supply. */
  needsNoValue?: boolean;
}

/** A site after the specifier rule has run. */
export interface Reference {
  site: Site;
  resolution: Resolution;
  /** The specifier as the run leaves it. */
  text: string;
  /** Only the compiler reads it. */
  isErased: boolean;
  /** Its edit is held back, and has been reported. */
  isHeld?: boolean;
  /** The entry of `imports` that `text` needs, if it is not there yet. */
  entry?: { manifest: Manifest; key: string; target: string };
}

/** What the rules of one run share. */
export interface Environment {
  settings: Settings;
  lookup: Lookup;
  requests: ConfigRequests;
}

export type Rule = (context: Context) => void;

/** Babel has refused a file whose facts came from oxc, which is more lenient about a few kinds of invalid code. */
export class Unparsable extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.cause);
    this.failure = failure;
  }
}

/** One file, as a rule sees it. A rule asks `lookup` its questions, and answers with edits, findings and requests. */
export class Context implements Environment {
  readonly settings: Settings;
  readonly lookup: Lookup;
  readonly requests: ConfigRequests;
  readonly plan: FilePlan;
  readonly file: string;
  readonly source: Decoded;
  readonly facts: Facts;
  /** The specifiers whose imports this run has rewritten for Node. */
  readonly settled: ReadonlySet<string>;
  readonly place: Place;
  readonly manifest: Manifest | undefined;
  /** What earlier rules have decided, for later ones to refine or write. */
  readonly marks = new Map<Statement | undefined, Marks>();
  readonly references: Reference[] = [];

  constructor(
    { settings, lookup, requests }: Environment,
    plan: FilePlan,
    source: Decoded,
    facts: Facts,
    settled: ReadonlySet<string> = new Set(),
  ) {
    this.settings = settings;
    this.lookup = lookup;
    this.requests = requests;
    this.plan = plan;
    this.file = plan.path;
    this.source = source;
    this.facts = facts;
    this.settled = settled;
    this.place = lookup.resolver.placeOf(plan.path);
    this.manifest = lookup.manifests.nearest(this.place.folder);
  }

  /**
   * Whether `--node` applies. Node runs no declaration file, no component and no sample. In a package that keeps its
   * format, tests and config files are left to their tools, unless a command has Node load them.
   */
  get isForNode(): boolean {
    this.forNode ??= this.settings.node && this.isRunByNode();
    return this.forNode;
  }

  private forNode: boolean | undefined;

  private isRunByNode(): boolean {
    const { file, lookup } = this;
    if (
      isDeclaration(file) ||
      this.facts.component ||
      lookup.roles.isSample(this.manifest) ||
      lookup.roles.isData(file)
    )
      return false;
    const { roles } = lookup;
    if (
      this.settings.native &&
      (roles.isBystander(this.manifest) || lookup.formatOf(this.manifest)?.kind === 'outdated')
    )
      return false;
    return (
      this.settings.follow ||
      !isInBothFormats(this) ||
      !(roles.isTest(file) || roles.isConfig(file)) ||
      roles.isRunByNode(file)
    );
  }

  /** Whether `--native` writes this file as an ES module. */
  get isConverted(): boolean {
    const { file, facts } = this;
    if (!isInBothFormats(this)) return declaredFormat(this) === 'module';
    return (
      this.lookup.formatOf(this.manifest)?.kind === 'kept' &&
      this.isForNode &&
      declaredFormat(this) !== 'commonjs' &&
      (isTypeScript(file) || facts.isModule) &&
      !needsCompiler(file, facts)
    );
  }

  /** The first import or export that survives type stripping, by which Node tells an ES module. */
  get moduleSyntax(): number | undefined {
    const isKept = (one: Statement): boolean =>
      one.isTopLevel && one.kind !== 'import-equals' && !this.marks.get(one)?.isTypeOnly;
    return this.facts.statements.find(isKept)?.start ?? this.facts.moduleSyntax;
  }

  /** For what the facts do not hold. It costs a second parse. */
  readonly tree = once((): Tree => {
    const tree = readTree(this.file, this.source.text);
    if (!(tree instanceof Tree)) throw new Unparsable(tree);
    return tree;
  });

  /** For rewrites that look no further than their statement. In a long file, it has only those, and the imports for their style. */
  readonly localTree = once((): Tree => {
    const { file, source, facts } = this;
    const imports = facts.statements.filter(({ kind, isTopLevel }) => kind === 'import' && isTopLevel);
    const isLong = source.text.length > LONG_TEXT && imports.length > 0;
    return (isLong ? readExcerpt(file, source.text, [...imports, ...facts.hosts]) : undefined) ?? this.tree();
  });

  resolve(site: Site): Resolution {
    return this.lookup.resolver.resolve(site.text, this.place);
  }

  edit(kind: Edit['kind'], start: number, end: number, text: string): void {
    this.plan.edits.push({ kind, start, end, text });
  }

  report(code: FindingCode, offset: number | undefined, problem: Problem, site?: Site): void {
    this.plan.findings.push({ ...problem, code, offset, specifier: site?.text });
  }

  /** Reports at a specifier's opening quote, as tsc does. */
  reportAt(site: Site, code: FindingCode, problem: Problem): void {
    this.report(code, site.start - 1, problem, site);
  }
}
