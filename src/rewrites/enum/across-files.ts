import path from 'node:path';
import { append, indexBy } from '../../base/append.ts';
import { memoize, once } from '../../base/memoize.ts';
import type { Lookup } from '../../context/lookup.ts';
import type { Manifest } from '../../project/manifests.ts';
import type { Facts } from '../../syntax/facts.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import { readTree, Tree } from '../../syntax/tree/tree.ts';
import { isJavaScript, withoutExtension } from '../../text/extensions.ts';
import { overlapsAny } from '../../text/splices.ts';
import type { Toolchain } from '../../tools/core/toolchain.ts';
import type { Leaf } from '../../trace-imports/trace.ts';
import { COMPUTED, type Constant, Constants } from './constants.ts';
import { type EnumUse, useOfEnum } from './uses.ts';

/** A mention that leads to an enum. `depth` is how many of its members lead there. */
export interface EnumMention {
  mention: Mention;
  depth: number;
  file: string;
  name: string;
}

/** A use in another file. */
export interface ForeignUse extends Omit<EnumUse, 'rewrite'> {
  /** Empty if no run would edit the use. */
  file: string;
  needsEdit: boolean;
}

const ENUM_NAME = /\benum\s+\w+/g;
const TYPED_PROPS = /\bdefine(Props|Model)\s*</;
const MEMBERS = /(?:\.[\w$]+)+/y;

/** Each list of members that follows a name anywhere in a text. */
function chainsFrom(text: string, name: string): string[][] {
  const chains = new Set<string>();
  for (let at = text.indexOf(`${name}.`); at >= 0; at = text.indexOf(`${name}.`, at + 1)) {
    MEMBERS.lastIndex = at + name.length;
    chains.add(MEMBERS.exec(text)?.[0] ?? '');
  }
  return [...chains].map((chain) => chain.split('.').slice(1));
}

function isRealEnum({ meaning }: Leaf): boolean {
  return meaning.kind === 'value' && meaning.form !== undefined && meaning.form !== 'class' && !meaning.isAmbient;
}

/** Follows enums across files: to their values, and back to those who use them. */
class Enums {
  private readonly lookup: Lookup;

  constructor(lookup: Lookup) {
    this.lookup = lookup;
  }

  private freshTree(file: string): Tree | undefined {
    const tree = readTree(file, this.lookup.textOf(file));
    return tree instanceof Tree ? tree : undefined;
  }

  /** Whether the repository has Vue components whose props are made from types. */
  readonly hasTypedProps = memoize((toolchain: Toolchain): boolean =>
    toolchain.sources.some((file) => file.endsWith('.vue') && TYPED_PROPS.test(this.lookup.textOf(file))),
  );

  private readonly constantsIn = memoize((file: string) => {
    const tree = this.lookup.treeOf(file);
    return tree && this.constantsOf(file, tree);
  });

  constantsOf(file: string, tree: Tree): Constants {
    return new Constants(tree, ({ name, members }) => {
      const [leaf] = this.lookup.tracer
        .local(file, [name, ...members])
        .filter(({ meaning }) => meaning.kind === 'value');
      if (leaf)
        return leaf.rest > 1 ? COMPUTED : this.valueOf(leaf.file, leaf.name, leaf.rest ? members.at(-1) : undefined);
      return this.lookup.exportsOf(file)?.table.locals.has(name) ? undefined : COMPUTED;
    });
  }

  valueOf(file: string, name: string, member: string | undefined): Constant {
    return this.constantsIn(file)?.named(name, member);
  }

  /** The mentions of the enums that a file imports from the user's other files. Its tree is made only if there is one. */
  importedBy(file: string, text: string, { statements }: Facts, tree: () => Tree | undefined): EnumMention[] {
    const place = this.lookup.resolver.placeOf(file);
    return statements.flatMap(({ kind, site, bindings }) => {
      if (!site || (kind !== 'import' && kind !== 'import-equals') || !this.lookup.modules.isLocal(site.text, place))
        return [];
      return bindings.flatMap(({ form, name, alias }) => {
        const trace = (members: string[]): Leaf[] =>
          this.lookup.tracer.imported(site.text, form === 'namespace' ? members : [name, ...members], place);
        const leaves = trace([]);
        const isContainer = leaves.length === 0 || leaves.some(({ meaning }) => meaning.kind === 'namespace');
        if (
          !leaves.some(isRealEnum) &&
          !(isContainer && chainsFrom(text, alias).some((chain) => trace(chain).some(isRealEnum)))
        )
          return [];
        return (tree()?.mentionsOf(alias) ?? []).flatMap((mention) => {
          const leaf = trace(mention.members).find(isRealEnum);
          return leaf ? { mention, depth: mention.members.length - leaf.rest, file: leaf.file, name: leaf.name } : [];
        });
      });
    });
  }

