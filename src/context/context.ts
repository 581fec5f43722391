/** One file, as rewriters, rules and checks see it. */

import { once } from '../base/memoize.ts';
import type { Settings } from '../contract/options.ts';
import type { Manifest } from '../project/manifests.ts';
import type { Place, Resolution } from '../resolve/resolution.ts';
import type { Binding, Facts, Site, Statement } from '../syntax/facts.ts';
import type { Failure } from '../syntax/parsed.ts';
import { readExcerpt, readTree, Tree } from '../syntax/tree/tree.ts';
import type { Decoded } from '../text/encoding.ts';
import type { Lookup } from './lookup.ts';
import type { FileTarget } from './target.ts';

const LONG_TEXT = 10_000;

/** Where one import or export statement says `type` after the run. */
export interface Marks {
  /** The statement says `type` as a whole. */
  isTypeOnly: boolean;
  /** Otherwise, the bindings that are types. */
  types: readonly Binding[];
  /** It imports only types, although it does not say so. A declaration file is then enough for it. */
  needsNoValue?: boolean;
}

/** A specifier, with the file that it names and its text after the run. */
export interface Reference {
  readonly site: Site;
  readonly resolution: Resolution;
  /** The specifier as the run leaves it. */
  readonly text: string;
  /** Only the compiler reads it, so it loads nothing at run time. */
  readonly isErased: boolean;
  /** Its edit is held back, and has been reported. */
  readonly isHeld?: boolean;
  /** The entry of `imports` that `text` needs, if it is not there yet. */
  readonly entry?: { manifest: Manifest; key: string; target: string };
}

/** What the rules have worked out about a file's imports so far. */
export interface Imports {
  marks: ReadonlyMap<Statement | undefined, Marks>;
  references: readonly Reference[];
}

/** The options that a rule may read. The others reach it through the file's target. */
export type RuleSettings = Omit<Settings, 'native' | 'scripts' | 'follow' | 'build' | 'given'>;

/** All that the plan of a file depends on, besides the file's own text. */
export interface Environment {
  readonly settings: RuleSettings;
  readonly lookup: Lookup;
  readonly targetOf: (file: string) => FileTarget;
}

/** A file's text, which rewriters may have changed already, with the facts of that text. */
export interface Subject extends Partial<Imports> {
  source: Decoded;
  facts: Facts;
  /** The specifiers whose imports this run has rewritten for Node. */
  settled?: ReadonlySet<string>;
  /** Saves a parse, if another context has the same text. */
  tree?: () => Tree;
}

/** Babel has refused a file whose facts came from oxc, which is more lenient about a few kinds of invalid code. */
export class Unparsable extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.cause);
    this.failure = failure;
  }
}

function parsed(file: string, { text }: Decoded): Tree {
  const tree = readTree(file, text);
  if (!(tree instanceof Tree)) throw new Unparsable(tree);
  return tree;
}

/** A file about which questions can be asked. Nothing can be edited or reported through it. */
export class Context implements Environment {
  readonly settings: RuleSettings;
  readonly lookup: Lookup;
  readonly targetOf: Environment['targetOf'];
  readonly file: string;
  readonly target: FileTarget;
  readonly source: Decoded;
  readonly facts: Facts;
  readonly settled: ReadonlySet<string>;
  readonly place: Place;
  readonly manifest: Manifest | undefined;
  /** The syntax tree, for questions that the facts do not answer. It costs a second parse. */
  readonly tree: () => Tree;
  readonly marks: Imports['marks'];
  readonly references: Imports['references'];

  constructor({ settings, lookup, targetOf }: Environment, file: string, subject: Subject) {
    const { source, facts, settled, tree, marks = new Map(), references = [] } = subject;
    this.marks = marks;
    this.references = references;
    this.settings = settings;
    this.lookup = lookup;
    this.targetOf = targetOf;
    this.file = file;
    this.target = targetOf(file);
    this.source = source;
    this.facts = facts;
    this.settled = settled ?? new Set();
    this.place = lookup.resolver.placeOf(file);
    this.tree = tree ?? once(() => parsed(file, source));
    this.manifest = lookup.manifests.nearest(this.place.folder);
  }

  /** The same file, with what is newly known about its imports. */
  with({ marks = this.marks, references = this.references }: Partial<Imports>): Context {
    if (marks === this.marks && references === this.references) return this;
    const { source, facts, settled, tree } = this;
    return new Context(this, this.file, { source, facts, settled, tree, marks, references });
  }

  /** The offset of the first import or export that survives type stripping, by which Node tells an ES module. */
  get moduleSyntax(): number | undefined {
    const isKept = (one: Statement): boolean =>
      one.isTopLevel && one.kind !== 'import-equals' && !this.marks.get(one)?.isTypeOnly;
    return this.facts.statements.find(isKept)?.start ?? this.facts.moduleSyntax;
  }

  /**
   * A cheaper tree, for rewrites that look no further than their own statement. In a long file it holds only those
   * statements, and the imports, which show the file's style.
   */
  readonly localTree = once((): Tree => {
    const { file, source, facts } = this;
    const imports = facts.statements.filter(({ kind, isTopLevel }) => kind === 'import' && isTopLevel);
    const isLong = source.text.length > LONG_TEXT && imports.length > 0;
    return (isLong ? readExcerpt(file, source.text, [...imports, ...facts.hosts]) : undefined) ?? this.tree();
  });

  resolve(site: Site): Resolution {
    return this.lookup.resolver.resolve(site.text, this.place);
  }
}
