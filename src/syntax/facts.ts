/** What is kept of a file once its syntax tree is dropped. Offsets count UTF-16 units of the decoded text. */
import type { Span } from '../text/splices.ts';

export type SiteKind =
  /** `import … from`, `import '…'`, `export … from` */
  | 'static'
  | 'dynamic'
  | 'import-equals'
  | 'require'
  | 'require-resolve'
  | 'meta-resolve'
  | 'mock'
  /** Only the compiler reads it: `import('…')` types, augmentations, JSDoc. */
  | 'type';

/** One specifier. The span lies between its quotes. */
export interface Site extends Span {
  kind: SiteKind;
  /** The string's value, with escapes decoded. */
  text: string;
  /** Set if import attributes or an options argument follow. */
  attributes?: { keyword: 'with' | 'assert' | 'computed'; start: number };
  /** The argument of `import(('./a'))`, after which no option can be inserted. */
  isParenthesized?: boolean;
  /** The `./a.ts` of `import.meta.url.endsWith('.ts') ? './a.ts' : './a.js'`, which built output does not use. */
  isForSources?: boolean;
  /** A virtual mock names a module that need not exist. */
  isOptional?: boolean;
  /** A JSDoc `@import` or an augmentation: unlike other types, it takes `.ts` only under a compiler option. */
  needsOption?: boolean;
  statement?: Statement;
}

/** The ways in which a file mentions an imported name, as bits. */
export const Use = {
  Type: 1,
  Value: 2,
  /** In `export { a }`, `export default a` or `export = a`. */
  Export: 4,
  /** Named by a decorated signature. */
  Metadata: 8,
  /** The same, in a union with `null` or `undefined`, which tsc reads only without `strictNullChecks`. */
  NullableMetadata: 16,
  /** In `import b = a.b`, where tsc forbids a type-only import (TS1380). */
  Alias: 32,
  /** The return type of an async function, which is its promise's constructor under an ES5 target. */
  AsyncReturn: 64,
} as const;

/** One name in an import or export statement. */
export interface Binding extends Span {
  form: 'default' | 'namespace' | 'named';
  /** The name in the module that it comes from. */
  name: string;
  /** The name that an import declares, or that an export exposes. */
  alias: string;
  /** Written with an inline `type`. */
  isType: boolean;
  uses: number;
}

/** A statement that can say `type`, or an import for its side effect. */
export interface Statement extends Span {
  kind: 'import' | 'import-equals' | 'side-effect' | 'reexport' | 'export-star' | 'export-list' | 'export-default';
  isType: boolean;
  /** Its form cannot take `type`, or it lies in an ambient module. */
  isFixed: boolean;
  isTopLevel: boolean;
  bindings: Binding[];
  site?: Site;
}

/** One declaration of a name. `path` is a dotted name; an empty one stands for the module itself. */
export type Meaning =
  /** `isAmbient` is there if it is only declared, and so has no code in its own file. */
  | { kind: 'value'; form?: 'class' | 'enum' | 'const-enum'; isAmbient?: boolean; isGeneric?: boolean }
  /** `of` is what a type-only import or export stands for. */
  | { kind: 'type'; isGeneric?: boolean; of?: Meaning }
  | { kind: 'namespace'; isValue: boolean; members: Table }
  | { kind: 'import'; specifier: string; path: string[] }
  | { kind: 'local'; path: string[] };

/** The names of a module or namespace. */
export interface Table {
  parent?: Table;
  locals: Map<string, Meaning[]>;
  exports: Map<string, Meaning[]>;
  stars: { specifier: string; isType: boolean }[];
  /** The right side of `export =`. */
  assigned?: Meaning;
}

/** What other files can learn from this one. */
export interface Exports {
  table: Table;
  /** It has an import or export, and no CommonJS, Flow or markup that could export more than the table shows. */
  isEsModule: boolean;
  /** `declare module '…'` blocks. A block without a body has no table. */
  ambient: { name: string; table?: Table }[];
  /** In a file with `export =`, every property name: an import may name a property of the exported value. */
  properties?: Set<string>;
}

export type Construct =
  | 'enum'
  | 'namespace'
  | 'module-keyword'
  | 'parameter-property'
  | 'import-alias'
  | 'export-assignment'
  | 'decorator'
  | 'accessor'
  | 'type-assertion'
  | 'loose-assertion'
  | 'import-phase';

export interface Jsx {
  start: number;
  hasFragment: boolean;
  /** Values of `@jsx`, `@jsxfrag`, `@jsxruntime` and `@jsximportsource`, by lower-case name. */
  pragmas: Record<string, string>;
  /** Those that tsc reads. Babel and esbuild take one from any comment. */
  openingPragmas: Record<string, string>;
}

/** What the rules need to know about a file that may be rewritten. */
export interface Facts {
  sites: Site[];
  statements: Statement[];
  /** Offsets of `import()` and `require()` arguments that are not constant. */
  computed: number[];
  /** Syntax that Node's type stripping cannot run. */
  constructs: { construct: Construct; start: number }[];
  /** The top-level statements that hold one of those. */
  hosts: Span[];
  /** Unguarded uses of `require`, `__dirname` and their kind. */
  commonJsGlobals: { name: string; start: number }[];
  /** The first exported value or `import.meta`: module syntax that is in no statement above. */
  moduleSyntax?: number;
  /** `require` and its kind are mentioned, if only behind `typeof`. */
  mentionsCommonJs: boolean;
  /** The first `this` that belongs to the module. */
  topThis?: number;
  /** A class has a field with no initializer, or has a base and any field. */
  hasTellingFields: boolean;
  /** The paths in `new URL('…', import.meta.url)`. */
  urls: Site[];
  /** What ignore comments cover. */
  ignored: Span[];
  /** It has an import or an export of any kind. */
  isModule: boolean;
  jsx?: Jsx;
  /** For a component: its blocks of TypeScript, and the specifiers that lie outside its code. */
  component?: { typed: Span[]; inMarkup: Site[] };
}