  /** Finds the sources of a package that have a word. One search serves the names of all enums, however many there are. */
  private readonly wordsIn = memoize((toolchain: Toolchain) => {
    const { textOf } = this.lookup;
    const names = new Set(
      toolchain.sources
        .flatMap((file) => textOf(file).match(ENUM_NAME) ?? [])
        .map((one) => one.replace(/^enum\s+/, '')),
    );
    const anyName = new RegExp(`\\b(?:${[...names].join('|')})\\b`, 'g');
    return memoize((manifest: Manifest | undefined) => {
      const sources = toolchain.sourcesOf(manifest);
      const withName = indexBy(sources, (file) => textOf(file).match(anyName) ?? []);
      return memoize((word: string) =>
        names.has(word) ? withName(word) : sources.filter((file) => textOf(file).includes(word)),
      );
    });
  });

  /** The uses of a file's enum in the rest of the repository, whatever the paths of the run. */
  usesOf(file: string, name: string): ForeignUse[] {
    const { programs, imports, manifests } = this.lookup;
    const toolchain = programs.toolchainOf(file);
    const packages = [...imports.packagesReaching(toolchain, manifests.ownerOf(file), 'anything')];
    const mentioning = (word: string): readonly string[] =>
      packages.flatMap((one) => this.wordsIn(toolchain)(one)(word));
    const words = new Set([name]);
    const users = new Set<string>();
    for (const word of words) {
      const renamed = new RegExp(
        `\\b${word.replace(/\W/g, '.')}\\s+as\\s+([\\w$]+)\\s*[,}]|export\\s+default\\s+${word.replace(/\W/g, '.')}\\b`,
        'g',
      );
      for (const source of mentioning(word)) {
        users.add(source);
        // A default export is imported under any name, but from a path with that of its file or folder.
        const stem = path.basename(withoutExtension(source).replace(/[\\/]index$/, ''));
        for (const [, alias = 'default'] of this.lookup.textOf(source).matchAll(renamed))
          words.add(alias === 'default' ? stem : alias);
      }
    }
    const inImportType = new RegExp(`\\bimport\\([^)]*\\)\\.${name.replace(/\W/g, '.')}\\.([\\w$]+)`, 'g');
    return [...users].flatMap((user) => [
      ...(this.usesIn(user).get(`${file}#${name}`) ?? []),
      ...[...this.lookup.textOf(user).matchAll(inImportType)].map(
        ([, member]): ForeignUse => ({ kind: 'member-type', member, file: '', needsEdit: true }),
      ),
    ]);
  }

  private readonly usesIn = memoize((user: string): Map<string, ForeignUse[]> => {
    const uses = new Map<string, ForeignUse[]>();
    const facts = this.lookup.factsOf(user);
    const text = this.lookup.textOf(user);
    const tree = once(() => this.freshTree(user));
    for (const { mention, depth, file, name } of facts ? this.importedBy(user, text, facts, tree) : []) {
      const use = useOfEnum(tree() as Tree, mention, depth);
      if (!use) continue;
      const isIgnored = overlapsAny(mention, facts?.ignored ?? []);
      const needsEdit = use.rewrite.length > 0 && !isJavaScript(user);
      const kind =
        use.kind === 'member-type' && user.endsWith('.vue') && TYPED_PROPS.test(text) ? 'reflected' : use.kind;
      append(uses, `${file}#${name}`, { kind, member: use.member, file: isIgnored ? '' : user, needsEdit });
    }
    return uses;
  });
}

const known = new WeakMap<Lookup, Enums>();

/** The one view of enums that a run has. */
export function enumsOf(lookup: Lookup): Enums {
  const enums = known.get(lookup) ?? new Enums(lookup);
  known.set(lookup, enums);
  return enums;
}
